//! The mixcom engine: the Poisson link-community model of Chang and Tang (2014) for unipartite,
//! bipartite and mixture networks. Equation and section numbers refer to that paper.
//!
//! The engine sees only indices. docs/architecture.md describes how the parts fit together.
//!
//! ```
//! use mixcom_core::{supervise, Method, Network, Options, Problem, Settings, Sides};
//!
//! // Two rows with two columns each.
//! let sides = Sides::new(2, vec![2, 3, 4, 5])?;
//! let network = Network::new(sides, true, &[0, 1, 2, 3, 4], &[0, 0, 1, 1], &[1.0; 4])?;
//! let options = Options {
//!     k: 2,
//!     method: Method::Search,
//!     settings: Settings::default(),
//! };
//! let problem = Problem::new(&network, options)?;
//! let fit = supervise(2, |monitor| problem.fit(monitor), |_| {})?;
//! assert!((fit.loglik() + 4.0).abs() < 1e-9);
//! # Ok::<(), mixcom_core::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod fit;
mod generate;
mod network;
mod run;
mod sparse;
mod text;

pub use analysis::links::{link_modules, LinkModule};
pub use analysis::predict::{held_out_gains, left_out_rates, LeftOut, Predictor};
pub use analysis::refine::refine;
pub use analysis::strata::stratified_tails;
pub use analysis::triangles::{module_triangles, Triangles};
pub use fit::matching::best_matching;
pub use fit::merges::{merges, Islands, Merge};
pub use fit::pairs::evidence::Evidence;
pub use fit::paper::model::converge::Point;
pub use fit::paper::{Fit, Method, Options, Problem};
pub use fit::settings::Settings;
pub use fit::{consensus, neighbours, robust, screen, soft, weights};
pub use generate::draw::{Cell, Generator};
pub use generate::lfr::{Lfr, Planted};
pub use generate::rewire::Wiring;
pub use network::{Counting, Network, Role, Sides};
pub use run::error::{Error, Result};
pub use run::memory::ensure as ensure_memory;
pub use run::monitor::{supervise, Monitor};
pub use sparse::csr::Csr;
pub use text::{split_text, Dialect, Grid};
