//! Where each value of a layout lies in a struct, and how it gets there.

use super::count::Count;
use super::decode;
use super::field::{Field, Form, Piece};
use super::moves::{Items, Move};
use super::number::{Fit, Number, float_format};
use crate::codec::Codec;
use crate::error::{Result, error};
use crate::float::DOUBLE;
use crate::order::Order;
use crate::value::Kind;

/// The size of a pointer and a length.
pub const SLICE_SIZE: usize = 2 * size_of::<usize>();

/// Where a value lies in a struct.
#[derive(Clone, Copy)]
pub struct Member {
    pub offset: usize,
    pub size: usize,
}

/// A member that suits its field.
#[derive(Clone, Copy)]
pub struct Place {
    pub offset: usize,
    pub size: usize,
    /// The size of a number, or of each in an array.
    pub item_size: usize,
}

impl Field {
    /// Whether its member is a slice of the data.
    #[inline]
    pub(super) fn is_slice(&self) -> bool {
        !matches!((self.form, self.count), (Form::Numbers(_), Count::Fixed(_)))
            && self.fixed_count().is_none()
    }

    #[inline]
    pub(super) fn places<'a>(&self, places: &'a [Place]) -> &'a [Place] {
        &places[self.first_value..][..self.value_count().unwrap_or(1)]
    }

    /// Its numbers or bytes for each member, if that has a fixed size.
    pub(super) fn items_per_member(&self) -> usize {
        match (self.form, self.fixed_count().unwrap_or(0)) {
            (Form::Numbers(_) | Form::Characters(_), _) => 1,
            (Form::List(_), count) => count,
            (_, count) => self.move_cursor(0, count, 0),
        }
    }
}

/// Checks that `members` suit the fields, lie within the struct and do not overlap.
pub fn bind(
    fields: &[Field],
    members: impl ExactSizeIterator<Item = Member>,
    struct_size: usize,
) -> Result<Vec<Place>> {
    let member_count = |field: &Field| field.value_count().unwrap_or(1);
    let (wanted, given) =
        (fields.iter().map(member_count).fold(0, usize::saturating_add), members.len());
    if given != wanted {
        return Err(error!(
            Argument,
            "the layout has {wanted} values but {given} members were given"
        ));
    }
    let owners = fields.iter().flat_map(|field| std::iter::repeat_n(field, member_count(field)));
    let (mut places, mut extents) = (Vec::new(), Vec::new());
    places.try_reserve_exact(wanted)?;
    extents.try_reserve_exact(wanted)?;
    for ((field, Member { offset, size }), number) in owners.zip(members).zip(1usize..) {
        let item_size = item_size(field, size, number).map_err(|error| field.place(error))?;
        if offset.checked_add(size).is_none_or(|end| end > struct_size) {
            return Err(error!(
                Argument,
                "member {number}, at offset {offset}, lies outside the struct of {struct_size} bytes"
            ));
        }
        places.push(Place { offset, size, item_size });
        extents.extend((size > 0).then_some(offset..offset + size));
    }
    extents.sort_unstable_by_key(|extent| extent.start);
    match extents.windows(2).find(|pair| pair[0].end > pair[1].start) {
        Some([_, second]) => {
            Err(error!(Argument, "two members overlap at offset {} of the struct", second.start))
        }
        _ => Ok(places),
    }
}

fn item_size(field: &Field, size: usize, member: usize) -> Result<usize> {
    if field.is_slice() {
        let misfit = || {
            error!(
                Argument,
                "member {member} has {size} bytes, and a value of no fixed size needs a weft_slice"
            )
        };
        return (size == SLICE_SIZE).then_some(1).ok_or_else(misfit);
    }
    let count = field.items_per_member();
    let least = field.number().map_or(1, |number| usize::from(number.width.min(64)).div_ceil(8));
    let item_size = size.checked_div(count).unwrap_or(least);
    let suits = match field.number() {
        Some(number) if number.is_integer() => (least..=16).contains(&item_size),
        Some(_) => item_size >= least && matches!(item_size, 2 | 4 | 8),
        None => item_size == 1,
    };
    if suits && item_size * count == size {
        return Ok(item_size);
    }
    let len = count.saturating_mul(least);
    Err(error!(Argument, "member {member} has {size} bytes and its value has {len}"))
}

impl Place {
    /// The number as it lies in the struct.
    #[inline]
    pub fn number(self, packed: Number) -> Number {
        Number::new(packed.kind, self.item_size, Order::NATIVE, packed.letter)
    }

    /// Whether `packed` reaches this member with its bits as they are, if extended.
    #[inline]
    pub fn takes_bits_of(self, packed: Number) -> bool {
        match packed.kind {
            Kind::Float => self.item_size == packed.size(),
            _ => packed.fit != Fit::Truth && packed.width <= 64,
        }
    }

    /// The move from `offset` in the packed bytes, if a move is all that the field needs.
    pub fn as_move(self, field: &Field, offset: usize) -> Option<Move> {
        let (count, to) =
            (field.items_per_member(), Items { size: self.item_size, ..Items::bytes(self.offset) });
        let from = match field.number() {
            Some(number) if number.is_whole_bytes() && self.takes_bits_of(number) => {
                Items { offset, size: number.size(), order: number.order }
            }
            Some(_) => return None,
            None => Items::bytes(offset),
        };
        Some(Move { from, to, count, is_signed: field.kind() == Some(Kind::Int) })
    }

    /// Converts the `count` numbers that start `bytes`.
    pub fn store_numbers(self, packed: Number, bytes: &[u8], count: usize, target: &mut [u8]) {
        for (item, bits) in decode::numbers(packed, &Piece { start: 0, bytes, count }).enumerate() {
            let bits = match (packed.kind, self.item_size) {
                (Kind::Float, size @ ..8) => DOUBLE.convert(bits, float_format(size)),
                _ => bits,
            };
            self.number(packed)
                .write(bits, Some(&mut target[self.offset + item * self.item_size..]));
        }
    }

    /// Points the member at `bytes`.
    #[inline(always)]
    pub fn store_slice(self, bytes: &[u8], target: &mut [u8]) {
        let words = [bytes.as_ptr().expose_provenance(), bytes.len()].map(usize::to_ne_bytes);
        target[self.offset..self.offset + SLICE_SIZE].copy_from_slice(words.as_flattened());
    }
}

/// Refuses UTF-8 text that would not unpack.
#[inline]
pub fn check_text(field: &Field, bytes: &[u8]) -> Result<()> {
    let text = match field.utf8_ends_at_nul() {
        None => return Ok(()),
        Some(_) if bytes.is_ascii() => return Ok(()),
        Some(true) => Codec::UTF8.before_nul(bytes),
        Some(false) => bytes,
    };
    match simdutf8::basic::from_utf8(text) {
        Ok(_) => Ok(()),
        // The decoder has the verdict on a cut character, and the message.
        Err(_) => decode::text(field, bytes, &mut Vec::new()),
    }
}

/// Writes a field's members.
pub fn store(field: &Field, piece: &Piece, places: &[Place], target: &mut [u8]) {
    let (places, count) = (field.places(places), field.items_per_member());
    let Some(&first) = places.first() else { return };
    if field.is_slice() {
        return first.store_slice(piece.bytes, target);
    }
    let size = piece.bytes.len() / places.len();
    for (index, place) in places.iter().enumerate() {
        if let Some(step) = place.as_move(field, index * size) {
            step.run(piece.bytes, target);
        } else if let Some(packed) = field.number() {
            place.store_numbers(packed, &piece.bytes[index * size..], count, target);
        }
    }
}
