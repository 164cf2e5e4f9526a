//! The sampler's inner loop. A token between `i` and `j` is drawn into module `z` with the weight
//!
//! ```text
//! (n_iz + alpha_i) (n_jz + alpha_j) factor(m_z)
//! ```
//!
//! where the counts leave the token out.

mod batches;
mod dense;
mod lists;
mod sparse;

pub(super) use self::dense::{Dense, MOST_DENSE};
pub(super) use self::sparse::Sparse;
#[cfg(test)]
pub(super) use self::{batches::Batches, lists::Lists};
use super::prior::Prior;
use super::tokens::Tokens;
use crate::run::random::Random;

/// The part of a chain's state that does not depend on how the counts are kept.
pub(super) struct State<'a> {
    pub tokens: &'a Tokens,
    /// `m`. Double precision keeps it exact in any network.
    pub sizes: Vec<f64>,
    pub prior: Prior,
}

impl<'a> State<'a> {
    pub fn new(tokens: &'a Tokens, k: usize, prior: Prior, modules: &[u32]) -> Self {
        let mut sizes = vec![0.0; k];
        for (token, &module) in tokens.all.iter().zip(modules) {
            sizes[module as usize] += f64::from(token.weight);
        }
        Self {
            tokens,
            sizes,
            prior,
        }
    }
}

/// The tokens' modules, and the nodes x modules table `n`. Each has a quick generator of its own:
/// a token takes so little time that a stronger one would show.
pub(super) trait Kernel {
    fn new(state: &State, modules: Vec<u32>, random: &mut Random) -> Self;
    /// Puts the tokens in these `modules`.
    fn restart(&mut self, state: &State, modules: Vec<u32>);
    /// Draws every token's module once.
    fn sweep(&mut self, state: &mut State);
    /// Gives `take` each module in which the node has a count.
    fn for_each(&self, node: usize, take: impl FnMut(u32, f32));
    /// The module of each token.
    fn modules(&self) -> Vec<u32>;
}
