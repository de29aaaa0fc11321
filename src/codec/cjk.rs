//! One character in a Japanese, Chinese or Korean codec in which ASCII stands for itself.

use super::step::{Sequence, Step};
use encoding_rs::{self as rs, DecoderResult, EncoderResult, Encoding};
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU16};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cjk {
    ShiftJis,
    EucJp,
    EucKr,
    Gb18030,
    Big5,
    Gbk,
    Big5Hkscs,
}

/// Leads a character of JIS X 0212 in EUC-JP.
pub(super) const SINGLE_SHIFT_3: u8 = 0x8f;

impl Cjk {
    fn encoding(self) -> &'static Encoding {
        match self {
            Self::ShiftJis => rs::SHIFT_JIS,
            Self::EucJp => rs::EUC_JP,
            Self::EucKr => rs::EUC_KR,
            Self::Gb18030 => rs::GB18030,
            Self::Gbk => rs::GBK,
            Self::Big5 | Self::Big5Hkscs => rs::BIG5,
        }
    }

    pub fn decode(self, input: &[u8]) -> Step {
        match input[0] {
            byte @ ..0x80 => Step::character(1, Some(byte.into())),
            _ => decode_with(self.encoding(), input),
        }
    }

    pub fn encode(self, character: char) -> Option<Sequence> {
        match self {
            _ if character.is_ascii() => Some(Sequence::of(&[character as u8])),
            Self::ShiftJis => encode_with(rs::SHIFT_JIS, windows_form(character)),
            Self::EucJp => encode_euc_jp(character),
            Self::Big5 => encode_big5(character),
            Self::Big5Hkscs => encode_big5(character).or_else(|| encode_hkscs(character)),
            Self::EucKr | Self::Gb18030 | Self::Gbk => encode_with(self.encoding(), character),
        }
    }
}

/// EUC-JP as Windows writes it: with NEC's and IBM's additions, and without JIS X 0212.
pub(super) fn encode_windows_euc_jp(character: char) -> Option<Sequence> {
    encode_with(rs::EUC_JP, windows_form(character))
}

/// Few programs read the additions, so they serve only for what JIS X 0212 lacks.
fn encode_euc_jp(character: char) -> Option<Sequence> {
    static JIS_X_0212: Inverse<1> = Inverse::new();
    let windows = encode_windows_euc_jp(character);
    windows
        .filter(|it| !matches!(it.bytes[0], 0xad | 0xf9..))
        .or_else(|| JIS_X_0212.find(rs::EUC_JP, &[SINGLE_SHIFT_3], 0xa1..=0xfe, character))
        .or(windows)
}

/// JIS and Windows give different code points to a few Japanese signs. Text may hold either.
fn windows_form(character: char) -> char {
    match character {
        '\u{301c}' => '\u{ff5e}',
        '\u{2016}' => '\u{2225}',
        '\u{2014}' => '\u{2015}',
        '\u{a2}' => '\u{ffe0}',
        '\u{a3}' => '\u{ffe1}',
        '\u{ac}' => '\u{ffe2}',
        other => other,
    }
}

/// For these characters browsers write a code that HKSCS has withdrawn, and that only they read.
fn encode_big5(character: char) -> Option<Sequence> {
    let code: u16 = match character {
        '仝' => 0xc969,
        '嘅' => 0x9def,
        '廐' => 0x9dfb,
        '廴' => 0xfbfd,
        '悤' => 0xa0dc,
        '无' => 0xfcd3,
        '猪' => 0x9975,
        '癶' => 0xfec1,
        '隶' => 0x90c4,
        _ => return encode_with(rs::BIG5, character),
    };
    Some(Sequence::of(&code.to_be_bytes()))
}

fn encode_hkscs(character: char) -> Option<Sequence> {
    static HKSCS: Inverse<2> = Inverse::new();
    match character {
        // The first codes of these are withdrawn too.
        '瀞' => Some(Sequence::of(&[0x96, 0xee])),
        '覩' => Some(Sequence::of(&[0xa0, 0xd4])),
        '鍮' => Some(Sequence::of(&[0xa0, 0x5f])),
        '靝' => Some(Sequence::of(&[0x9c, 0xe4])),
        _ => HKSCS.find(rs::BIG5, &[], 0x87..=0xa0, character),
    }
}

/// In Big5-HKSCS `Ê` and `ê` have a code of their own with a macron and with a caron.
pub(super) fn hkscs_pair(letter: char, mark: char) -> Option<[u8; 2]> {
    match (letter, mark) {
        ('Ê', '\u{304}') => Some([0x88, 0x62]),
        ('Ê', '\u{30c}') => Some([0x88, 0x64]),
        ('ê', '\u{304}') => Some([0x88, 0xa3]),
        ('ê', '\u{30c}') => Some([0x88, 0xa5]),
        _ => None,
    }
}

/// The codes that `encoding_rs` reads and does not write, by character: for the first plane, and
/// then for the ideographic one.
///
/// Threads that race to fill it store the same values, so there is no lock for `fork` to strand.
struct Inverse<const PLANES: usize> {
    is_filled: AtomicBool,
    codes: [[AtomicU16; 0x10000]; PLANES],
}

impl<const PLANES: usize> Inverse<PLANES> {
    const fn new() -> Self {
        let codes = [const { [const { AtomicU16::new(0) }; 0x10000] }; PLANES];
        Self { is_filled: AtomicBool::new(false), codes }
    }

    fn place(&self, character: char) -> Option<&AtomicU16> {
        let plane = [0, 2].iter().position(|&plane| plane == u32::from(character) >> 16)?;
        Some(&self.codes.get(plane)?[character as usize & 0xffff])
    }

    /// The first code of `character` among those made of `prefix`, one of `leads` and any byte.
    fn find(
        &self,
        encoding: &'static Encoding,
        prefix: &[u8],
        leads: RangeInclusive<u8>,
        character: char,
    ) -> Option<Sequence> {
        let (wanted, spell) =
            (self.place(character)?, |code: u16| Sequence::of(prefix).and(&code.to_be_bytes()));
        if !self.is_filled.load(Acquire) {
            for code in
                leads.flat_map(|lead| (0x40..=0xfe).map(move |it| u16::from_be_bytes([lead, it])))
            {
                if let Step::Text(_, text) = decode_with(encoding, spell(code).as_bytes())
                    && let Some(place) = text.characters().last().and_then(|it| self.place(it))
                    && text.characters().count() == 1
                {
                    _ = place.compare_exchange(0, code, Relaxed, Relaxed);
                }
            }
            self.is_filled.store(true, Release);
        }
        Some(wanted.load(Relaxed)).filter(|&code| code != 0).map(spell)
    }
}

/// Feeds the decoder byte by byte, so that it stops after one character.
pub(super) fn decode_with(encoding: &'static Encoding, input: &[u8]) -> Step {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = Sequence::default();
    for (index, byte) in input.chunks(1).enumerate() {
        match decoder.decode_to_utf8_without_replacement(byte, &mut text.bytes, false) {
            (DecoderResult::Malformed(len, _), ..) => return Step::Bad(len.into()),
            (.., 0) => {}
            (.., len) => return Step::Text(index + 1, Sequence { len, ..text }),
        }
    }
    Step::Partial
}

pub(super) fn encode_with(encoding: &'static Encoding, character: char) -> Option<Sequence> {
    let mut bytes = [0; 8];
    let (result, _, len) = encoding.new_encoder().encode_from_utf8_without_replacement(
        character.encode_utf8(&mut [0; 4]),
        &mut bytes,
        true,
    );
    (result == EncoderResult::InputEmpty).then_some(Sequence { bytes, len })
}
