//! A set of *runs*, each a fit that leaves out its own fold of the links, and the modules that they
//! agree on. R decides which runs to make, since it may send them to other machines.

mod fold;
mod likeness;
mod vote;

pub(super) use fold::Fold;
pub use likeness::{agreements, Agreement};
pub use vote::Vote;

use crate::sparse::csr::Csr;

/// What a run found. Its tables are the network's nodes x modules.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    /// Each node's expected links in each module.
    pub links: Csr,
    /// The probability of each membership.
    pub members: Csr,
    /// The weight of each link that was left out, and its *lift*: the rate that the run gives it,
    /// over what the degrees alone would.
    pub held_out: Vec<(f64, f64)>,
    /// Of the modules' shares of the links, in nats.
    pub entropy: f64,
    /// The prior that the run had: the discount, or the Dirichlet's `a` for each role.
    pub prior: Vec<f64>,
    /// Whether it ended by itself.
    pub converged: bool,
}
