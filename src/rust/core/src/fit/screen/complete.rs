//! The expected score of any pair: the two genes' own effects, plus a table of low rank.
//!
//! Unmeasured cells are filled with the last estimate, and each component of the filled table is
//! shrunk by `1 - edge / d`, where `d` is its squared singular value.

use ndarray::{Array1, Array2, Axis, Zip};
use rand::Rng;

use super::constants::COMPONENTS;
use super::scores::Scores;
use super::spectrum::{multiply, Spectrum};
use crate::run::error::{require, Result};
use crate::run::memory::table;
use crate::run::monitor::Monitor;
use crate::run::random::Streams;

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
    /// The effects of the rows, and of the columns.
    effects: [Array1<f32>; 2],
    /// What is expected beyond the effects.
    signal: Array2<f32>,
    unit: f64,
}

impl Completion {
    /// Learns from the measured scores. Those of a symmetric table get symmetric expectations.
    pub fn of(mut scores: Scores, is_symmetric: bool, monitor: &Monitor) -> Result<Self> {
        let (rows, columns) = scores.values.dim();
        require(!is_symmetric || rows == columns, "the table must be square")?;
        monitor.plan(FILLING_STEPS);
        let mut effects = [rows, columns].map(Array1::zeros);
        for _ in 0..EFFECT_STEPS {
            let steps = [1, 0].map(|along| scores.means(Axis(along)) / 2.0);
            Zip::indexed(&mut scores.values)
                .and(&scores.measured)
                .for_each(|(i, j), value, seen| *value -= seen * (steps[0][i] + steps[1][j]));
            effects = [0, 1].map(|side| &effects[side] + &steps[side]);
            monitor.check()?;
        }
        let edge = NOISE_SHARE * noise_edge(&scores);
        let (size, mut random) = (rows.min(columns).min(COMPONENTS), Streams(0).get(0));
        let start =
            Array2::from_shape_simple_fn((columns, size), || random.random_range(-1.0..1.0));
        let (mut spectrum, mut signal) = (Spectrum::start(rows, start), table(rows, columns, 0.0)?);
        for _ in 0..FILLING_STEPS {
            spectrum.improve(scores.values.view(), monitor)?;
            let shrink = |square: f32| 1.0 - (edge / square).min(1.0);
            let right = &spectrum.right * &spectrum.right.map_axis(Axis(0), |v| shrink(v.dot(&v)));
            multiply(spectrum.left.view(), right.t(), signal.view_mut());
            if is_symmetric {
                signal = (&signal + &signal.t()) / 2.0;
            }
            Zip::from(&mut scores.values)
                .and(&scores.measured)
                .and(&signal)
                .for_each(|value, seen, signal| *value = seen * *value + (1.0 - seen) * signal);
        }
        Ok(Self {
            effects,
            signal,
            unit: scores.unit,
        })
    }

    /// The expected score of each (row, column).
    pub fn expected(&self, cells: &[(u32, u32)]) -> Result<Vec<f64>> {
        let expected = |&(i, j): &(u32, u32)| {
            let (i, j) = (i as usize, j as usize);
            require(self.signal.get((i, j)).is_some(), "a pair must be a cell")?;
            let score = self.effects[0][i] + self.effects[1][j] + self.signal[(i, j)];
            Ok(self.unit * f64::from(score))
        };
        cells.iter().map(expected).collect()
    }
}

/// The squared singular value that noise of the scores' size would reach. For a table of `a` by `b`
/// scores of variance 1 it is `(sqrt(a) + sqrt(b))^2`.
fn noise_edge(scores: &Scores) -> f32 {
    let [rows, columns] = [1, 0].map(|along| {
        let squares = scores.values.map_axis(Axis(along), |line| line.dot(&line));
        (
            scores.counts(Axis(along)).dot(&squares),
            squares.mapv(f32::sqrt),
        )
    });
    let products = rows.1.dot(&scores.measured.dot(&columns.1));
    (rows.0 + columns.0 + 2.0 * products) / scores.counts(Axis(1)).sum().max(1.0)
}
