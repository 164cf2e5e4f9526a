//! The sampler alone, with a fixed prior: for checking it against exact sums, and for timing it.

use super::data::{start, Data};
use super::Options;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;

/// Samples of the tokens' modules.
#[derive(Debug, Clone)]
pub struct Draws {
    /// The two nodes of each token.
    pub ends: Vec<(u32, u32)>,
    /// The module of each token, one sample after another.
    pub modules: Vec<u32>,
}

impl Draws {
    /// Takes `samples`, each after `settings.max_passes` sweeps, with these `concentrations` for
    /// rows, columns and shared nodes. Call it within [`supervise`](crate::supervise).
    pub fn new(
        network: &Network,
        options: &Options,
        concentrations: &[f64],
        samples: usize,
        monitor: &Monitor,
    ) -> Result<Self> {
        options.check(network)?;
        let is_proper =
            concentrations.len() == 3 && concentrations.iter().all(|a| a.is_normal() && *a > 0.0);
        require(is_proper, "each role must have a positive concentration")?;
        let data = Data::new(network, options, monitor)?;
        let (tokens, random) = (data.tokens(&data.pairs), &mut options.settings.common());
        let start = start(&data.pairs, options.k.unwrap_or(1), None, random, monitor)?;
        let mut chain = data.chain(&tokens, &start, random)?;
        let mut modules = Vec::new();
        for _ in 0..samples {
            let concentrations = std::array::from_fn(|role| concentrations[role]);
            modules.extend(chain.draw(concentrations, options.settings.max_passes, monitor)?);
        }
        let origin = &data.pairs.origin;
        let ends = (0..tokens.nodes()).flat_map(|node| {
            tokens.all[tokens.span(node)]
                .iter()
                .map(move |token| (origin[node], origin[token.other as usize]))
        });
        Ok(Self {
            ends: ends.collect(),
            modules,
        })
    }
}
