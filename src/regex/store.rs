//! Arrays that grow fallibly, and are indexed by 32 bits.

use crate::error::{Result, error};

/// A part of an array.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline(always)]
    pub fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.start as usize..][..self.len as usize]
    }
}

/// Appends `more`, and gives where it lies.
#[inline]
pub fn append<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<Span> {
    let start = items.len() as u32;
    make_room(items, more.len())?;
    items.extend_from_slice(more);
    Ok(Span { start, len: more.len() as u32 })
}

/// Appends `item`, and gives its index.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<u32> {
    make_room(items, 1)?;
    items.push(item);
    Ok(items.len() as u32 - 1)
}

#[inline(always)]
fn make_room<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
        const MOST_ITEMS: usize = 1 << 29;
        if items.len().saturating_add(more) > MOST_ITEMS {
            return Err(error!(Limit, "the pattern has more than {MOST_ITEMS} parts"));
        }
        Ok(items.try_reserve(more.max(256 / size_of::<T>()))?)
    }
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// `count` copies of `item`.
pub fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count)?;
    items.resize(count, item);
    Ok(items)
}

/// A copy with no room to spare.
pub fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// An array of one is the only box that safe code can allocate fallibly.
pub type Boxed<T> = Box<[T; 1]>;

pub fn boxed<T>(item: T) -> Result<Boxed<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(1)?;
    items.push(item);
    items.try_into().map_err(|_| error!(Internal, "a bug in weft: one item is not one"))
}

pub fn memory<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
