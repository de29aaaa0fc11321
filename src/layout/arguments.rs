//! Packs from an array of values.

use super::compiled::Layout;
use super::fast;
use super::field::Field;
use super::number::Number;
use super::pack::{Packer, Source};
use crate::error::{Result, error};
use crate::sink::{self, Sink};
use crate::value::{Argument, Value};
use std::ops::Range;

impl Layout {
    /// Appends the packed values, or nothing.
    pub fn pack<A: Argument>(&self, args: &[A], out: &mut Vec<u8>) -> Result<()> {
        if let Some(packer) = &self.packer
            && packer.append(&self.fields, args, out).is_some()
        {
            return Ok(());
        }
        let packer = self.check(args)?;
        sink::append_whole(out, |out| {
            let start = out.len();
            out.fill(0, packer.len)?;
            packer.write(&mut out[start..])
        })
    }

    /// Returns the bytes that the values pack to, and writes them only if `buffer` has room for all.
    #[inline(always)]
    pub fn pack_into<A: Argument>(&self, args: &[A], buffer: &mut [u8]) -> Result<usize> {
        if let Some(packer) = &self.packer
            && packer.pack_into(&self.fields, args, buffer).is_some()
        {
            return Ok(self.least_len);
        }
        self.pack_fields_into(args, buffer)
    }

    #[inline(never)]
    fn pack_fields_into<A: Argument>(&self, args: &[A], buffer: &mut [u8]) -> Result<usize> {
        self.check(args)?.write_into(buffer)
    }

    fn check<'a, A: Argument>(&'a self, args: &'a [A]) -> Result<Packer<'a, Arguments<'a, A>>> {
        let (given, wanted) = (args.len(), self.value_count);
        let is_open = self.fields.last().is_some_and(|field| field.value_count().is_none());
        if given == wanted || (is_open && given > wanted) {
            return Packer::new(self, Arguments { args });
        }
        let (bound, plural) =
            (if is_open { "at least " } else { "" }, if wanted == 1 { "" } else { "s" });
        Err(error!(Argument, "the layout takes {bound}{wanted} value{plural} but got {given}"))
    }
}

struct Arguments<'a, A> {
    args: &'a [A],
}

impl<A: Argument> Arguments<'_, A> {
    /// The items of a list, or else all the values from the field's first.
    #[inline(always)]
    fn items(&self, field: &Field) -> Result<&[A]> {
        if !field.is_list() {
            return Ok(&self.args[field.first_value..]);
        }
        match self.value(field, 0)? {
            Value::List(items) => Ok(items),
            other => Err(other.mismatch("a list")),
        }
    }
}

impl<A: Argument> Source for Arguments<'_, A> {
    type Argument = A;
    const NOUN: &'static str = "argument";

    #[inline(always)]
    fn value(&self, field: &Field, index: usize) -> Result<Value<'_, A>> {
        self.args[field.first_value + index].value()
    }

    #[inline(always)]
    fn number(&self, field: &Field, index: usize, number: Number) -> Result<u64> {
        number.encode(self.items(field)?[index].value()?)
    }

    #[inline(always)]
    fn all_numbers(&self, field: &Field, range: Range<usize>, out: Option<&mut [u8]>) -> bool {
        let (Some(number), Ok(items)) = (field.number(), self.items(field)) else { return false };
        range.len() > 1 && fast::lists::pack(&number, &items[range], out).is_some()
    }

    fn len(&self, field: &Field) -> Result<usize> {
        self.items(field).map(<[A]>::len)
    }

    fn is_left_open(&self, field: &Field) -> bool {
        matches!(self.value(field, 0), Ok(Value::Nil))
    }
}
