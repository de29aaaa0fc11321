//! Any sequence of calls on a binary and its pointers does what a naive model does.

#![no_main]

use std::ffi::c_void;
use std::rc::Rc;
use weft_fuzz::*;

/// Each step is an operation, the pointer that it uses, a number and some bytes.
type Steps = Vec<(u8, u8, i8, [u8; 2])>;
target!(check, Steps);

/// A byte index, and how many of the objects at that index have been passed.
type Place = (usize, usize);

/// It forgets nothing: a trim only moves `head`.
#[derive(Default)]
struct Model {
    bytes: Vec<u8>,
    head: Place,
    objects: Vec<Place>,
    marks: Vec<Place>,
    is_frozen: bool,
}

impl Model {
    fn end(&self) -> Place {
        let len = self.bytes.len();
        (len, self.objects.iter().filter(|object| object.0 == len).count())
    }

    fn next_object(&self, from: Place) -> Option<Place> {
        self.objects.iter().copied().find(|&object| object >= from)
    }

    fn readable(&self, from: Place) -> &[u8] {
        let end = self.next_object(from).unwrap_or(self.end()).0;
        self.bytes.get(from.0..end).unwrap_or_default()
    }

    /// The status of a change, which is made unless the binary is frozen.
    fn change(&mut self, change: impl FnOnce(&mut Self)) -> weft_status {
        if self.is_frozen {
            return WEFT_ERR_FROZEN;
        }
        change(self);
        WEFT_OK
    }

    fn seek(&self, place: &mut Place, index: isize) -> weft_status {
        if index < self.head.0 as isize {
            return WEFT_ERR_RANGE;
        }
        *place = self.head.max((index as usize, 0));
        WEFT_OK
    }
}

fn forward(place: &mut Place, bytes: usize) {
    *place = (*place).max((place.0 + bytes, 0));
}

fn found(is_found: bool) -> weft_status {
    if is_found { WEFT_OK } else { WEFT_NONE }
}

unsafe extern "C" fn destroy(object: *mut c_void) {
    drop(Rc::<()>::from_raw(object.cast()));
}

/// Runs an operation at a pointer whose place is still held, and gives both statuses.
unsafe fn at_pointer(
    operation: u8,
    model: &Model,
    pointer: *mut weft_pointer,
    place: &mut Place,
    count: usize,
    needle: &[u8],
) -> [weft_status; 2] {
    let readable = model.readable(*place);
    let object = model.next_object(*place);
    assert_eq!(get(|out| weft_pointer_remaining(pointer, out)), Ok(readable.len()));
    match operation % 6 {
        0 => {
            forward(place, count.min(readable.len()));
            [weft_pointer_advance(pointer, count as u64), found(count <= readable.len())]
        }
        1 => {
            let actual = get(|out| weft_pointer_read(pointer, count, out)).map(|read| copy(read).0);
            let short = if model.is_frozen || object.is_some() {
                WEFT_ERR_TRUNCATED
            } else {
                WEFT_NEED_MORE
            };
            let expected =
                readable.get(..count).filter(|_| place.0 <= model.bytes.len()).ok_or(short);
            assert_eq!(actual.as_deref().map_err(|status| *status), expected);
            forward(place, expected.map_or(0, <[u8]>::len));
            [WEFT_OK; 2]
        }
        2 => {
            let whole = readable.windows(needle.len()).position(|window| window == needle);
            // Nothing can be appended before an object.
            let may_begin = |&at: &usize| object.is_none() && needle.starts_with(&readable[at..]);
            let partial = || (0..readable.len()).find(may_begin).unwrap_or(readable.len());
            forward(place, whole.unwrap_or_else(partial));
            [weft_pointer_find(pointer, slice(needle)), found(whole.is_some())]
        }
        3 => {
            *place = object.unwrap_or(model.end().max(*place));
            [weft_pointer_next_object(pointer), found(object.is_some())]
        }
        4 if object == Some(*place) => {
            place.1 += 1;
            [weft_pointer_skip_object(pointer), WEFT_OK]
        }
        4 => [weft_pointer_skip_object(pointer), WEFT_ERR_VALUE],
        _ => {
            let stop = object.unwrap_or(model.end().max(*place));
            let mark = model.marks.iter().find(|mark| (*place..=stop).contains(mark));
            *place = *mark.unwrap_or(&stop);
            [weft_pointer_next_mark(pointer), found(mark.is_some())]
        }
    }
}

unsafe fn check(steps: Steps) {
    let (mut model, owned, objects) = (Model::default(), new_binary(b""), Rc::new(()));
    let binary = owned.0;
    let mut pointers =
        [(); 3].map(|()| (make(|out| weft_pointer_new(binary, 0, out)).unwrap(), (0, 0)));
    for (done, &(operation, which, number, letters)) in steps.iter().enumerate() {
        let (pointer, place) = &mut pointers[usize::from(which % 3)];
        let (pointer, count, letters) =
            (pointer.0, usize::from(number.unsigned_abs()), letters.map(|byte| b'a' + byte % 3));
        let [actual, expected] = match operation % 14 {
            0 => {
                let data = letters.repeat(count);
                [
                    weft_binary_append(binary, slice(&data)),
                    model.change(|model| model.bytes.extend(data)),
                ]
            }
            1 => {
                let own = weft_binary_mid(binary, 0, count);
                let data = copy(own).0;
                [weft_binary_append(binary, own), model.change(|model| model.bytes.extend(data))]
            }
            2 => [
                weft_binary_append_mark(binary),
                model.change(|model| model.marks.push(model.end())),
            ],
            3 => {
                let object = Rc::into_raw(objects.clone()).cast_mut().cast();
                let status = weft_binary_append_object(binary, object, 1, Some(destroy));
                if status != WEFT_OK {
                    destroy(object);
                }
                [status, model.change(|model| model.objects.push(model.end()))]
            }
            4 => {
                model.is_frozen = number < 0;
                [
                    if model.is_frozen {
                        weft_binary_freeze(binary)
                    } else {
                        weft_binary_unfreeze(binary)
                    },
                    WEFT_OK,
                ]
            }
            5 => {
                model.head = (*place).clamp(model.head, model.end());
                [weft_binary_trim(binary, pointer), WEFT_OK]
            }
            6 => {
                let index = (model.head.0 as isize + isize::from(number)).max(0);
                [weft_pointer_seek(pointer, index as u64), model.seek(place, index)]
            }
            _ if *place < model.head => [weft_pointer_advance(pointer, 0), WEFT_ERR_RANGE],
            7 if number != 0 => {
                let index = place.0 as isize + isize::from(number);
                [weft_pointer_skip(pointer, number.into()), model.seek(place, index)]
            }
            other => at_pointer(other, &model, pointer, place, count, &letters),
        };
        let case = || {
            format!(
                "after {:?}",
                steps[..=done]
                    .iter()
                    .map(|step| (step.0 % 14, step.1 % 3, step.2))
                    .collect::<Vec<_>>()
            )
        };
        assert_eq!(actual, expected, "{}", case());
        assert_eq!(weft_pointer_index(pointer), place.0 as u64, "{}", case());
        assert_eq!(copy(weft_binary_view(binary)).0, model.readable(model.head), "{}", case());
        let held = model.objects.iter().filter(|&&object| object >= model.head).count();
        assert_eq!(Rc::strong_count(&objects), 1 + held, "{}", case());
    }
    drop((owned, pointers));
    assert_eq!(Rc::strong_count(&objects), 1);
}
