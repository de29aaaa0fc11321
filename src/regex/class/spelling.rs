//! What is known of the UTF-8 of a class's members, for those who search by bytes.

use super::cells::{self, Cells};
use super::set::Set;
use crate::regex::store::boxed;
use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;
use once_cell::race::OnceBox;

/// The first byte of a character past ASCII, less 0xC0.
pub fn lead(code: u32) -> u32 {
    match code {
        ..0x800 => code >> 6,
        0x800..0x1_0000 => 0x20 | code >> 12,
        _ => 0x30 | code >> 18,
    }
}

/// A bit for each lead from U+0100 on that starts a character in `wanted`. The first call reads
/// through a whole Unicode table.
pub fn leads_of_cells(wanted: Cells) -> Option<u64> {
    static CELLS_BY_LEAD: OnceBox<[[Cells; 64]; 1]> = OnceBox::new();
    let [by_lead] = CELLS_BY_LEAD.get_or_try_init(|| boxed(cells_by_lead())).ok()?;
    Some(by_lead.iter().rev().fold(0, |leads, cells| leads << 1 | u64::from(cells & wanted != 0)))
}

fn cells_by_lead() -> [Cells; 64] {
    let mut by_lead = [0; 64];
    for part in CodePointMapData::<GeneralCategory>::new().iter_ranges() {
        let (first, last) = ((*part.range.start()).max(0x100), *part.range.end());
        let category = 1 << part.value as u32;
        let cut_finer = [cells::MARK, cells::SYMBOL, cells::ZS, cells::CF];
        let all = cut_finer.into_iter().find(|cells| cells & category != 0).unwrap_or(category);
        if first <= last {
            by_lead[lead(first) as usize..=lead(last) as usize]
                .iter_mut()
                .for_each(|cells| *cells |= all);
        }
    }
    by_lead
}

/// The members past ASCII, if they are few.
pub fn few_members(set: &Set) -> Option<impl Iterator<Item = char>> {
    const FEW: u32 = 512;
    let is_few = set.stretches().map(|range| range.end() - range.start() + 1).sum::<u32>() <= FEW;
    let codes = (0x80..0x100).chain(set.stretches().flatten());
    is_few.then(|| codes.filter_map(char::from_u32).filter(|&one| set.contains(one)))
}
