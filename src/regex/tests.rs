//! Each engine and fast path against the plain one.

use super::automaton::{Automaton, Finding};
use super::backtrack::{Budget, Machine, Outcome, Program, Set};
use super::literals::Literals;
use super::{Options, Query, Regex, UNSET, syntax, unit};
use crate::simd::Cpu;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const ATOMS: &[&str] = &[
    "a", "b", "ab", ":", "é", "日", ".", r"\w", r"\w", r"\W", r"\d", r"\s", "[ab]", "[^a]", "[^:]",
    "(?:ab|a)", "(?:a|:|)", "(b)",
];
const REPEATS: &[&str] =
    &["", "", "", "", "+", "+", "+", "*", "?", "{2}", "{1,3}", "{2,}", "*?", "{0}"];
const JOINS: &[&str] = &["", "", "", "", "", "", "", "", r"\b", r"\b", r"\B", "^", "$", "|"];
const UNITS: &[&[u8]] = &[
    b"a",
    b"a",
    b"a",
    b"b",
    b"b",
    b":",
    b" ",
    b"1",
    b"\n",
    b"\r",
    b"\xc3\xa9",
    b"\xe6\x97\xa5",
    b"\xf0\x9f\x98\x80",
    b"\x80",
    b"\xe6\x97",
    b"aaaaaaaaaaaaaaa",
];

fn patterns() -> impl Strategy<Value = String> {
    let item = (select(JOINS), select(ATOMS), select(REPEATS), any::<bool>()).prop_map(
        |(join, atom, repeat, group)| {
            if group { format!("{join}({atom}{repeat})") } else { format!("{join}{atom}{repeat}") }
        },
    );
    let literal = prop::collection::vec(select(&ATOMS[..6]), 1..5).prop_map(|atoms| atoms.concat());
    prop_oneof![
        9 => (prop::collection::vec(item, 1..5), select(JOINS)).prop_map(|(items, end)| items.concat() + end),
        1 => prop::collection::vec(literal, 1..5).prop_map(|branches| branches.join("|")),
    ]
}

fn subjects() -> impl Strategy<Value = Vec<Vec<u8>>> {
    prop::collection::vec(
        prop::collection::vec(select(UNITS), 0..24).prop_map(|units| units.concat()),
        6,
    )
}

fn found(slot_count: usize, search: impl FnOnce(&mut [usize]) -> bool) -> Option<Vec<usize>> {
    let mut slots = vec![UNSET; slot_count];
    search(&mut slots).then_some(slots)
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_path_finds_the_same_groups(pattern in patterns(), subjects in subjects(), bytes: bool, multiline: bool) {
        let options = Options { bytes, multiline, ..Options::default() };
        let regex = Regex::new(pattern.as_bytes(), options).unwrap();
        let tree = syntax::parse(pattern.as_bytes(), options, usize::MAX).unwrap();
        let automaton = Automaton::new(&tree, usize::MAX).unwrap();
        let (program, flat) = Program::new(&tree, Cpu::best());
        let (mut cache, mut machine, literals) = (automaton.new_cache(), Machine::default(), Literals::new(&tree.root, Cpu::best()));
        let (count, ample) = (2 * tree.group_count, Budget::new(1 << 20, 0));
        for subject in &subjects {
            for (from, anchored) in [(0, false), (subject.len() / 3, false), (subject.len() / 3, true)] {
                let query = Query { subject, from: regex.boundary(subject, from), anchored };
                let expected = found(count, |slots| machine.search_linear(&program, query, slots).unwrap());
                match automaton.find(&mut cache, query) {
                    Finding::None => prop_assert_eq!(&expected, &None),
                    Finding::NotBefore(start) => prop_assert!(expected.as_ref().is_none_or(|slots| slots[0] >= start)),
                    Finding::Exact(span) if automaton.resolves_groups => prop_assert_eq!(&expected, &found(count, |slots| {
                        automaton.resolve_groups(&mut cache, subject, span, slots);
                        true
                    })),
                    Finding::Exact(span) => prop_assert_eq!(expected.as_ref().map(|slots| slots[0]..slots[1]), Some(span)),
                }
                prop_assert_eq!(&expected, &found(count, |slots| regex.find(query, slots).unwrap()));
                let span = expected.as_ref().map(|slots| slots[..2].to_vec());
                prop_assert_eq!(&span, &found(2, |slots| regex.find(query, slots).unwrap()));
                if let Some(flat) = &flat {
                    let search = |slots: &mut [usize]| matches!(flat.search(&program, query, ample, slots), Outcome::Found);
                    prop_assert_eq!(&expected, &found(count, search));
                }
                if let Some(literals) = &literals {
                    prop_assert_eq!(span, literals.find(query).map(Vec::from));
                }
            }
        }
    }
}

#[test]
fn sets_hold_what_their_classes_do_at_every_length_and_alignment() {
    let ends: [&[u8]; 8] =
        [b"", b"\0", b"\x7f", b"-", b"\xc3\xa9a", b"\xe0\x81\xa1", b"\xed\xa0\x80", b"\xc3a"];
    for pattern in [r"\w", "(?s).", "[^-]", "[acegikm]", r"[a\x7f-\xff]", r"[a\x{ffff}-\x{10001}]"]
    {
        let class =
            &syntax::parse(pattern.as_bytes(), Options::default(), usize::MAX).unwrap().classes[0];
        let holds = |c: char| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
        for cpu in Cpu::all().take(2) {
            let set = Set::new(class, false, cpu);
            for c in ('\0'..'\u{900}')
                .chain(('\u{900}'..='\u{20000}').step_by(61))
                .chain('\u{fffe}'..'\u{10003}')
            {
                let text = format!("{c}{:-<16}", "");
                assert_eq!(
                    set.step(text.as_bytes(), 0),
                    holds(c).then_some(c.len_utf8()),
                    "{pattern} {c:?}"
                );
                assert_eq!(set.take_all(text.as_bytes(), 0) > 0, holds(c), "{pattern} {c:?}");
            }
            for (len, end) in (0..50).flat_map(|len| ends.map(|end| (len, end))) {
                let subject = [&b"a".repeat(len), end].concat();
                let mut expected = len;
                while let Some((_, width)) =
                    unit::decode(&subject[expected..]).filter(|next| holds(next.0))
                {
                    expected += width;
                }
                (0..=len).for_each(|from| {
                    assert_eq!(set.take_all(&subject, from), expected, "{pattern} {subject:?}")
                });
            }
        }
    }
}

#[test]
fn literals_are_found_at_every_length_and_alignment() {
    let long = "long".repeat(16) + "|Олег";
    // '!' has the low six bits of 'a'.
    for pattern in
        ["abca", "Олег", "abcab|abca|bcab|!bca", "abca|abcab", "a|b|c|d|e|f|g|h|long", &long]
    {
        let root = syntax::parse(pattern.as_bytes(), Options::default(), usize::MAX).unwrap().root;
        for literals in Cpu::all().filter_map(|cpu| Literals::new(&root, cpu)) {
            for (gap, text) in
                (0..200).flat_map(|gap| pattern.split('|').map(move |text| (gap, text.as_bytes())))
            {
                let filler = &b"!bc! lon".repeat(25)[..gap];
                let whole = [filler, text, b"b"].concat();
                for subject in (0..3).map(|cut| &whole[..whole.len() - cut]) {
                    let expected = (0..subject.len()).find_map(|start| {
                        let text = pattern
                            .split('|')
                            .find(|text| subject[start..].starts_with(text.as_bytes()))?;
                        Some([start, start + text.len()])
                    });
                    assert_eq!(
                        literals.find(Query { subject, from: 0, anchored: false }),
                        expected,
                        "{pattern} {gap}"
                    );
                }
            }
        }
    }
}
