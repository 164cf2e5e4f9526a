//! The checked scores of a screen.

use ndarray::{Array1, Array2, Axis, Zip};

use crate::run::error::{require, Result};
use crate::run::memory::table;

/// A genes x partners table of scores, some of them unmeasured.
#[derive(Debug)]
pub struct Scores {
    /// The scores over `unit`, and 0 where there is none.
    pub(super) values: Array2<f32>,
    /// 1 where there is a score, and otherwise 0.
    pub(super) measured: Array2<f32>,
    /// The largest size of a score. Dividing by it keeps squares within single precision.
    pub(super) unit: f64,
}

impl Scores {
    /// Takes the table column by column, with NaN for an unmeasured pair.
    pub fn new(genes: usize, cells: &[f64]) -> Result<Self> {
        let is_table = genes > 0 && !cells.is_empty() && cells.len() % genes == 0;
        require(is_table, "the scores must be a table")?;
        require(
            !cells.iter().any(|score| score.is_infinite()),
            "the scores must be finite",
        )?;
        let partners = cells.len() / genes;
        let unit = cells.iter().fold(f64::MIN_POSITIVE, |a, b| a.max(b.abs()));
        let (mut values, mut measured) =
            (table(genes, partners, 0.0)?, table(genes, partners, 0.0)?);
        Zip::indexed(&mut values)
            .and(&mut measured)
            .for_each(|(i, j), value, measured| {
                let score = cells[j * genes + i];
                if !score.is_nan() {
                    (*value, *measured) = ((score / unit) as f32, 1.0);
                }
            });
        Ok(Self {
            values,
            measured,
            unit,
        })
    }

    pub(super) fn genes(&self) -> usize {
        self.values.nrows()
    }

    /// The number of scores in each row or column.
    pub(super) fn counts(&self, along: Axis) -> Array1<f32> {
        self.measured.sum_axis(along)
    }

    /// The mean of each row's or column's scores, or 0 if it has none.
    pub(super) fn means(&self, along: Axis) -> Array1<f32> {
        self.values.sum_axis(along) / self.counts(along).mapv(|count| count.max(1.0))
    }

    /// The cosine of two genes' profiles less their `means`, over the partners that both have.
    pub(super) fn correlation(&self, genes: [usize; 2], means: &Array1<f32>) -> f64 {
        let [a, b] = genes.map(|gene| {
            let cells = self.values.row(gene).into_iter();
            let mean = means[gene];
            cells
                .zip(self.measured.row(gene))
                .map(move |(x, w)| (x - mean, *w))
        });
        let (mut xy, mut xx, mut yy) = (0.0, 0.0, 0.0);
        for ((x, u), (y, v)) in a.zip(b) {
            let (x, y) = (f64::from(x * u * v), f64::from(y * u * v));
            (xy, xx, yy) = (xy + x * y, xx + x * x, yy + y * y);
        }
        xy / (xx * yy).sqrt().max(f64::MIN_POSITIVE)
    }
}
