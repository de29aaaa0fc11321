//! Copies of integers between packed bytes and a struct, which may differ in size and byte order.

use crate::order::Order;
use crate::sink;

/// Integers that lie side by side.
#[derive(Clone, Copy)]
pub struct Items {
    pub offset: usize,
    /// Of one, in bytes.
    pub size: usize,
    pub order: Order,
}

impl Items {
    pub fn bytes(offset: usize) -> Self {
        Self { offset, size: 1, order: Order::NATIVE }
    }

    /// Where an item has its byte of a given rank, counting from the least significant.
    #[inline]
    pub fn place(self, item: usize, rank: usize) -> usize {
        self.offset
            + item * self.size
            + if self.order == Order::Big { self.size - 1 - rank } else { rank }
    }
}

/// Copies `count` integers. They lose their high bytes, or are extended.
#[derive(Clone, Copy)]
pub struct Move {
    pub from: Items,
    pub to: Items,
    pub count: usize,
    pub is_signed: bool,
}

/// Where a byte that a move writes comes from.
#[derive(Clone, Copy)]
pub enum Origin {
    Byte(usize),
    /// The top bit of this byte, in every bit.
    Sign(usize),
    Zero,
}

impl Move {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    /// Each byte that it writes.
    #[inline]
    pub fn bytes(self) -> impl Iterator<Item = (usize, Origin)> {
        let Self { from, to, count, is_signed } = self;
        let origin = move |item, rank| match rank < from.size {
            true => Origin::Byte(from.place(item, rank)),
            false if is_signed => Origin::Sign(from.place(item, from.size - 1)),
            false => Origin::Zero,
        };
        (0..count).flat_map(move |item| {
            (0..to.size).map(move |rank| (to.place(item, rank), origin(item, rank)))
        })
    }

    #[inline]
    pub fn run(&self, source: &[u8], target: &mut [u8]) {
        let Self { from, to, count, .. } = *self;
        if from.size != to.size || !matches!(from.size, 1 | 2 | 4 | 8) {
            return self.run_by_bytes(source, target);
        }
        let len = count * from.size;
        let (source, target) = (&source[from.offset..][..len], &mut target[to.offset..][..len]);
        match if from.order == to.order { 1 } else { from.size } {
            1 => sink::copy(target, source),
            2 => swap(source, target, |bytes| u16::from_le_bytes(bytes).to_be_bytes()),
            4 => swap(source, target, |bytes| u32::from_le_bytes(bytes).to_be_bytes()),
            _ => swap(source, target, |bytes| u64::from_le_bytes(bytes).to_be_bytes()),
        }
    }

    fn run_by_bytes(&self, source: &[u8], target: &mut [u8]) {
        self.bytes().for_each(|(place, origin)| {
            target[place] = match origin {
                Origin::Byte(at) => source[at],
                Origin::Sign(at) => (source[at].cast_signed() >> 7).cast_unsigned(),
                Origin::Zero => 0,
            }
        });
    }
}

#[inline(always)]
fn swap<const N: usize>(source: &[u8], target: &mut [u8], reverse: impl Fn([u8; N]) -> [u8; N]) {
    for (target, &source) in target.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
        *target = reverse(source);
    }
}
