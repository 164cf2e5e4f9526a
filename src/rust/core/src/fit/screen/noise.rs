//! Parting a screen's scores into own effects, signal of low rank, and noise.
//!
//! A score is `gene's effect + partner's effect + signal + noise`, and the noise's variance is the
//! gene's times the partner's. Each round estimates the effects and variances from what the signal
//! leaves, and then the signal from the table in units of those variances.

use ndarray::{Array1, Array2, Axis, Zip};

use super::constants::{BORROWED_SCORES, COMPONENTS, LOOSE_WEIGHT, ROUNDS};
use super::scores::Scores;
use super::spectrum::{multiply, Spectrum};
use crate::run::error::Result;
use crate::run::memory::table;
use crate::run::monitor::Monitor;
use crate::sparse::order::SortByScore;

/// The least variance that single precision tells from none, for scores of at most 1.
const TINY: f32 = f32::EPSILON * f32::EPSILON;

/// How the genes of a module differ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// By noise alone.
    Tight,
    /// Also in their strength, and by signal of their own.
    Loose,
}

/// The parts of a screen. Its standard table is the scores less their effects, over the square
/// roots of the partners' variances and over `spreads`.
#[derive(Debug)]
pub(super) struct Parts {
    pub gene_effects: Array1<f32>,
    pub partner_effects: Array1<f32>,
    /// One over each partner's variance.
    pub partner_weights: Array1<f32>,
    gene_weights: Array1<f32>,
    /// Each gene's unit: its noise for tight modules, and its noise and signal for loose ones.
    pub spreads: Array1<f32>,
    /// The components of the standard table: the partners' on the left, and the genes' right.
    pub spectrum: Spectrum,
    /// Each gene's sum of squares in the standard table, without the signal.
    pub squares: Array1<f32>,
    signal: Array2<f32>,
    /// The degrees of freedom that the signal takes from a profile.
    rank: f32,
}

impl Parts {
    pub fn of(scores: &Scores, kind: Kind, monitor: &Monitor) -> Result<Self> {
        let (genes, partners) = scores.values.dim();
        let mut standard = table(genes, partners, 0.0)?;
        let mut parts = Self {
            gene_effects: Array1::zeros(genes),
            partner_effects: Array1::zeros(partners),
            partner_weights: Array1::ones(partners),
            gene_weights: Array1::ones(genes),
            spreads: Array1::ones(genes),
            spectrum: start(scores),
            squares: Array1::zeros(genes),
            signal: table(genes, partners, 0.0)?,
            rank: 0.0,
        };
        // Otherwise the first components would be the noisiest partners, which then seem quiet.
        for _ in 0..ROUNDS / 2 {
            parts.balance(scores, kind);
            monitor.check()?;
        }
        for round in 0..ROUNDS {
            if round > 0 {
                parts.balance(scores, kind);
                parts.keep_shared_signal();
            }
            parts.standardise(scores, kind, &mut standard);
            for _ in 0..2 {
                parts.spectrum.improve(standard.t(), monitor)?;
            }
            parts.find_signal();
        }
        Ok(parts)
    }

    /// The squared singular value that the noise alone would reach: the Marchenko-Pastur edge.
    pub fn edge(&self) -> f32 {
        let total = self.squares.sum().max(TINY);
        let partners = self.partner_effects.len() as f32;
        ((total / partners).sqrt() + (self.squares.dot(&self.squares) / total).sqrt()).powi(2)
    }

    /// The share of each component that is signal. Half of all there could be are left to show the
    /// noise.
    pub fn signal_shares(&self) -> Array1<f32> {
        let (edge, most) = (
            self.edge(),
            self.signal.nrows().min(self.signal.ncols()) / 2,
        );
        let components = self.spectrum.right.columns().into_iter().enumerate();
        let share = |at: usize, square: f32| f32::from(at < most) * (1.0 - edge / square).max(0.0);
        components.map(|(at, x)| share(at, x.dot(&x))).collect()
    }

    /// One sweep over the effects and variances.
    fn balance(&mut self, scores: &Scores, kind: Kind) {
        let zeros = || Array1::<f32>::zeros(self.partner_effects.len());
        let (mut sums, mut squares, mut totals) = (zeros(), zeros(), zeros());
        let mut gene_squares = Array1::zeros(scores.genes());
        let mut residuals = zeros();
        for (gene, measured) in scores.measured.rows().into_iter().enumerate() {
            Zip::from(&mut residuals)
                .and(scores.values.row(gene))
                .and(self.signal.row(gene))
                .and(&self.partner_effects)
                .for_each(|residual, score, signal, effect| *residual = score - signal - effect);
            let weights = &measured * &self.partner_weights;
            let effect = weights.dot(&residuals) / weights.sum().max(f32::MIN_POSITIVE);
            residuals = (residuals - effect) * measured;
            let own_squares = &residuals * &residuals;
            self.gene_effects[gene] = effect;
            gene_squares[gene] = weights.dot(&own_squares);
            sums.scaled_add(self.gene_weights[gene], &residuals);
            squares.scaled_add(self.gene_weights[gene], &own_squares);
            totals.scaled_add(self.gene_weights[gene], &measured);
        }
        let steps = &sums / totals.mapv(|total| total.max(f32::MIN_POSITIVE));
        squares -= &(&steps * &sums);
        self.partner_effects += &steps;
        let level = self.partner_effects.dot(&self.partner_weights) / self.partner_weights.sum();
        self.partner_effects -= level;
        self.gene_effects += level;
        self.gene_weights = relative(variances(&gene_squares, &scores.counts(Axis(1))), -1.0);
        let power = if kind == Kind::Tight {
            1.0
        } else {
            LOOSE_WEIGHT
        };
        self.partner_weights = relative(variances(&squares, &scores.counts(Axis(0))), -power);
    }

    /// The partners' effects hold the mean of all genes' signals, which lies along the signal's
    /// components. Without it, the genes that have no signal would share minus that mean.
    fn keep_shared_signal(&mut self) {
        let roots = self.partner_weights.mapv(f32::sqrt);
        let along = (&self.partner_effects * &roots).dot(&self.spectrum.left);
        let is_signal = self.signal_shares().mapv(|share| f32::from(share > 0.0));
        self.partner_effects -= &(self.spectrum.left.dot(&(along * is_signal)) / roots);
    }

    /// An unmeasured cell gets the signal. For tight modules a score is cut back to the largest that
    /// a profile of normal ones would have, so that one outlier in common does not make two genes
    /// alike. In a screen with loose ones, the largest scores are its signal.
    fn standardise(&mut self, scores: &Scores, kind: Kind, standard: &mut Array2<f32>) {
        let (roots, counts) = (self.partner_weights.mapv(f32::sqrt), scores.counts(Axis(1)));
        let largest = 2.0 * (roots.len().max(2) as f32).ln();
        let cuts = if kind == Kind::Tight { ROUNDS / 2 } else { 0 };
        let mut totals = Array1::zeros(scores.genes());
        for (gene, mut row) in standard.rows_mut().into_iter().enumerate() {
            let (measured, signal) = (scores.measured.row(gene), &self.signal.row(gene) * &roots);
            let own = &scores.values.row(gene) - &self.partner_effects - self.gene_effects[gene];
            let mut own = own * &roots * measured;
            for _ in 0..cuts {
                let limit = (largest * own.dot(&own) / counts[gene].max(1.0)).sqrt();
                own.mapv_inplace(|score| score.max(-limit).min(limit));
            }
            let noise = &own - &(&signal * &measured);
            (totals[gene], self.squares[gene]) = (own.dot(&own), noise.dot(&noise));
            row.assign(&(noise + signal));
        }
        // The signal has taken some of the noise with it.
        let left = |lines: usize| 1.0 - self.rank / lines as f32;
        self.squares /= left(scores.genes()) * left(roots.len());
        let squares = if kind == Kind::Tight {
            &self.squares
        } else {
            &totals
        };
        // Even scores without noise are only fitted so closely.
        let floor = totals.sum() / counts.sum().max(1.0) * f32::EPSILON.sqrt();
        self.spreads = variances(squares, &counts).mapv(|variance| (variance + floor).sqrt());
        self.squares = (&self.squares + floor * &counts) / &self.spreads / &self.spreads;
        *standard /= &self.spreads.view().insert_axis(Axis(1));
    }

    fn find_signal(&mut self) {
        let shares = self.signal_shares();
        self.rank = shares.iter().map(|share| share * (2.0 - share)).sum();
        let genes = &self.spectrum.right * &shares;
        let genes = genes * self.spreads.view().insert_axis(Axis(1));
        let partners = &self.spectrum.left.t() / &self.partner_weights.mapv(f32::sqrt);
        // A level belongs to the gene's effect, and would otherwise drift between the two.
        let levels = partners.dot(&self.partner_weights) / self.partner_weights.sum();
        let partners = partners - levels.insert_axis(Axis(1));
        multiply(genes.view(), partners.view(), self.signal.view_mut());
    }
}

/// The components start as the profiles of genes from the strongest to the weakest, so that the
/// order of the genes does not matter.
fn start(scores: &Scores) -> Spectrum {
    let (genes, partners) = scores.values.dim();
    let size = COMPONENTS.min(genes.min(partners) - 1).max(1);
    let mut order: Vec<usize> = (0..genes).collect();
    let squares = scores.values.map_axis(Axis(1), |row| row.dot(&row));
    order.sort_falling(|&gene| squares[gene].into());
    let scored = squares.iter().filter(|&&square| square > 0.0).count();
    let mut right = Array2::zeros((genes, size));
    for at in 0..size {
        right[(order[at * scored / size], at)] = 1.0;
    }
    Spectrum::start(partners, right)
}

fn variances(squares: &Array1<f32>, counts: &Array1<f32>) -> Array1<f32> {
    let overall = (squares.sum() / counts.sum().max(1.0)).max(TINY);
    (squares.mapv(|square| square.max(0.0)) + BORROWED_SCORES * overall)
        / (counts + BORROWED_SCORES)
}

/// A power of each value over their mean.
fn relative(values: Array1<f32>, power: f32) -> Array1<f32> {
    let mean = values.sum() / values.len() as f32;
    values.mapv(|value| (value / mean).powf(power))
}
