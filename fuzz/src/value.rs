//! Values that own their contents.

use crate::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Nil,
    Int(i64),
    Uint(u64),
    /// The bits, so that a NaN equals itself.
    Float(u64),
    /// Not always UTF-8, since a host's may not be.
    Text(Bytes),
    Bytes(Bytes),
    List(Vec<Value>),
}

impl Value {
    fn scalar(input: &mut Unstructured) -> arbitrary::Result<Self> {
        Ok(match input.int_in_range(0..=6)? {
            0 => Self::Int(input.arbitrary::<i8>()?.into()),
            1 => Self::Int(input.arbitrary()?),
            2 => Self::Uint(input.arbitrary()?),
            3 => Self::Float(input.arbitrary()?),
            4 => Self::Text(input.arbitrary()?),
            5 => Self::Bytes(input.arbitrary()?),
            _ => Self::Nil,
        })
    }

    pub unsafe fn copy_of(value: &weft_value) -> Self {
        match value.kind {
            WEFT_NIL => Self::Nil,
            WEFT_INT => Self::Int(value.data.i),
            WEFT_UINT => Self::Uint(value.data.u),
            WEFT_FLOAT => Self::Float(value.data.u),
            WEFT_TEXT => Self::Text(copy(value.data.s)),
            WEFT_BYTES => Self::Bytes(copy(value.data.s)),
            WEFT_LIST => Self::List(Self::copies_of(value.data.list.items, value.data.list.len)),
            kind => panic!("a value of kind {kind}"),
        }
    }

    pub unsafe fn copies_of(values: *const weft_value, len: usize) -> Vec<Self> {
        (0..len).map(|index| Self::copy_of(&*values.add(index))).collect()
    }

    fn lend(&self, lists: &mut Vec<Vec<weft_value>>) -> weft_value {
        let (kind, data) = match self {
            Self::Nil => (WEFT_NIL, weft_value_data { u: 0 }),
            Self::Int(number) => (WEFT_INT, weft_value_data { i: *number }),
            Self::Uint(number) => (WEFT_UINT, weft_value_data { u: *number }),
            Self::Float(bits) => (WEFT_FLOAT, weft_value_data { u: *bits }),
            Self::Text(text) => (WEFT_TEXT, weft_value_data { s: slice(text) }),
            Self::Bytes(bytes) => (WEFT_BYTES, weft_value_data { s: slice(bytes) }),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(|item| item.lend(lists)).collect();
                let list = weft_list { items: items.as_ptr(), len: items.len() };
                lists.push(items);
                (WEFT_LIST, weft_value_data { list })
            }
        };
        weft_value { kind, data }
    }
}

impl<'a> Arbitrary<'a> for Value {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        if !input.ratio(1, 8)? {
            return Self::scalar(input);
        }
        let len = input.int_in_range(0..=8)?;
        (0..len).map(|_| Self::scalar(input)).collect::<Result<_, _>>().map(Self::List)
    }
}

/// Lends `values` as the parameters `args, count`.
pub fn with_values<T>(values: &[Value], call: impl FnOnce(*const weft_value, usize) -> T) -> T {
    let mut lists = Vec::new();
    let lent: Vec<_> = values.iter().map(|value| value.lend(&mut lists)).collect();
    call(lent.as_ptr(), lent.len())
}
