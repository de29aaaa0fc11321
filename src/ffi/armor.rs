//! Hex, base64 and uuencode.
