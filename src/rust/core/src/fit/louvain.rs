//! Groups of nodes by modularity (Blondel et al. 2008), with the resolution lowered step by step
//! until about the wanted number of groups is left.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::Rng;

use crate::network::graph::Graph;
use crate::run::blocks;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Random;
use crate::sparse::csr::{offsets, Csr};
use crate::sparse::partition::Partition;
use crate::sparse::tally::Tally;

/// Groups grow from this many seeds for each one wanted. Starting from single nodes would take many
/// more sweeps where groups are large, and a table of all nodes that no cache holds.
const SEEDS_PER_GROUP: usize = 16;
/// A sweep decides the moves of one batch of nodes in parallel, then applies them in order.
const BATCHES: usize = 32;
/// Sweeps while groups grow from their seeds, which only have to reach every node.
const GROWING_SWEEPS: usize = 3;
/// The groups are only a start, so they need not settle.
const MAX_SWEEPS: usize = 12;
/// Sweeps end when no more than one node in this many moves.
const QUIET: usize = 25;
/// The first resolution, for each group wanted. Equal modules stay whole up to about twice this.
const RESOLUTION: f64 = 0.35;
const UNREACHED: u32 = u32::MAX;

/// A graph whose nodes may be groups of the level below.
struct Level<'a> {
    links: &'a Csr,
    volumes: &'a [f64],
    /// The resolution over the total volume.
    penalty: f64,
    monitor: &'a Monitor,
}

/// Groups in the making.
struct Groups {
    labels: Vec<u32>,
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    in_use: usize,
}

/// A node, the group that it wants, and how much more link weight it has there than at home.
type Wish = (u32, u32, f64);

/// One thread's scratch space, and the wishes that it has found.
#[derive(Clone)]
#[repr(align(128))] // Threads that write to one cache line slow each other down.
struct Worker {
    labels: Vec<u32>,
    tally: Tally,
    wishes: Vec<Wish>,
}

impl Worker {
    fn new(groups: usize) -> Self {
        Self {
            labels: Vec::new(),
            tally: Tally::new(groups),
            wishes: Vec::new(),
        }
    }
}

/// From `k` to about `surplus * k` groups that have links to others, and one more for each closed
/// part of the graph. A graph with fewer nodes has fewer.
pub(crate) fn louvain(
    graph: &Graph,
    k: usize,
    surplus: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Partition> {
    let mut base = Level {
        links: &graph.links,
        volumes: &graph.degrees,
        penalty: RESOLUTION * (surplus * k) as f64 / (2.0 * graph.total),
        monitor,
    };
    let mut partition = base.grow(SEEDS_PER_GROUP * surplus * k, k, random)?;
    monitor.check()?;
    let (mut links, mut volumes) = base.contract(&partition);
    // At the first resolution groups join as far as they will, since scraps left beside whole
    // modules would later merge with each other. A lower one only sheds groups that are too many.
    let mut enough = k;
    while base.penalty * graph.total > 0.005 {
        let is_closed = |&group: &usize| links.row(group).all(|(other, _)| other as usize == group);
        let fewest = enough + (0..links.rows()).filter(is_closed).count();
        if links.rows() <= fewest {
            break;
        }
        let level = Level {
            links: &links,
            volumes: &volumes,
            ..base
        };
        let step = level.settle((0..links.rows() as u32).collect(), fewest, random)?;
        if step.groups * 5 > links.rows() * 4 {
            base.penalty *= 0.6;
            enough = surplus * k;
        }
        partition = step.of(&partition.labels);
        (links, volumes) = level.contract(&step);
    }
    base.settle(partition.labels, k, random)
}

/// The groups of a symmetric matrix at one resolution. If they are more than `most`, the resolution
/// falls until they are not, or until no link joins two.
pub(crate) fn at_resolution(
    links: &Csr,
    resolution: f64,
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Partition> {
    let volumes = volumes(links);
    let base = Level::new(links, &volumes, resolution, monitor);
    let first = base.settle((0..links.rows() as u32).collect(), 1, random)?;
    base.join(first, most, random)
}

/// As [`at_resolution`], going on from `finer` groups.
pub(crate) fn coarsened(
    links: &Csr,
    finer: &Partition,
    resolution: f64,
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Partition> {
    Level::new(links, &volumes(links), resolution, monitor).join(finer.clone(), most, random)
}

fn volumes(links: &Csr) -> Vec<f64> {
    let sum = |node| links.row(node).map(|(_, weight)| weight).sum();
    (0..links.rows()).map(sum).collect()
}

impl<'a> Level<'a> {
    fn new(links: &'a Csr, volumes: &'a [f64], resolution: f64, monitor: &'a Monitor) -> Self {
        Self {
            links,
            volumes,
            penalty: resolution / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE),
            monitor,
        }
    }

    /// Joins groups level by level, and then lets the nodes move once more.
    fn join(
        mut self,
        mut groups: Partition,
        most: usize,
        random: &mut Random,
    ) -> Result<Partition> {
        let total: f64 = self.volumes.iter().sum();
        let (mut links, mut volumes) = self.contract(&groups);
        let mut fewest = 1;
        loop {
            let level = Level {
                links: &links,
                volumes: &volumes,
                ..self
            };
            let step = level.settle((0..links.rows() as u32).collect(), fewest, random)?;
            if step.groups < links.rows() {
                groups = step.of(&groups.labels);
                (links, volumes) = level.contract(&step);
            } else if step.groups > most && self.penalty * total > 0.005 {
                (self.penalty, fewest) = (0.6 * self.penalty, most);
            } else {
                return self.settle(groups.labels, fewest, random);
            }
        }
    }

    /// Groups grown from seeds, which are drawn by degree. Nodes that none reaches start alone.
    fn grow(&self, seeds: usize, fewest: usize, random: &mut Random) -> Result<Partition> {
        let nodes = self.links.rows();
        let mut labels = vec![UNREACHED; nodes];
        let mut groups = 0;
        if seeds < nodes / 2 {
            for label in 0..seeds as u32 {
                let end = random.random_range(0..self.links.entries() as u64);
                labels[self.links.index[end as usize] as usize] = label;
            }
            let mut grown = Groups::new(labels, self.volumes);
            self.sweeps(&mut grown, GROWING_SWEEPS, fewest, random)?;
            (labels, groups) = (grown.labels, seeds as u32);
        }
        let unreached = labels.iter_mut().filter(|label| **label == UNREACHED);
        unreached
            .zip(groups..)
            .for_each(|(label, new)| *label = new);
        self.settle(labels, fewest, random)
    }

    /// Moves nodes between groups until few want to, leaving at least `fewest` groups.
    fn settle(&self, labels: Vec<u32>, fewest: usize, random: &mut Random) -> Result<Partition> {
        let mut groups = Groups::new(labels, self.volumes);
        self.sweeps(&mut groups, MAX_SWEEPS, fewest, random)?;
        Ok(Partition::new(groups.labels))
    }

    fn sweeps(
        &self,
        groups: &mut Groups,
        most: usize,
        fewest: usize,
        random: &mut Random,
    ) -> Result<()> {
        let nodes = self.links.rows();
        // Random batches seldom hold neighbours. In a large graph they are made of runs of nodes,
        // whose links are read in memory order.
        let run = (nodes / 2048).clamp(1, 64);
        let mut runs: Vec<_> = (0..nodes)
            .step_by(run)
            .map(|first| first..nodes.min(first + run))
            .collect();
        runs.shuffle(random);
        let batch = runs.len().div_ceil(BATCHES);
        runs.chunks_mut(batch)
            .for_each(|batch| batch.sort_unstable_by_key(|run| run.start));

        let shares = (self.links.entries() / (BATCHES * 2048)).clamp(1, parallel::threads());
        let mut workers = vec![Worker::new(groups.sizes.len()); shares];
        for _ in 0..most {
            let mut moved = 0;
            for batch in runs.chunks(batch) {
                self.monitor.check()?;
                let parts = batch.chunks(batch.len().div_ceil(shares)).zip(&mut workers);
                parallel::for_each(parts, |(runs, worker)| {
                    runs.iter()
                        .for_each(|run| self.collect_wishes(groups, run.clone(), worker));
                });
                for wish in workers
                    .iter_mut()
                    .flat_map(|worker| worker.wishes.drain(..))
                {
                    moved += usize::from(self.grant(groups, wish, fewest));
                }
            }
            if moved * QUIET <= nodes {
                break;
            }
        }
        Ok(())
    }

    fn collect_wishes(&self, groups: &Groups, nodes: Range<usize>, worker: &mut Worker) {
        let Worker {
            labels,
            tally,
            wishes,
        } = worker;
        // In a loop of their own, these scattered reads wait for memory together.
        let first = self.links.starts[nodes.start];
        let others = &self.links.index[first..self.links.starts[nodes.end]];
        labels.clear();
        labels.extend(others.iter().map(|&other| groups.labels[other as usize]));
        for node in nodes {
            let labels = &labels[self.links.starts[node] - first..];
            for ((other, weight), &label) in self.links.row(node).zip(labels) {
                if label != UNREACHED && other as usize != node {
                    tally.add(label, weight);
                }
            }
            wishes.extend(self.wish(groups, node, tally));
            tally.clear();
        }
    }

    /// The best group for a node with these links to each group, unless it is there already.
    #[inline]
    fn wish(&self, groups: &Groups, node: usize, links: &Tally) -> Option<Wish> {
        let (home, volume) = (groups.labels[node], self.volumes[node]);
        let cost = self.penalty * volume;
        let (at_home, mut best) = match groups.volumes.get(home as usize) {
            Some(total) => (links.get(home), links.get(home) - cost * (total - volume)),
            None => (0.0, f64::MIN),
        };
        let mut wish = None;
        for (group, weight) in links.iter() {
            let score = weight - cost * groups.volumes[group as usize];
            if score > best {
                (best, wish) = (score, Some((node as u32, group, weight - at_home)));
            }
        }
        wish
    }

    /// Moves a node, if that still pays after the moves before it in its batch.
    fn grant(&self, groups: &mut Groups, (node, to, gain): Wish, fewest: usize) -> bool {
        let (home, to) = (groups.labels[node as usize] as usize, to as usize);
        let volume = self.volumes[node as usize];
        if groups.sizes[to] == 0 {
            return false;
        }
        if home != UNREACHED as usize {
            let cost = self.penalty * volume * (groups.volumes[to] - groups.volumes[home] + volume);
            let is_last = groups.sizes[home] == 1;
            if gain <= cost || (is_last && groups.in_use <= fewest) {
                return false;
            }
            groups.volumes[home] -= volume;
            groups.sizes[home] -= 1;
            groups.in_use -= usize::from(is_last);
        }
        groups.volumes[to] += volume;
        groups.sizes[to] += 1;
        groups.labels[node as usize] = to as u32;
        true
    }

    /// The links and volumes of the level above, whose nodes are these groups.
    fn contract(&self, partition: &Partition) -> (Csr, Vec<f64>) {
        let members = partition.table().transpose();
        let nodes = |group| members.row(group).map(|(node, _)| node as usize);
        let work = |group| nodes(group).map(|node| self.links.span(node).len()).sum();
        let blocks = blocks::balanced(&offsets((0..partition.groups).map(work)));
        let links = Csr::by_block(&blocks, partition.groups, |block, out| {
            let (mut tally, mut ends) = (Tally::new(partition.groups), Vec::new());
            for group in block {
                self.links
                    .touch(members.index[members.span(group)].iter().copied());
                nodes(group).for_each(|node| ends.extend(self.links.row(node)));
                ends.iter_mut()
                    .for_each(|end| end.0 = partition.labels[end.0 as usize]);
                ends.drain(..)
                    .for_each(|(label, weight)| tally.add(label, weight));
                out.push(tally.iter());
                tally.clear();
            }
        });
        let volumes = volumes(&links);
        (links, volumes)
    }
}

impl Groups {
    fn new(labels: Vec<u32>, node_volumes: &[f64]) -> Self {
        let reached = || {
            labels
                .iter()
                .zip(node_volumes)
                .filter(|(&label, _)| label != UNREACHED)
        };
        let count = reached()
            .map(|(&label, _)| label as usize + 1)
            .max()
            .unwrap_or(0);
        let (mut volumes, mut sizes) = (vec![0.0; count], vec![0; count]);
        for (&label, volume) in reached() {
            volumes[label as usize] += volume;
            sizes[label as usize] += 1;
        }
        Self {
            in_use: sizes.iter().filter(|&&size| size > 0).count(),
            labels,
            volumes,
            sizes,
        }
    }
}
