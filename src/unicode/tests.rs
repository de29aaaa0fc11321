//! That every table is of the Unicode that the docs name, and that the shortcuts agree with them.

use super::*;
use icu_properties::props::{GeneralCategory, GraphemeExtend, WhiteSpace};
use icu_properties::{CodePointMapData, CodePointSetData};
use std::collections::BTreeMap;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

fn characters() -> impl Iterator<Item = char> {
    '\0'..=char::MAX
}

#[test]
fn the_versions_agree() {
    let (major, minor, _) = unicode_width::UNICODE_VERSION;
    assert_eq!(unicode_segmentation::UNICODE_VERSION, (major.into(), minor.into(), 0));
    assert!(include_str!("../../docs/strings.md").contains(&format!("Unicode {major}.{minor}")));
    // ICU4X does not tell its version, but each version adds marks, which extend a cluster.
    let (categories, marks) =
        (CodePointMapData::<GeneralCategory>::new(), CodePointSetData::new::<GraphemeExtend>());
    for character in characters() {
        let extends = format!("a{character}").graphemes(true).count() == 1;
        assert!(extends || !marks.contains(character), "ICU4X is newer: {character:?}");
        let is_assigned = categories.get(character) != GeneralCategory::Unassigned;
        assert!(is_assigned || !extends, "ICU4X is older: {character:?}");
        assert!(is_assigned || fold(character) == character, "{character:?}");
    }
}

#[test]
fn white_space_is_the_property() {
    let spaces = CodePointSetData::new::<WhiteSpace>();
    assert!(characters().all(|character| is_space(character) == spaces.contains(character)));
}

#[test]
fn partners_are_all_that_fold_alike() {
    let mut groups = BTreeMap::<char, Vec<char>>::new();
    for character in characters().filter(|&character| fold(character) != character) {
        groups.entry(fold(character)).or_insert_with(|| vec![fold(character)]).push(character);
    }
    let mut expected_in_all = 0;
    for (group, &member) in groups.values().flat_map(|it| it.iter().map(move |one| (it, one))) {
        let (mut found, mut expected) = (vec![member], group.clone());
        case_partners(member..=member, |other| found.push(other));
        expected_in_all += found.len() - 1;
        found.sort();
        found.dedup();
        expected.sort();
        assert_eq!(found, expected);
    }
    let mut in_all = 0;
    case_partners('\0'..=char::MAX, |_| in_all += 1);
    assert_eq!(in_all, expected_in_all);
}

#[test]
fn every_character_has_its_own_width() {
    for character in characters() {
        let expected = character.width().unwrap_or(0);
        assert_eq!(columns(character.to_string().as_bytes()), expected, "{character:?}");
    }
}

#[test]
fn clusters_end_where_the_rules_say() {
    for character in '\0'..='\u{ffff}' {
        for other in ['a', '\r', '\n', 'क', '\u{1100}', '가', '각', '©', character] {
            for text in
                [String::from_iter([character, other]), String::from_iter([other, character])]
            {
                let expected = text.graphemes(true).next().unwrap().len();
                assert_eq!(cluster_len(text.as_bytes()), expected, "{text:?}");
            }
        }
    }
}
