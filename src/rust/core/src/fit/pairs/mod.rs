//! A network as the robust and soft models see it: one observation for each unordered pair of two
//! nodes.
//!
//! The two cells of a directed pair are joined, because a link that is listed both ways is seldom
//! two independent observations, and counting it twice would make modules out of chance. Loops are
//! left out, since they cannot say which nodes belong together.

pub(crate) mod counts;
pub(crate) mod evidence;
mod knit;

use std::ops::Range;

use self::evidence::Evidence;
use crate::network::graph::{places, Graph, Join};
use crate::network::{Counting, Network, Role};
use crate::run::blocks;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::{offsets, Csr};

/// The pairs of the nodes that have links.
#[derive(Debug)]
pub(crate) struct Pairs {
    pub evidence: Evidence,
    /// The weight of each linked pair, as an effective count, at both its ends.
    pub links: Csr,
    /// For each entry of `links`: 0 unless both ends are shared, and then how many of the pair's
    /// two cells were measured.
    measured: Vec<u8>,
    /// The unmeasured cells of each pair that has some, at both its ends.
    pub unmeasured: Csr,
    pub roles: Vec<Role>,
    /// What the two cells of a pair of shared nodes count for: 2 if they are independent, down to
    /// 1 if a link always fills both.
    pub shared_cells: f64,
    /// What turns a rate of effective counts into one of the network's counts, and 1 for other
    /// evidence.
    pub unit: f64,
    /// The row sums of `links`, each with its log.
    pub degrees: Vec<(f64, f64)>,
    /// The weight of all links.
    pub total: f64,
    /// Each node's number in the network.
    pub origin: Vec<u32>,
    pub blocks: Vec<Range<usize>>,
    /// Whether each node is knit, once [`Self::find_knit`] has looked.
    knit: Vec<bool>,
}

/// A link of the node in hand.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    pub other: usize,
    pub weight: f64,
    pub cells: f64,
}

impl Pairs {
    /// The pairs with the network's own weights, over their mean `unit`.
    fn weighed(network: &Network, evidence: Evidence, monitor: &Monitor) -> Result<Self> {
        let is_summed = evidence == Evidence::Counts && network.directed;
        let join: Join = if is_summed { |a, b| a + b } else { f64::max };
        let network = network.clone().with_counting(Counting::Cells)?;
        let graph = Graph::joining(&network, join, monitor)?;

        // A node that only links to itself is left out, like one without links.
        let has_partner = |&node: &u32| graph.links.row(node as usize).any(|link| link.0 != node);
        let kept: Vec<u32> = (0..graph.nodes() as u32).filter(has_partner).collect();
        let place = places(&kept, graph.nodes());
        let blocks = blocks::balanced(&offsets(
            kept.iter()
                .map(|&node| graph.links.span(node as usize).len()),
        ));
        let shared_cells = if is_summed {
            2.0
        } else {
            shared_cells(&network, &graph)
        };
        let among_kept = |table: Csr| {
            let has_loop = |node: usize| table.index[table.span(node)].contains(&(node as u32));
            if kept.len() == table.rows() && !(0..table.rows()).any(has_loop) {
                return table;
            }
            Csr::by_block(&blocks, kept.len(), |block, out| {
                for &node in &kept[block] {
                    let others = table.row(node as usize).filter(|cell| cell.0 != node);
                    let others = others.map(|(other, x)| (place[other as usize], x));
                    out.push(others.filter(|cell| (cell.0 as usize) < kept.len()));
                }
            })
        };
        let mut pairs = Self {
            evidence,
            blocks: blocks.clone(),
            links: among_kept(graph.links),
            measured: Vec::new(),
            unmeasured: among_kept(graph.unmeasured),
            roles: kept.iter().map(|&at| graph.roles[at as usize]).collect(),
            shared_cells,
            unit: graph.unit,
            degrees: Vec::new(),
            total: 0.0,
            knit: Vec::new(),
            origin: kept.iter().map(|&at| graph.origin[at as usize]).collect(),
        };
        pairs.weigh_unmeasured();
        pairs.sum_weights();
        Ok(pairs)
    }

    /// The pairs among these nodes, with node `order[i]` in place `i`, and each node's links in the
    /// order of their other ends. Every node must keep a link.
    pub fn among(&self, order: &[u32]) -> Self {
        fn pick<T: Copy>(values: &[T], order: &[u32]) -> Vec<T> {
            order.iter().map(|&node| values[node as usize]).collect()
        }
        let (old, place) = (&self.links, places(order, self.nodes()));
        // Each link's new other end and its place in the row, as one number to sort by.
        let keys = |node: u32| {
            let others = old.index[old.span(node as usize)].iter();
            let others = others.map(|&other| place[other as usize]).zip(0..);
            let kept = others.filter(|link| link.0 != u32::MAX);
            kept.map(|(other, at): (u32, u64)| u64::from(other) << 32 | at)
        };
        let starts = offsets(order.iter().map(|&node| match order.len() == self.nodes() {
            true => old.span(node as usize).len(),
            false => keys(node).count(),
        }));
        let (blocks, length) = (blocks::balanced(&starts), starts[order.len()]);
        let (mut index, mut value, mut measured) =
            (vec![0; length], vec![0.0; length], vec![0; length]);
        let start = |node: usize| starts[node];
        let indices = blocks::split(&mut index, &blocks, start).into_iter();
        let parts = indices.zip(blocks::split(&mut value, &blocks, start));
        let parts = parts.zip(blocks::split(&mut measured, &blocks, start));
        parallel::for_each(
            blocks.iter().zip(parts),
            |(block, ((index, value), measured))| {
                let (mut row, mut to) = (Vec::new(), 0);
                for &node in &order[block.clone()] {
                    row.extend(keys(node));
                    row.sort_unstable();
                    for key in row.drain(..) {
                        let from = old.starts[node as usize] + key as u32 as usize;
                        (index[to], value[to]) = ((key >> 32) as u32, old.value[from]);
                        measured[to] = self.measured[from];
                        to += 1;
                    }
                }
            },
        );
        let mut unmeasured = Csr::new(order.len());
        for &node in order {
            let cells = self.unmeasured.row(node as usize);
            let cells = cells.map(|(other, cells)| (place[other as usize], cells));
            unmeasured.push(cells.filter(|cell| cell.0 != u32::MAX));
        }
        let mut pairs = Self {
            links: Csr {
                columns: order.len(),
                starts,
                index,
                value,
            },
            measured,
            unmeasured,
            roles: pick(&self.roles, order),
            degrees: Vec::new(),
            origin: pick(&self.origin, order),
            knit: Vec::new(),
            blocks,
            ..*self
        };
        pairs.sum_weights();
        pairs
    }

    /// The same pairs, less the links whose entries in `links` are `hidden`, at both their ends.
    pub fn without(&self, hidden: &[bool]) -> Self {
        let mut links = Csr::new(self.nodes());
        for node in 0..self.nodes() {
            let all = self.links.row(node).zip(&hidden[self.links.span(node)]);
            links.push(all.filter(|link| !link.1).map(|link| link.0));
        }
        let measured = self.measured.iter().zip(hidden).filter(|link| !link.1);
        let mut pairs = Self {
            links,
            measured: measured.map(|link| *link.0).collect(),
            unmeasured: self.unmeasured.clone(),
            roles: self.roles.clone(),
            degrees: Vec::new(),
            origin: self.origin.clone(),
            knit: Vec::new(),
            blocks: self.blocks.clone(),
            ..*self
        };
        pairs.sum_weights();
        pairs
    }

    fn sum_weights(&mut self) {
        let degree = |node: usize| self.links.row(node).map(|link| link.1).sum::<f64>();
        let with_log = |degree: f64| (degree, degree.ln());
        self.degrees = parallel::tabulate(self.nodes(), 4096, |node| with_log(degree(node)));
        self.total = self.degrees.iter().map(|degree| degree.0).sum::<f64>() / 2.0;
    }

    /// Fills `measured`, and turns the numbers of `unmeasured` cells into what they count for.
    fn weigh_unmeasured(&mut self) {
        let mut lacking = vec![0_u8; self.nodes()];
        for node in 0..self.nodes() {
            let are_shared = |other: u32| {
                self.roles[node] == Role::Shared && self.roles[other as usize] == Role::Shared
            };
            self.unmeasured
                .row(node)
                .for_each(|(other, cells)| lacking[other as usize] = cells as u8);
            let measured = |(other, _): (u32, f64)| {
                u8::from(are_shared(other)) * (2 - lacking[other as usize].min(1))
            };
            self.measured.extend(self.links.row(node).map(measured));
            for at in self.unmeasured.span(node) {
                let other = self.unmeasured.index[at];
                lacking[other as usize] = 0;
                if are_shared(other) {
                    self.unmeasured.value[at] *= self.shared_cells / 2.0;
                }
            }
        }
    }

    /// Frees the links, for a model that has made its own form of them.
    pub fn forget_links(&mut self) {
        self.links = Csr::from_triplets(self.nodes(), self.nodes(), std::iter::empty());
        self.measured = Vec::new();
    }

    pub fn nodes(&self) -> usize {
        self.roles.len()
    }

    pub fn mean_weight(&self) -> f64 {
        2.0 * self.total / self.links.entries().max(1) as f64
    }

    #[inline]
    pub fn links_of(&self, node: usize) -> impl Iterator<Item = Link> + '_ {
        let measured = &self.measured[self.links.span(node)];
        let cells = [1.0, self.shared_cells / 2.0, self.shared_cells];
        let link = move |((other, weight), &measured): ((u32, f64), &u8)| Link {
            other: other as usize,
            weight,
            cells: cells[measured as usize],
        };
        self.links.row(node).zip(measured).map(link)
    }

    /// The cells of a pair with these roles.
    #[inline]
    pub fn cells(&self, a: Role, b: Role) -> f64 {
        match a {
            _ if a != b => 1.0,
            Role::Shared => self.shared_cells,
            Role::Row | Role::Column => 0.0,
        }
    }

    /// What a node of this role can link to, given an amount for each role.
    #[inline]
    pub fn partners(&self, role: Role, [rows, columns, shared]: [f64; 3]) -> f64 {
        match role {
            Role::Row => columns + shared,
            Role::Column => rows + shared,
            Role::Shared => rows + columns + self.shared_cells * shared,
        }
    }

    /// The sum of `x_i x_j` over the cells, given each role's sum of `x` and the shared nodes' sum
    /// of its square.
    pub fn pair_sum(&self, [rows, columns, shared]: [f64; 3], squares: f64) -> f64 {
        let among_shared = self.shared_cells * (shared * shared - squares) / 2.0;
        rows * columns + shared * (rows + columns) + among_shared
    }
}

/// Twice the linked pairs of shared nodes, over their linked cells.
fn shared_cells(network: &Network, graph: &Graph) -> f64 {
    let are_shared = |roles: &[Role], a: usize, b: usize| {
        a != b && roles[a] == Role::Shared && roles[b] == Role::Shared
    };
    let cells = network
        .cells()
        .filter(|cell| are_shared(network.sides.roles(), cell.0 as usize, cell.1 as usize));
    let ends = graph
        .links
        .triplets()
        .filter(|cell| are_shared(&graph.roles, cell.0, cell.1 as usize));
    let (cells, ends) = parallel::join(|| cells.count(), || ends.count());
    match cells {
        0 => 1.0 + f64::from(u8::from(network.directed)),
        cells => ends as f64 / cells as f64,
    }
}

/// The number of pairs that could be linked among this many nodes of each role.
pub(crate) fn linkable([rows, columns, shared]: [f64; 3]) -> f64 {
    rows * columns + shared * (rows + columns + (shared - 1.0) / 2.0)
}
