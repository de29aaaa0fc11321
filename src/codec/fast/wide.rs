//! UTF-16 and UTF-32, without vector instructions.

use super::{Run, STAGING_FULL, STAGING_LEN, Staging, ascii_len, first_code};
use crate::order::Order;
use crate::simd::Cpu;

pub(super) fn decode_utf16(cpu: Cpu, order: Order, input: &[u8], out: &mut Staging) -> Run {
    #[cfg(target_arch = "x86_64")]
    if let run @ (1.., _) = super::utf16_avx2::decode(cpu, order, input, out) {
        return run;
    }
    let _ = cpu;
    let units = input.as_chunks().0.iter().map(|&unit| match order {
        Order::Big => u16::from_be_bytes(unit),
        Order::Little => u16::from_le_bytes(unit),
    });
    put_characters(char::decode_utf16(units).map_while(Result::ok), |it| it.len_utf16() * 2, out)
}

pub(super) fn decode_utf32(order: Order, input: &[u8], out: &mut Staging) -> Run {
    let units = input.as_chunks().0.iter().map(|&unit| match order {
        Order::Big => u32::from_be_bytes(unit),
        Order::Little => u32::from_le_bytes(unit),
    });
    put_characters(units.map_while(char::from_u32), |_| 4, out)
}

#[inline(always)]
fn put_characters(
    characters: impl Iterator<Item = char>,
    encoded_len: impl Fn(char) -> usize,
    out: &mut Staging,
) -> Run {
    let (mut read, mut written) = (0, 0);
    for character in characters {
        if written > STAGING_FULL {
            break;
        }
        written += character.encode_utf8(&mut out[written..written + 4]).len();
        read += encoded_len(character);
    }
    (read, written)
}

/// Encodes valid UTF-8 in code units of `UNIT` bytes.
pub(super) fn encode<const UNIT: usize>(order: Order, text: &[u8], out: &mut Staging) -> Run {
    let (units, _) = out.as_chunks_mut::<UNIT>();
    let unit = |code: u32| std::array::from_fn(|at| (code >> (8 * at)) as u8);
    let (mut rest, mut count) = (text, 0);
    while count <= STAGING_LEN / UNIT - 8 {
        match (rest.first_chunk::<8>(), first_code(rest)) {
            (_, None) => break,
            (Some(&eight), Some((_, 1))) => {
                units[count..count + 8].copy_from_slice(&eight.map(|byte| unit(byte.into())));
                (rest, count) = (&rest[ascii_len(eight)..], count + ascii_len(eight));
            }
            (_, Some((code, 4))) if UNIT == 2 => {
                units[count] = unit(0xd7c0 + (code >> 10));
                units[count + 1] = unit(0xdc00 | code & 0x3ff);
                (rest, count) = (&rest[4..], count + 2);
            }
            (_, Some((code, len))) => {
                units[count] = unit(code);
                (rest, count) = (&rest[len..], count + 1);
            }
        }
    }
    if order == Order::Big {
        units[..count].iter_mut().for_each(|unit| unit.reverse());
    }
    (text.len() - rest.len(), count * UNIT)
}
