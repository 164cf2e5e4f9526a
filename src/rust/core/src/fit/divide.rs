//! Dividing a network's links among the modules of a fit that leaves loops out.

use crate::network::Network;
use crate::run::parallel;
use crate::sparse::csr::Csr;

/// The links are divided in this many parts, whatever the threads.
const PARTS: usize = 4;

/// The weight of each node's links to others, divided among its entries in `theta` as their rates
/// are.
pub(super) fn links_by_module(network: &Network, theta: &Csr) -> Csr {
    let columns = network.sides.column_nodes();
    let of_part = |part: usize| {
        let mut links = vec![0.0; theta.entries()];
        // For each module: the column's propensity, and its links there.
        let mut own = vec![[0.0; 2]; theta.columns()];
        for (column, &to) in columns.iter().enumerate().skip(part).step_by(PARTS) {
            theta.touch(network.column(column).map(|cell| cell.0));
            theta
                .row(to as usize)
                .for_each(|(z, x)| own[z as usize] = [x, 0.0]);
            let is_counted = |&(from, _): &(u32, f64)| from != to && !network.is_mirror(from, to);
            for (from, weight) in network.column(column).filter(is_counted) {
                let (row, span) = (|| theta.row(from as usize), theta.span(from as usize));
                let rate: f64 = row().map(|(z, x)| x * own[z as usize][0]).sum();
                let inverse = rate.max(f64::MIN_POSITIVE).recip();
                for ((z, x), link) in row().zip(&mut links[span]) {
                    let share = weight * (x * own[z as usize][0] * inverse);
                    *link += share;
                    own[z as usize][1] += share;
                }
            }
            for at in theta.span(to as usize) {
                links[at] += std::mem::take(&mut own[theta.index[at] as usize])[1];
            }
        }
        links
    };
    let add = |mut sums: Vec<f64>, part: Vec<f64>| {
        sums.iter_mut().zip(part).for_each(|(sum, x)| *sum += x);
        sums
    };
    let parts = parallel::map(0..PARTS, of_part).into_iter();
    Csr {
        value: parts.reduce(add).unwrap_or_default(),
        columns: theta.columns,
        starts: theta.starts.clone(),
        index: theta.index.clone(),
    }
}
