//! Running the engine from R's thread.

use std::panic::{catch_unwind, AssertUnwindSafe};
use std::time::{Duration, Instant};

use extendr_api::prelude::*;
use mixcom_core::{supervise, Error, Monitor, Result};

use crate::convert::Fields;

/// How often a long job returns the memory that it has freed.
const PERIOD: Duration = Duration::from_secs(2);

/// Runs `work` on `job$threads` threads. Meanwhile `job$watch` is called with the progress, and the
/// work stops unless it returns `TRUE`. R runs it at top level, so no jump can cross Rust's frames.
pub fn run<T: Send>(job: &Fields, work: impl FnOnce(&Monitor) -> Result<T> + Send) -> Result<T> {
    let watch = job.function("watch")?;
    let (began, mut periods) = (Instant::now(), 1);
    let result = supervise(job.count("threads")?, work, |monitor| {
        let reply = watch.call(pairlist!(monitor.progress(), monitor.passes() as f64));
        if reply.ok().and_then(|reply| reply.as_bool()) != Some(true) {
            monitor.stop();
        }
        if began.elapsed() > periods * PERIOD {
            periods += 1;
            return_memory();
        }
    });
    if periods > 1 {
        return_memory();
    }
    result
}

/// glibc keeps the small blocks that a job's threads have freed, where R cannot use them.
fn return_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        extern "C" {
            fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        // SAFETY: it takes no pointer, and touches only memory that is free.
        unsafe { malloc_trim(0) };
    }
}

/// `list(value = )`, or `list(failure = , detail = )` for an error or a panic.
pub fn answer<const N: usize>(
    arguments: [List; N],
    work: impl FnOnce(&[Fields; N]) -> Result<List>,
) -> List {
    let work = || {
        // Converting the arguments allocates too.
        mixcom_core::ensure_memory(0.0, f64::INFINITY)?;
        work(&std::array::from_fn(|at| Fields::of(&arguments[at])))
    };
    reply(catch_unwind(AssertUnwindSafe(work)))
}

fn reply(outcome: std::thread::Result<Result<List>>) -> List {
    match outcome {
        Ok(Ok(value)) => list!(value = value),
        Ok(Err(Error::Memory { needed })) => list!(failure = "memory", detail = needed),
        Ok(Err(Error::Interrupted)) => list!(failure = "interrupt"),
        Ok(Err(error)) => list!(failure = "refusal", detail = error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            list!(failure = "panic", detail = text.unwrap_or("unknown"))
        }
    }
}
