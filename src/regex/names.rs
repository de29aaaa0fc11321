//! The names of groups. Several groups may have one name.

use super::store::{Span, memory};

#[derive(Default)]
pub struct Names {
    /// Each name with a group that has it: in the order of the names, and then of the groups.
    sorted: Vec<(Span, u32)>,
}

impl Names {
    /// The names lie in `text`.
    pub fn new(mut names: Vec<(Span, u32)>, text: &[u8]) -> Self {
        names.sort_unstable_by_key(|&(name, group)| (name.of(text), group));
        Self { sorted: names }
    }

    pub fn of_group<'a>(&self, text: &'a [u8], index: usize) -> Option<&'a [u8]> {
        self.sorted
            .iter()
            .find(|&&(_, group)| group as usize == index)
            .map(|(name, _)| name.of(text))
    }

    /// The groups called `name`, in their order.
    pub fn groups(&self, text: &[u8], name: &[u8]) -> &[(Span, u32)] {
        let rest = &self.sorted[self.sorted.partition_point(|(other, _)| other.of(text) < name)..];
        &rest[..rest.partition_point(|(other, _)| other.of(text) == name)]
    }

    pub fn memory(&self) -> usize {
        memory(&self.sorted)
    }
}
