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

#[cfg(target_arch = "x86_64")]
fn check_validation(bytes: &[u8]) {
    let expected = str::from_utf8(bytes).ok().map(|text| text.chars().count());
    assert_eq!(validate_and_count(bytes).ok(), expected, "{bytes:x?}");
    for cpu in Cpu::all().filter(|cpu| cpu.has_avx2()) {
        // A kernel that wrongly declined would be hidden by the portable way.
        if bytes.len() >= if cpu.has_avx512() { 67 } else { 35 } {
            assert_eq!(fast::count_valid(cpu, bytes), expected, "{cpu:?} {bytes:x?}");
        }
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn validation_agrees_on_text_cut_or_damaged_anywhere() {
    for text in [mixed(200), "a".repeat(200)] {
        for len in 0..200 {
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
#[cfg(target_arch = "x86_64")]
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
            for (cpu, count) in Cpu::all().flat_map(|cpu| (0..92).map(move |count| (cpu, count))) {
                assert_eq!(skip_on(cpu, bytes, count), *offsets.get(count).unwrap_or(&text.len()));
            }
        });
    }
}

#[test]
fn leads_agree() {
    let text = mixed(128);
    for (start, len) in (0..64).flat_map(|start| (0..=64).map(move |len| (start, len))) {
        let bytes = &text.as_bytes()[start..][..len];
        let expected = (0..len).filter(|&at| bytes[at] >= 0xc0).map(|at| 1 << at).sum();
        assert_eq!(multibyte_leads(bytes), expected);
    }
}

#[test]
fn finding_agrees() {
    // The last needles pass the vector test almost everywhere in their text, and use up its budget.
    let near_miss = "a".repeat(20) + "b" + &"a".repeat(60);
    for needle in ["", "z", "zy", "語", "яz語", "😀a😀😀z", "abaaa", &near_miss] {
        for (before, after) in (0..140).flat_map(|before| [0, 1, 70].map(|after| (before, after))) {
            let around = |len| if needle.starts_with('a') { "a".repeat(len) } else { mixed(len) };
            for text in [around(before) + needle + &around(after), around(before)] {
                at_each_alignment(text.as_bytes(), |bytes| {
                    for cpu in Cpu::all() {
                        assert_eq!(find_on(cpu, bytes, needle.as_bytes()), text.find(needle));
                    }
                });
            }
        }
    }
}
