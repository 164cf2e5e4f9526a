//! Each gene's most correlated others, a tile of genes at a time, so that no table of genes x genes
//! is ever formed.

use ndarray::{Array2, ArrayView2, Axis, ShapeBuilder};

use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::{memory, parallel};
use crate::sparse::csr::Csr;
use crate::sparse::nearest::Nearest;

/// The genes whose correlations are held at once on each thread.
const TILE: usize = 256;

/// Each gene's others with their correlations, highest first.
pub type Neighbours = Vec<Vec<(u32, f32)>>;

/// Genes x samples, scaled so that the product of two rows is the genes' correlation.
#[derive(Debug)]
pub struct Profiles(Table);

#[derive(Debug)]
enum Table {
    Dense(Array2<f32>),
    /// Centring would fill a sparse table. So the product of two rows of `offsets` is taken off.
    Sparse {
        genes: Csr,
        samples: Csr,
        offsets: Array2<f32>,
    },
}

fn by_columns(rows: usize, values: &[f64]) -> Result<Array2<f32>> {
    let columns = values.len() / rows.max(1);
    let is_whole = rows * columns == values.len() && values.iter().all(|x| x.is_finite());
    require(
        is_whole,
        "each gene must have a finite value in each column",
    )?;
    let mut table = memory::table(rows, columns, 0.0)?;
    if let Ok(view) = ArrayView2::from_shape((rows, columns).f(), values) {
        table.zip_mut_with(&view, |cell, &value| *cell = value as f32);
    }
    Ok(table)
}

impl Profiles {
    /// From a matrix by columns.
    pub fn dense(genes: usize, values: &[f64]) -> Result<Self> {
        by_columns(genes, values).map(|table| Self(Table::Dense(table)))
    }

    /// From a row for each gene, and a matrix by columns of their offsets.
    pub fn sparse(genes: Csr, offsets: &[f64]) -> Result<Self> {
        Ok(Self(Table::Sparse {
            offsets: by_columns(genes.rows(), offsets)?,
            samples: genes.transpose(),
            genes,
        }))
    }

    fn genes(&self) -> usize {
        match &self.0 {
            Table::Dense(table) | Table::Sparse { offsets: table, .. } => table.nrows(),
        }
    }

    /// The correlations of a tile of genes, from `first` on, with all genes.
    fn tile(&self, first: usize) -> Array2<f32> {
        let rows = (first..self.genes().min(first + TILE)).into();
        let products = |table: &Array2<f32>| table.slice_axis(Axis(0), rows).dot(&table.t());
        let (genes, samples, offsets) = match &self.0 {
            Table::Dense(table) => return products(table),
            Table::Sparse {
                genes,
                samples,
                offsets,
            } => (genes, samples, offsets),
        };
        let mut tile = -products(offsets);
        for (mut row, gene) in tile.rows_mut().into_iter().zip(first..) {
            for (sample, own) in genes.row(gene) {
                for (other, value) in samples.row(sample as usize) {
                    row[other as usize] += (own * value) as f32;
                }
            }
        }
        tile
    }

    /// For each row, the `count` most correlated of the first `targets` rows. The rest are decoys.
    /// Call it within [`supervise`](crate::supervise).
    pub fn nearest(
        &self,
        targets: usize,
        count: usize,
        memory: f64,
        monitor: &Monitor,
    ) -> Result<Neighbours> {
        let bytes = 8 * TILE * parallel::threads() + 32 * count;
        memory::ensure(bytes as f64 * self.genes() as f64, memory)?;
        monitor.plan(self.genes().div_ceil(TILE));
        let tiles = parallel::try_map((0..self.genes()).step_by(TILE), |first| {
            monitor.check()?;
            let tile = self.tile(first);
            let nearest = tile.rows().into_iter().zip(first..).map(|(row, gene)| {
                let mut nearest = Nearest::new(count);
                let others = row.iter().take(targets).enumerate();
                for (other, &correlation) in others.filter(|other| other.0 != gene) {
                    nearest.offer(other, correlation);
                }
                nearest.into_best()
            });
            monitor.advance(1);
            Ok(nearest.collect::<Vec<_>>())
        })?;
        Ok(tiles.concat())
    }
}
