//! Many independent tasks, a few at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::run::error::Result;
use crate::run::parallel;
use crate::sparse::order::SortByScore;

/// The number, score and result of the task that scores highest, the first in a tie.
///
/// At most `at_once` tasks are under way together, which bounds the memory in use. A parallel
/// iterator over the tasks would not: a thread that waits inside one task starts on another.
pub(crate) fn best_of<T: Send>(
    tasks: Range<usize>,
    at_once: usize,
    task: impl Fn(usize) -> Result<(f64, T)> + Sync,
) -> Result<(usize, f64, T)> {
    let better = |a: (usize, f64, T), b: (usize, f64, T)| {
        if b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)).is_gt() {
            b
        } else {
            a
        }
    };
    let next = AtomicUsize::new(tasks.start);
    let work = |_| {
        let mut best = None;
        loop {
            let number = next.fetch_add(1, Relaxed);
            if number >= tasks.end {
                return Ok(best);
            }
            let (score, result) = task(number)?;
            best = best
                .into_iter()
                .chain([(number, score, result)])
                .reduce(better);
        }
    };
    let workers = at_once.min(parallel::threads()).min(tasks.len());
    Ok(parallel::try_map(0..workers, work)?
        .into_iter()
        .flatten()
        .reduce(better)
        .expect("there is a task"))
}

/// The result of each task in order, with at most `at_once` under way together.
pub(crate) fn each_of<T: Send>(
    tasks: usize,
    at_once: usize,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let work = |_| {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let own = numbers.take_while(|&number| number < tasks);
        own.map(|number| Ok((number, task(number)?))).collect()
    };
    let parts: Vec<Vec<_>> = parallel::try_map(0..at_once.min(parallel::threads()), work)?;
    let mut results: Vec<_> = parts.into_iter().flatten().collect();
    results.sort_rising(|result| result.0 as f64);
    Ok(results.into_iter().map(|result| result.1).collect())
}
