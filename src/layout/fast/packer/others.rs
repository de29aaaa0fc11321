//! The fields that blocks leave. Each is written over zeros, and can be checked beforehand.

use crate::layout::fast::lists;
use crate::layout::fast::text::is_utf8;
use crate::layout::field::{Field, Form};
use crate::layout::number::Number;
use crate::layout::strings::pack_slice;
use crate::sink;
use crate::value::{Argument, Value};

pub struct Other {
    index: usize,
    value: usize,
    offset: usize,
    count: usize,
    way: Way,
}

enum Way {
    /// A value of `least` bytes up to the count is copied.
    Copy {
        least: usize,
        is_text: bool,
        refuses_nul: bool,
    },
    Numbers {
        number: Number,
        is_list: bool,
    },
    Plain,
}

impl Other {
    /// `None` for a field that only the plain packer takes.
    pub fn new(index: usize, field: &Field, offset: usize, count: usize) -> Option<Self> {
        let is_text = field.utf8_ends_at_nul().is_some();
        let way = match field.form {
            Form::Characters(_) => return None,
            Form::Numbers(number) | Form::List(number) => number
                .is_whole_bytes()
                .then_some(Way::Numbers { number, is_list: field.is_list() })?,
            Form::Whole { codec, is_padded } if codec.is_none() || is_text => Way::Copy {
                least: if is_padded { 0 } else { count },
                is_text,
                refuses_nul: is_text,
            },
            form if is_text || matches!(form, Form::Bytes { blanks: false }) => {
                Way::Copy { least: 0, is_text, refuses_nul: false }
            }
            _ => Way::Plain,
        };
        Some(Self { index, value: field.first_value, offset, count, way })
    }

    /// Numbers are checked again as they are written, so that is optional here.
    #[inline(always)]
    pub fn check<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        checks_numbers: bool,
    ) -> Option<()> {
        match &self.way {
            &Way::Copy { least, is_text, refuses_nul } => {
                let bytes = args.get(self.value)?.value().ok()?.slice()?;
                ((least..=self.count).contains(&bytes.len())
                    && (!is_text || is_utf8(bytes))
                    && !(refuses_nul && bytes.contains(&0)))
                .then_some(())
            }
            Way::Numbers { .. } if !checks_numbers => Some(()),
            Way::Numbers { number, is_list } => {
                lists::pack(number, self.items(args, *is_list)?, None)
            }
            Way::Plain => self.plainly(fields, args, None),
        }
    }

    #[inline(always)]
    pub fn write<A: Argument>(&self, fields: &[Field], args: &[A], out: &mut [u8]) -> Option<()> {
        let out = out.get_mut(self.offset..)?;
        match &self.way {
            Way::Copy { .. } => {
                sink::copy(out, args.get(self.value)?.value().ok()?.slice()?);
                Some(())
            }
            Way::Numbers { number, is_list } => {
                lists::pack(number, self.items(args, *is_list)?, Some(out))
            }
            Way::Plain => self.plainly(fields, args, Some(out)),
        }
    }

    #[inline(always)]
    fn items<'a, A: Argument>(&self, args: &'a [A], is_list: bool) -> Option<&'a [A]> {
        if !is_list {
            return args.get(self.value..self.value + self.count);
        }
        let Ok(Value::List(items)) = args.get(self.value)?.value() else { return None };
        (items.len() == self.count).then_some(items)
    }

    #[inline(never)]
    fn plainly<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        out: Option<&mut [u8]>,
    ) -> Option<()> {
        let field = &fields[self.index];
        let out = out.map(|out| &mut out[..field.move_cursor(0, self.count, 0)]);
        if let Form::Literal = field.form {
            out.into_iter().for_each(|out| out.copy_from_slice(&field.literal));
            return Some(());
        }
        pack_slice(field, args[self.value].value().ok()?, self.count, out).ok()
    }
}
