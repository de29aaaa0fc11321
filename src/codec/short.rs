//! Whole short texts by the fast path alone, as a decoder or encoder takes longer to set up than to run.

use super::fast;
use super::id::Codec;
use super::plain::State;
use crate::simd::Cpu;
use crate::sink::Sink;

/// What is longer is not worth converting twice, should the fast path stop in it.
pub const SHORT_LEN: usize = 256;

impl Codec {
    /// The length written to `room`, or `None` if it takes a decoder.
    #[inline(always)]
    pub fn decode_short(self, input: &[u8], room: &mut [u8]) -> Option<usize> {
        if input.len() > SHORT_LEN || self.writes_bom() {
            return None;
        }
        let mut state = State::default();
        let (read, written) = fast::decode(Cpu::best(), self, &mut state, input, room);
        (read == input.len() && state.shift == State::default().shift).then_some(written)
    }

    /// The length written to `room`, or `None` if it takes an encoder.
    #[inline(always)]
    pub fn encode_short(self, text: &[u8], room: &mut [u8]) -> Option<usize> {
        if text.len() > SHORT_LEN || self.writes_bom() {
            return None;
        }
        let mut state = State::default();
        let (read, written) = fast::encode(Cpu::best(), self, &mut state, text, room);
        (read == text.len() && state.shift == State::default().shift).then_some(written)
    }
}

/// Lets one of those write in the room that lies ready, and says whether it did.
#[inline(always)]
pub fn write_short(out: &mut impl Sink, convert: impl FnOnce(&mut [u8]) -> Option<usize>) -> bool {
    let Some(room) = out.spare(0, 5 * SHORT_LEN) else { return false };
    let (lent, written) = (room.len(), convert(room));
    out.keep(lent, written.unwrap_or(0));
    written.is_some()
}
