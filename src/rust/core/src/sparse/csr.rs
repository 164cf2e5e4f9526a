//! Sparse matrices, stored row by row.

use std::ops::Range;
use std::sync::Mutex;

use crate::run::blocks;
use crate::run::error::{require, Result};
use crate::run::parallel;
use crate::sparse::tally::Tally;

/// A compressed sparse row matrix with positive values.
#[derive(Debug, Clone, PartialEq)]
pub struct Csr {
    pub(crate) columns: usize,
    pub(crate) starts: Vec<usize>,
    pub(crate) index: Vec<u32>,
    pub(crate) value: Vec<f64>,
}

impl Csr {
    /// A matrix with no rows yet.
    pub(crate) fn new(columns: usize) -> Self {
        Self {
            columns,
            starts: vec![0],
            index: Vec::new(),
            value: Vec::new(),
        }
    }

    /// Checks and copies a matrix in compressed column form, as R's `dgCMatrix` has it.
    pub fn from_columns(rows: usize, starts: &[i32], index: &[i32], value: &[f64]) -> Result<Self> {
        check_columns(rows, starts, index, value)?;
        let columns = Self {
            columns: rows,
            starts: starts.iter().map(|&start| start as usize).collect(),
            index: index.iter().map(|&row| row as u32).collect(),
            value: value.to_vec(),
        };
        Ok(columns.transpose())
    }

    /// The offsets, column indices and values.
    pub fn into_parts(self) -> (Vec<usize>, Vec<u32>, Vec<f64>) {
        (self.starts, self.index, self.value)
    }

    /// Appends a row.
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = (u32, f64)>) {
        for (column, value) in row {
            self.index.push(column);
            self.value.push(value);
        }
        self.starts.push(self.index.len());
    }

    /// Builds the blocks of rows in parallel. `fill` pushes the rows that one block gives.
    pub(crate) fn by_block(
        blocks: &[Range<usize>],
        columns: usize,
        fill: impl Fn(Range<usize>, &mut Self) + Sync,
    ) -> Self {
        let fill = |block, part: &mut Self| {
            fill(block, part);
            0.0
        };
        Self::by_block_with_sum(blocks, columns, fill).0
    }

    /// As [`Self::by_block`], and also adds up what `fill` returns.
    pub(crate) fn by_block_with_sum(
        blocks: &[Range<usize>],
        columns: usize,
        fill: impl Fn(Range<usize>, &mut Self) -> f64 + Sync,
    ) -> (Self, f64) {
        let build = |block: &Range<usize>| {
            let mut part = Self::new(columns);
            part.starts.reserve(block.len());
            let sum = fill(block.clone(), &mut part);
            (part, sum)
        };
        let (parts, sums): (Vec<_>, Vec<_>) = parallel::map(blocks, build).into_iter().unzip();
        (Self::stack(parts, columns), sums.iter().sum())
    }

    /// Builds each row from the sums that `fill` leaves in a tally.
    pub(crate) fn by_tally(
        blocks: &[Range<usize>],
        columns: usize,
        fill: impl Fn(usize, &mut Tally) + Sync,
    ) -> Self {
        Self::by_block(blocks, columns, |block, out| {
            let mut tally = Tally::new(columns);
            for row in block {
                fill(row, &mut tally);
                out.push(tally.iter());
                tally.clear();
            }
        })
    }

    /// Each part is freed once it is copied, so the rows are never held twice.
    fn stack(parts: Vec<Self>, columns: usize) -> Self {
        let firsts = offsets(parts.iter().map(Self::rows));
        let blocks: Vec<_> = firsts.windows(2).map(|pair| pair[0]..pair[1]).collect();
        let mut starts = Vec::with_capacity(firsts[parts.len()] + 1);
        starts.push(0);
        for part in &parts {
            let base = starts[starts.len() - 1];
            starts.extend(part.starts[1..].iter().map(|end| base + end));
        }
        let parts: Vec<_> = parts.into_iter().map(|x| Mutex::new(Some(x))).collect();
        Self::with_starts(columns, starts, &blocks, |block, index, value| {
            let part = parts[block].lock().ok().and_then(|mut part| part.take());
            let part = part.expect("each block is filled once");
            index.copy_from_slice(&part.index);
            value.copy_from_slice(&part.value);
        })
    }

    /// Builds a matrix whose row lengths are known. `fill` gets a block's number, and its indices
    /// and values to write.
    pub(crate) fn with_starts(
        columns: usize,
        starts: Vec<usize>,
        blocks: &[Range<usize>],
        fill: impl Fn(usize, &mut [u32], &mut [f64]) + Sync,
    ) -> Self {
        let length = starts[starts.len() - 1];
        let (mut index, mut value) = (vec![0; length], vec![0.0; length]);
        let indices = blocks::split(&mut index, blocks, |row| starts[row]);
        let values = blocks::split(&mut value, blocks, |row| starts[row]);
        let pieces = indices.into_iter().zip(values).enumerate();
        parallel::for_each(pieces, |(block, (index, value))| fill(block, index, value));
        Self {
            columns,
            starts,
            index,
            value,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of stored values.
    pub fn entries(&self) -> usize {
        self.index.len()
    }

    #[inline]
    pub(crate) fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The columns and values of one row, in no particular order.
    #[inline]
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone + '_ {
        let span = self.span(row);
        let values = self.value[span.clone()].iter().copied();
        self.index[span].iter().copied().zip(values)
    }

    /// Brings the beginnings of these rows into the cache.
    pub(crate) fn touch(&self, rows: impl Iterator<Item = u32>) {
        let Some(last) = self.entries().checked_sub(1) else {
            return;
        };
        let firsts = rows.map(|row| self.starts[row as usize].min(last));
        let bits = firsts.map(|at| u64::from(self.index[at]) ^ self.value[at].to_bits());
        std::hint::black_box(bits.fold(0, |all, bits| all ^ bits));
    }

    /// Every row, column and value.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, u32, f64)> + '_ {
        (0..self.rows()).flat_map(move |i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// The column of a row's largest value, the first in a tie.
    pub(crate) fn largest(&self, row: usize) -> Option<u32> {
        let best = self.row(row).reduce(|a, b| if b.1 > a.1 { b } else { a });
        best.map(|(column, _)| column)
    }

    /// The given rows in the given order. A row beyond the last comes out empty.
    pub(crate) fn select(&self, rows: &[u32]) -> Self {
        let span = |&row: &u32| match row as usize {
            row if row < self.rows() => self.span(row),
            _ => 0..0,
        };
        let starts = offsets(rows.iter().map(|row| span(row).len()));
        let blocks = blocks::balanced(&starts);
        Self::with_starts(self.columns, starts, &blocks, |block, index, value| {
            let sources = rows[blocks[block].clone()].iter().flat_map(span);
            sources.enumerate().for_each(|(to, from)| {
                (index[to], value[to]) = (self.index[from], self.value[from]);
            });
        })
    }

    /// Moves column `j` to `new[j]`, where no two columns meet.
    pub(crate) fn renumber(mut self, new: &[u32]) -> Self {
        parallel::update(&mut self.index, 1 << 16, |_, column| {
            *column = new[*column as usize]
        });
        self
    }

    /// Moves column `j` to `new[j]` of `columns`, and adds up those that meet.
    pub(crate) fn pool(&self, new: &[u32], columns: usize) -> Self {
        Self::by_tally(&blocks::balanced(&self.starts), columns, |row, tally| {
            for (column, value) in self.row(row) {
                tally.add(new[column as usize], value);
            }
        })
    }

    pub(crate) fn column_sums(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.columns];
        for (&column, value) in self.index.iter().zip(&self.value) {
            sums[column as usize] += value;
        }
        sums
    }

    /// The transpose, whose rows are sorted.
    pub fn transpose(&self) -> Self {
        let cells = self
            .triplets()
            .map(|(row, column, value)| (column, row as u32, value));
        let rows = self.index.iter().copied();
        Self::scatter(self.columns, self.rows(), rows, cells)
    }

    /// A matrix from its cells in any order. Repeated cells stay apart.
    pub(crate) fn from_triplets(
        rows: usize,
        columns: usize,
        cells: impl Iterator<Item = (u32, u32, f64)> + Clone,
    ) -> Self {
        Self::scatter(rows, columns, cells.clone().map(|cell| cell.0), cells)
    }

    /// A counting sort of `cells`, whose rows are also given alone as `keys`.
    fn scatter(
        rows: usize,
        columns: usize,
        keys: impl Iterator<Item = u32>,
        cells: impl Iterator<Item = (u32, u32, f64)>,
    ) -> Self {
        let mut lengths = vec![0; rows];
        keys.for_each(|row| lengths[row as usize] += 1);
        let starts = offsets(lengths);
        let mut next = starts.clone();
        let (mut index, mut value) = (vec![0; starts[rows]], vec![0.0; starts[rows]]);
        cells.for_each(|(row, column, amount)| {
            let at = &mut next[row as usize];
            (index[*at], value[*at]) = (column, amount);
            *at += 1;
        });
        Self {
            columns,
            starts,
            index,
            value,
        }
    }

    /// The matrix with its repeated cells added up.
    pub(crate) fn merged(self) -> Self {
        if self.entries() == 0 {
            return self;
        }
        self.pool(&(0..self.columns as u32).collect::<Vec<_>>(), self.columns)
    }
}

/// Where each row starts, and the last ends, given their lengths.
pub(crate) fn offsets(lengths: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let ends = lengths.into_iter().scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

/// Checks the arrays of a compressed sparse column matrix with positive values.
pub(crate) fn check_columns(
    rows: usize,
    starts: &[i32],
    index: &[i32],
    value: &[f64],
) -> Result<()> {
    let well_formed = starts.first() == Some(&0)
        && starts.windows(2).all(|pair| pair[0] <= pair[1])
        && starts[starts.len() - 1] as usize == index.len()
        && index.len() == value.len()
        && index
            .iter()
            .fold(true, |fits, &row| fits & ((row as usize) < rows));
    require(well_formed, "the sparse matrix must be well formed")?;
    let positive = value
        .iter()
        .fold(true, |all, &x| all & (x > 0.0) & (x <= f64::MAX));
    require(positive, "values must be positive and finite")
}
