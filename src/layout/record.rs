//! A fixed layout bound to a struct, converting whole arrays each way.

use super::fast::shuffle::{Gaps, Move, Shuffle};
use super::{Field, Form, Layout};
use crate::error::{Result, error};
use crate::order::Order;
use crate::simd::Cpu;

/// Where a value lies in a struct.
#[derive(Clone, Copy)]
pub struct Member {
    pub offset: usize,
    pub size: usize,
}

pub struct Record {
    pub unpacker: Shuffle,
    pub packer: Shuffle,
}

impl Record {
    pub fn new(
        layout: &Layout,
        members: impl ExactSizeIterator<Item = Member>,
        struct_size: usize,
    ) -> Result<Self> {
        let packed_size = layout.reach().ok_or_else(|| {
            error!(Argument, "a record needs a layout of fixed size, with no '*'")
        })?;
        if packed_size == 0 || struct_size == 0 {
            return Err(error!(Argument, "a record's layout and struct must not be empty"));
        }
        let mut moves = bind(layout, members, struct_size)?;
        let mut back = Vec::new();
        back.try_reserve_exact(moves.len())?;
        back.extend(moves.iter().map(|step| Move { from: step.to, to: step.from, ..*step }));
        moves.sort_unstable_by_key(|step| step.to);
        if let Some([_, second]) =
            moves.windows(2).find(|pair| pair[0].to + pair[0].len > pair[1].to)
        {
            return Err(error!(
                Argument,
                "two members overlap at offset {} of the struct", second.to
            ));
        }
        Ok(Self {
            unpacker: Shuffle::new(moves, packed_size, struct_size, Gaps::Keep, Cpu::best())?,
            packer: Shuffle::new(back, struct_size, packed_size, Gaps::Zero, Cpu::best())?,
        })
    }
}

/// The moves from packed bytes to members, in the layout's order.
fn bind(
    layout: &Layout,
    members: impl ExactSizeIterator<Item = Member>,
    struct_size: usize,
) -> Result<Vec<Move>> {
    let wanted = layout.fields.iter().filter_map(Field::value_count).fold(0, usize::saturating_add);
    if members.len() != wanted {
        return Err(error!(
            Argument,
            "the layout has {wanted} values but {} members were given",
            members.len()
        ));
    }
    let (mut members, mut moves, mut cursor) = (members.zip(1usize..), Vec::new(), 0);
    moves.try_reserve_exact(wanted)?;
    for field in &layout.fields {
        let next = field.check_len(field.move_cursor(cursor, field.count, cursor))?;
        let (len, swap) =
            match field.form {
                Form::Numbers(number) | Form::List(number) => {
                    let len = if field.is_list() { next - cursor } else { number.size() };
                    (len, if number.order == Order::NATIVE { 1 } else { number.size() })
                }
                Form::Bytes { blanks: false } | Form::Skip => (next - cursor, 1),
                _ => return Err(field.place(error!(
                    Argument,
                    "a record holds only numbers, padding and raw bytes ({{binary}}s, or Tcl's a)"
                ))),
            };
        for (index, (member, number)) in
            members.by_ref().take(field.value_count().unwrap_or(0)).enumerate()
        {
            let Member { offset, size } = member;
            if size != len {
                return Err(field.place(error!(
                    Argument,
                    "member {number} has {size} bytes and its value has {len}"
                )));
            }
            if offset.checked_add(size).is_none_or(|end| end > struct_size) {
                return Err(error!(
                    Argument,
                    "member {number}, at offset {offset}, lies outside the struct of {struct_size} bytes"
                ));
            }
            if len > 0 {
                moves.push(Move { from: cursor + index * len, to: offset, len, swap });
            }
        }
        cursor = next;
    }
    Ok(moves)
}
