//! Another Rust static library in the same program, with a runtime and a panic of its own.

#[unsafe(no_mangle)]
pub extern "C" fn other_catches_its_panic() -> bool {
    std::panic::catch_unwind(|| panic!("the other library's own")).is_err()
}
