//! The mixcom engine: the Poisson link-community model of Chang and Tang (2014) for unipartite,
//! bipartite and mixture networks. Equation and section numbers refer to that paper.
//!
//! The engine sees only indices. docs/architecture.md describes how the parts fit together.
//!
//! ```
//! use mixcom_core::{supervise, Method, Network, Options, Problem, Sides};
//!
//! // Two rows with two columns each.
//! let sides = Sides::new(2, vec![2, 3, 4, 5])?;
//! let network = Network::new(sides, true, &[0, 1, 2, 3, 4], &[0, 0, 1, 1], &[1.0; 4])?;
//! let options = Options {
//!     k: 2,
//!     method: Method::Search,
//!     restarts: 0..1,
//!     tolerance: 1e-9,
//!     max_passes: 1000,
//!     seed: 1,
//!     init: None,
//!     memory: f64::INFINITY,
//! };
//! let problem = Problem::new(&network, options)?;
//! let fit = supervise(2, |monitor| problem.fit(monitor), |_| {})?;
//! assert!((fit.loglik() + 4.0).abs() < 1e-9);
//! # Ok::<(), mixcom_core::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod blocks;
mod csr;
mod error;
mod fit;
mod generate;
mod graph;
mod lfr;
mod links;
mod matching;
mod memory;
mod model;
mod monitor;
mod network;
mod partition;
mod predict;
mod random;
mod refine;
mod report;
mod search;
mod tally;
mod tasks;

pub use csr::Csr;
pub use error::{Error, Result};
pub use fit::{Method, Options, Problem};
pub use generate::{Cell, Generator};
pub use lfr::{Lfr, Planted};
pub use links::{link_modules, LinkModule};
pub use matching::best_matching;
pub use model::converge::Point;
pub use monitor::{supervise, Monitor};
pub use network::{Counting, Network, Role, Sides};
pub use predict::{held_out_gains, Predictor};
pub use refine::refine;
pub use report::Fit;
