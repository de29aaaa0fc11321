//! The names of the wire dialect's fields, and the counts that use them.

use crate::error::{Quoted, Result, error};
use crate::layout::count::{Count, Formula};
use crate::layout::field::{Field, Form};

/// A count that names a field.
pub struct Use<'a> {
    /// The index of the field that has the count.
    pub user: usize,
    pub name: &'a [u8],
    pub spec_offset: usize,
    pub formula: Formula,
}

/// The index of the field called `name`, given the indexes in the order of their names.
pub fn find_name(fields: &[Field], names: &[usize], name: &[u8]) -> Option<usize> {
    names.binary_search_by_key(&name, |&index| fields[index].name()).ok().map(|rank| names[rank])
}

/// Ties each count to the field that it names, and gives the indexes in the order of their names.
pub fn resolve(fields: &mut [Field], uses: &[Use]) -> Result<Vec<usize>> {
    let mut names = Vec::new();
    names.try_reserve_exact(fields.len())?;
    names.extend((0..fields.len()).filter(|&index| !matches!(fields[index].name(), b"" | b"_")));
    names.sort_unstable_by_key(|&index| (fields[index].name(), index));
    let repeats = names.windows(2).filter(|pair| fields[pair[0]].name() == fields[pair[1]].name());
    if let Some(field) = repeats.map(|pair| pair[1]).min().map(|index| &fields[index]) {
        let at = field.spec_offset;
        return Err(error!(Syntax at at, "the name {field} at offset {at} is already in use"));
    }
    let mut slots = 0;
    for &Use { user, name, spec_offset: at, formula } in uses {
        let named = find_name(fields, &names, name).filter(|&index| index < user);
        let (counter, slot) = match named.map(|index| &mut fields[index]) {
            Some(Field { form: Form::Numbers(number), slot, .. }) if number.is_integer() => {
                (*number, slot)
            }
            _ => {
                let (name, user) = (Quoted(name), &fields[user]);
                return Err(error!(
                    Syntax at at,
                    "{name} at offset {at}, the count of {user}, is not an earlier integer field"
                ));
            }
        };
        let (is_first_use, slot) = (slot.is_none(), *slot.get_or_insert(slots));
        slots += usize::from(is_first_use);
        fields[user].count = Count::Named { counter, formula, slot, is_first_use };
    }
    Ok(names)
}
