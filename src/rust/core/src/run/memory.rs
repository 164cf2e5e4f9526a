//! Asking for memory politely. A plain allocation that fails would abort the whole process.

use ndarray::Array2;

use crate::run::error::{Error, Result};

/// Fails unless `needed` bytes are within `limit` and the system would hand them over.
pub(crate) fn ensure(needed: f64, limit: f64) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    let granted =
        needed <= limit.min(available(needed)) && probe.try_reserve_exact(needed as usize).is_ok();
    // An allocation that nothing uses may be optimised away, and would then always succeed.
    std::hint::black_box(&probe);
    granted.then_some(()).ok_or(Error::Memory { needed })
}

/// What Linux says is free, within the container's limit if there is one. It grants reservations
/// beyond that, and kills the process that uses them. Other systems, and small jobs, are not asked.
fn available(needed: f64) -> f64 {
    let read = |path: &str, key: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        let line = text.lines().find_map(|line| line.strip_prefix(key))?;
        line.split_whitespace().next()?.parse::<f64>().ok()
    };
    if needed < 1e8 {
        return f64::INFINITY;
    }
    let limits = [
        read("/proc/meminfo", "MemAvailable:").map(|kilobytes| 1024.0 * kilobytes),
        read("/sys/fs/cgroup/memory.max", ""),
        read("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
    ];
    limits.into_iter().flatten().fold(f64::INFINITY, f64::min)
}

/// A table filled with `value`.
pub(crate) fn table<T: Clone>(rows: usize, columns: usize, value: T) -> Result<Array2<T>> {
    let (length, mut cells) = (rows.saturating_mul(columns), Vec::new());
    cells.try_reserve_exact(length).map_err(|_| Error::Memory {
        needed: length as f64 * std::mem::size_of::<T>() as f64,
    })?;
    cells.resize(length, value);
    Ok(Array2::from_shape_vec((rows, columns), cells).expect("the length fits the shape"))
}
