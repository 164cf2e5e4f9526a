//! A network in the form that fitting needs.
//!
//! A shared node has one propensity for both sides, so the expected number of links from `i` to `j`
//! equals that from `j` to `i` wherever both cells exist. The likelihood therefore depends on the
//! links only through `W = A + A'`, taken over all nodes, and on each node's role.

use std::cmp::Ordering;
use std::ops::Range;

use crate::network::{Counting, Network, Role};
use crate::run::blocks;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::{offsets, Csr};

/// Beyond this ratio of weights, the product of two light propensities could underflow.
const MAX_WEIGHT_RATIO: f64 = 1e100;
const BUCKETS: usize = 256;
/// A table of fewer nodes stays in the cache by itself.
const CACHED_NODES: usize = 1 << 15;
const READ_AHEAD: usize = 16;

/// Makes one weight of two.
pub(crate) type Join = fn(f64, f64) -> f64;

/// The symmetric matrix `W` over the nodes that have links, with weights of mean 1.
#[derive(Debug)]
pub(crate) struct Graph {
    /// Each cell of `A` stands here twice, once at either end.
    pub links: Csr,
    /// As `links`, with a 1 for each unmeasured cell.
    pub unmeasured: Csr,
    pub roles: Vec<Role>,
    pub counting: Counting,
    /// The row sums of `links`.
    pub degrees: Vec<f64>,
    /// The weight of each node's lightest link.
    pub lightest: Vec<f64>,
    /// Each node's number in the network.
    pub origin: Vec<u32>,
    pub blocks: Vec<Range<usize>>,
    /// The network's mean weight, by which all were divided.
    pub unit: f64,
    /// The sum of `A`.
    pub total: f64,
}

impl Graph {
    pub fn new(network: &Network, monitor: &Monitor) -> Result<Self> {
        Self::joining(network, |a, b| a + b, monitor)
    }

    /// As [`Self::new`], with `join` in place of the sum where a pair has two linked cells.
    pub fn joining(network: &Network, join: Join, monitor: &Monitor) -> Result<Self> {
        let weights = network.weights;
        require(!weights.is_empty(), "the network must have a link")?;
        let range =
            |(low, high, sum): (f64, f64, f64), &w: &f64| (low.min(w), high.max(w), sum + w);
        let (low, high, sum) = weights.iter().fold((f64::MAX, 0.0, 0.0), range);
        require(
            high / low <= MAX_WEIGHT_RATIO && sum < 1e300,
            "weights must lie within a factor of 1e100 of each other and sum to less than 1e300",
        )?;
        let unit = sum / weights.len() as f64;

        let origin = linked_nodes(network);
        monitor.check()?;
        let place = places(&origin, network.nodes());
        let links = symmetric_links(network, &origin, &place, unit, join, monitor)?;
        let unmeasured = network.symmetric_unmeasured(&place, origin.len(), |_, _| 1.0);
        let roles = origin
            .iter()
            .map(|&node| network.sides.roles()[node as usize]);
        Ok(Self::assemble(
            [links, unmeasured],
            roles.collect(),
            network.counting,
            origin,
            unit,
        ))
    }

    /// The graph of a symmetric matrix without loops, whose nodes all have links.
    pub fn of_links(links: Csr, roles: Vec<Role>) -> Self {
        let nodes = links.rows();
        let none = Csr::from_triplets(nodes, nodes, std::iter::empty());
        let origin = (0..nodes as u32).collect();
        Self::assemble([links, none], roles, Counting::Cells, origin, 1.0)
    }

    fn assemble(
        [links, unmeasured]: [Csr; 2],
        roles: Vec<Role>,
        counting: Counting,
        origin: Vec<u32>,
        unit: f64,
    ) -> Self {
        let summarise = |node| {
            let weights = links.row(node).map(|(_, w)| w);
            weights.fold((0.0, f64::MAX), |(sum, low), w| (sum + w, low.min(w)))
        };
        let nodes = parallel::tabulate(links.rows(), 4096, summarise);
        let (degrees, lightest): (Vec<f64>, _) = nodes.into_iter().unzip();
        Self {
            blocks: blocks::balanced(&links.starts),
            total: degrees.iter().sum::<f64>() / 2.0,
            links,
            unmeasured,
            roles,
            counting,
            degrees,
            lightest,
            origin,
            unit,
        }
    }

    /// The same graph with node `order[i]` in place `i`.
    pub fn reordered(&self, order: &[u32]) -> Self {
        let place = places(order, self.nodes());
        let tables =
            [&self.links, &self.unmeasured].map(|table| table.select(order).renumber(&place));
        let roles = order.iter().map(|&node| self.roles[node as usize]);
        let origin = order.iter().map(|&node| self.origin[node as usize]);
        Self::assemble(
            tables,
            roles.collect(),
            self.counting,
            origin.collect(),
            self.unit,
        )
    }

    /// Each linked pair once, at its earlier node, with its weight in `A`.
    pub fn pairs_once(&self) -> Csr {
        Csr::by_block(&self.blocks, self.nodes(), |block, out| {
            for node in block {
                out.push(self.later_links(node));
            }
        })
    }

    /// A node's loop and its links to later nodes, with their weights in `A`.
    pub fn later_links(&self, node: usize) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.links
            .row(node)
            .filter_map(move |(other, weight)| match node.cmp(&(other as usize)) {
                Ordering::Less => Some((other, weight)),
                Ordering::Equal => Some((other, weight / 2.0)),
                Ordering::Greater => None,
            })
    }

    /// The nodes of a block, for a loop that reads their neighbours' rows of `table`. Those rows
    /// are touched a few nodes ahead, so that their cache misses overlap.
    pub fn reading<'a>(
        &'a self,
        block: Range<usize>,
        table: &'a Csr,
    ) -> impl Iterator<Item = usize> + 'a {
        let end = block.end;
        block.inspect(move |&node| {
            if node % READ_AHEAD == 0 && self.nodes() > CACHED_NODES {
                let ahead = self.links.starts[node]..self.links.starts[end.min(node + READ_AHEAD)];
                table.touch(self.links.index[ahead].iter().copied());
            }
        })
    }

    pub fn has_unmeasured(&self) -> bool {
        self.unmeasured.entries() > 0
    }

    pub fn nodes(&self) -> usize {
        self.roles.len()
    }

    /// The number of linked pairs, near enough for planning.
    pub fn pairs(&self) -> usize {
        self.links.entries().div_ceil(2)
    }
}

/// The inverse of `order`, with `u32::MAX` for the nodes that it leaves out.
pub(crate) fn places(order: &[u32], nodes: usize) -> Vec<u32> {
    let mut place = vec![u32::MAX; nodes];
    for (at, &node) in order.iter().enumerate() {
        place[node as usize] = at as u32;
    }
    place
}

/// The nodes that have links. Those of equal small degree stand together, so that loops over them
/// are predictable.
fn linked_nodes(network: &Network) -> Vec<u32> {
    let mut degrees = vec![0_u8; network.nodes()];
    for &row in network.rows {
        degrees[row as usize] = degrees[row as usize].saturating_add(1);
    }
    for (column, &node) in network.sides.column_nodes().iter().enumerate() {
        let links = network.column(column).len().min(8) as u8;
        degrees[node as usize] = degrees[node as usize].saturating_add(links);
    }
    let mut classes: [Vec<u32>; 9] = Default::default();
    for (node, degree) in (0..).zip(degrees) {
        classes[usize::from(degree.min(8))].push(node);
    }
    classes[1..].concat()
}

/// `W / unit` for the nodes in `origin`. The cells are first dealt to buckets of rows, each of
/// which is then sorted within the cache: writing every cell straight to its row would miss it each
/// time.
fn symmetric_links(
    network: &Network,
    origin: &[u32],
    place: &[u32],
    unit: f64,
    join: Join,
    monitor: &Monitor,
) -> Result<Csr> {
    let column_nodes = network.sides.column_nodes();
    let column_of = places(column_nodes, network.nodes());
    let width = origin.len().div_ceil(BUCKETS).max(1024).next_power_of_two();
    let shift = width.ilog2();
    let firsts = (0..origin.len()).step_by(width);
    let buckets: Vec<_> = firsts
        .map(|first| first..origin.len().min(first + width))
        .collect();

    let chunk = column_nodes.len().div_ceil(32).max(4096);
    let deal = |(part, nodes): (usize, &[u32])| {
        // In a loop of their own, these scattered reads wait for memory together.
        let rows = network.rows_of(part * chunk..part * chunk + nodes.len());
        let rows: Vec<u32> = rows.iter().map(|&row| place[row as usize]).collect();
        let mut sizes = vec![0; buckets.len()];
        rows.iter()
            .for_each(|&row| sizes[row as usize >> shift] += 1);
        // One block of memory goes back to the system when it is freed, and many small ones do not.
        let starts = offsets(sizes);
        let (mut dealt, mut next) = (vec![(0, 0, 0.0); rows.len()], starts.clone());
        let mut rows = rows.into_iter();
        for (column, &node) in (part * chunk..).zip(nodes) {
            for ((_, weight), row) in network.column(column).zip(&mut rows) {
                let at = &mut next[row as usize >> shift];
                dealt[*at] = (row, place[node as usize], weight);
                *at += 1;
            }
        }
        (dealt, starts)
    };
    let dealt = parallel::map(column_nodes.chunks(chunk).enumerate(), deal);
    monitor.check()?;

    Ok(Csr::by_block(&buckets, origin.len(), |bucket, out| {
        let at = bucket.start / width;
        let cells = || {
            dealt
                .iter()
                .flat_map(|(cells, starts)| &cells[starts[at]..starts[at + 1]])
        };
        let mut lengths = vec![0; bucket.len()];
        cells().for_each(|cell| lengths[cell.0 as usize - bucket.start] += 1);
        let starts = offsets(lengths);
        let (mut by_row, mut next) = (vec![(0, 0.0); starts[bucket.len()]], starts.clone());
        cells().for_each(|&(row, other, weight)| {
            let at = &mut next[row as usize - bucket.start];
            by_row[*at] = (other, weight);
            *at += 1;
        });
        let mut links = Vec::new();
        for (&node, span) in origin[bucket].iter().zip(starts.windows(2)) {
            links.extend_from_slice(&by_row[span[0]..span[1]]);
            if let Some(column) = Some(column_of[node as usize]).filter(|&c| c != u32::MAX) {
                let column = network.column(column as usize);
                links.extend(column.map(|(row, weight)| (place[row as usize], weight)));
            }
            join_repeats(&mut links, join);
            if network.counting == Counting::Pairs {
                for (other, weight) in &mut links {
                    let other = origin[*other as usize];
                    *weight *= if other == node {
                        1.0
                    } else {
                        network.exposure(node, other)
                    };
                }
            }
            out.push(
                links
                    .drain(..)
                    .map(|(other, weight)| (other, weight / unit)),
            );
        }
    }))
}

/// Sorts a node's links and joins the repeats, which are loops and links that go both ways.
fn join_repeats(links: &mut Vec<(u32, f64)>, join: Join) {
    links.sort_unstable_by_key(|&(other, _)| other);
    links.dedup_by(|next, kept| {
        let repeats = next.0 == kept.0;
        if repeats {
            kept.1 = join(kept.1, next.1);
        }
        repeats
    });
}
