//! Which nodes are worth a visit.
//!
//! Most nodes are so far ahead of their other choices that nothing nearby could change their minds.
//! A visit leaves a node's *lead*. That wears down as its neighbours change modules, and a little
//! with every sweep, and the node is visited again when none is left.

use crate::fit::robust::constants::WEAR;
use crate::fit::robust::model::prior::Entry;
use crate::fit::robust::model::state::State;

#[derive(Debug, Clone)]
pub(crate) struct Leads {
    /// For each node, in nats.
    left: Vec<f32>,
    /// A hash of the modules that each node was last seen in.
    seen: Vec<u32>,
}

fn hash(entries: &[Entry]) -> u32 {
    let mix = |hash: u32, entry: &Entry| (hash ^ entry.module).wrapping_mul(0x9e37_79b1);
    entries.iter().fold(1, mix)
}

impl Leads {
    /// With every node due.
    pub fn none(state: &State) -> Self {
        Self {
            left: vec![0.0; state.nodes.len()],
            seen: state.nodes.iter().map(|entries| hash(entries)).collect(),
        }
    }

    pub fn set(&mut self, node: usize, lead: f64) {
        self.left[node] = lead as f32;
    }

    /// Wears the leads down by what has changed since the last sweep.
    pub fn wear(&mut self, state: &State) {
        for (node, entries) in state.nodes.iter().enumerate() {
            self.left[node] -= WEAR as f32;
            if std::mem::replace(&mut self.seen[node], hash(entries)) != self.seen[node] {
                self.left[node] = 0.0;
                for (other, weight) in state.pairs.links.row(node) {
                    self.left[other as usize] -= (WEAR * weight) as f32;
                }
            }
        }
    }

    /// Whether a node's other choices have less than one chance in a hundred.
    pub fn is_sure(&self, node: usize) -> bool {
        self.left[node] >= 100_f32.ln()
    }

    pub fn is_due(&self, node: u32) -> bool {
        self.left[node as usize] <= 0.0
    }
}
