//! The byte buffer.

use crate::error::Result;
use crate::sink;

pub struct Binary {
    bytes: Vec<u8>,
}

impl Binary {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes }
    }

    pub fn view(&self) -> &[u8] {
        &self.bytes
    }

    /// Appends what `write` appends to the storage, or nothing if it fails.
    pub fn append_with(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        sink::append_whole(&mut self.bytes, write)
    }
}
