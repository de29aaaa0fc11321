//! Working memory for the threads that share a regex.
//!
//! The regex owns it all, so a thread has nothing to destroy. No thread waits for another, so
//! `fork` strands nothing that matters.

use super::store::{Boxed, boxed};
use crate::error::Result;
use once_cell::race::OnceBox;
use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

const PLACES: usize = 32;

type Place<T> = Mutex<Option<Boxed<T>>>;

/// Alone in its cache line.
#[derive(Default)]
#[repr(align(64))]
struct Apart<T> {
    place: Place<T>,
}

#[derive(Default)]
pub struct Pool<T> {
    /// For all threads, until two meet here.
    only: Place<T>,
    places: OnceBox<[[Apart<T>; PLACES]; 1]>,
}

impl<T: Default> Pool<T> {
    /// Lends `work` an item.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let place = self.places.get().map_or(&self.only, |[places]| &places[own_place(0)].place);
        let (mut held, mut spare) = (place.try_lock().ok(), None);
        if held.is_none() {
            held = self.other_place().and_then(|place| place.try_lock().ok());
        }
        let item = held.as_deref_mut().unwrap_or(&mut spare);
        let [item] = &mut **match item {
            Some(item) => item,
            None => item.insert(new_item()?),
        };
        work(item)
    }

    #[cold]
    fn other_place(&self) -> Option<&Place<T>> {
        let [places] = self.places.get_or_try_init(|| boxed(Default::default())).ok()?;
        let mut tries = (0..PLACES).map(|tried| &places[own_place(tried.min(1))].place);
        tries.find(|place| place.try_lock().is_ok())
    }

    /// Adds up `measure` over the items that are not in use.
    pub fn memory(&self, measure: impl Fn(&T) -> usize) -> usize {
        let places = self.places.get().map_or(&[][..], |[places]| places);
        let all = places.iter().map(|apart| &apart.place).chain([&self.only]);
        let of_item = |item: &Boxed<T>| size_of::<T>() + measure(&item[0]);
        size_of_val(places)
            + all.filter_map(|place| place.try_lock().ok()?.as_ref().map(of_item)).sum::<usize>()
    }
}

#[cold]
fn new_item<T: Default>() -> Result<Boxed<T>> {
    boxed(T::default())
}

/// This thread's place, once it has moved on by `steps`.
#[inline]
fn own_place(steps: usize) -> usize {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    thread_local! {
        static PLACE: Cell<usize> = const { Cell::new(PLACES) };
    }
    PLACE.with(|place| {
        let old = if place.get() < PLACES {
            place.get()
        } else {
            THREADS.fetch_add(1, Ordering::Relaxed)
        };
        place.set(old.wrapping_add(steps) % PLACES);
        place.get()
    })
}
