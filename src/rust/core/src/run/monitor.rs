//! Running a job on its own threads while the caller watches.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{channel, RecvTimeoutError};
use std::time::Duration;

use crate::run::error::{Error, Result};
use crate::run::memory;

const POLL: Duration = Duration::from_millis(50);

/// The line between a job and its caller: progress goes out, a stop request comes in.
#[derive(Debug, Default)]
pub struct Monitor {
    stop: AtomicBool,
    planned: AtomicU64,
    done: AtomicU64,
    passes: AtomicU64,
}

impl Monitor {
    /// Asks the job to end with [`Error::Interrupted`] as soon as it can.
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    /// The finished fraction of the planned steps.
    pub fn progress(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.planned.load(Relaxed).max(1) as f64).min(1.0)
    }

    /// The number of EM passes over the links so far.
    pub fn passes(&self) -> u64 {
        self.passes.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.stop.load(Relaxed) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    pub(crate) fn plan(&self, steps: usize) {
        self.planned.fetch_add(steps as u64, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.done.fetch_add(steps as u64, Relaxed);
    }

    pub(crate) fn count_pass(&self) -> Result<()> {
        self.passes.fetch_add(1, Relaxed);
        self.check()
    }
}

/// Runs `job` on `threads` new threads, and calls `watch` on this one every 50 ms meanwhile.
///
/// The pool lasts for one job because rayon's global pool hangs in a forked child. No parallel
/// loop may run outside this function.
pub fn supervise<T: Send>(
    threads: usize,
    job: impl FnOnce(&Monitor) -> Result<T> + Send,
    mut watch: impl FnMut(&Monitor),
) -> Result<T> {
    let mut result = None;
    in_pool(
        threads,
        Box::new(|monitor| result = Some(job(monitor))),
        &mut watch,
    )?;
    result.expect("the job has ended")
}

/// Not generic, so that the pool's code is compiled once and not for each job.
fn in_pool(
    threads: usize,
    job: Box<dyn FnOnce(&Monitor) + Send + '_>,
    watch: &mut dyn FnMut(&Monitor),
) -> Result<()> {
    let monitor = &Monitor::default();
    let run = |pool: &rayon::ThreadPool| {
        pool.in_place_scope(|scope| {
            // The channel closes when the job ends, even by a panic, which the scope passes on.
            let (sender, receiver) = channel::<()>();
            scope.spawn(move |_| {
                job(monitor);
                drop(sender);
            });
            while receiver.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                watch(monitor);
            }
        });
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    rayon::ThreadPoolBuilder::new()
        .num_threads(memory::room_for_threads(threads.clamp(1, 4 * cores))?)
        .build_scoped(rayon::ThreadBuilder::run, run)
        .map_err(|cause| Error::Threads(cause.to_string()))?;
    // A job may end before it looks again, but the request must not be lost.
    monitor.check()
}

#[cfg(test)]
mod tests {
    use super::{supervise, Error, Monitor};

    #[test]
    fn a_stop_is_reported_though_the_job_ends_well() {
        let job = |monitor: &Monitor| {
            while monitor.check().is_ok() {
                std::thread::yield_now();
            }
            Ok(())
        };
        let outcome = supervise(1, job, Monitor::stop);
        assert!(matches!(outcome, Err(Error::Interrupted)));
    }
}
