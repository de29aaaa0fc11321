//! Unpacks values.

use super::compiled::Layout;
use super::decode::decode;
use super::fast::unpacker::Plan;
use super::walk::{Ending, Walk};
use crate::error::{Error, Result};
use crate::limits::RESULT_SIZE;
use crate::value::{Cell, Collector};

/// The values of a fixed layout up to this long take too little memory to count.
const SMALL: usize = 128;

#[inline(always)]
fn is_allowed<C: Collector>(plan: &Plan) -> bool {
    plan.len <= SMALL || plan.memory::<C>() <= RESULT_SIZE.get()
}

impl Layout {
    /// Writes the values over `cells`, if those are enough and the layout needs nothing else.
    #[inline(always)]
    pub fn unpack_in_place<C: Collector>(&self, data: &[u8], cells: &mut [Cell]) -> Option<&Plan> {
        let plan = self.unpacker.in_place().filter(|plan| is_allowed::<C>(plan))?;
        plan.fill::<C>(data, cells)?.then_some(plan)
    }

    /// Adds the values in `data` to `out`, and returns where the cursor ended.
    #[inline(always)]
    pub fn unpack<C: Collector>(&self, data: &[u8], ending: Ending, out: &mut C) -> Result<usize> {
        if let Some(run) = self.unpacker.whole()
            && is_allowed::<C>(run)
            && run.unpack(&self.fields, data, out).is_some()
        {
            return Ok(run.len);
        }
        self.unpack_fields(data, ending, out)
    }

    /// `NEED_MORE` if the length alone shows it, so that asking again after every append costs O(1).
    #[inline]
    pub(super) fn check_arrived(&self, data: &[u8], ending: Ending) -> Result<()> {
        let waits = ending == Ending::Open && !self.is_read_in_steps && data.len() < self.least_len;
        if waits { Err(Error::NEED_MORE) } else { Ok(()) }
    }

    #[inline(never)]
    fn unpack_fields<C: Collector>(
        &self,
        data: &[u8],
        ending: Ending,
        out: &mut C,
    ) -> Result<usize> {
        self.check_arrived(data, ending)?;
        let is_small =
            self.reach().is_some_and(|len| len <= SMALL) && self.fields.len() <= SMALL * 8;
        let (mut walk, mut memory, mut next) = (Walk::new(self)?, 0usize, 0);
        let mut runs = self.unpacker.parts().iter().peekable();
        while let Some(field) = self.fields.get(next) {
            if let Some(run) = runs.next_if(|run| run.fields.start == next)
                && let total = memory.saturating_add(run.memory::<C>())
                && total <= RESULT_SIZE.get()
                && run.unpack(&self.fields, &data[walk.cursor..], out).is_some()
            {
                run.keep_counters(&data[walk.cursor..], &mut walk.counters);
                (next, memory, walk.cursor) = (run.fields.end, total, walk.cursor + run.len);
                continue;
            }
            next += 1;
            let piece = match walk.pass(self, field, data, ending) {
                Err(Error::NONE) => break,
                piece => piece?,
            };
            if field.kind().is_some() {
                memory = memory.saturating_add(field.memory(piece.count, C::VALUE_SIZE));
                if !is_small {
                    // One copy of the caller's data is not counted.
                    let checked = RESULT_SIZE
                        .check("the size of the values", memory.saturating_sub(data.len()));
                    checked.map_err(|error| field.place(error))?;
                }
                decode(field, &piece, out).map_err(|error| field.in_data(error, piece.start))?;
            }
        }
        Ok(walk.cursor)
    }
}
