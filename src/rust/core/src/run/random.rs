//! Random streams that do not depend on the order in which tasks run.

use rand::{RngCore, SeedableRng};

/// The generator behind every random choice. Unlike `StdRng`, its output is fixed across versions.
pub(crate) type Random = rand_chacha::ChaCha8Rng;

/// A family of independent streams, one for each task.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Streams(pub u64);

impl Streams {
    /// A new family, for a task that has tasks of its own.
    pub fn from_parent(parent: &mut Random) -> Self {
        Self(parent.next_u64())
    }

    pub fn get(self, task: usize) -> Random {
        let mut random = Random::seed_from_u64(self.0);
        random.set_stream(task as u64);
        random
    }
}
