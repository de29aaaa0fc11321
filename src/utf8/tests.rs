//! Each scan against a naive one, on every processor level, at every length and alignment.

use super::*;

/// Characters of every length, in no short period.
fn mixed(len: usize) -> String {
    let letters = ["a", "b", "я", "ю", "日", "曰", "😀", "a"];
    (0..len).map(|at| letters[at * at / 7 % letters.len()]).collect()
}

/// A copy of `bytes` at each alignment.
fn at_each_alignment(bytes: &[u8], mut check: impl FnMut(&[u8])) {
    let mut buffer = vec![0x80; bytes.len() + 64];
    for start in 0..64 {
        buffer[start..][..bytes.len()].copy_from_slice(bytes);
        check(&buffer[start..][..bytes.len()]);
    }
}

fn check_validation(bytes: &[u8]) {
    let expected = str::from_utf8(bytes).ok().map(|text| text.chars().count());
    assert_eq!(validate_and_count(bytes).ok(), expected, "{bytes:x?}");
    // A kernel that wrongly declined would be hidden by the portable way.
    for cpu in Cpu::all().filter(|&cpu| fast::count_valid(cpu, b"").is_some()) {
        assert_eq!(fast::count_valid(cpu, bytes), expected, "{cpu:?} {bytes:x?}");
    }
}

#[test]
fn validation_agrees_on_text_cut_or_damaged_anywhere() {
    for text in [mixed(400), "a".repeat(400)] {
        for len in (0..200).chain([259, 260, 330, 400]) {
            let bytes = &text.as_bytes()[..len];
            at_each_alignment(bytes, check_validation);
            for (at, byte) in
                (0..len).flat_map(|at| [b'a', 0x80, 0xd0, 0xf0].map(|byte| (at, byte)))
            {
                check_validation(&[&bytes[..at], &[byte], &bytes[at + 1..]].concat());
            }
        }
    }
}

#[test]
fn validation_agrees_on_every_pair_of_bytes() {
    let mut bytes = [b'a'; 140];
    for pair in 0..=u16::MAX {
        for ending in [*b"aa", [0x80, b'a'], [0xbf, 0x80]] {
            bytes[62..66].copy_from_slice([pair.to_be_bytes(), ending].as_flattened());
            check_validation(&bytes);
        }
    }
}

#[test]
fn skipping_agrees() {
    for text in (0..90).map(mixed) {
        let offsets: Vec<usize> = text.char_indices().map(|entry| entry.0).collect();
        at_each_alignment(text.as_bytes(), |bytes| {
            for cpu in Cpu::all() {
                assert!(fast::count(cpu, bytes).is_none_or(|count| count == offsets.len()));
            }
            for (cpu, count) in Cpu::all().flat_map(|cpu| (0..92).map(move |count| (cpu, count))) {
                assert_eq!(skip_on(cpu, bytes, count), *offsets.get(count).unwrap_or(&text.len()));
            }
        });
    }
}

#[test]
fn units_are_cut_alike_from_both_ends() {
    let bytes = [
        b'a', 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
        0xf8,
    ];
    for choice in 0..1usize << 20 {
        let text = [0, 4, 8, 12, 16].map(|shift| bytes[choice >> shift & 0xf]);
        let expected = text.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().map(Some).chain(chunk.invalid().iter().map(|_| None))
        });
        assert!(units(&text).map(Unit::character).eq(expected), "{text:x?}");
        assert!(Vec::from_iter(units(&text).rev()).into_iter().rev().eq(units(&text)), "{text:x?}");
    }
}
