//! Bytes as printable text: hex, base64 and uuencode.
