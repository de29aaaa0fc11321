//! Every fast path against the plain one: on each run that it takes, both must give the same.

use super::*;
use crate::codec::{Decoder, Encoder};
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
    (0..).map_while(Codec::at)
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

fn check_decoding(codec: Codec, input: &[u8]) -> usize {
    let mut total = 0;
    for cpu in Cpu::all() {
        let (mut fast, mut plain, mut read) = (Vec::new(), Vec::new(), 0);
        let len = decode(cpu, codec, &mut Shift::default(), input, &mut fast).unwrap();
        let mut decoder = Decoder::new(Some(codec), false);
        while read < len {
            let step = decoder.decode_one(&input[read..], true, &mut plain).unwrap().read;
            assert_ne!(step, 0, "{} took bad bytes in {input:x?}", codec.name());
            read += step;
        }
        assert_eq!((len, fast), (read, plain), "{} {cpu:?} {input:x?}", codec.name());
        total += len;
    }
    total
}

fn check_encoding(codec: Codec, text: &str) -> usize {
    let mut fast = Vec::new();
    let len = encode(codec, &mut Shift::default(), text, &mut fast).unwrap();
    let taken = &text[..len];
    assert_eq!((fast, taken.chars().count()), encode_plainly(codec, taken), "{}", codec.name());
    len
}

#[test]
fn decoding_agrees_at_all_lengths_and_alignments() {
    let mut rng = seeded();
    for codec in codecs() {
        let mut taken = 0;
        for start in 0..32 {
            let mut bytes = vec![0; start];
            bytes.extend(encode_plainly(codec, &sample(&mut rng, 400)).0);
            if start % 4 == 3 {
                let at = rng.next_u32() as usize % 100.min(bytes.len());
                bytes[at] = 0xd8 ^ (rng.next_u32() as u8 & 0x87);
            }
            for end in (start..bytes.len()).take(100).chain([bytes.len()]) {
                taken += check_decoding(codec, &bytes[start..end]);
            }
        }
        assert!(taken > 10_000, "{} has no fast path", codec.name());
    }
}

#[test]
fn encoding_agrees_at_all_lengths_and_alignments() {
    let mut rng = seeded();
    for codec in codecs() {
        let mut taken = 0;
        for start in 0..32 {
            let text = " ".repeat(start) + &sample(&mut rng, 400);
            for end in (start..text.len()).take(100).chain([text.len()]) {
                taken += text.get(start..end).map_or(0, |text| check_encoding(codec, text));
            }
        }
        assert!(taken > 10_000, "{} has no fast path", codec.name());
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
