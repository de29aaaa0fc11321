//! The fast path: everyday specifiers, written in place with their lengths known beforehand.
//! It reports no errors. It stops before whatever is unusual, wrong or too long for the buffer.

mod decimal;
#[cfg(target_arch = "x86_64")]
mod masked;
mod portable;
mod powers;

use super::Progress;
use super::float::{general_form, in_case_of};
use super::spec::{Arguments, Spec};
use crate::limits::RESULT_SIZE;
use crate::simd::Cpu;
use crate::utf8;
use crate::value::Argument;
use powers::POWERS_OF_TEN;

/// The byte moves that an instruction set can speed up. Each fills its whole `target`.
trait Moves: Copy {
    /// Copies `source` up to its first `%` and returns the length, if that fits in `room`.
    fn copy_literal(self, room: &mut [u8], source: &[u8]) -> Option<usize>;

    /// Copies `source`, of the same length, and says whether it is ASCII.
    fn copy_text(self, target: &mut [u8], source: &[u8]) -> bool;

    fn fill(self, target: &mut [u8], byte: u8);

    /// Writes `value` with leading zeros. `target` holds it, and is 16 bytes at most.
    fn decimal(self, target: &mut [u8], value: u64);
}

/// Goes on through the format as far as it can, and returns the bytes written.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn write<A: Argument>(cpu: Cpu, progress: &mut Progress<A>, buffer: &mut [u8]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(moves) = masked::Masked::new(cpu) {
        return moves.write(progress, buffer);
    }
    portable::write(progress, buffer)
}

/// Writes the whole format and returns its length, if it can. This is `write` with its progress
/// kept in registers, which is worth a second copy of the code to a call of a few nanoseconds.
#[inline(always)]
pub fn write_whole<A: Argument>(format: &[u8], args: &[A], buffer: &mut [u8]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if let Some(moves) = masked::Masked::new(Cpu::best()) {
        return moves.write_whole(format, args, buffer);
    }
    portable::write_whole(format, args, buffer)
}

#[inline(always)]
fn write_whole_with<A: Argument>(
    moves: impl Moves,
    format: &[u8],
    args: &[A],
    buffer: &mut [u8],
) -> Option<usize> {
    let mut progress = Progress::new(format, args);
    let len = write_with(moves, &mut progress, buffer);
    progress.rest.is_empty().then_some(len)
}

#[inline(always)]
fn write_with<A: Argument>(
    moves: impl Moves,
    progress: &mut Progress<A>,
    buffer: &mut [u8],
) -> usize {
    let (mut rest, mut args, capacity) = (progress.rest, progress.args, buffer.len());
    let mut writer = Writer { moves, room: buffer, padding: &mut progress.padding };
    while let Some(&first) = rest.first() {
        let (args_before, room_before) = (args, writer.room.len());
        let read =
            if first == b'%' { writer.specifier(rest, &mut args) } else { writer.literal(rest) };
        let Some(later) = read.and_then(|len| rest.get(len..)) else {
            (progress.rest, progress.args) = (rest, args_before);
            return capacity - room_before;
        };
        rest = later;
    }
    progress.rest = &[];
    capacity - writer.room.len()
}

struct Writer<'a, M> {
    moves: M,
    room: &'a mut [u8],
    padding: &'a mut usize,
}

// Closures would not inherit the kernel's instruction set, so these methods make do without.
impl<'a, M: Moves> Writer<'a, M> {
    #[inline(always)]
    fn literal(&mut self, rest: &[u8]) -> Option<usize> {
        let len = self.moves.copy_literal(self.room, rest)?;
        self.take(len).and(Some(len))
    }

    /// Converts the specifier that starts `rest`, and returns its length.
    #[inline(always)]
    fn specifier<A: Argument>(&mut self, rest: &[u8], args: &mut Arguments<A>) -> Option<usize> {
        // With a constant `Spec`, all that serves flags and widths compiles away.
        let bare = Spec::default();
        match *rest.get(1)? {
            b'd' => self.signed(&bare, args.next()?.small_integer()?).and(Some(2)),
            b's' => self.text(&bare, args.next()?.text()?).and(Some(2)),
            b'u' => self.unsigned(&bare, args.next()?.small_integer()?).and(Some(2)),
            _ => {
                let (spec, len) = Spec::parse_simple(rest);
                if spec.alternate || spec.dropped_bits != 0 {
                    return None;
                }
                match (spec.letter, spec.precision) {
                    (b'f', _) => self.fixed(&spec, args.next()?.float()?),
                    (b'e' | b'E' | b'g' | b'G', _) => {
                        self.significant(&spec, args.next()?.float()?)
                    }
                    (b'd' | b'i', None) => self.signed(&spec, args.next()?.small_integer()?),
                    (b'u', None) => self.unsigned(&spec, args.next()?.small_integer()?),
                    (b'x' | b'X', None) => self.hex(&spec, args.next()?.small_integer()? as u64),
                    (b's', None) => self.text(&spec, args.next()?.text()?),
                    (b'%', _) => self.byte(b'%'),
                    _ => None,
                }
                .and(Some(len))
            }
        }
    }

    #[inline(always)]
    fn text(&mut self, spec: &Spec, text: &[u8]) -> Option<()> {
        let after = if spec.width == 0 {
            0
        } else {
            let lacking = spec.width.saturating_sub(utf8::validate_and_count(text).ok()?);
            self.start(&Spec { zeros: false, ..*spec }, None, lacking, text.len())?
        };
        let is_ascii = self.moves.copy_text(self.take(text.len())?, text);
        if !is_ascii && spec.width == 0 {
            utf8::validate(text).ok()?;
        }
        self.pad(b' ', after)
    }

    #[inline(always)]
    fn signed(&mut self, spec: &Spec, number: i64) -> Option<()> {
        let len = decimal_len(number.unsigned_abs());
        let after = self.start_number(spec, number < 0, len)?;
        self.digits(number.unsigned_abs(), len)?;
        self.pad(b' ', after)
    }

    #[inline(always)]
    fn unsigned(&mut self, spec: &Spec, number: i64) -> Option<()> {
        if number < 0 { None } else { self.signed(&Spec { plus: None, ..*spec }, number) }
    }

    #[inline(always)]
    fn hex(&mut self, spec: &Spec, mut number: u64) -> Option<()> {
        let len = (number | 1).ilog2() as usize / 4 + 1;
        let after = self.start(spec, None, spec.width.saturating_sub(len), len)?;
        let alphabet = if spec.letter == b'X' { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
        for digit in self.take(len)?.iter_mut().rev() {
            (*digit, number) = (alphabet[number as usize % 16], number >> 4);
        }
        self.pad(b' ', after)
    }

    #[inline(always)]
    fn fixed(&mut self, spec: &Spec, number: f64) -> Option<()> {
        let places = spec.precision.unwrap_or(6);
        let (whole, fraction) = decimal::fixed(number, places)?;
        let after =
            self.point_number(spec, number.is_sign_negative(), (whole, fraction, places), 0)?;
        self.pad(b' ', after)
    }

    #[inline(always)]
    fn significant(&mut self, spec: &Spec, number: f64) -> Option<()> {
        let (precision, general) =
            (spec.precision.unwrap_or(6), spec.letter.eq_ignore_ascii_case(&b'g'));
        let count = if general { precision.max(1) } else { precision.saturating_add(1) };
        let (mut all, power) =
            if number.is_finite() { decimal::significant(number, count) } else { None }?;
        let (mut places, scientific) =
            if general { general_form(count, power) } else { (precision, true) };
        while general && places > 0 && all % 10 == 0 {
            (all, places) = (all / 10, places - 1);
        }
        let scale = *POWERS_OF_TEN.get(places)?;
        let exponent_len = if scientific { 4 + usize::from(power.abs() >= 100) } else { 0 };
        let after = self.point_number(
            spec,
            number.is_sign_negative(),
            (all / scale, all % scale, places),
            exponent_len,
        )?;
        if let [letter, sign, digits @ .., tens, units] = self.take(exponent_len)? {
            let magnitude = power.unsigned_abs();
            (*letter, *sign) = (in_case_of(spec, b'e'), if power < 0 { b'-' } else { b'+' });
            (*tens, *units) = (b'0' + (magnitude / 10 % 10) as u8, b'0' + (magnitude % 10) as u8);
            if let [hundreds] = digits {
                *hundreds = b'0' + (magnitude / 100) as u8;
            }
        }
        self.pad(b' ', after)
    }

    /// Writes a number up to the end of its fraction, and returns the spaces due after its suffix.
    #[inline(always)]
    fn point_number(
        &mut self,
        spec: &Spec,
        negative: bool,
        parts: (u64, u64, usize),
        suffix_len: usize,
    ) -> Option<usize> {
        let (whole, fraction, places) = parts;
        let whole_len = decimal_len(whole);
        let after = self.start_number(
            spec,
            negative,
            whole_len + usize::from(places > 0) + places + suffix_len,
        )?;
        self.digits(whole, whole_len)?;
        if places > 0 {
            self.byte(b'.')?;
            self.digits(fraction, places)?;
        }
        Some(after)
    }

    /// Writes what goes before a number of `len` bytes, and returns the spaces due after it.
    #[inline(always)]
    fn start_number(&mut self, spec: &Spec, negative: bool, len: usize) -> Option<usize> {
        if spec.width == 0 && spec.plus.is_none() {
            // Signs are hard to predict, so one is always written, and a digit may overwrite it.
            *self.room.first_mut()? = b'-';
            return self.take(negative.into()).and(Some(0));
        }
        let sign = spec.sign(negative);
        self.start(spec, sign, spec.width.saturating_sub(len + usize::from(sign.is_some())), len)
    }

    /// Writes the sign and any padding before a body, and returns the spaces due after it.
    #[inline(always)]
    fn start(
        &mut self,
        spec: &Spec,
        sign: Option<u8>,
        lacking: usize,
        body_len: usize,
    ) -> Option<usize> {
        // Checked first, so that padding is counted only for a field that is then written.
        let padding = self.padding.saturating_add(lacking);
        if padding > RESULT_SIZE.get() || lacking.saturating_add(body_len) >= self.room.len() {
            return None;
        }
        *self.padding = padding;
        let before = if spec.left { 0 } else { lacking };
        self.pad(b' ', if spec.zeros { 0 } else { before })?;
        if let Some(sign) = sign {
            self.byte(sign)?;
        }
        self.pad(b'0', if spec.zeros { before } else { 0 })?;
        Some(lacking - before)
    }

    #[inline(always)]
    fn digits(&mut self, value: u64, len: usize) -> Option<()> {
        if len <= 16 {
            self.moves.decimal(self.take(len)?, value);
        } else {
            self.moves.decimal(self.take(len - 16)?, value / POWERS_OF_TEN[16]);
            self.moves.decimal(self.take(16)?, value % POWERS_OF_TEN[16]);
        }
        Some(())
    }

    #[inline(always)]
    fn pad(&mut self, byte: u8, count: usize) -> Option<()> {
        if count > 0 {
            self.moves.fill(self.take(count)?, byte);
        }
        Some(())
    }

    #[inline(always)]
    fn byte(&mut self, byte: u8) -> Option<()> {
        self.take(1)?[0] = byte;
        Some(())
    }

    #[inline(always)]
    fn take(&mut self, len: usize) -> Option<&'a mut [u8]> {
        let taken;
        (taken, self.room) = std::mem::take(&mut self.room).split_at_mut_checked(len)?;
        Some(taken)
    }
}

#[inline(always)]
fn decimal_len(value: u64) -> usize {
    let value = value | 1;
    // 1233 / 4096 is log10(2), near enough for 64 bits.
    let guess = (((value.ilog2() + 1) * 1233) >> 12) as usize;
    guess + usize::from(value >= POWERS_OF_TEN[guess])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Result;
    use crate::format::Formatter;
    use crate::value::Value;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Stands for a value of whichever kind the specifier's letter wants.
    #[derive(Debug)]
    struct Sample(char, i64, f64, String);

    impl Argument for Sample {
        fn value(&self) -> Result<Value<'_, Self>> {
            Ok(self
                .text()
                .map(Value::Text)
                .or(self.float().map(Value::Float))
                .unwrap_or(Value::Int(self.1)))
        }

        fn small_integer(&self) -> Option<i64> {
            "diuxX".contains(self.0).then_some(self.1)
        }

        fn float(&self) -> Option<f64> {
            "feEgG".contains(self.0).then_some(self.2)
        }

        fn text(&self) -> Option<&[u8]> {
            (self.0 == 's').then_some(self.3.as_bytes())
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 4000, ..ProptestConfig::default() })]

        #[test]
        fn each_instruction_set_equals_the_plain_path_in_any_room(
            specifier in r"%([-+ 0]{0,2}([1-4][0-9]?)?)?(([.]1?[0-9])?[feEgG]|l?[diuxXs])",
            literal in "[a-zé]{0,70}",
            text in "[a-z]{0,70}é?[a-z]?",
            (integer, shift, scale) in (any::<i64>(), 0..64, -25..8),
        ) {
            let (format, integer) = (format!("{literal}{specifier}"), integer >> shift);
            let args = [Sample(specifier.chars().last().unwrap(), integer, integer as f64 * 10f64.powi(scale), text)];
            let (format, mut expected) = (format.as_bytes(), Vec::new());
            let mut plain = Formatter::new(format, Progress::new(format, &args), &mut expected);
            while !plain.progress.rest.is_empty() {
                plain.step().unwrap();
            }
            for (cpu, room) in Cpu::all().flat_map(|cpu| (0..expected.len() + 3).map(move |room| (cpu, room))) {
                let (mut progress, mut buffer) = (Progress::new(format, &args), vec![b'#'; room + 40]);
                let len = write(cpu, &mut progress, &mut buffer[..room]);
                prop_assert_eq!(&buffer[..len], &expected[..len]);
                prop_assert!(len == expected.len() || !progress.rest.is_empty());
                prop_assert!(buffer[room.min(expected.len())..].iter().all(|&byte| byte == b'#'));
            }
        }
    }
}
