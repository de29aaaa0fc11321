//! What a pattern compiles to, and both engines run.

mod byte_set;
mod compile;
mod facts;
mod first;
mod look;
mod members;
mod set;
mod steps;

pub use byte_set::ByteSet;
pub use compile::compile;
pub use facts::Anchor;
pub use members::Members;
pub use set::{Set, Source};
pub use steps::{Code, Enclosure, Guard, NO_INDEX, Program, Run, Step};
