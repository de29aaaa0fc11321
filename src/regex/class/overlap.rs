//! What two classes have in common beyond ASCII, as far as that is quick to tell.

use super::low::Low;
use super::set::Set;

/// Whether they may share a character.
pub fn may_meet(one: &Set, other: &Set) -> bool {
    let Low([.., symbols, latin]) = one.low.and(other.low);
    let cells = one.uniform_cells().zip(other.uniform_cells());
    symbols | latin != 0 || cells.is_none_or(|(one, other)| one & other != 0)
}

/// Whether it is certain that `outer` has all of `inner`.
pub fn is_within(inner: &Set, outer: &Set) -> bool {
    let Low([.., symbols, latin]) = inner.low.and(outer.low.others());
    let cells = inner.uniform_cells().zip(outer.uniform_cells());
    symbols | latin == 0 && cells.is_some_and(|(inner, outer)| inner & !outer == 0)
}
