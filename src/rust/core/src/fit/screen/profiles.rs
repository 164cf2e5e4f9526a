//! The genes' profiles in the leading components, with how much of each is signal.

use ndarray::{Array1, Array2, Axis, Zip};

use super::constants::{NEIGHBOURS, ROUNDS};
use super::noise::{Kind, Parts};
use super::scores::Scores;
use super::spectrum::{multiply, TILE};
use crate::fit::special::{log_normal, logistic};
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::nearest::Nearest;

/// Keeps a variance positive. Those of the standard table are about 1.
const TINY: f64 = 1e-9;

/// Gene `i` has the variance `strengths[i] shares[k] + noises[i] (1 - shares[k])` in component `k`,
/// in units of `variances[k]`. Component 0 is the gene's own effect.
#[derive(Debug)]
pub(super) struct Profiles {
    pub kind: Kind,
    pub partners: usize,
    /// Genes x components.
    pub values: Array2<f64>,
    /// The share of each value's variance that its gene's measured scores give, over the mean.
    pub seen: Array2<f64>,
    pub variances: Array1<f64>,
    pub shares: Array1<f64>,
    pub strengths: Array1<f64>,
    pub noises: Array1<f64>,
    /// Whether each gene has any score.
    pub is_scored: Vec<bool>,
    /// The variance that noise alone would give the first component. In a long table that is hardly
    /// more than any gene's noise, so it is at least that of a square one.
    edge: f64,
}

impl Profiles {
    pub fn of(scores: &Scores, kind: Kind, monitor: &Monitor) -> Result<Self> {
        let parts = Parts::of(scores, kind, monitor)?;
        let (genes, partners) = scores.values.dim();
        let (counts, spreads) = (scores.counts(Axis(1)), parts.spreads.mapv(f64::from));
        let edge = f64::from(parts.edge()) / genes as f64 + TINY;
        let noises = (&parts.squares + 1.0) / (&counts + 1.0);
        let noises = over_mean(noises.mapv(f64::from));

        let mut values = Array2::zeros((genes, 1 + parts.spectrum.right.ncols()));
        let components = parts.spectrum.right.mapv(f64::from);
        values
            .slice_axis_mut(Axis(1), (1..).into())
            .assign(&components);
        let silent = centre_on_silent(&mut values, &parts, &(&noises * edge));
        let units = f64::from(parts.partner_weights.sum()).sqrt() / &spreads;
        let effects = parts.gene_effects.mapv(f64::from);
        // Effects are measured from those of the silent genes, which are near 0 if any are.
        let near = (&effects * &units).mapv(|x| log_normal(x, edge).exp() + TINY);
        let level = effects.dot(&over_mean((silent + TINY) * near)) / genes as f64;
        values.column_mut(0).assign(&((effects - level) * units));

        // Where partners outnumber genes, noise lifts every component, and that part harms none.
        let noise = f64::from(parts.squares.sum()) / (genes * partners) as f64;
        let lift = noise * (partners as f64 / genes as f64 - 1.0).max(0.0);
        let variances = values.map_axis(Axis(0), |x| x.dot(&x) / genes as f64 + TINY);
        let mut signals = variances.mapv(|variance| (variance - noise - lift).max(TINY));
        signals[0] = (variances[0] - noise).max(TINY);
        let shares = &signals / (&signals + (edge - lift).max(TINY));
        let strengths = match kind {
            Kind::Tight => spreads.mapv(|spread| spread.powi(-2)),
            Kind::Loose => {
                components
                    .mapv(|x| x * x)
                    .dot(&shares.slice_axis(Axis(0), (1..).into()))
                    + TINY
            }
        };
        Ok(Self {
            kind,
            partners,
            values,
            seen: seen(scores, &parts),
            variances,
            shares,
            strengths: over_mean(strengths),
            noises,
            is_scored: counts.iter().map(|&count| count > 0.0).collect(),
            edge: edge.max(4.0 * noise),
        })
    }

    /// Each gene's closest others, by the angle between their signals.
    pub fn neighbours(&self, monitor: &Monitor) -> Result<Vec<Vec<usize>>> {
        let scale = |share: &f64, variance: &f64| (share / (1.0 - share) / variance).sqrt();
        let mut scales = Zip::from(&self.shares)
            .and(&self.variances)
            .map_collect(scale);
        scales[0] = 0.0;
        let mut directions = &self.values * &scales;
        for mut row in directions.rows_mut() {
            row /= row.dot(&row).sqrt().max(f64::MIN_POSITIVE);
        }
        let directions = directions.mapv(|x| x as f32);
        let tiles = directions.axis_chunks_iter(Axis(0), TILE).enumerate();
        let tiles = parallel::try_map(tiles, |(at, tile)| {
            monitor.check()?;
            let cosines = tile.dot(&directions.t());
            let rows = cosines.rows().into_iter().zip(at * TILE..);
            let closest = rows.map(|(row, gene)| self.closest(gene, row.iter().copied()));
            Ok(closest.collect::<Vec<_>>())
        })?;
        Ok(tiles.concat())
    }

    fn closest(&self, gene: usize, cosines: impl Iterator<Item = f32>) -> Vec<usize> {
        let mut nearest = Nearest::new(NEIGHBOURS);
        for (other, cosine) in cosines.enumerate() {
            if other != gene && self.is_scored[other] && self.is_scored[gene] {
                nearest.offer(other, cosine);
            }
        }
        nearest.into_best().iter().map(|x| x.0 as usize).collect()
    }

    /// The variance beyond the noise's edge that these modules leave in all components, in edges.
    pub fn left_over(&self, modules: &[Vec<usize>]) -> f64 {
        let mut squares = &self.variances * self.values.nrows() as f64;
        for genes in modules {
            let loadings = self.strengths.select(Axis(0), genes).mapv(f64::sqrt);
            let sums = loadings.dot(&self.values.select(Axis(0), genes));
            squares -= &(&sums * &sums / loadings.dot(&loadings));
        }
        let edge = self.edge * (self.values.nrows() - modules.len()) as f64;
        squares
            .iter()
            .skip(1)
            .map(|square| (square / edge - 1.0).max(0.0))
            .sum()
    }
}

/// A gene that lacks a component's partners is near 0 in it, unless the signal filled those cells.
fn seen(scores: &Scores, parts: &Parts) -> Array2<f64> {
    let mut measured = Array2::zeros(parts.spectrum.right.dim());
    let squares = parts.spectrum.left.mapv(|x| x * x);
    multiply(scores.measured.view(), squares.view(), measured.view_mut());
    let mut seen = Array2::ones((measured.nrows(), 1 + measured.ncols()));
    for (at, share) in parts.signal_shares().into_iter().enumerate() {
        let column = measured
            .column(at)
            .mapv(|x| f64::from(share + (1.0 - share) * x) + TINY);
        seen.column_mut(1 + at).assign(&over_mean(column));
    }
    seen
}

/// The part of the partners' effects that lies along the signal's components was taken for signal.
/// It is the mean of the genes that have none, and has the variance of the other parts. This
/// takes it out, and gives each gene's weight in it.
fn centre_on_silent(values: &mut Array2<f64>, parts: &Parts, noises: &Array1<f64>) -> Array1<f64> {
    let shares = parts.signal_shares();
    let size = shares.iter().rposition(|&share| share > 0.0);
    let mut values = values.slice_axis_mut(Axis(1), (1..size.map_or(1, |last| last + 2)).into());
    let effects = &parts.partner_effects - parts.partner_effects.mean().unwrap_or(0.0);
    let prior = (&effects * &effects).dot(&parts.partner_weights) / effects.len() as f32;
    let (prior, units) = (
        f64::from(prior),
        parts.spreads.mapv(|x| f64::from(x.recip())),
    );
    let variances = values.map_axis(Axis(0), |x| x.dot(&x) / x.len() as f64);
    let (mut centre, mut doubt) = (Array1::<f64>::zeros(values.ncols()), prior);
    let mut weights = Array1::zeros(noises.len());
    for _ in 0..ROUNDS {
        let mut sums = Array1::zeros(values.ncols());
        for (gene, row) in values.rows().into_iter().enumerate() {
            let (noise, unit) = (noises[gene], units[gene]);
            let cells = row.iter().zip(&centre).zip(&variances);
            let odds = cells.map(|((&x, centre), variance)| {
                log_normal(x - centre * unit, noise + doubt * unit * unit)
                    - log_normal(x, noise + variance)
            });
            weights[gene] = logistic(odds.sum()) * unit * unit / noise;
            sums.scaled_add(weights[gene] / unit, &row);
        }
        doubt = (prior.recip() + weights.sum()).recip();
        centre = sums * doubt;
    }
    for (mut row, unit) in values.rows_mut().into_iter().zip(units) {
        row.scaled_add(-unit, &centre);
    }
    weights
}

fn over_mean(values: Array1<f64>) -> Array1<f64> {
    let mean = values.sum() / values.len() as f64;
    values / mean
}
