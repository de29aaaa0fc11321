//! `%d`, `%i`, `%u`, `%o`, `%x`, `%X`, `%b` and `%B`.

use super::fast::{self, Moves};
use super::output::{Output, Prefix};
use super::spec::Spec;
use crate::error::Result;

/// Writes the integer whose low 64 bits are `bits`.
#[inline(always)]
pub fn signed(
    out: &mut Output<impl Moves>,
    spec: &Spec,
    mut bits: u64,
    mut is_negative: bool,
) -> Result<()> {
    if spec.dropped_bits != 0 {
        let narrowed = (bits << spec.dropped_bits) as i64 >> spec.dropped_bits;
        (bits, is_negative) = (narrowed as u64, narrowed < 0);
    }
    let magnitude = std::hint::select_unpredictable(is_negative, bits.wrapping_neg(), bits);
    decimal(out, spec, Prefix::sign(spec, is_negative), magnitude)
}

#[inline(always)]
pub fn unsigned(out: &mut Output<impl Moves>, spec: &Spec, bits: u64) -> Result<()> {
    let value = bits & u64::MAX >> spec.dropped_bits;
    match spec.letter {
        b'u' => decimal(out, spec, Prefix::default(), value),
        b'x' | b'X' => radix::<4>(out, spec, Prefix::default(), value),
        b'o' => radix::<3>(out, spec, Prefix::default(), value),
        _ => radix::<1>(out, spec, Prefix::default(), value),
    }
}

#[inline(always)]
fn decimal(out: &mut Output<impl Moves>, spec: &Spec, sign: Prefix, value: u64) -> Result<()> {
    let len = if value == 0 && spec.precision == Some(0) { 0 } else { fast::decimal_len(value) };
    let after = open(out, spec, sign, len, commas(spec, len))?;
    whole_digits(out, spec, value, len);
    out.close(after);
    Ok(())
}

#[inline(always)]
pub fn radix<const BITS: usize>(
    out: &mut Output<impl Moves>,
    spec: &Spec,
    sign: Prefix,
    value: u64,
) -> Result<()> {
    let mut len = (value | 1).ilog2() as usize / BITS + 1;
    let mut prefix = sign;
    if value == 0 {
        len = usize::from(spec.precision != Some(0) || spec.alternate && BITS == 3);
    } else if spec.alternate && BITS != 3 {
        prefix = sign.with_radix(spec.letter);
    }
    let leads_with_zero = spec.alternate && BITS == 3 && value != 0;
    let after = open(out, spec, prefix, len + usize::from(leads_with_zero), 0)?;
    if leads_with_zero {
        out.byte(b'0');
    }
    out.radix::<BITS>(spec, value, len);
    out.close(after);
    Ok(())
}

/// Opens a field of `len` digits, with the zeros that the precision adds.
#[inline(always)]
fn open(
    out: &mut Output<impl Moves>,
    spec: &Spec,
    prefix: Prefix,
    len: usize,
    commas: usize,
) -> Result<usize> {
    let Some(precision) = spec.precision else {
        return out.open(spec, prefix, len + commas, spec.zeros);
    };
    let zeros = precision.saturating_sub(len);
    out.allow("the width or precision", zeros)?;
    let after = out.open(spec, prefix, zeros.saturating_add(len + commas), false)?;
    out.prefill(b'0', precision)?;
    out.claim(zeros);
    Ok(after)
}

/// How many go among `len` whole digits.
#[inline(always)]
pub fn commas(spec: &Spec, len: usize) -> usize {
    if spec.grouped { len.saturating_sub(1) / 3 } else { 0 }
}

#[inline(always)]
pub fn whole_digits(out: &mut Output<impl Moves>, spec: &Spec, value: u64, len: usize) {
    #[inline(never)]
    fn in_groups(out: &mut Output, value: u64, len: usize) {
        let digits = &mut [0; 20][..len];
        fast::decimal(digits, value);
        grouped(out, digits, len);
    }
    if spec.grouped { out.aside(|out| in_groups(out, value, len)) } else { out.decimal(value, len) }
}

/// Writes `digits`, and zeros to make `len` of them, with commas between the thousands.
#[inline(always)]
pub fn grouped(out: &mut Output<impl Moves>, digits: &[u8], len: usize) {
    let digit = |at: usize| digits.get(at).copied().unwrap_or(b'0');
    let first = len - len.saturating_sub(1) / 3 * 3;
    out.put(&[digit(0), digit(1), digit(2)][..first]);
    for at in (first..len).step_by(3) {
        out.put(&[b',', digit(at), digit(at + 1), digit(at + 2)]);
    }
}
