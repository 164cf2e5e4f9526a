//! The one criterion for a screen: the log odds that some genes are a module, and not alone.
//!
//! In each component a member is `sqrt(strength) (module's part + own part) + noise`, all normal.
//! The module's part is integrated out, so a group's likelihood needs two sums over its genes. The
//! prior is the Chinese restaurant process. Its concentration starts at `genes / e`, which makes
//! each member of a module of `m` cost `log(genes / m)`.

use std::ops::Range;

use super::constants::{ROUNDS, SHARED};
use super::noise::Kind;
use super::profiles::Profiles;
use crate::fit::special::{log_normal, logistic};

/// The components that modules differ in.
#[derive(Debug, Clone)]
pub(super) struct Setting {
    pub components: Range<usize>,
    /// Modules that outnumber the partners fill all components evenly, so none looks like signal.
    /// Each is then taken to have at least this share of it.
    pub least_share: f64,
}

/// Some genes. For each component, `sums` has their precision and their weighted sum, in units of
/// the spread of modules.
#[derive(Debug, Clone)]
pub(super) struct Group {
    pub size: usize,
    sums: Vec<[f64; 2]>,
    /// The sum of each gene's `evidence` alone, at its likeliest. So no module gains by collecting
    /// genes that have no signal.
    alone: f64,
    /// See [`Model::log_odds`].
    pub log_odds: f64,
}

#[derive(Debug)]
pub(super) struct Model {
    /// Each gene as a group.
    pub genes: Vec<Group>,
    /// The log-likelihood with every gene alone, less a constant that all settings share.
    pub base: f64,
    log_concentration: f64,
    module_cost: f64,
}

impl Model {
    pub fn new(profiles: &Profiles, setting: &Setting) -> Self {
        let shared = if profiles.kind == Kind::Tight {
            1.0
        } else {
            SHARED
        };
        let gene = |gene: usize| {
            // The log odds, against a module of one, of being noise and of being in a module at 0.
            let (mut silent, mut central) = (0.0, 0.0);
            let sums = setting.components.clone().map(|at| {
                let (seen, share) = (profiles.seen[(gene, at)], profiles.shares[at]);
                let x = profiles.values[(gene, at)] / (profiles.variances[at] * seen).sqrt();
                let signal = profiles.strengths[gene] * seen * share;
                let noise = profiles.noises[gene] * (1.0 - share);
                let total = signal + noise;
                let between =
                    (shared * signal).max(setting.least_share * f64::from(at > 0) * total);
                let within = total - between;
                silent += log_normal(x, noise) - log_normal(x, total);
                central += log_normal(x, within) - log_normal(x, total);
                [between / within, x * between.sqrt() / within]
            });
            let sums: Vec<_> = sums.collect();
            let alone = evidence(sums.iter().copied()) + silent.max(central).max(0.0);
            (
                Group {
                    size: 1,
                    sums,
                    alone,
                    log_odds: 0.0,
                },
                silent,
            )
        };
        let (genes, silent): (Vec<_>, Vec<_>) = (0..profiles.values.nrows()).map(gene).unzip();
        Self {
            base: silent_gain(&silent),
            log_concentration: (genes.len() as f64).ln() - 1.0,
            module_cost: 0.0,
            genes,
        }
    }

    /// The first prior expects most genes in many small modules, and chance would supply them. This
    /// makes it expect no more than `modules` have, and says whether that is a change.
    pub fn fit_prior(&mut self, modules: &[Vec<usize>]) -> bool {
        let before = (self.log_concentration, self.module_cost);
        let genes = self.genes.len() as f64;
        let alone = genes - modules.iter().map(|list| list.len() as f64).sum::<f64>();
        // This is `genes` times the chance that two genes are both alone.
        self.log_concentration = before.0.max((alone * alone / genes).ln());
        let ratio = genes / self.log_concentration.exp();
        let expected = genes / ratio * (ratio.ln_1p() - ratio / (1.0 + ratio));
        self.module_cost = before.1.max((expected / modules.len().max(1) as f64).ln());
        (self.log_concentration, self.module_cost) != before
    }

    /// The log odds that these two groups together are a module, against every gene being alone.
    /// `sign` is -1 to take `b` out of `a`.
    pub fn log_odds(&self, a: &Group, b: &Group, sign: f64) -> f64 {
        let size = a.size as f64 + sign * b.size as f64;
        if size < 2.0 {
            return 0.0;
        }
        let sums = a.sums.iter().zip(&b.sums);
        let sums = sums.map(|(a, b)| [a[0] + sign * b[0], a[1] + sign * b[1]]);
        evidence(sums) - a.alone - sign * b.alone + self.log_prior(size)
    }

    /// What joining two groups adds to the log odds.
    pub fn gain(&self, a: &Group, b: &Group) -> f64 {
        self.log_odds(a, b, 1.0) - a.log_odds - b.log_odds
    }

    /// The same without the prior.
    pub fn likelihood_gain(&self, a: &Group, b: &Group) -> f64 {
        let prior = |size: usize| f64::from(size > 1) * self.log_prior(size as f64);
        self.gain(a, b) - prior(a.size + b.size) + prior(a.size) + prior(b.size)
    }

    /// Adds `b` to `a`, or with a `sign` of -1 takes it out.
    pub fn shift(&self, a: &mut Group, b: &Group, sign: f64) {
        a.log_odds = self.log_odds(a, b, sign);
        a.size = (a.size as f64 + sign * b.size as f64) as usize;
        a.alone += sign * b.alone;
        for (a, b) in a.sums.iter_mut().zip(&b.sums) {
            *a = [a[0] + sign * b[0], a[1] + sign * b[1]];
        }
    }

    pub fn empty(&self) -> Group {
        Group {
            size: 0,
            sums: vec![[0.0; 2]; self.genes[0].sums.len()],
            alone: 0.0,
            log_odds: 0.0,
        }
    }

    fn log_prior(&self, size: f64) -> f64 {
        libm::lgamma(size) - (size - 1.0) * self.log_concentration - self.module_cost
    }
}

/// A group's log-likelihood, less the terms that its genes have in any group.
fn evidence(sums: impl Iterator<Item = [f64; 2]>) -> f64 {
    let (mut total, mut product) = (0.0, 1.0_f64);
    for [precision, sum] in sums {
        let precision = 1.0 + precision.max(0.0);
        total += sum * sum / precision;
        product *= precision;
        // One logarithm serves many components.
        if product > 1e200 {
            total -= std::mem::replace(&mut product, 1.0).ln();
        }
    }
    (total - product.ln()) / 2.0
}

/// A gene alone is like a module of one, or is silent: noise alone. From each one's log odds of
/// being silent, this fits their share, and gives what they add to the log-likelihood.
fn silent_gain(odds: &[f64]) -> f64 {
    let mut prior = 0.0;
    for _ in 0..ROUNDS {
        let silent: f64 = odds.iter().map(|odds| logistic(odds + prior)).sum();
        prior = ((silent + 1.0) / (odds.len() as f64 - silent + 1.0)).ln();
    }
    let soft_plus = |x: f64| x.max(0.0) + (-x.abs()).exp().ln_1p();
    odds.iter()
        .map(|odds| soft_plus(odds + prior) - soft_plus(prior))
        .sum()
}
