//! The effort that a search can afford.

use crate::fit::pairs::Pairs;
use crate::fit::robust::constants::{SIZES, SWEEPS};

/// How much a search can afford, by the network's links.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    /// Six starts. A few nodes decide such a fit, and it takes no time.
    Small,
    /// A coarse start and a fine one.
    Medium,
    /// The same, and by default a quick search.
    Large,
    /// One start, and by default one round of moves.
    Huge,
}

impl Size {
    pub fn of(pairs: &Pairs) -> Self {
        let passed = SIZES.partition_point(|&most| most < pairs.links.entries() / 2);
        [Self::Small, Self::Medium, Self::Large, Self::Huge][passed]
    }

    /// The most times that nodes choose again, in one visit or within one move.
    pub fn repeats(self) -> usize {
        if self >= Self::Large {
            SWEEPS / 2
        } else {
            SWEEPS
        }
    }
}
