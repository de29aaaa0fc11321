//! Crochemore and Perrin's two-way search, which takes linear time and no memory. It is written on
//! iterators, as characters that fold alike may differ in length.

use std::cmp::Ordering;

/// `text` from where the first match starts. `key` gives what is compared of each item.
pub fn find<I: Iterator + Clone>(
    mut text: I,
    needle: I,
    key: impl Fn(I::Item) -> u32 + Copy,
) -> Option<I> {
    let needle = needle.map(key);
    let (cut, period) = greatest_suffix(needle.clone(), Ordering::Less)
        .max(greatest_suffix(needle.clone(), Ordering::Greater));
    let (left, right) = (needle.clone().take(cut), skipped(needle.clone(), cut)?);
    let is_periodic = left.clone().eq(needle.clone().skip(period).take(cut));
    let long_shift = if is_periodic { period } else { cut.max(right.clone().count()) + 1 };
    let mut at_cut = skipped(text.clone(), cut)?;
    loop {
        let (mut seen, mut mismatch) = (at_cut.clone(), None);
        for (matched, wanted) in right.clone().enumerate() {
            if key(seen.next()?) != wanted {
                mismatch = Some(matched);
                break;
            }
        }
        let shift = match mismatch {
            Some(matched) => matched + 1,
            None if left.clone().eq(text.clone().map(key).take(cut)) => return Some(text),
            None => long_shift,
        };
        (text, at_cut) = (skipped(text, shift)?, skipped(at_cut, shift)?);
    }
}

#[inline(always)]
fn skipped<I: Iterator>(mut items: I, count: usize) -> Option<I> {
    (0..count).all(|_| items.next().is_some()).then_some(items)
}

/// Where the greatest suffix starts, and its period. `smaller` says which order is meant.
fn greatest_suffix(needle: impl Iterator<Item = u32> + Clone, smaller: Ordering) -> (usize, usize) {
    let (mut best, mut rival) = (needle.clone(), needle);
    rival.next();
    let (mut best_start, mut rival_start, mut period) = (0, 1, 1);
    loop {
        let mut passed = rival.clone();
        let (mut compared, mut order) = (0, Ordering::Equal);
        for known in best.clone().take(period) {
            let Some(item) = passed.next() else { return (best_start, period) };
            (compared, order) = (compared + 1, item.cmp(&known));
            if order.is_ne() {
                break;
            }
        }
        if order == smaller.reverse() {
            best = rival.clone();
            rival.next();
            (best_start, rival_start, period) = (rival_start, rival_start + 1, 1);
        } else {
            (rival, rival_start) = (passed, rival_start + compared);
            period = if order == smaller { rival_start - best_start } else { period };
        }
    }
}
