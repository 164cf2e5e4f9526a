//! Loops on all of a job's threads. Results come back in the order of the items.
//!
//! Rayon's iterators compile their whole machinery anew for every closure, which took most of the
//! time to install the package. These functions hand it one erased closure instead.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::run::error::Result;

#[inline(never)]
fn run(tasks: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..tasks).into_par_iter().for_each(task);
}

/// The number of threads of the job in hand.
pub(crate) fn threads() -> usize {
    rayon::current_num_threads()
}

/// Each item should be worth a microsecond or more. For smaller ones, use [`update`].
pub(crate) fn for_each<I: Send>(items: impl IntoIterator<Item = I>, work: impl Fn(I) + Sync) {
    let mut items = items.into_iter().peekable();
    let first = items.next();
    if items.peek().is_none() {
        return first.into_iter().for_each(work);
    }
    let items = first.into_iter().chain(items);
    let slot = |item| Mutex::new(Some(item));
    let slots: Vec<_> = items.map(slot).collect();
    run(slots.len(), &|at| {
        let item = slots[at].lock().ok().and_then(|mut slot| slot.take());
        work(item.expect("each task runs once"));
    });
}

pub(crate) fn map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let mut slots: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    for_each(&mut slots, |(item, result)| {
        *result = item.take().map(&work)
    });
    slots.into_iter().filter_map(|slot| slot.1).collect()
}

/// As [`map`], with scratch space that is made a few times for each thread, not for each item.
pub(crate) fn map_with<I: Copy + Sync, S, T: Send>(
    items: impl IntoIterator<Item = I>,
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, I) -> T + Sync,
) -> Vec<T> {
    let items: Vec<_> = items.into_iter().collect();
    let grain = items.len().div_ceil(8 * threads()).max(1);
    let of_chunk = |items: &[I]| {
        let mut scratch = scratch();
        let results = items.iter().map(|&item| work(&mut scratch, item));
        results.collect::<Vec<_>>()
    };
    let chunks = map(items.chunks(grain), of_chunk);
    chunks.into_iter().flatten().collect()
}

/// The results, or the first error among them.
pub(crate) fn try_map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    map(items, work).into_iter().collect()
}

/// Gives `work` each value with its position, in tasks of `grain` values.
pub(crate) fn update<T: Send>(values: &mut [T], grain: usize, work: impl Fn(usize, &mut T) + Sync) {
    for_each(values.chunks_mut(grain).enumerate(), |(task, values)| {
        let places = (task * grain..).zip(values);
        places.for_each(|(at, value)| work(at, value));
    });
}

/// The `value` at each position up to `length`, in tasks of `grain` values.
pub(crate) fn tabulate<T: Clone + Default + Send>(
    length: usize,
    grain: usize,
    value: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut values = vec![T::default(); length];
    update(&mut values, grain, |at, slot| *slot = value(at));
    values
}

pub(crate) fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (None, None);
    let tasks: [Box<dyn FnOnce() + Send + '_>; 2] = [
        Box::new(|| first = Some(a())),
        Box::new(|| second = Some(b())),
    ];
    for_each(tasks, |task| task());
    first.zip(second).expect("both tasks have run")
}
