//! One of the host's objects, as a binary holds it.

use crate::error::preserving_report;
use crate::os::uncancelled;
use std::ffi::c_void;

/// In place of the type tag that an object must have: any.
pub const WEFT_OBJECT_ANY: u32 = 0;

/// Frees one of the host's objects. It may call weft, even to use or free the handles of the binary
/// that a trim has dropped the object from. Using a binary that is being freed is WEFT_ERR_BUSY.
pub type weft_destructor = Option<unsafe extern "C" fn(object: *mut c_void)>;

pub struct Object {
    pub value: *mut c_void,
    pub tag: u32,
    pub destructor: weft_destructor,
}

impl Object {
    pub fn is_a(&self, tag: u32) -> bool {
        tag == WEFT_OBJECT_ANY || tag == self.tag
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        if let Some(destructor) = self.destructor {
            // SAFETY: the host gave this function for this value, to be called once.
            preserving_report(|| uncancelled(|| unsafe { destructor(self.value) }));
        }
    }
}
