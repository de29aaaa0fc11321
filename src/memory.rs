//! Counting the bytes that a value holds on the heap, for a host's collector.

use std::collections::VecDeque;

pub trait Holds {
    /// Not counting the value's own size, nor what it shares with other handles.
    fn held_bytes(&self) -> usize;
}

/// Its room alone: `holds!` adds what the items hold.
impl<T> Holds for Vec<T> {
    fn held_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<T> Holds for VecDeque<T> {
    fn held_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<T: Holds> Holds for Option<T> {
    fn held_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::held_bytes)
    }
}

impl<T: Holds + ?Sized> Holds for Box<T> {
    fn held_bytes(&self) -> usize {
        size_of_val::<T>(self) + T::held_bytes(self)
    }
}

/// Names the fields of a struct that hold memory: `holds!(Layout: fields, names; each fields)`, where
/// `each` names a vector whose items hold more.
macro_rules! holds {
    ($holder:ty: $($field:ident),+ $(; each $list:ident)?) => {
        impl $crate::memory::Holds for $holder {
            fn held_bytes(&self) -> usize {
                let parts = [
                    $(self.$field.held_bytes(),)+
                    $(self.$list.iter().map(|item| item.held_bytes()).sum(),)?
                ];
                parts.iter().sum()
            }
        }
    };
}
pub(crate) use holds;
