//! The buffer that a format fills, and how a field is padded.
//!
//! No byte after the text is touched, as a caller may keep something there. Lengths that vary from
//! call to call cost mispredicted branches, so a field is first filled to its width, which seldom
//! varies, and its body is then written over that.

use super::fast::{self, LONGEST_PIECE, Moves, Plain};
use super::spec::Spec;
use crate::error::{Error, Result};
use crate::limits::RESULT_SIZE;
use crate::poll::{self, STRIDE};
use std::hint::select_unpredictable;
use std::mem::take;

/// What goes before any zeros: a sign, `0x`, or both.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    /// NUL for none.
    sign: u8,
    radix: Option<u8>,
}

impl Prefix {
    #[inline(always)]
    pub fn sign(spec: &Spec, is_negative: bool) -> Self {
        Self { sign: select_unpredictable(is_negative, b'-', spec.plus), radix: None }
    }

    #[inline(always)]
    pub fn with_radix(self, letter: u8) -> Self {
        Self { radix: Some(letter), ..self }
    }

    #[inline(always)]
    fn len(self) -> usize {
        usize::from(self.sign != 0) + if self.radix.is_some() { 2 } else { 0 }
    }
}

/// Keeps what fits, and counts all of it.
pub struct Output<'a, M = Plain> {
    pub moves: M,
    room: &'a mut [u8],
    /// The length of the text and of the room after it.
    reach: usize,
    /// How many more spaces, zeros and bytes of repeated text the format may ask for.
    allowance: usize,
    /// Whether the host's limit and its poll apply. They do not to libc's calls.
    is_governed: bool,
}

impl<'a, M: Moves> Output<'a, M> {
    #[inline(always)]
    pub fn new(buffer: &'a mut [u8], moves: M) -> Self {
        // A count that has saturated is refused under any limit.
        let allowance = RESULT_SIZE.get().min(usize::MAX - 1);
        Self { allowance, is_governed: true, ..Self::ungoverned(buffer, moves) }
    }

    #[inline(always)]
    pub fn ungoverned(buffer: &'a mut [u8], moves: M) -> Self {
        Self { moves, reach: buffer.len(), room: buffer, allowance: 0, is_governed: false }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.reach - self.room.len()
    }

    /// Calls a function that is not inlined. It gets a copy, so that this one can stay in registers.
    #[inline(always)]
    pub fn aside<T>(&mut self, call: impl FnOnce(&mut Output<'a>) -> T) -> T {
        let Self { reach, allowance, is_governed, .. } = *self;
        let mut copy =
            Output { moves: Plain, room: take(&mut self.room), reach, allowance, is_governed };
        let result = call(&mut copy);
        (self.room, self.reach, self.allowance) = (copy.room, copy.reach, copy.allowance);
        result
    }

    /// Moves past `len` bytes, and gives those of them that fit.
    #[inline(always)]
    pub fn claim(&mut self, len: usize) -> &'a mut [u8] {
        let room = take(&mut self.room);
        if len > room.len() {
            rarely();
            self.reach = self.reach.saturating_add(len - room.len());
            return room;
        }
        let claimed;
        (claimed, self.room) = room.split_at_mut(len);
        claimed
    }

    /// Adds the `len` bytes that `write` fills in, which are `LONGEST_PIECE` at most.
    #[inline(always)]
    pub fn piece(&mut self, len: usize, write: impl FnOnce(&mut [u8])) {
        #[cold]
        #[inline(never)]
        fn cut(room: &mut [u8], len: usize, write: impl FnOnce(&mut [u8])) {
            let mut whole = [0; LONGEST_PIECE];
            write(&mut whole[..len]);
            room.copy_from_slice(&whole[..room.len()]);
        }
        if len <= self.room.len() {
            write(self.claim(len))
        } else {
            cut(self.claim(len), len, write)
        }
    }

    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        let room = self.claim(bytes.len());
        self.moves.copy(room, &bytes[..room.len()]);
    }

    #[inline(always)]
    pub fn byte(&mut self, byte: u8) {
        if let [first] = self.claim(1) {
            *first = byte;
        }
    }

    /// Writes the start of `text`, up to a `%`, if that is short. Returns the length written.
    #[inline(always)]
    pub fn literal(&mut self, text: &[u8]) -> usize {
        let len = self.moves.literal(self.room, text);
        self.claim(len);
        len
    }

    /// Fills the next `count` bytes, and stays before them. The text will have that many more.
    #[inline(always)]
    pub fn prefill(&mut self, byte: u8, count: usize) -> Result<()> {
        #[inline(never)]
        fn fill_long(target: &mut [u8], byte: u8, may_stop: bool) -> Result<()> {
            target.chunks_mut(STRIDE).try_for_each(|part| {
                part.fill(byte);
                if may_stop && part.len() == STRIDE { poll::ask() } else { Ok(()) }
            })
        }
        let len = count.min(self.room.len());
        let target = &mut self.room[..len];
        if self.moves.fill_short(target, byte) {
            Ok(())
        } else {
            fill_long(target, byte, self.is_governed)
        }
    }

    /// The caller has had `count` allowed.
    #[inline(always)]
    pub fn zeros(&mut self, count: usize) -> Result<()> {
        if count > 0 {
            self.prefill(b'0', count)?;
            self.claim(count);
        }
        Ok(())
    }

    /// Writes `value` in `len` decimal digits, which are enough and no more than 24.
    #[inline(always)]
    pub fn decimal(&mut self, value: u64, len: usize) {
        let moves = self.moves;
        self.piece(
            len,
            #[inline(always)]
            move |target| moves.decimal(target, value),
        );
    }

    /// Writes `value` in `len` digits of `BITS` bits, with letters in the case of `spec`'s.
    #[inline(always)]
    pub fn radix<const BITS: usize>(&mut self, spec: &Spec, value: u64, len: usize) {
        let (ten, moves) = (spec.in_case(b'a'), self.moves);
        self.piece(
            len,
            #[inline(always)]
            move |target| {
                fast::radix::<BITS>(
                    target,
                    value,
                    ten,
                    #[inline(always)]
                    |target, word| moves.store(target, word),
                )
            },
        );
    }

    /// Starts a field whose body will be `len` wide, and no fewer bytes. Returns the spaces that
    /// `close` is to pass.
    #[inline(always)]
    pub fn open(&mut self, spec: &Spec, prefix: Prefix, len: usize, zeros: bool) -> Result<usize> {
        if spec.width == 0 {
            self.prefix(prefix, b'0');
            return Ok(0);
        }
        let lacking = spec.width.saturating_sub(len).saturating_sub(prefix.len());
        self.allow("the width", lacking)?;
        let zeros = zeros && !spec.left;
        let filling = if zeros { b'0' } else { b' ' };
        self.prefill(filling, spec.width)?;
        self.claim(if zeros || spec.left { 0 } else { lacking });
        self.prefix(prefix, filling);
        self.claim(if zeros { lacking } else { 0 });
        Ok(if spec.left { lacking } else { 0 })
    }

    /// Signs are hard to predict, so a byte is always written: `filling` if there is none. That is
    /// at worst where the NUL will go.
    #[inline(always)]
    fn prefix(&mut self, Prefix { sign, radix }: Prefix, filling: u8) {
        if let Some(first) = self.room.first_mut() {
            *first = select_unpredictable(sign != 0, sign, filling);
        }
        self.claim(usize::from(sign != 0));
        if let Some(letter) = radix {
            self.byte(b'0');
            self.byte(letter);
        }
    }

    #[inline(always)]
    pub fn close(&mut self, spaces: usize) {
        self.claim(spaces);
    }

    /// Writes `body`, which is `columns` wide, padded to the width with spaces.
    #[inline(always)]
    pub fn aligned(&mut self, spec: &Spec, body: &[u8], columns: usize) -> Result<()> {
        if spec.width == 0 {
            self.put(body);
            return Ok(());
        }
        let lacking = spec.width.saturating_sub(columns);
        self.allow("the width", lacking)?;
        self.prefill(b' ', lacking.saturating_add(body.len()))?;
        self.claim(if spec.left { 0 } else { lacking });
        self.put(body);
        self.claim(if spec.left { lacking } else { 0 });
        Ok(())
    }

    #[inline(always)]
    pub fn is_governed(&self) -> bool {
        self.is_governed
    }

    /// Counts bytes that `what` asks for, and that no argument holds.
    #[inline(always)]
    pub fn allow(&mut self, what: &str, count: usize) -> Result<()> {
        if self.is_governed {
            self.allowance =
                self.allowance.checked_sub(count).ok_or_else(|| refuse(what, count))?;
        }
        Ok(())
    }
}

#[cold]
fn rarely() {}

#[cold]
fn refuse(what: &str, count: usize) -> Error {
    let limit = RESULT_SIZE.get();
    RESULT_SIZE.exceeded(
        if count > limit { what } else { "the sum of the widths, precisions and repeats" },
        limit,
    )
}
