//! Every function and constant that the table of operations names is in the headers.

const PAGE: &str = include_str!("../docs/operations.md");
const HEADERS: [&str; 2] =
    [include_str!("../include/weft.h"), include_str!("../include/weft_sugar.h")];

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
}

/// Comments do not count, as they may still name what is gone.
fn is_declared(name: &str) -> bool {
    let lines = HEADERS.iter().flat_map(|header| header.lines());
    let mut code = lines.filter(|line| !line.trim_start().starts_with("//"));
    code.any(|line| identifiers(line).any(|word| word == name))
}

fn names_in(text: &str) -> impl Iterator<Item = &str> {
    identifiers(text).filter(|word| word.starts_with("weft_") || word.starts_with("WEFT_"))
}

#[test]
fn every_name_is_declared() {
    let missing: Vec<&str> = names_in(PAGE).filter(|name| !is_declared(name)).collect();
    assert_eq!(missing, [""; 0], "docs/operations.md names what the headers lack");
}

#[test]
fn every_operation_has_a_function() {
    let rows: Vec<&str> = PAGE.lines().filter(|line| line.starts_with('|')).skip(2).collect();
    assert!(rows.len() > 80, "the table has only {} rows", rows.len());
    for row in rows {
        assert!(names_in(row).any(|name| name.starts_with("weft_")), "{row}");
    }
}

#[test]
fn part_of_a_name_is_not_declared() {
    assert!(is_declared("weft_binary_append") && !is_declared("weft_binary_app"));
}
