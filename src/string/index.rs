//! Turning character positions into byte offsets and back.

use crate::memory::Holds;
use crate::os::OnceSlice;
use crate::utf8;

/// What a string knows about where its characters lie. Each method takes that string's bytes.
pub struct Positions {
    char_count: usize,
    groups: OnceSlice<Group>,
}

impl Holds for Positions {
    fn held_bytes(&self) -> usize {
        self.groups.get().map_or(0, size_of_val)
    }
}

/// The offset of every 2^`shift`th character.
struct Index<'a> {
    groups: &'a [Group],
    shift: u32,
}

/// A cache line of offsets, kept as distances from the first.
struct Group {
    base: usize,
    distances: [u16; GROUP_LEN],
}

const GROUP_LEN: usize = 28;
const SHIFTS: [u32; 4] = [4, 5, 6, 7];
/// The text is at least this many times the size of its index.
const SIZE_RATIO: usize = 16;
/// Shorter text has no room for an index. Scanning this many bytes costs little.
const SHORT: usize = size_of::<Group>() * SIZE_RATIO;
/// A position this near the start needs no index.
const NEAR: usize = 32;

impl Positions {
    #[inline]
    pub fn new(char_count: usize) -> Self {
        Self { char_count, groups: OnceSlice::new() }
    }

    #[inline]
    pub fn char_count(&self) -> usize {
        self.char_count
    }

    /// The offset of the character at `position`, or the length if there is none.
    #[inline]
    pub fn offset(&self, text: &[u8], position: usize) -> usize {
        if position >= self.char_count {
            return text.len();
        }
        if self.char_count == text.len() || position == 0 {
            return position;
        }
        let index = if position < NEAR { None } else { self.index(text) };
        let (known, offset) = index.map_or((0, 0), |index| index.entry(position >> index.shift));
        offset + utf8::skip(&text[offset..], position - known)
    }

    /// The position of the character that starts at `offset`.
    pub fn position(&self, text: &[u8], offset: usize) -> usize {
        if self.char_count == text.len() {
            return offset;
        }
        let index = if offset < NEAR { None } else { self.index(text) };
        let (known, start) = index.map_or((0, 0), |index| index.entry_before(offset));
        known + utf8::count(&text[start..offset])
    }

    /// As `position`, counting from a known position and its offset if that is cheaper.
    #[inline]
    pub fn position_near(&self, text: &[u8], offset: usize, known: (usize, usize)) -> usize {
        let (position, start) = known;
        if self.char_count == text.len() {
            offset
        } else if offset.abs_diff(start) > SHORT && self.is_indexed() {
            self.position(text, offset)
        } else if offset >= start {
            position + utf8::count(&text[start..offset])
        } else {
            position - utf8::count(&text[offset..start])
        }
    }

    fn is_indexed(&self) -> bool {
        self.groups.get().is_some()
    }

    /// `None` if the text is short or memory is: the caller scans instead.
    #[inline]
    fn index(&self, text: &[u8]) -> Option<Index<'_>> {
        if text.len() < SHORT {
            return None;
        }
        let groups = self.groups.get().or_else(|| {
            self.groups.offer(Index::build(text, self.char_count)?);
            self.groups.get()
        })?;
        let is_too_fine = |&shift: &u32| groups.len() * (GROUP_LEN << shift) < self.char_count;
        Some(Index {
            groups,
            shift: SHIFTS[0] + SHIFTS.into_iter().filter(is_too_fine).count() as u32,
        })
    }
}

impl Index<'_> {
    #[cold]
    fn build(text: &[u8], char_count: usize) -> Option<Box<[Group]>> {
        let group_count = |shift: u32| char_count.div_ceil(GROUP_LEN << shift);
        // The finest step that fits. The last always does, and keeps distances within 16 bits.
        let shift = SHIFTS.into_iter().find(|&shift| group_count(shift) <= text.len() / SHORT)?;
        let mut groups = Vec::new();
        groups.try_reserve_exact(group_count(shift)).ok()?;
        let mut offset = 0;
        for _ in 0..group_count(shift) {
            let base = offset;
            let distances = std::array::from_fn(|_| {
                let distance = (offset - base) as u16;
                offset += utf8::skip(&text[offset..], 1 << shift);
                distance
            });
            groups.push(Group { base, distances });
        }
        Some(groups.into_boxed_slice())
    }

    /// The position and offset that entry number `entry` records.
    #[inline]
    fn entry(&self, entry: usize) -> (usize, usize) {
        let group = &self.groups[entry / GROUP_LEN];
        (entry << self.shift, group.base + usize::from(group.distances[entry % GROUP_LEN]))
    }

    /// The last entry before `offset`, which is not 0. Entries at the very end are only padding.
    fn entry_before(&self, offset: usize) -> (usize, usize) {
        let number = self.groups.partition_point(|group| group.base < offset) - 1;
        let Group { base, distances } = &self.groups[number];
        let within = distances.partition_point(|&distance| base + usize::from(distance) < offset);
        self.entry(number * GROUP_LEN + within - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_is_small_and_right_at_every_density() {
        let texts = (SHORT - 2..4 * SHORT).step_by(37).flat_map(|len| {
            [
                "a".repeat(len) + "é",
                "é".repeat(len / 2),
                "😀".repeat(len / 4),
                "😀".repeat(len / 8) + &"a".repeat(len),
            ]
        });
        for text in texts {
            let (bytes, positions) = (text.as_bytes(), Positions::new(text.chars().count()));
            let offsets = text.char_indices().map(|entry| entry.0).chain([text.len()]);
            for (position, offset) in offsets.enumerate() {
                assert_eq!(positions.offset(bytes, position), offset);
                assert_eq!(positions.position(bytes, offset), position);
            }
            assert_eq!(positions.is_indexed(), text.len() >= SHORT);
            let groups = positions.groups.get().map_or(0, <[Group]>::len);
            assert!(groups * size_of::<Group>() <= text.len() / 16);
        }
    }
}
