//! The expected score of any pair: the two genes' own effects, plus a table of low rank.
//!
//! Unmeasured cells are filled with the last estimate, and each component of the filled table is
//! shrunk by `1 - edge / d`, where `d` is its squared singular value.

use ndarray::{Array1, Array2, Zip};

use super::scores::Scores;
use super::spectrum::{multiply, Spectrum};
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;

/// The edge, as a share of the one that all the scores' variance would give as noise. At this
/// share, hidden scores of real screens regress on their predictions with a slope of 1.
const NOISE_SHARE: f32 = 0.5;
/// Each step halves what is left of the genes' effects, or better.
const EFFECT_STEPS: usize = 10;
/// Each step improves both the components and the filled cells.
const FILLING_STEPS: usize = 15;

/// A screen's expected scores.
#[derive(Debug)]
pub struct Completion {
    effects: Array1<f32>,
    /// Twice this table's symmetric part is what is expected beyond the effects.
    halves: Array2<f32>,
    unit: f64,
}

impl Completion {
    /// Learns from the measured scores.
    pub fn of(mut scores: Scores, monitor: &Monitor) -> Result<Self> {
        monitor.plan(FILLING_STEPS);
        let mut effects = Array1::zeros(scores.genes());
        for _ in 0..EFFECT_STEPS {
            let step = scores.means() / 2.0;
            scores.subtract(|i, j| step[i] + step[j]);
            effects += &step;
            monitor.check()?;
        }
        let edge = NOISE_SHARE * scores.noise_edge();
        let mut spectrum = Spectrum::start(scores.genes());
        let mut halves = Array2::zeros(scores.values.dim());
        for _ in 0..FILLING_STEPS {
            spectrum.improve(scores.values.view(), monitor)?;
            let right = spectrum.weighted_right(|d| 1.0 - (edge / d).min(1.0));
            multiply(0.5, spectrum.left.view(), right.t(), 0.0, halves.view_mut());
            Zip::from(&mut scores.values)
                .and(&scores.measured)
                .and(&halves)
                .and(halves.t())
                .for_each(|value, &measured, a, b| {
                    if measured == 0.0 {
                        *value = a + b;
                    }
                });
        }
        Ok(Self {
            effects,
            halves,
            unit: scores.unit,
        })
    }

    /// The expected score of each pair of genes.
    pub fn expected(&self, pairs: &[(u32, u32)]) -> Result<Vec<f64>> {
        let expected = |&(a, b): &(u32, u32)| {
            let (a, b) = (a as usize, b as usize);
            require(a.max(b) < self.effects.len(), "a pair must be of two genes")?;
            let interaction = self.halves[(a, b)] + self.halves[(b, a)];
            Ok(self.unit * f64::from(self.effects[a] + self.effects[b] + interaction))
        };
        pairs.iter().map(expected).collect()
    }
}
