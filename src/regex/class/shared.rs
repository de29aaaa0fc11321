//! Unicode's properties as sets. Each is made when a pattern first names it, and then shared.

use super::set::Set;
use crate::error::{Result, error};

use once_cell::race::OnceBox;

/// A property's short name, and the number of one of its values.
pub type Key = (&'static [u8], u16);

/// More than there are properties and values together.
const SLOTS: usize = 2048;

static TABLES: [OnceBox<[(Key, Set); 1]>; SLOTS] = [const { OnceBox::new() }; SLOTS];

pub fn shared(key: Key, make: &dyn Fn() -> Result<Set>) -> Result<Set> {
    let (name, value) = key;
    let home = name.iter().fold(0, |hash, &byte| (hash * 31 + usize::from(byte)) % SLOTS);
    for probe in 0..SLOTS {
        let slot = &TABLES[(home + usize::from(value) + probe) % SLOTS];
        let [(found, set)] = slot.get_or_try_init(|| boxed((key, make()?)))?;
        if *found == key {
            return Ok(set.share());
        }
    }
    Err(error!(Internal, "a bug in weft: there is no room for another Unicode property"))
}

/// `Box::new`, but it may fail.
pub fn boxed<T>(value: T) -> Result<Box<[T; 1]>> {
    let mut one = Vec::new();
    one.try_reserve_exact(1)?;
    one.push(value);
    one.try_into().map_err(|_| error!(Internal, "a bug in weft: a box has the wrong length"))
}
