use super::clean::{character_len, copy_line};
use super::newlines::{CAPACITY, Ends, find};
use crate::simd::Cpu;

fn check(text: &[u8]) {
    let valid = text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let expected: Vec<u16> = valid.match_indices('\n').map(|it| it.0 as u16 + 1).collect();
    let padded = [text, &[b' '; 64]].concat();
    for cpu in Cpu::all() {
        let mut ends = Ends::default();
        find(cpu, text, &mut ends);
        let found: Vec<u16> = (0..).map_while(|index| ends.get(index)).collect();
        assert!(found.len() >= expected.len().min(CAPACITY), "{cpu:?} {text:x?}");
        assert_eq!(Some(&found[..]), expected.get(..found.len()), "{cpu:?} {text:x?}");

        let mut room = [0; 800];
        let len = copy_line(cpu, &padded, &mut room);
        let has_vectors = crate::simd::vectorize!(cpu, _simd => ()).is_some();
        let first_len = expected.first().filter(|_| has_vectors).map_or(0, |&end| end.into());
        assert_eq!(room[..len], text[..first_len], "{cpu:?} {text:x?}");
    }
}

#[test]
fn every_kernel_finds_the_newlines_at_all_lengths_and_alignments() {
    for period in [1, 2, 5, 17, 70] {
        let piece = |at: usize| match (at * at / 7 + at) % period {
            0 => "\n",
            other => ["a", "Ċ", "上", "😊"][other % 4],
        };
        let text: String = (0..764).map(piece).collect();
        for (start, len) in (0..64).flat_map(|start| (0..700).map(move |len| (start, len))) {
            check(&text.as_bytes()[start..start + len]);
        }
    }
}

#[test]
fn every_kernel_stops_at_invalid_utf8_wherever_blocks_meet() {
    let tails: [&[u8]; 6] = [b"", b"\x80", b"\xbf\x80", b"\x80\x80\x80", b"a\x80", b"\x80\xc2\x80"];
    for pair in 0..=u16::MAX {
        for tail in tails {
            let lengths = if pair % 97 == 0 { 0..130 } else { 62..63 };
            for len in lengths {
                check(&[&[b'a'; 130][..len], b"\n", &pair.to_be_bytes(), tail, b"\n"].concat());
            }
        }
    }
}

#[test]
fn a_character_is_valid_where_the_standard_library_says_so() {
    for pair in 0..=u16::MAX {
        for tail in [[0x80, 0xbf], [0xbf, 0x7f], [0xc0, 0x80], [0x7f, 0x80], [0x80, 0xc0]] {
            let bytes = [(pair >> 8) as u8, pair as u8, tail[0], tail[1]];
            let first = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            assert_eq!(character_len(&bytes), first.map_or(0, char::len_utf8), "{bytes:x?}");
        }
    }
}
