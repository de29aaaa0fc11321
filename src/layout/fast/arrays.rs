//! Converts arrays of fixed records whose fields are whole bytes, and need no check to unpack.

use super::run::{filled, only_run, push};
use super::shuffle::{Gaps, Shuffle};
use crate::error::Result;
use crate::layout::field::{Field, Form};
use crate::layout::moves::{Move, Origin};
use crate::layout::number::Fit;
use crate::layout::place::Place;
use crate::memory::holds;
use crate::order::Order;
use crate::simd::{Cpu, vectorize};

/// The bytes that the range check takes at a time, at least.
const STRETCH: usize = 512;

pub struct Arrays {
    cpu: Cpu,
    unpacker: Shuffle,
    packer: Shuffle,
    /// For some structs in a row, 0xff at each byte that only extends a number. Empty if none does.
    extensions: Vec<u8>,
    /// The same, for the numbers that are signed.
    signed: Vec<u8>,
}
holds!(Arrays: unpacker, packer, extensions, signed);

impl Arrays {
    pub fn new(
        fields: &[Field],
        places: &[Place],
        struct_size: usize,
        cpu: Cpu,
    ) -> Result<Option<Self>> {
        let Some(run) = only_run(fields) else { return Ok(None) };
        let (mut moves, mut back, mut extensions, mut signed) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (_, field, offset, _) in run.each(fields) {
            if matches!(
                field.form,
                Form::Literal | Form::Text(_) | Form::Whole { codec: Some(_), .. }
            ) {
                return Ok(None);
            }
            let stride = field.number().map_or(1, |number| number.size());
            for (index, place) in field.places(places).iter().enumerate() {
                let Some(step) = place.as_move(field, offset + index * stride) else {
                    return Ok(None);
                };
                push(&mut moves, step)?;
                push(&mut back, step.reversed())?;
                if step.to.size > step.from.size
                    && field.number().is_some_and(|it| it.fit != Fit::Wrap)
                {
                    if extensions.is_empty() {
                        let len = struct_size * STRETCH.div_ceil(struct_size);
                        (extensions, signed) = (filled(0, len)?, filled(0, len)?);
                    }
                    mark_extensions(step, struct_size, &mut extensions, &mut signed);
                }
            }
        }
        let unpacker = Shuffle::new(moves, run.len, struct_size, Gaps::Keep, cpu)?;
        let packer = Shuffle::new(back, struct_size, run.len, Gaps::Zero, cpu)?;
        Ok(Some(Self { cpu, unpacker, packer, extensions, signed }))
    }

    pub fn unpack(&self, data: &[u8], structs: &mut [u8]) {
        self.unpacker.run(data, structs);
    }

    /// Writes nothing, and gives false, if a wide member is out of its field's range.
    pub fn pack(&self, structs: &[u8], out: &mut [u8]) -> bool {
        let fits = self.extensions.is_empty()
            || vectorize!(self.cpu, [avx2], _simd => self.fits(structs))
                .unwrap_or_else(|| self.fits(structs));
        if fits {
            self.packer.run(structs, out);
        }
        fits
    }

    /// Whether each byte that extends a number is 0, or else the sign of the byte below it.
    #[inline(always)]
    fn fits(&self, structs: &[u8]) -> bool {
        let (own, below) = if Order::NATIVE == Order::Little { (1, 0) } else { (0, 1) };
        let mut excess = 0;
        for stretch in structs.chunks(self.extensions.len()) {
            let len = stretch.len() - 1;
            let (bytes, lower) = (&stretch[own..][..len], &stretch[below..][..len]);
            let (extensions, signed) = (&self.extensions[own..][..len], &self.signed[own..][..len]);
            for at in 0..len {
                excess |= (bytes[at] ^ (lower[at].cast_signed() >> 7).cast_unsigned() & signed[at])
                    & extensions[at];
            }
        }
        excess == 0
    }
}

fn mark_extensions(step: Move, struct_size: usize, extensions: &mut [u8], signed: &mut [u8]) {
    for (place, origin) in step.bytes().filter(|(_, origin)| !matches!(origin, Origin::Byte(_))) {
        for at in (place..extensions.len()).step_by(struct_size) {
            (extensions[at], signed[at]) =
                (0xff, if matches!(origin, Origin::Zero) { 0 } else { 0xff });
        }
    }
}
