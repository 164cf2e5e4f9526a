//! Parents: groups of related modules, each with a background of its own.
//!
//! One background for the whole network can explain the links between two related modules only by
//! merging them, and it merges more readily the emptier the rest of the network is. A parent adds
//! `omega d_i d_j` to the rate of each two of its nodes, where `d` are the degrees. That is a
//! degree-corrected planted partition under the modules, as in the nested model of Peixoto (2014).

use std::sync::Arc;

use super::state::State;
use crate::fit::pairs::Pairs;

/// The parent of a node that has none.
pub(crate) const ORPHAN: u32 = u32::MAX;

/// A node's parent, and its propensity `sqrt(omega) d` there.
#[derive(Debug, Clone, Copy)]
struct Place {
    parent: u32,
    theta: f64,
}

/// The default has no parent.
#[derive(Debug, Clone, Default)]
pub(crate) struct Parents {
    places: Arc<[Place]>,
    /// For each parent, its nodes, and its rates summed over the measured cells.
    sizes: Vec<f64>,
    rates: Vec<f64>,
    /// The description length of saying which modules are in which parent.
    pub length: f64,
}

impl Parents {
    /// From each node's parent, and each parent's `omega`.
    pub fn new(pairs: &Pairs, of_node: &[u32], omegas: &[f64], length: f64) -> Self {
        let place = |(&parent, degree): (&u32, &(f64, f64))| Place {
            parent,
            theta: omegas.get(parent as usize).map_or(0.0, |x| x.sqrt()) * degree.0,
        };
        let mut parents = Self {
            places: of_node.iter().zip(&pairs.degrees).map(place).collect(),
            sizes: vec![0.0; omegas.len()],
            rates: Vec::new(),
            length,
        };
        let (mut sums, mut left_out) = (vec![[0.0; 3]; omegas.len()], vec![0.0; omegas.len()]);
        for (node, &role) in pairs.roles.iter().enumerate() {
            let Some((parent, theta)) = parents.of(node) else {
                continue;
            };
            let unmeasured = pairs.unmeasured.row(node);
            let all = unmeasured.chain([(node as u32, pairs.cells(role, role))]);
            let rates = all.map(|(other, cells)| cells * parents.rate(node, other as usize));
            left_out[parent] += rates.sum::<f64>() / 2.0;
            sums[parent][role as usize] += theta;
            parents.sizes[parent] += 1.0;
        }
        let rate = |(sums, left_out): ([f64; 3], f64)| pairs.pair_sum(sums, 0.0) - left_out;
        parents.rates = sums.into_iter().zip(left_out).map(rate).collect();
        parents
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// A node's parent and its propensity there.
    #[inline]
    pub fn of(&self, node: usize) -> Option<(usize, f64)> {
        let place = self.places.get(node).filter(|x| x.parent != ORPHAN)?;
        Some((place.parent as usize, place.theta))
    }

    /// What the parents add to the rate of one cell.
    #[inline]
    pub fn rate(&self, a: usize, b: usize) -> f64 {
        match (self.places.get(a), self.places.get(b)) {
            (Some(a), Some(b)) if a.parent == b.parent => a.theta * b.theta,
            _ => 0.0,
        }
    }

    /// The same over all measured cells.
    pub fn total_rate(&self) -> f64 {
        self.rates.iter().sum()
    }

    /// What a node adds to the description length if it is in no module, which would have named its
    /// parent. Otherwise a parent could stand in for its modules at no cost.
    #[inline]
    pub fn naming(&self, node: usize) -> f64 {
        let length =
            |(parent, _): (usize, f64)| (self.places.len() as f64 / self.sizes[parent]).ln();
        self.of(node).map_or(0.0, length)
    }
}

impl State<'_> {
    /// One step of EM for each parent's `omega`, which cannot lower the objective.
    pub(super) fn learn_parents(&mut self) {
        let (pairs, parents) = (self.pairs, &self.parents);
        if parents.count() == 0 {
            return;
        }
        let mut omegas = vec![0.0; parents.count()];
        for node in 0..pairs.nodes() {
            let Some((parent, theta)) = parents.of(node) else {
                continue;
            };
            let omega = (theta / pairs.degrees[node].0).powi(2);
            for link in pairs.links_of(node).filter(|link| link.other > node) {
                let own = link.cells * parents.rate(node, link.other);
                if own > 0.0 {
                    let rate = self.rate(node, &link);
                    let count = link.weight * pairs.evidence.latent(rate) * own / rate;
                    omegas[parent] += omega * count / parents.rates[parent];
                }
            }
        }
        let of_node: Vec<u32> = parents.places.iter().map(|place| place.parent).collect();
        self.parents = Parents::new(pairs, &of_node, &omegas, parents.length);
    }
}
