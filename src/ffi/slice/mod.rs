//! Text with no handle. These calls work on your own bytes, allocate nothing, and count in bytes.
//! One with the name of a weft_string call does the same and takes the same flags. The text need not
//! be UTF-8: a stray byte is a character of its own, with no case and one column, and is copied as
//! it is. A slice that comes out lies in the text, though an empty one need not.
//!
//! A call that changes text writes it to `buffer`, with no NUL, and gives its length in `*len`.
//! The rest of the buffer may be overwritten too.

mod search;

mod pieces;

mod transform;
