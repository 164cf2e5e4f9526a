//! Nodes in groups that do not overlap.

use crate::sparse::csr::Csr;

/// A group for each node, numbered from 0 with none empty.
#[derive(Debug, Clone)]
pub(crate) struct Partition {
    pub labels: Vec<u32>,
    pub groups: usize,
}

impl Partition {
    /// Renumbers any labels in order of first use.
    pub fn new(mut labels: Vec<u32>) -> Self {
        let mut new = vec![None; labels.iter().max().map_or(0, |&most| most as usize + 1)];
        let mut groups = 0;
        for label in &mut labels {
            *label = *new[*label as usize].get_or_insert_with(|| {
                groups += 1;
                groups as u32 - 1
            });
        }
        Self { labels, groups }
    }

    /// A nodes x groups table of ones.
    pub fn table(&self) -> Csr {
        Csr {
            columns: self.groups,
            starts: (0..=self.labels.len()).collect(),
            index: self.labels.clone(),
            value: vec![1.0; self.labels.len()],
        }
    }

    /// The partition in which node `i` has the group of node `nodes[i]` here.
    pub fn of(&self, nodes: &[u32]) -> Self {
        Self {
            labels: nodes
                .iter()
                .map(|&node| self.labels[node as usize])
                .collect(),
            groups: self.groups,
        }
    }
}
