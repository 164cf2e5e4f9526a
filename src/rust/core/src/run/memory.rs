//! Asking for memory politely. A plain allocation that fails would abort the whole process.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ndarray::Array2;

use crate::run::error::{Error, Result};
use crate::run::parallel;

/// The address space of a thread's stack, and the 64 MiB that glibc reserves for its heap.
const STACK: f64 = 3e6;
const HEAP: f64 = 6.8e7;
/// Address space that stays free, for the small allocations that no estimate counts.
const SPARE: f64 = 7e7;

/// Fails unless `needed` bytes are within `limit` and the system would hand them over.
pub fn ensure(needed: f64, limit: f64) -> Result<()> {
    let is_free = needed < SMALL || needed <= available(Path::new("/"));
    if needed > limit || !is_free {
        return Err(Error::Memory { needed });
    }
    reserve(needed)
}

/// Fails unless the address space has room for these `bytes`, which `ulimit -v` may deny.
fn reserve(bytes: f64) -> Result<()> {
    let (needed, mut probe) = (bytes + SPARE, Vec::<u8>::new());
    let granted = probe.try_reserve_exact(needed as usize);
    // An allocation that nothing uses may be optimised away, and would then always succeed.
    std::hint::black_box(&probe);
    granted.map_err(|_| Error::Memory { needed })
}

/// How many of some `threads` the address space has room for. Fails if not even one.
pub(crate) fn room_for_threads(threads: usize) -> Result<usize> {
    // The heap of a thread that has ended goes to the next one.
    static HEAPS: AtomicUsize = AtomicUsize::new(0);
    let heaps = HEAPS.load(Relaxed);
    let room = |n: usize| reserve(STACK * n as f64 + HEAP * n.saturating_sub(heaps) as f64);
    let enough = (2..=threads).rev().find(|&threads| room(threads).is_ok());
    let threads = enough.map_or_else(|| room(1).map(|()| 1), Ok)?;
    HEAPS.fetch_max(threads, Relaxed);
    Ok(threads)
}

/// How many of some `tasks` can be under way together, up to one a thread, if that many need
/// `bytes`. Fails if not even one can.
pub(crate) fn at_once(tasks: usize, limit: f64, bytes: impl Fn(usize) -> f64) -> Result<usize> {
    let reserve = |tasks: usize| ensure(bytes(tasks), limit);
    let mut counts = (2..=tasks.min(parallel::threads())).rev();
    let enough = counts.find(|&tasks| reserve(tasks).is_ok());
    enough.map_or_else(|| reserve(1).map(|()| 1), Ok)
}

/// Small jobs do not ask the system.
const SMALL: f64 = 1e8;

/// For each version of cgroups: its folder, its controller in `/proc/self/cgroup`, the files of the
/// limit and of the use, and the prefix of the statistics.
const CGROUPS: [[&str; 5]; 2] = [
    ["sys/fs/cgroup", "", "memory.max", "memory.current", ""],
    [
        "sys/fs/cgroup/memory",
        "memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        "total_",
    ],
];

/// What Linux says is free, within what is left to the process's cgroup and to each of its
/// ancestors. It grants reservations beyond that, and kills the process that uses them. Other
/// systems have none of these files under `root`.
fn available(root: &Path) -> f64 {
    let read = |path: PathBuf, key: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        let line = text.lines().find_map(|line| line.strip_prefix(key))?;
        line.split_whitespace().next()?.parse::<f64>().ok()
    };
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let mut least = read(root.join("proc/meminfo"), "MemAvailable:")
        .map_or(f64::INFINITY, |kilobytes| 1024.0 * kilobytes);
    for [mount, controller, limit, usage, prefix] in CGROUPS {
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let is_ours = controllers.split(',').any(|name| name == controller);
            is_ours.then_some(path.trim_start_matches('/'))
        });
        for group in Path::new(own.unwrap_or("")).ancestors() {
            let file = |name: &str| root.join(mount).join(group).join(name);
            // The cache of files counts as used, but is given up when memory is needed.
            let cache = ["active", "inactive"]
                .map(|age| read(file("memory.stat"), &format!("{prefix}{age}_file ")));
            let used = read(file(usage), "").unwrap_or(0.0) - cache.iter().flatten().sum::<f64>();
            least = least.min(read(file(limit), "").unwrap_or(f64::INFINITY) - used.max(0.0));
        }
    }
    least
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

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(name: &str, files: &[(&str, &str)]) -> f64 {
        let root = std::env::temp_dir().join(format!("mixcom-{name}-{}", std::process::id()));
        for (path, text) in [("proc/meminfo", "MemAvailable: 1000 kB")]
            .iter()
            .chain(files)
        {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            std::fs::write(root.join(path), text).unwrap();
        }
        let free = available(&root);
        std::fs::remove_dir_all(root).unwrap();
        free
    }

    #[test]
    fn a_job_gets_what_its_tightest_cgroup_has_left() {
        assert_eq!(available_with("none", &[]), 1_024_000.0);
        let second = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "900\n"),
            ("sys/fs/cgroup/job/memory.current", "500\n"),
            (
                "sys/fs/cgroup/job/memory.stat",
                "inactive_file 30\nactive_file 20\n",
            ),
            ("sys/fs/cgroup/other/memory.max", "1\n"),
        ];
        assert_eq!(available_with("v2", &second), 450.0);
        let first = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "900\n"),
            ("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "200\n"),
        ];
        assert_eq!(available_with("v1", &first), 700.0);
    }
}
