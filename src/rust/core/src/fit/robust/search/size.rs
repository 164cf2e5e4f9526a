//! The effort that a search can afford.

use crate::fit::pairs::Pairs;
use crate::fit::robust::constants::SIZES;

/// How much a search can afford, by the network's links.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    /// Six starts. A few nodes decide such a fit, and it takes no time.
    Small,
    /// A coarse start and a fine one.
    Medium,
    /// The same, with no time for a start that is behind.
    Large,
    /// One start, and by default one round of moves.
    Huge,
}

impl Size {
    pub fn of(pairs: &Pairs) -> Self {
        let passed = SIZES.partition_point(|&most| most < pairs.links.entries() / 2);
        [Self::Small, Self::Medium, Self::Large, Self::Huge][passed]
    }
}
