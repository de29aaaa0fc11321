//! How often each byte is expected in the subjects, in integers: a guess, corrected by a sample.

use crate::regex::program::ByteSet;

/// The frequency of a byte that is everywhere.
pub const ALWAYS: u64 = 1 << 16;

/// Of 4,096 bytes of prose, code and logs.
const GUESS: [u16; 256] = {
    const LETTERS: &[u8] = b"etaoinsrlhdcumfpgwybvkxjqz";
    const COUNTS: [u16; 26] = [
        300, 230, 190, 190, 180, 180, 170, 160, 110, 100, 100, 90, 70, 60, 55, 55, 45, 35, 35, 35,
        25, 18, 10, 5, 4, 4,
    ];
    let (mut guess, mut byte) = ([0; 256], 0);
    while byte < 256 {
        guess[byte] = match byte as u8 {
            b' ' => 600,
            b'\n' | b'.' | b',' | b'0'..=b'2' => 60,
            b'3'..=b'9' | b'_' | b'-' | b'/' | b':' | b'(' | b')' | b'"' | b'=' | b'\t' => 25,
            b'!'..=b'~' | b'\r' => 8,
            // A pattern that names a script is used on text in it.
            0x80..=0x83 | 0xb0..=0xbf => 30,
            0x84..=0xaf => 12,
            0xd0 | 0xd1 | 0xe3 => 100,
            0xc2..=0xf0 => 4,
            _ => 1,
        };
        byte += 1;
    }
    let mut rank = 0;
    while rank < LETTERS.len() {
        guess[LETTERS[rank] as usize] = COUNTS[rank];
        guess[LETTERS[rank].to_ascii_uppercase() as usize] = 3 + COUNTS[rank] / 16;
        rank += 1;
    }
    guess
};

pub struct Frequencies {
    of_byte: [u32; 256],
}

impl Frequencies {
    pub fn new(subject: &[u8]) -> Self {
        const PIECES: usize = 32;
        const PIECE: usize = 64;
        // A sampled byte weighs as much as this many of the guess.
        const WEIGHT: u32 = 16;
        let mut counts = GUESS.map(u32::from);
        for piece in subject.chunks((subject.len() / PIECES).max(PIECE)) {
            piece.iter().take(PIECE).for_each(|&byte| counts[usize::from(byte)] += WEIGHT);
        }
        let total: u32 = counts.iter().sum();
        let scale = (ALWAYS << 16) / u64::from(total);
        Self { of_byte: counts.map(|count| ((u64::from(count) * scale) >> 16) as u32) }
    }

    pub fn of(&self, set: ByteSet) -> u64 {
        let sum =
            |set: ByteSet| set.bytes().map(|byte| self.of_byte[usize::from(byte)]).sum::<u32>();
        if set == ByteSet::EMPTY || set == ByteSet::ALL {
            if set == ByteSet::ALL { ALWAYS } else { 0 }
        } else if set.count() > 128 {
            ALWAYS.saturating_sub(sum(!set).into())
        } else {
            sum(set).into()
        }
    }
}
