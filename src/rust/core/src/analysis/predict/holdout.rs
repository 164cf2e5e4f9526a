//! Cross-validation: how well a fit to most of the pairs predicts the rest.
//!
//! A fold withholds a random share of the pairs, which the fit takes as unmeasured. In a large sparse
//! network those would far outnumber the links, so fewer pairs are withheld, and the share of *links*
//! is made up by leaving some out as zeros. For Poisson links that is as fair a test: the two parts
//! of a thinned Poisson count are independent.

use std::collections::HashSet;
use std::ops::Range;

use rand::Rng;
use rayon::prelude::*;

use super::smooth::Smoother;
use super::Predictor;
use crate::fit::paper::{Options, Problem};
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::offsets;

/// The share of the links that a fold holds out.
const HELD: f64 = 0.1;
/// A fold withholds at most this many cells, or one for every four links if that is more.
const WITHHELD_CELLS: f64 = 5000.0;
/// Each fit is scored with the best of these degrees of smoothing.
const DOUBTS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// With more links than this, one fit keeps the threads busy, and folds take turns to save memory.
const SIDE_BY_SIDE: usize = 1 << 19;

/// For each fold, the log-likelihood of its held-out pairs less that under the degrees alone, per
/// held-out link. A fold depends only on its number and `options.seed`, not on `options.k`.
pub fn held_out_gains(
    network: &Network,
    options: &Options,
    folds: Range<usize>,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    require(
        network.pairs().nth(1).is_some(),
        "there must be two links to hold one out",
    )?;
    let gain = |number: usize| {
        let random = &mut Streams(!options.seed).get(number);
        let fold = Fold::draw(network, random);
        let training = fold.training(network)?;
        let options = Options {
            seed: random.random(),
            ..options.clone()
        };
        let theta = Problem::new(&training, options)?
            .fit(monitor)?
            .theta
            .transpose();
        let smoother = Smoother::new(&training, &theta);
        let score = |doubt| fold.score(&smoother.with_doubt(doubt));
        Ok(DOUBTS.map(score).into_iter().fold(f64::MIN, f64::max) - score(f64::INFINITY))
    };
    if network.weights.len() > SIDE_BY_SIDE {
        folds.map(gain).collect()
    } else {
        folds.into_par_iter().map(gain).collect()
    }
}

struct Fold {
    /// The matrix of the links that are kept.
    starts: Vec<i32>,
    rows: Vec<i32>,
    weights: Vec<f64>,
    held: Vec<(u32, u32, f64)>,
    withheld: Vec<(u32, u32)>,
    /// The share of the links in the other cells that is held out.
    thinning: f64,
}

impl Fold {
    fn draw(network: &Network, random: &mut Random) -> Self {
        let most = WITHHELD_CELLS.max(network.weights.len() as f64 / 4.0);
        let share = HELD.min(most / network.sides.cells());
        let thinning = (HELD - share) / (1.0 - share);
        loop {
            let withheld = random_cells(network, share, random);
            let mut is_held: HashSet<_> = withheld.iter().copied().collect();
            for (from, to, _) in network.pairs().filter(|_| random.random_bool(thinning)) {
                is_held.extend(network.cells_of_pair(from, to));
            }
            let (held, kept): (Vec<_>, Vec<_>) = network
                .cells()
                .partition(|&(from, to, _)| is_held.contains(&(from, to)));
            // Only a tiny network can come out with nothing on one side.
            if held.is_empty() || kept.is_empty() {
                continue;
            }
            let mut lengths = vec![0; network.nodes()];
            kept.iter().for_each(|cell| lengths[cell.1 as usize] += 1);
            let columns = network.sides.column_nodes().iter();
            let starts = offsets(columns.map(|&node| lengths[node as usize]));
            return Self {
                starts: starts.into_iter().map(|start| start as i32).collect(),
                rows: kept.iter().map(|cell| cell.0 as i32).collect(),
                weights: kept.iter().map(|cell| cell.2).collect(),
                held,
                withheld,
                thinning,
            };
        }
    }

    fn training(&self, whole: &Network) -> Result<Network<'_>> {
        let sides = whole.sides.clone();
        Network::new(
            sides,
            whole.directed,
            &self.starts,
            &self.rows,
            &self.weights,
        )?
        .with_unmeasured([&whole.unmeasured[..], &self.withheld].concat())?
        .with_counting(whole.counting)
    }

    /// The Poisson log-likelihood per held-out link, up to a constant, once the rates are scaled to
    /// expect as many links as were held out.
    fn score(&self, predictor: &Predictor) -> f64 {
        let withheld: f64 = predictor
            .rates(self.withheld.iter().copied())
            .map(|cell| cell.2)
            .sum();
        let expected = withheld + self.thinning * predictor.degrees()[0].iter().sum::<f64>();
        let rates = predictor.rates(self.held.iter().map(|&(from, to, _)| (from, to)));
        let terms = rates
            .zip(&self.held)
            .map(|(rate, cell)| cell.2 * (rate.2 / expected).ln());
        terms.sum::<f64>() / self.held.iter().map(|cell| cell.2).sum::<f64>()
    }
}

/// The cells of a random share of the measured pairs, in time proportional to their number.
fn random_cells(network: &Network, share: f64, random: &mut Random) -> Vec<(u32, u32)> {
    let unmeasured: HashSet<_> = network.unmeasured.iter().collect();
    let (rows, columns) = (network.sides.rows() as u64, network.sides.column_nodes());
    // The number of cells that are passed over before the next is geometric.
    let mut skip = || ((1.0 - random.random::<f64>()).ln() / (-share).ln_1p()) as u64;
    let (mut cells, mut at) = (Vec::new(), skip());
    while let Some(&to) = columns.get((at / rows) as usize) {
        let from = (at % rows) as u32;
        if !network.is_mirror(from, to) && !unmeasured.contains(&(from, to)) {
            cells.extend(network.cells_of_pair(from, to));
        }
        at += 1 + skip();
    }
    cells
}
