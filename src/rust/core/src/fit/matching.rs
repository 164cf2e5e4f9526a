//! The heaviest one-to-one matching of a sparse table, by shortest augmenting paths (Jonker and
//! Volgenant 1987). A path touches only the modules that compete for a partner, where igraph's
//! Hungarian method takes minutes for some thousands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;

/// A row in a column, at a cost.
#[derive(Clone, Copy)]
struct Claim {
    row: usize,
    cost: f64,
}

/// The column of each row. One at or beyond `weights.columns()` means that the row has none.
pub fn best_matching(weights: &Csr, monitor: &Monitor) -> Result<Vec<u32>> {
    let (rows, top) = (
        weights.rows(),
        weights.value.iter().fold(0.0, |top: f64, &w| top.max(w)),
    );
    // Each row has a column of its own, which stands for staying alone.
    let columns = weights.columns() + rows;
    let options = |row: usize| {
        let real = weights
            .row(row)
            .map(|(column, weight)| (column as usize, top - weight));
        real.chain([(weights.columns() + row, top)])
    };
    let (mut partners, mut prices) = (vec![usize::MAX; rows], vec![0.0; columns]);
    let mut holders: Vec<Option<Claim>> = vec![None; columns];
    // For the path from one root: each column's distance, and the claim that reached it.
    let mut reached: Vec<Option<(usize, f64, Claim)>> = vec![None; columns];
    for root in 0..rows {
        monitor.check()?;
        let (mut queue, mut passed) = (BinaryHeap::new(), Vec::new());
        let (mut row, mut distance, mut paid) = (root, 0.0, 0.0);
        let mut column = loop {
            for (column, cost) in options(row) {
                // Rounding must not bring a column nearer than one that was passed.
                let further = distance + f64::max(cost + prices[column] - paid, 0.0);
                if !reached[column].is_some_and(|(by, known, _)| by == root && known <= further) {
                    reached[column] = Some((root, further, Claim { row, cost }));
                    queue.push(Reverse((
                        further.to_bits(),
                        holders[column].is_some(),
                        column,
                    )));
                }
            }
            let is_current = |&Reverse((bits, _, column)): &Reverse<(u64, bool, usize)>| {
                reached[column].is_some_and(|(_, known, _)| known.to_bits() == bits)
            };
            let nearest = std::iter::from_fn(|| queue.pop()).find(is_current);
            let Reverse((bits, _, column)) = nearest.expect("the root's own column is free");
            distance = f64::from_bits(bits);
            let Some(holder) = holders[column] else {
                break column;
            };
            passed.push((column, distance));
            (row, paid) = (holder.row, holder.cost + prices[column]);
        };
        for (column, nearer) in passed {
            prices[column] += distance - nearer;
        }
        while let Some(&Some((_, _, claim))) = reached.get(column) {
            holders[column] = Some(claim);
            column = std::mem::replace(&mut partners[claim.row], column);
        }
    }
    Ok(partners.into_iter().map(|column| column as u32).collect())
}
