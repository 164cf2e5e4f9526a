//! What the objective needs to know of a module as a whole.

use super::prior::{scale, Entry};
use crate::fit::pairs::Pairs;

/// The sums over a module's entries. A module without any has ended, and its number is not reused.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Module {
    pub size: usize,
    /// The members that are knit.
    pub knit: usize,
    /// Of `E[theta]`, for each role.
    pub means: [f64; 3],
    /// Of the priors' `a`.
    pub shapes: f64,
    /// Of `rho E[theta]`.
    pub mass: f64,
}

impl Module {
    /// The module with an entry of this mean added (`sign` 1) or taken away (-1).
    #[inline]
    pub(super) fn with(mut self, sign: f64, pairs: &Pairs, node: usize, entry: &Entry) -> Self {
        self.knit = self
            .knit
            .wrapping_add_signed(sign as isize * isize::from(pairs.is_knit(node)));
        self.size = self.size.wrapping_add_signed(sign as isize);
        self.means[pairs.roles[node] as usize] += sign * entry.mean;
        self.shapes += sign * entry.prior_shape;
        self.mass += sign * entry.mass;
        if self.size == 0 {
            Self::default()
        } else {
            self
        }
    }

    /// The posterior mean of `beta_z`.
    #[inline]
    pub fn scale(&self) -> f64 {
        scale(self.shapes, self.mass)
    }
}
