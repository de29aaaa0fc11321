//! Operations on immutable UTF-8 text.
