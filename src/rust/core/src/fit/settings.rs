//! The options that every model of links has.

use std::ops::Range;

use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;

/// How to run a fit, whatever its model.
#[derive(Debug, Clone)]
pub struct Settings {
    /// The numbers of the independent runs, of which the best is kept.
    pub restarts: Range<usize>,
    /// A run has converged when a step gains less than this fraction of its objective. `None`
    /// leaves it to the model.
    pub tolerance: Option<f64>,
    /// The most passes over the links in one run.
    pub max_passes: usize,
    /// Fixes every random choice.
    pub seed: u64,
    /// A nodes x modules table to start from, with any number of modules.
    pub init: Option<Csr>,
    /// The bytes that the fit may use.
    pub memory: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            restarts: 0..1,
            tolerance: None,
            max_passes: 10_000,
            seed: 0,
            init: None,
            memory: f64::INFINITY,
        }
    }
}

impl Settings {
    pub(crate) fn check(&self, network: &Network) -> Result<()> {
        require(!self.restarts.is_empty(), "there must be a restart")?;
        require(
            self.tolerance.unwrap_or(0.0) >= 0.0,
            "the tolerance must not be negative",
        )?;
        require(self.max_passes > 0, "there must be a pass")?;
        let fits = |init: &Csr| init.rows() == network.nodes() && init.columns() > 0;
        require(
            self.init.as_ref().map_or(true, fits),
            "the start must have a row for each node",
        )
    }

    /// The settings of one run of a set, which has streams of its own and no given start.
    pub(crate) fn of_run(&self, number: u32, k: u32) -> Self {
        let random = &mut Streams(!self.seed ^ u64::from(k) << 32).get(number as usize);
        Self {
            restarts: self.restarts.clone(),
            seed: Streams::from_parent(random).0,
            init: None,
            ..*self
        }
    }

    /// A stream for each restart.
    pub(crate) fn streams(&self) -> Streams {
        Streams(self.seed)
    }

    /// The stream of the choices that all restarts have in common.
    pub(crate) fn common(&self) -> Random {
        self.streams().get(u32::MAX as usize)
    }

    /// The start, for nodes that have these numbers in the network.
    pub(crate) fn init_for(&self, origin: &[u32]) -> Option<Csr> {
        self.init.as_ref().map(|table| table.select(origin))
    }
}
