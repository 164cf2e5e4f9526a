//! Where the triangles of each module's members lie.

use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::Csr;
use crate::sparse::tally::Tally;

/// The triangles that have a corner in one module.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Triangles {
    /// Those with one, two and three corners there.
    pub seen: [f64; 3],
    /// The pairs of links out of the module that leave from one member.
    pub forks: f64,
    /// The pairs of them that leave from the two ends of a link.
    pub across: f64,
}

/// From a symmetric table of `links` without loops, and a modules x nodes table of `members`.
pub fn module_triangles(links: &Csr, members: &Csr, monitor: &Monitor) -> Result<Vec<Triangles>> {
    let nodes = links.rows();
    require(
        links.columns() == nodes && members.columns() == nodes,
        "each node must have a row and a column",
    )?;
    let others = |node: u32| links.row(node as usize).map(|link| link.0);
    let of_module = |[leaving, near]: &mut [Tally; 2], module: usize| {
        monitor.check()?;
        // One more than each member's links out of the module.
        leaving.clear();
        members.row(module).for_each(|x| leaving.add(x.0, 1.0));
        for (node, _) in members.row(module) {
            let out = others(node).filter(|&x| leaving.get(x) == 0.0).count();
            leaving.add(node, out as f64);
        }
        let mut found = Triangles::default();
        for (node, own) in leaving.iter() {
            near.clear();
            others(node).for_each(|other| near.add(other, 1.0));
            found.forks += (own - 1.0) * (own - 2.0) / 2.0;
            for second in others(node) {
                let theirs = leaving.get(second);
                found.across += (own - 1.0) * (theirs - 1.0).max(0.0) / 2.0;
                for third in others(second).filter(|&x| x > second && near.get(x) > 0.0) {
                    let more = usize::from(theirs > 0.0) + usize::from(leaving.get(third) > 0.0);
                    found.seen[more] += 1.0 / (more + 1) as f64;
                }
            }
        }
        Ok(found)
    };
    let tallies = || [0, 1].map(|_| Tally::new(nodes));
    let modules: Vec<usize> = (0..members.rows()).collect();
    let of_each = |tallies: &mut [Tally; 2], &module: &usize| of_module(tallies, module);
    parallel::map_with(&modules, tallies, of_each)
        .into_iter()
        .collect()
}
