//! Conversion between UTF-8 and other encodings.
