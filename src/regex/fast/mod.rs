//! What makes a regex faster once it has been used enough to pay for the analysis.

mod frequency;
mod needles;
mod prefilter;
mod probes;
mod runs;
mod tune;

pub use prefilter::Prefilter;
pub use runs::{Plain, RunKernels, Vectors};
pub use tune::tune;
