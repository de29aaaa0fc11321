//! What makes a regex faster once it has been used enough to pay for the analysis.

mod direct;
mod frequency;
mod needles;
mod plan;
mod prefilter;
mod prefix;
mod probes;
mod rare;
mod runs;
mod starts;
mod trail;
mod tune;

pub use direct::{Direct, Verdict};
pub use plan::Plan;
pub use prefilter::Prefilter;
pub use prefix::Reach;
pub use runs::{KernelUser, Plain, RunKernels, with_vectors};
pub use starts::next_start;
pub use tune::tune;
