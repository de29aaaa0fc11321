//! The printf formatter.
