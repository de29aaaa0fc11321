//! The formatter's kernels. A field is a few bytes, so they work in ordinary 64-bit words, the same
//! on every processor.

mod decimal;
mod digits;
#[cfg(target_arch = "x86_64")]
mod masked;
mod moves;
mod powers;
mod text;

pub use decimal::{fixed, significant};
pub use digits::{decimal, decimal_len, eight_digits, radix, without_last_zeros};
pub use moves::{Moves, Plain};
pub use powers::POWERS_OF_TEN;

use crate::error::Result;
use crate::simd::x86_only;

/// The digits of the longest integer.
pub const LONGEST_PIECE: usize = 64;

/// A dialect's arguments, with the walk over a format that is compiled for each kind of moves.
pub trait Arguments: Copy {
    /// Keeps what fits of the text in `buffer`, and returns the length of all of it.
    fn write(self, format: &[u8], buffer: &mut [u8], moves: impl Moves) -> Result<usize>;
}

/// [`Arguments::write`], with the best moves that this processor has.
#[inline(always)]
pub fn write(arguments: impl Arguments, format: &[u8], buffer: &mut [u8]) -> Result<usize> {
    #[inline(never)]
    fn plainly(arguments: impl Arguments, format: &[u8], buffer: &mut [u8]) -> Result<usize> {
        arguments.write(format, buffer, Plain)
    }
    x86_only! {
        use crate::simd::{Cpu, Enter};
        if let Some(simd) = Cpu::best().avx512() {
            let moves = masked::Masked::new(simd);
            return simd.enter(arguments, format, buffer, moves, #[inline(always)] |arguments, format, buffer, moves| {
                arguments.write(format, buffer, moves)
            });
        }
    }
    plainly(arguments, format, buffer)
}
