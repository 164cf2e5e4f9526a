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
        let (mut links, mut common) = (vec![0.0; theta.entries()], Vec::new());
        // The last entry that was seen in each module.
        let mut seen = vec![usize::MAX; theta.columns()];
        for (column, &to) in columns.iter().enumerate().skip(part).step_by(PARTS) {
            theta.touch(network.column(column).map(|cell| cell.0));
            let own = theta.span(to as usize);
            own.clone().for_each(|b| seen[theta.index[b] as usize] = b);
            let is_counted = |&(from, _): &(u32, f64)| from != to && !network.is_mirror(from, to);
            for (from, weight) in network.column(column).filter(is_counted) {
                let pairs = theta
                    .span(from as usize)
                    .map(|a| (a, seen[theta.index[a] as usize]));
                let pairs = pairs.filter(|(_, b)| own.contains(b));
                common.extend(pairs.map(|(a, b)| (a, b, theta.value[a] * theta.value[b])));
                let rate: f64 = common.iter().map(|term| term.2).sum();
                for (a, b, term) in common.drain(..) {
                    links[a] += weight * term / rate;
                    links[b] += weight * term / rate;
                }
            }
        }
        links
    };
    let parts = parallel::map(0..PARTS, of_part);
    let value = (0..theta.entries()).map(|at| parts.iter().map(|part| part[at]).sum());
    Csr {
        value: value.collect(),
        ..theta.clone()
    }
}
