//! The committed header is the one that the sources generate.

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/weft.h"));

#[test]
fn the_committed_header_is_current() {
    assert!(
        GENERATED == include_str!("../../include/weft.h"),
        "include/weft.h is stale: run `make header`"
    );
}

#[test]
fn the_header_declares_nothing_that_weft_only_imports() {
    let mut imports = GENERATED.lines().filter(|line| line.starts_with("extern "));
    assert_eq!(imports.find(|line| !line.starts_with("extern \"C\"")), None);
}
