//! Renewing every node's posteriors at once, with its modules as they are.
//!
//! This is a step of EM, and costs a small part of a sweep. Each node takes the others to stand
//! still, so it is not sure to gain.

use super::prior::{scale, Entries, Entry};
use super::state::State;
use crate::run::blocks;
use crate::run::parallel;
use crate::sparse::tally::Tally;

/// For each module: the geometric mean of the node in hand, and its count there over that mean.
type Pulls = Vec<[f64; 2]>;

impl State<'_> {
    /// Each node's entries with new shapes, means and masses. The rest of them is out of date.
    pub(super) fn renewed(&self) -> Vec<Entries> {
        let mut nodes = vec![Entries::new(); self.nodes.len()];
        let parts = blocks::split(&mut nodes, &self.pairs.blocks, |node| node);
        parallel::for_each(self.pairs.blocks.iter().zip(parts), |(block, part)| {
            let (mut pulls, mut unmeasured) = (vec![[0.0; 2]; self.modules.len()], Tally::new(0));
            for (node, entries) in block.clone().zip(part) {
                self.tally_unmeasured(node, &mut unmeasured);
                *entries = self.renewed_node(node, &mut pulls, &unmeasured);
            }
        });
        nodes
    }

    fn renewed_node(&self, node: usize, pulls: &mut Pulls, unmeasured: &Tally) -> Entries {
        let (own, evidence) = (&self.nodes[node], self.pairs.evidence);
        for entry in own {
            pulls[entry.module as usize] = [entry.geometric, 0.0];
        }
        let mut stray = 0.0;
        for link in self.links_of(node) {
            let background = self.faces.background(link.other);
            let mut rate = own[0].geometric * background + self.parents.rate(node, link.other);
            self.faces.for_each(link.other, |module, x| {
                rate += pulls[module as usize][0] * x
            });
            let ratio = link.weight * evidence.latent_ratio(link.cells, rate);
            self.faces.for_each(link.other, |module, x| {
                pulls[module as usize][1] += ratio * x
            });
            stray += ratio * background;
        }
        pulls[0][1] = stray;
        let renew = |entry: &Entry| {
            let [geometric, pull] = std::mem::take(&mut pulls[entry.module as usize]);
            let (rest, exposure) = self.without(node, entry.module, Some(entry), unmeasured);
            let beta = scale(rest.shapes + entry.prior_shape, rest.mass + entry.mass);
            let (shape, rate) = (
                entry.prior_shape + geometric * pull,
                entry.mass / entry.mean,
            );
            let mean = shape / (rate * beta + exposure);
            Entry {
                shape,
                mean,
                mass: rate * mean,
                ..*entry
            }
        };
        own.iter().map(renew).collect()
    }
}
