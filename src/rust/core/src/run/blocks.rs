//! Cutting rows into blocks for the threads.
//!
//! The cuts depend on the data alone, and sums over blocks are taken in block order, so a result is
//! the same on any number of threads.

use std::ops::Range;

/// Less work than this is not worth handing to another thread.
const MIN_WORK: usize = 8192;
/// Each block keeps scratch space for every module, so there must not be too many.
const MAX_BLOCKS: usize = 64;
/// What visiting a row costs, in entries.
const ROW_COST: usize = 2;

/// Consecutive ranges of rows with about equal work, from the offsets of a sparse matrix.
pub(crate) fn balanced(starts: &[usize]) -> Vec<Range<usize>> {
    let rows = starts.len() - 1;
    let work = |row: usize| starts[row] + ROW_COST * row;
    // A power of two divides evenly among the usual numbers of threads.
    let count = 1 << (work(rows) / MIN_WORK).clamp(1, MAX_BLOCKS).ilog2();
    let share = work(rows).div_ceil(count);
    let mut blocks = Vec::with_capacity(count);
    let mut first = 0;
    for end in 1..=rows {
        if end == rows || work(end) >= share * (blocks.len() + 1) {
            blocks.push(first..end);
            first = end;
        }
    }
    blocks
}

/// Splits `data` into one piece for each block, where row `i` begins at `offset(i)`.
pub(crate) fn split<'a, T>(
    mut data: &'a mut [T],
    blocks: &[Range<usize>],
    offset: impl Fn(usize) -> usize,
) -> Vec<&'a mut [T]> {
    let pieces = blocks.iter().map(|block| {
        let length = offset(block.end) - offset(block.start);
        let (piece, rest) = std::mem::take(&mut data).split_at_mut(length);
        data = rest;
        piece
    });
    pieces.collect()
}
