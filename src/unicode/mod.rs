//! What Unicode says of characters: case, white space, clusters, width and normal forms.
//!
//! All of it comes from crates that carry one version of Unicode, which `tests.rs` checks. The
//! standard library's tables follow the compiler, so `clippy.toml` forbids them.

mod case;
mod cluster;
mod fast;
mod glyph;
mod long;
mod memo;
mod normalize;
#[cfg(test)]
mod tests;
mod width;

pub use case::{LONGEST_MAPPED, Mapping, case_partners, fold, fold_code};
pub use cluster::cluster_len;
pub use long::{count_polling, sum_polling};
pub use memo::Memo;
pub use normalize::{Form, normalize};
pub use width::{columns, columns_polling, fitting};

/// The White_Space property.
#[inline]
pub fn is_space(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ' | '\u{85}' | '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}'
        | '\u{2028}' | '\u{2029}' | '\u{202f}' | '\u{205f}' | '\u{3000}')
}
