//! Operations on text. They take bytes, and pass over any that are not UTF-8.

pub mod build;
pub mod case;
pub mod compare;
mod fast;
pub mod find;
pub mod html;
mod index;
mod notation;
pub mod pieces;
pub mod replace;
pub mod rewrite;
mod text;
pub mod trim;
mod two_way;
pub mod uri;

pub use index::Positions;
pub use notation::UriStyle;
pub use text::Text;
