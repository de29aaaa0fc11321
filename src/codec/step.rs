//! What the plain path gives for one character.

/// The few bytes that stand for one character.
#[derive(Clone, Copy, Default)]
pub(super) struct Sequence {
    pub bytes: [u8; 8],
    pub len: usize,
}

impl Sequence {
    pub fn of(bytes: &[u8]) -> Self {
        Self::default().and(bytes)
    }

    pub fn utf8(character: char) -> Self {
        let mut bytes = [0; 8];
        let len = character.encode_utf8(&mut bytes).len();
        Self { bytes, len }
    }

    pub fn and(mut self, bytes: &[u8]) -> Self {
        crate::sink::copy(&mut self.bytes[self.len..], bytes);
        self.len += bytes.len();
        self
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The characters of a sequence that is UTF-8.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        str::from_utf8(self.as_bytes()).unwrap_or_default().chars()
    }

    /// Copies this to the start of `room`, and says whether it fitted.
    pub fn put_in(&self, room: &mut [u8]) -> bool {
        room.get_mut(..self.len).map(|room| crate::sink::copy(room, self.as_bytes())).is_some()
    }
}

/// What some encoded bytes start with.
pub(super) enum Step {
    /// This many bytes stand for this UTF-8, which is empty for an escape sequence.
    Text(usize, Sequence),
    /// This many bytes stand for nothing.
    Bad(usize),
    /// All of them are only the start of a character.
    Partial,
}

impl Step {
    pub fn character(len: usize, character: Option<char>) -> Self {
        character.map_or(Self::Bad(len), |character| Self::Text(len, Sequence::utf8(character)))
    }
}
