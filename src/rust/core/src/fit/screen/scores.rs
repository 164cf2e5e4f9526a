//! The checked scores of a screen.

use std::ops::Range;

use ndarray::{Array1, Array2, Axis, Zip};

use crate::run::error::{require, Result};
use crate::run::memory::{ensure, table};

/// The most genes x genes tables of single precision that a job holds at once.
const TABLES: f64 = 8.0;

/// A symmetric genes x genes table of scores, some of them unmeasured.
#[derive(Debug, Clone)]
pub struct Scores {
    /// The scores over `unit`, and 0 where there is none.
    pub(super) values: Array2<f32>,
    /// 1 where there is a score, and otherwise 0.
    pub(super) measured: Array2<f32>,
    /// The largest size of a score. Dividing by it keeps fourth powers within single precision.
    pub(super) unit: f64,
}

impl Scores {
    /// Takes a symmetric table with NaN for an unmeasured pair. Its diagonal is not used.
    pub fn new(genes: usize, cells: &[f64], memory: f64) -> Result<Self> {
        let is_square = genes.checked_mul(genes) == Some(cells.len());
        require(genes > 1 && is_square, "the scores must be a square table")?;
        require(
            !cells.iter().any(|score| score.is_infinite()),
            "the scores must be finite",
        )?;
        Self::check_room(genes, 0.0, memory)?;
        let unit = cells.iter().fold(f64::MIN_POSITIVE, |a, b| a.max(b.abs()));
        let (mut values, mut measured) = (table(genes, genes, 0.0)?, table(genes, genes, 0.0)?);
        Zip::indexed(&mut values)
            .and(&mut measured)
            .for_each(|(i, j), value, measured| {
                let score = cells[i * genes + j];
                if i != j && !score.is_nan() {
                    (*value, *measured) = ((score / unit) as f32, 1.0);
                }
            });
        Ok(Self {
            values,
            measured,
            unit,
        })
    }

    /// Fails unless a job on this many genes fits in memory, with `extra` bytes for each cell.
    pub fn check_room(genes: usize, extra: f64, memory: f64) -> Result<()> {
        ensure((4.0 * TABLES + extra) * (genes as f64).powi(2), memory)
    }

    pub(super) fn genes(&self) -> usize {
        self.values.nrows()
    }

    /// The number of each gene's scores.
    pub(super) fn counts(&self) -> Array1<f32> {
        self.measured.sum_axis(Axis(1))
    }

    /// The mean of each gene's scores, or 0 if it has none.
    pub(super) fn means(&self) -> Array1<f32> {
        self.values.sum_axis(Axis(1)) / self.counts().mapv(|count| count.max(1.0))
    }

    /// Takes `expected(i, j)` from every score.
    pub(super) fn subtract(&mut self, expected: impl Fn(usize, usize) -> f32) {
        Zip::indexed(&mut self.values)
            .and(&self.measured)
            .for_each(|(i, j), value, measured| *value -= measured * expected(i, j));
    }

    /// The squared singular value that noise of the scores' size would reach. For a table of `a` by
    /// `b` scores of variance 1 it is `(sqrt(a) + sqrt(b))^2`.
    pub(super) fn noise_edge(&self) -> f32 {
        let lengths = self.values.map_axis(Axis(1), |row| row.dot(&row).sqrt());
        let counts = self.counts();
        let squares = counts.dot(&lengths.mapv(|length| length * length));
        2.0 * (squares + lengths.dot(&self.measured.dot(&lengths))) / counts.sum().max(1.0)
    }

    /// The partners from the first to the last that any of these genes has a score with.
    pub(super) fn span(&self, genes: Range<usize>) -> Range<usize> {
        let rows = self.measured.slice_axis(Axis(0), genes.into());
        let counts = rows.sum_axis(Axis(0)).to_vec();
        let first = counts.iter().position(|&count| count > 0.0);
        let last = counts.iter().rposition(|&count| count > 0.0);
        first.unwrap_or(0)..last.map_or(0, |last| last + 1)
    }
}
