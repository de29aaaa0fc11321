//! Working memory for the threads that share a regex.
//!
//! The regex owns it all, so a thread has nothing to destroy. The crate's own pool makes every
//! thread read a word that one of them writes at each search.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

const PLACES: usize = 32;

/// Alone in its cache lines, as is what it holds.
#[derive(Default)]
#[repr(align(64))]
struct Apart<T>(T);

type Item<T> = Box<Apart<T>>;
type Place<T> = Apart<Mutex<Option<Item<T>>>>;

#[derive(Default)]
pub struct Pool<T> {
    places: Box<[Place<T>; PLACES]>,
    /// For threads that find their place taken.
    spares: Mutex<Vec<Item<T>>>,
}

impl<T: Default> Pool<T> {
    /// Lends `work` an item, without ever waiting for another thread's work.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let mut place = self.places[own_place()].0.try_lock();
        let mut spare = None;
        let item = match &mut place {
            Ok(item) => item.get_or_insert_with(new_item),
            Err(_) => spare.insert(self.take_spare()),
        };
        let result = work(&mut item.0);
        if let Some(item) = spare {
            self.keep_spare(item);
        }
        result
    }

    #[cold]
    fn take_spare(&self) -> Item<T> {
        self.spares.lock().ok().and_then(|mut spares| spares.pop()).unwrap_or_else(new_item)
    }

    #[cold]
    fn keep_spare(&self, item: Item<T>) {
        if let Ok(mut spares) = self.spares.lock() {
            spares.push(item);
        }
    }
}

#[cold]
fn new_item<T: Default>() -> Item<T> {
    Box::default()
}

#[inline(always)]
fn own_place() -> usize {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    thread_local! {
        static PLACE: Cell<usize> = const { Cell::new(PLACES) };
    }
    PLACE.with(|place| {
        if place.get() >= PLACES {
            place.set(THREADS.fetch_add(1, Ordering::Relaxed) % PLACES);
        }
        place.get() % PLACES
    })
}
