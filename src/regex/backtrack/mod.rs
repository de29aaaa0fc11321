//! The backtracking engine. Its stacks are on the heap and grow fallibly, all its work is counted,
//! and it can stop anywhere and go on later.

mod budget;
mod calls;
mod machine;
mod remember;
mod retry;
mod run;
mod supervise;

pub use budget::Budget;
pub use machine::{Job, Machine, Stop};
pub use supervise::{Supervisor, linear_share};
