//! Steps that scale many numbers together.
//!
//! The priors hold a module's members alike, so one node at a time can hardly change the module's
//! density, nor can `rho` move while every `beta_z` makes up for it. These steps go there at once.

use std::sync::OnceLock;

use super::module::Module;
use super::prior::BACKGROUND;
use super::state::{aligned, State};
use crate::fit::robust::constants::LARGEST_STEP;

/// Steps of bisection, which find a log factor to within 1e-4.
const HALVINGS: usize = 16;

impl State<'_> {
    /// Scales each module's propensities to suit its links. The counts are those of each node's
    /// last visit, so this is not sure to gain.
    pub(super) fn rescale_modules(&mut self) {
        let mut counts = vec![0.0; self.modules.len()];
        let all = self
            .modules
            .iter()
            .map(|module| self.pairs.pair_sum(module.means, 0.0));
        let mut rates: Vec<f64> = all.collect();
        for (node, entries) in self.nodes.iter().enumerate() {
            let role = self.pairs.roles[node];
            for entry in entries {
                counts[entry.module as usize] += (entry.shape - entry.prior_shape).max(0.0);
            }
            let itself = (node as u32, self.pairs.cells(role, role));
            for (other, cells) in self.pairs.unmeasured.row(node).chain([itself]) {
                for (module, own, theirs) in aligned(entries, &self.nodes[other as usize]) {
                    let product = own.zip(theirs).map_or(0.0, |(a, b)| a.mean * b.mean);
                    rates[module as usize] -= cells * product / 2.0;
                }
            }
        }
        let factor = |((module, count), rate): ((&Module, f64), f64)| {
            root(|s| {
                count - 2.0 * rate.max(0.0) * s * s + prior_slope(module.shapes, s * module.mass)
            })
        };
        let factors: Vec<f64> = self
            .modules
            .iter()
            .zip(counts)
            .zip(rates)
            .map(factor)
            .collect();
        for entry in self.nodes.iter_mut().flatten() {
            entry.mean *= factors[entry.module as usize];
            entry.mass *= factors[entry.module as usize];
        }
        for (module, factor) in self.modules.iter_mut().zip(factors) {
            module.means = module.means.map(|mean| factor * mean);
            module.mass *= factor;
        }
    }

    /// The best common factor for the `rho` of the background's classes, and for those of the rest.
    pub(super) fn rate_factors(&self) -> [f64; 2] {
        let (background, modules) = self.modules.split_at(BACKGROUND as usize + 1);
        [background, modules].map(|modules| {
            let live = modules.iter().filter(|module| module.size > 0);
            root(|s| {
                live.clone()
                    .map(|module| prior_slope(module.shapes, s * module.mass))
                    .sum()
            })
        })
    }
}

/// The slope of a module's log prior in the log of its mass.
fn prior_slope(shapes: f64, mass: f64) -> f64 {
    (shapes - mass) / (1.0 + mass)
}

/// The factor at which a falling slope is 0.
fn root(slope: impl Fn(f64) -> f64) -> f64 {
    static STEPS: OnceLock<[f64; HALVINGS]> = OnceLock::new();
    let step = |at: usize| (LARGEST_STEP / f64::from(2_u32 << at)).exp();
    let steps = STEPS.get_or_init(|| std::array::from_fn(step));
    steps.iter().fold(1.0, |factor, step| match slope(factor) {
        slope if slope > 0.0 => factor * step,
        slope if slope < 0.0 => factor / step,
        _ => factor,
    })
}
