//! A compiled layout, and what is known of it before any data.

use super::count::Count;
use super::fast::{packer::Packer, unpacker::Unpacker};
use super::field::{Dialect, Field, Form, STAR};
use super::syntax;
use crate::error::{Result, error};
use crate::memory::holds;
use crate::simd::Cpu;
use std::sync::atomic::{AtomicU64, Ordering};

pub struct Layout {
    pub dialect: Dialect,
    pub(super) fields: Vec<Field>,
    /// The indexes of the named fields, in the order of their names.
    names: Vec<usize>,
    /// How far the cursor gets if every field of variable size is empty.
    pub(super) least_len: usize,
    variable: bool,
    /// How many values it takes if a `*` stands for none.
    pub(super) value_count: usize,
    /// How many fields counts name.
    pub(super) slots: usize,
    /// Whether data that is still arriving must be read field by field, as its length alone does
    /// not say whether to wait.
    pub is_read_in_steps: bool,
    /// Unlike its address, no later layout has this.
    pub(super) id: u64,
    pub(super) unpacker: Unpacker,
    pub(super) packer: Option<Packer>,
}
holds!(Layout: fields, names, unpacker, packer; each fields);

impl Layout {
    pub fn new(spec: &[u8], dialect: Dialect) -> Result<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let (mut fields, names) = syntax::parse(spec, dialect)?;
        let (mut cursor, mut least_len, mut value_count) = (0, 0, 0usize);
        for field in &mut fields {
            let start = field.start(cursor);
            cursor = field.move_cursor(start, field.fixed_count().unwrap_or(STAR), start);
            least_len = least_len.max(cursor);
            match dialect {
                Dialect::Gura => drop(field.check_len(least_len)?),
                // Tcl's counts may overshoot, as scanning stops at the end of the data.
                Dialect::Tcl => {}
                _ if least_len <= isize::MAX as usize => {}
                _ => return Err(field.place(error!(Limit, "the layout is larger than any memory"))),
            }
            field.first_value = value_count;
            value_count = value_count.saturating_add(field.value_count().unwrap_or(0));
        }
        let has = |test: fn(&Field) -> bool| fields.iter().any(test);
        let variable =
            has(|field| field.fixed_count().is_none() && !matches!(field.form, Form::Back));
        let is_read_in_steps = (variable || has(|field| matches!(field.form, Form::Literal)))
            && !has(|field| matches!(field.count, Count::Star));
        let slots = fields.iter().filter(|field| field.slot.is_some()).count();
        let cpu = Cpu::best();
        let (unpacker, packer) = (Unpacker::new(&fields, cpu)?, Packer::new(&fields, cpu)?);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Ok(Self {
            dialect,
            fields,
            names,
            least_len,
            variable,
            value_count,
            slots,
            is_read_in_steps,
            id,
            unpacker,
            packer,
        })
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The bytes that the layout covers, or `None` if the data decides.
    #[inline]
    pub fn reach(&self) -> Option<usize> {
        (!self.variable).then_some(self.least_len)
    }

    /// The index among the values of the one called `name`.
    pub fn value_index(&self, name: &[u8]) -> Option<usize> {
        let field = &self.fields[syntax::find_name(&self.fields, &self.names, name)?];
        field.kind().map(|_| field.first_value)
    }
}
