//! The leading singular vectors of a dense table, by orthogonal iteration.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis};

use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;

/// Rows of a product that one thread takes at a time. It is fixed, so threads change no result.
pub(super) const TILE: usize = 256;

/// `table` is nearly `left right'`. The columns of `left` are orthonormal.
///
/// Vectors of nearly equal singular values stay mixed. That does no harm, since they are only ever
/// weighted by a smooth function of those values.
#[derive(Debug)]
pub(super) struct Spectrum {
    pub left: Array2<f32>,
    pub right: Array2<f32>,
}

impl Spectrum {
    /// A start for a table of this many rows.
    pub fn start(rows: usize, right: Array2<f32>) -> Self {
        let left = Array2::zeros((rows, right.ncols()));
        Self { left, right }
    }

    /// One step towards the singular vectors of `table`.
    pub fn improve(&mut self, table: ArrayView2<f32>, monitor: &Monitor) -> Result<()> {
        multiply(table, self.right.view(), self.left.view_mut());
        self.left = orthonormal(&self.left);
        multiply(table.t(), self.left.view(), self.right.view_mut());
        monitor.advance(1);
        monitor.check()
    }
}

/// Sets `result` to `a b`, on all threads.
pub(super) fn multiply(a: ArrayView2<f32>, b: ArrayView2<f32>, mut result: ArrayViewMut2<f32>) {
    let tiles = a.axis_chunks_iter(Axis(0), TILE);
    let tiles = tiles.zip(result.axis_chunks_iter_mut(Axis(0), TILE));
    parallel::for_each(tiles, |(a, mut result)| {
        general_mat_mul(1.0, &a, &b, 0.0, &mut result)
    });
}

/// Gram-Schmidt on the columns. One that depends on those before it becomes 0.
fn orthonormal(columns: &Array2<f32>) -> Array2<f32> {
    let mut rows = columns.t().as_standard_layout().mapv(f64::from);
    for next in 0..rows.nrows() {
        let (done, mut rest) = rows.view_mut().split_at(Axis(0), next);
        let mut row = rest.row_mut(0);
        let before = row.dot(&row);
        for other in done.rows() {
            row.scaled_add(-row.dot(&other), &other);
        }
        let after = row.dot(&row);
        let is_new = after > 1e-12 * before;
        row *= if is_new { after.sqrt().recip() } else { 0.0 };
    }
    rows.t().as_standard_layout().mapv(|value| value as f32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::supervise;

    #[test]
    fn a_table_of_low_rank_is_given_back() {
        let table = Array2::from_shape_fn((300, 300), |(i, j)| {
            (i as f32).sin() * (j % 7) as f32 + (i % 3) as f32 * (j as f32).cos()
        });
        let mut spectrum = Spectrum::start(300, Array2::eye(300));
        supervise(2, |monitor| spectrum.improve(table.view(), monitor), |_| {}).unwrap();
        let error = spectrum.left.dot(&spectrum.right.t()) - &table;
        assert!(error.iter().all(|error| error.abs() < 1e-3));
    }
}
