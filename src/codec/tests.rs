//! Every fast path against the plain one: on each run that it takes, both must give the same.

use super::plain::State;
use super::{Codec, Decoder, Encoder, Policy, fast};
use crate::simd::Cpu;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const WORDS: [&str; 12] = [
    " ",
    "plain words in a long run of ASCII\n",
    "\0\x7f\x1b\x0e~\\",
    "é\u{80}ÿ",
    "слово",
    "日本語の文章はかなり長く続くことがある",
    "中文한글",
    "ｱ¥‾〜",
    "\u{7ff}\u{800}\u{d7ff}\u{e000}\u{ffff}",
    "€ก░",
    "😀",
    "\u{10ffff}",
];

fn codecs() -> impl Iterator<Item = Codec> {
    // UTF-7 has no fast path.
    (0..).map_while(Codec::at).filter(|codec| codec.name() != "utf-7")
}

fn seeded() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

/// Some of the words, so that runs of one kind occur.
fn sample(rng: &mut TestRng, count: usize) -> String {
    let kinds = 1 + rng.next_u32() as usize % WORDS.len();
    (0..count).map(|_| WORDS[rng.next_u32() as usize % kinds]).collect()
}

fn encode_plainly(codec: Codec, text: &str) -> (Vec<u8>, usize) {
    let (mut encoder, mut bytes) = (Encoder::bare(codec), Vec::new());
    let mappable = text.chars().filter_map(|it| encoder.step(it));
    let count = mappable.map(|sequence| bytes.extend(sequence.as_bytes())).count();
    (bytes, count)
}

/// The room is sometimes too little.
fn room_for(input: &[u8]) -> Vec<u8> {
    vec![0xaa; if input.len().is_multiple_of(5) { input.len() } else { 4 * input.len() + 128 }]
}

fn check_decoding(codec: Codec, input: &[u8]) -> usize {
    // This fills the caches.
    Decoder::new(Some(codec), Policy::Skip).decode_all(input, &mut Vec::new()).unwrap();
    let mut total = 0;
    for cpu in Cpu::all() {
        let (mut room, mut plain, mut read) = (room_for(input), Vec::new(), 0);
        let (len, written) = fast::decode(cpu, codec, &mut State::default(), input, &mut room);
        let mut decoder = Decoder::new(Some(codec), Policy::Refuse).ignoring_bom();
        while read < len {
            let step = decoder.decode_one(&input[read..], true, &mut plain).unwrap().read;
            assert_ne!(step, 0, "{} took bad bytes in {input:x?}", codec.name());
            read += step;
        }
        assert_eq!((len, &room[..written]), (read, &*plain), "{} {cpu:?} {input:x?}", codec.name());
        total += len;
    }
    total
}

fn check_encoding(codec: Codec, text: &[u8]) -> usize {
    let mut total = 0;
    for cpu in Cpu::all() {
        let mut room = room_for(text);
        let (len, written) = fast::encode(cpu, codec, &mut State::default(), text, &mut room);
        let taken = str::from_utf8(&text[..len]).unwrap();
        let fast = (room[..written].to_vec(), taken.chars().count());
        assert_eq!(fast, encode_plainly(codec, taken), "{} {cpu:?} {text:x?}", codec.name());
        total += len;
    }
    total
}

#[test]
fn decoding_agrees_at_all_lengths_and_alignments() {
    let mut rng = seeded();
    for codec in codecs() {
        let mut taken = 0;
        for start in 0..32 {
            let mut bytes = vec![0; start];
            bytes.extend(encode_plainly(codec, &sample(&mut rng, 100)).0);
            if start % 4 == 3 {
                let at = rng.next_u32() as usize % 100.min(bytes.len());
                bytes[at] = 0xd8 ^ (rng.next_u32() as u8 & 0x87);
            }
            for end in (start..bytes.len()).take(100).chain([bytes.len()]) {
                taken += check_decoding(codec, &bytes[start..end]);
            }
        }
        assert!(taken > 5_000, "{} has no fast path", codec.name());
    }
}

#[test]
fn encoding_agrees_at_all_lengths_and_alignments() {
    let mut rng = seeded();
    for codec in codecs() {
        let mut taken = 0;
        for start in 0..32 {
            let text = " ".repeat(start) + &sample(&mut rng, 100);
            Encoder::new(Some(codec), Policy::Skip).encode_all(&text, &mut Vec::new()).unwrap();
            for end in (start..text.len()).take(100).chain([text.len()]) {
                taken += check_encoding(codec, &text.as_bytes()[start..end]);
            }
        }
        assert!(taken > 5_000, "{} has no fast path", codec.name());
    }
}

#[test]
fn every_pair_of_bytes_decodes_alike() {
    for label in ["sjis", "euc-jp", "gb18030", "big5", "euc-kr", "jis", "utf-16le"] {
        let codec = Codec::from_label(label.as_bytes()).unwrap();
        let escape: &[u8] = if label == "jis" { b"\x1b$B" } else { b"" };
        for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
            check_decoding(
                codec,
                &[escape, &pair.repeat(if label == "utf-16le" { 16 } else { 1 })].concat(),
            );
        }
    }
}
