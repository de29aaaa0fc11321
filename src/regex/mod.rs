//! Regular expressions. `syntax` parses each dialect into a tree, `program` compiles that, and
//! `choose` decides whether `backtrack` or `dfa` runs it, and when `fast` tunes it.

mod arriving;
mod backtrack;
mod choose;
mod class;
mod compiled;
mod contest;
mod dfa;
mod escape;
mod fast;
mod ledger;
mod matches;
mod memo;
mod names;
mod options;
mod pool;
mod program;
mod query;
mod store;
mod syntax;
mod template;
mod tree;
mod tuning;
mod unit;

pub use arriving::{Arrived, Arriving, Progress};
pub use compiled::Regex;
pub use escape::escape;
pub use matches::Matches;
pub use options::{Dialect, Options};
pub use query::{Query, SearchFlags, UNSET};
pub use template::{Template, check_growth};
