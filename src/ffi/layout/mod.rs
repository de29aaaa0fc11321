//! Layouts and records: packing values into bytes, and back.
//!
//! The wire dialect reads like a protocol's table: "type:u4 flags:u4 body:bytes[uleb]".
//! - A field is `name:type[count]`, where the name and, on a number, the count are optional.
//! - Types: u1 to u64, i1 to i64, uleb, sleb, zigzag, vlq, quic, f16, f32, f64, bytes, text, align.
//! - Counts: a number, an earlier field's name, or an integer type as a prefix, each with perhaps
//!   `*N` or `/N`, then `+N` or `-N`; `*` for the rest; `until` and a literal.
//! - A literal, 0x0d0a or 'RIFF', must be there. A field named `_` is skipped.
//! - < and > set the byte order, and {codec} that of later text.
//!
//! Gura's dialect puts a count before its letter: ">2H 4x {sjis}8s". The letters are b B h H i I l L
//! q Q (integers; capitals are unsigned), f d, c, s and x; < > ! = @ set the byte order.
//! Tcl's puts it after: "S2 x4 a8", with the letters of Tcl 8.6's `binary`.

mod spec;

mod results;

mod packing;

mod record;

pub use record::{struct_apart_from, weft_record};
pub use results::weft_values;
pub use spec::weft_layout;
