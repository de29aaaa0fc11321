//! Where a format's text gathers on its way to a sink, and how a field is padded.
//!
//! The stage always has room past its text. So a writer stores whole words and then says how many
//! bytes count, and lengths that vary cost no branch.

use super::fast::{self, ROOM, Room};
use super::spec::Spec;
use crate::error::{Error, Result};
use crate::limits::RESULT_SIZE;
use crate::sink::{self, Sink};

const STAGED: usize = 128;

/// Before writing more padding than this, a rehearsal checks the whole format against the limit.
const MODEST_PADDING: usize = 1 << 16;

/// Holds a format's spaces, zeros and repeated text to the size limit.
#[derive(Clone, Copy)]
pub enum Budget<'a> {
    Unlimited,
    Limited,
    /// Limited, with a rehearsal to run.
    Unrehearsed(&'a dyn Fn() -> Result<()>),
}

/// What goes before any zeros: a sign, `0x`, or both.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    /// The first is the lowest.
    bytes: u32,
    len: usize,
}

impl Prefix {
    #[inline(always)]
    pub fn sign(spec: &Spec, is_negative: bool) -> Self {
        let sign = std::hint::select_unpredictable(is_negative, b'-', spec.plus);
        Self { bytes: sign.into(), len: usize::from(sign != 0) }
    }

    #[inline(always)]
    pub fn with_radix(self, letter: u8) -> Self {
        let radix = u32::from_le_bytes([b'0', letter, 0, 0]);
        Self { bytes: self.bytes | radix << (8 * self.len), len: self.len + 2 }
    }
}

pub struct Output<'a> {
    stage: &'a mut Stage,
    len: usize,
    sink: &'a mut dyn Sink,
    /// The sink's first, which waits for the end.
    failure: Option<Error>,
    budget: Budget<'a>,
    padding: usize,
}

pub type Stage = [u8; STAGED + ROOM];

/// Gives `sink` what `write` writes. After an error it holds a part.
#[inline(always)]
pub fn through_stage(
    sink: &mut impl Sink,
    budget: Budget,
    write: impl FnOnce(&mut Output) -> Result<()>,
) -> Result<()> {
    let mut stage = [0; STAGED + ROOM];
    let mut out = Output { stage: &mut stage, len: 0, sink, failure: None, budget, padding: 0 };
    write(&mut out)?;
    let Output { len, failure, .. } = out;
    match failure {
        None => sink.put(&stage[..len]),
        Some(failure) => Err(failure),
    }
}

impl Output<'_> {
    /// The bytes after the text. `advance` adds some of them to it.
    #[inline(always)]
    pub fn room(&mut self) -> &mut Room {
        if self.len > STAGED {
            self.spill(|_| Ok(()));
            self.len = 0;
        }
        self.stage[self.len..].first_chunk_mut().expect("the stage has room past STAGED")
    }

    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.len += len;
    }

    /// Empties the stage into the sink, and lets `then` write there.
    #[inline(never)]
    fn spill(&mut self, then: impl FnOnce(&mut dyn Sink) -> Result<()>) {
        if self.failure.is_none() {
            self.failure =
                self.sink.put(&self.stage[..self.len]).and_then(|()| then(self.sink)).err();
        }
        self.len = 0;
    }

    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        if bytes.len() > ROOM {
            return self.spill(|sink| sink.put(bytes));
        }
        sink::copy(self.room(), bytes);
        self.advance(bytes.len());
    }

    #[inline(always)]
    pub fn put_if(&mut self, condition: bool, byte: u8) {
        self.room()[0] = byte;
        self.advance(condition.into());
    }

    /// The caller has had `count` allowed.
    #[inline(always)]
    pub fn pad(&mut self, byte: u8, count: usize) {
        if count > ROOM {
            return self.spill(|sink| sink.fill(byte, count));
        }
        self.room().fill(byte);
        self.advance(count);
    }

    /// Writes `value` in `len` decimal digits, which are enough and no more than 24.
    #[inline(always)]
    pub fn decimal(&mut self, value: u64, len: usize) {
        fast::decimal(self.room(), value, len);
        self.advance(len);
    }

    /// Writes `value` in `len` digits of `BITS` bits, with letters in the case of `spec`'s.
    #[inline(always)]
    pub fn radix<const BITS: usize>(&mut self, spec: &Spec, value: u64, mut len: usize) {
        while len > 0 {
            let later = (len - 1) & !7;
            let digits = fast::eight_in_radix::<BITS>(value >> (BITS * later), spec.in_case(b'a'));
            fast::store_last(self.room(), digits, len - later);
            self.advance(len - later);
            len = later;
        }
    }

    /// Starts a field whose body will be `len` wide. Returns the spaces to `close` it with.
    #[inline(always)]
    pub fn open(&mut self, spec: &Spec, prefix: Prefix, len: usize, zeros: bool) -> Result<usize> {
        let (mut filling, mut after) = (0, 0);
        if spec.width > 0 {
            let lacking = spec.width.saturating_sub(len).saturating_sub(prefix.len);
            self.allow("the width", lacking)?;
            match (spec.left, zeros) {
                (true, _) => after = lacking,
                (false, true) => filling = lacking,
                (false, false) => self.pad(b' ', lacking),
            }
        }
        self.room()[..4].copy_from_slice(&prefix.bytes.to_le_bytes());
        self.advance(prefix.len);
        if zeros {
            self.pad(b'0', filling);
        }
        Ok(after)
    }

    #[inline(always)]
    pub fn close(&mut self, spec: &Spec, spaces: usize) {
        if spec.left {
            self.pad(b' ', spaces);
        }
    }

    /// Writes `body`, which is `columns` wide, padded to the width with spaces.
    #[inline(always)]
    pub fn aligned(&mut self, spec: &Spec, body: &[u8], columns: usize) -> Result<()> {
        let after =
            if spec.width == 0 { 0 } else { self.open(spec, Prefix::default(), columns, false)? };
        self.put(body);
        self.close(spec, after);
        Ok(())
    }

    /// Counts bytes that `what` asks for, and that no argument holds.
    #[inline(always)]
    pub fn allow(&mut self, what: &str, count: usize) -> Result<()> {
        self.padding = self.padding.saturating_add(count);
        if self.padding > MODEST_PADDING || self.padding > RESULT_SIZE.get() {
            return self.allow_much(what);
        }
        Ok(())
    }

    #[cold]
    fn allow_much(&mut self, what: &str) -> Result<()> {
        if let Budget::Unlimited = self.budget {
            return Ok(());
        }
        RESULT_SIZE.check(what, self.padding)?;
        match std::mem::replace(&mut self.budget, Budget::Limited) {
            Budget::Unrehearsed(rehearse) => rehearse(),
            _ => Ok(()),
        }
    }
}
