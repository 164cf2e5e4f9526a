//! Which modules of different runs are the same one. As in consensus NMF (Kotliar et al. 2019),
//! they are clustered by average linkage, and a cluster that enough runs have is a module.

use std::ops::RangeFrom;

use super::likeness::Profiles;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::{blocks, parallel};
use crate::sparse::csr::Csr;
use crate::sparse::order::SortByScore;
use crate::sparse::partition::Partition;

/// The times that every module chooses its cluster again. Few change after these.
const PASSES: usize = 2;
/// A chain leaves a trace of each node in most modules. Less than this much for each of a node's
/// first ten links is dropped, which keeps the tables sparse.
const TRACE: f64 = 0.05;

/// The clusters of the runs' modules.
#[derive(Debug, Clone, PartialEq)]
pub struct Vote {
    /// The cluster of each module, run after run.
    pub clusters: Vec<u32>,
    /// For each cluster, the share of the runs that have it.
    pub support: Vec<f64>,
}

/// Clusters in the making.
struct Clusters {
    /// The sum of each one's modules.
    sums: Profiles,
    sizes: Vec<f64>,
}

impl Vote {
    /// From each run's nodes x modules table of links. A module joins a cluster if its mean cosine
    /// with the modules there is at least `cut`. Call it within [`supervise`](crate::supervise).
    pub fn new(runs: &[Csr], cut: f64, monitor: &Monitor) -> Result<Self> {
        let nodes = runs.first().map_or(0, Csr::rows);
        let fits = runs.iter().all(|run| run.rows() == nodes);
        require(fits, "the runs must have the same nodes")?;
        let runs: Vec<Profiles> = parallel::map(runs, profiles);
        let (mut clusters, mut labels) = (Clusters::none(nodes), Vec::new());
        for run in &runs {
            monitor.check()?;
            let new = &mut (clusters.sizes.len() as u32..);
            labels.push(or_new(clusters.nearest(run, cut), new));
            clusters = clusters.with(&[(run, &labels[labels.len() - 1])]);
        }
        // Early runs met few clusters, so all choose again.
        for _ in 0..PASSES {
            monitor.check()?;
            clusters = clusters.joined(cut);
            let new = &mut (clusters.sizes.len() as u32..);
            let nearest = parallel::map(&runs, |run| clusters.nearest(run, cut));
            labels = nearest.into_iter().map(|own| or_new(own, new)).collect();
            let all: Vec<_> = runs.iter().zip(&labels).collect();
            clusters = Clusters::none(nodes).with(&all);
        }
        let mut support = vec![0.0; clusters.sizes.len()];
        for own in &labels {
            let mut own = own.clone();
            own.sort_unstable();
            own.dedup();
            own.iter()
                .for_each(|&at| support[at as usize] += 1.0 / runs.len() as f64);
        }
        Ok(Self {
            clusters: labels.concat(),
            support,
        })
    }
}

/// The square roots of the links, so that hubs do not decide. The degrees are what all have.
fn profiles(links: &Csr) -> Profiles {
    let degree = |node: usize| links.row(node).map(|cell| cell.1).sum::<f64>();
    let (mut table, total) = (Csr::new(links.columns()), links.value.iter().sum::<f64>());
    for node in 0..links.rows() {
        let least = TRACE * degree(node).min(10.0);
        table.push(
            links
                .row(node)
                .filter(|x| x.1 > least)
                .map(|(module, x)| (module, x.sqrt())),
        );
    }
    Profiles::new(table, |node| (degree(node) / total).sqrt())
}

/// The labels of some modules, with a `new` one for each that has no cluster.
fn or_new(clusters: Vec<Option<u32>>, new: &mut RangeFrom<u32>) -> Vec<u32> {
    let label = |cluster: Option<u32>| cluster.or_else(|| new.next());
    clusters.into_iter().filter_map(label).collect()
}

impl Clusters {
    fn none(nodes: usize) -> Self {
        Self {
            sums: Profiles::new(Csr::from_triplets(nodes, 0, std::iter::empty()), |_| 0.0),
            sizes: Vec::new(),
        }
    }

    /// For each module, the cluster whose modules are on average most like it, if any is alike.
    fn nearest(&self, run: &Profiles, cut: f64) -> Vec<Option<u32>> {
        let cosines = run.cosines(&self.sums);
        let nearest = |module: usize| {
            let means = cosines
                .row(module)
                .map(|(at, x)| (at, x / self.sizes[at as usize]));
            let best = means
                .filter(|x| x.1 >= cut)
                .reduce(|a, b| if b.1 > a.1 { b } else { a });
            best.map(|best| best.0)
        };
        (0..cosines.rows()).map(nearest).collect()
    }

    /// With the modules of some runs added to the clusters that they are labelled with.
    fn with(&self, runs: &[(&Profiles, &Vec<u32>)]) -> Self {
        let (mut sizes, mut common) = (self.sizes.clone(), self.sums.common.clone());
        for (along, &label) in runs.iter().flat_map(|run| run.0.common.iter().zip(run.1)) {
            let length = sizes.len().max(label as usize + 1);
            sizes.resize(length, 0.0);
            common.resize(length, 0.0);
            sizes[label as usize] += 1.0;
            common[label as usize] += along;
        }
        let blocks = blocks::balanced(&self.sums.table.starts);
        let table = Csr::by_tally(&blocks, sizes.len(), |node, tally| {
            self.sums
                .table
                .row(node)
                .for_each(|(at, x)| tally.add(at, x));
            for (run, labels) in runs {
                run.table
                    .row(node)
                    .for_each(|(at, x)| tally.add(labels[at as usize], x));
            }
        });
        Self {
            sums: Profiles { table, common },
            sizes,
        }
    }

    /// With the pairs of clusters joined that are alike, the most alike first. A cluster of one
    /// module is dropped, since that module would choose it again.
    fn joined(&self, cut: f64) -> Self {
        let cosines = self.sums.cosines(&self.sums);
        let mean = |(a, b, x): (usize, u32, f64)| {
            (a, b as usize, x / self.sizes[a] / self.sizes[b as usize])
        };
        let mut close: Vec<_> = cosines
            .triplets()
            .map(mean)
            .filter(|x| x.0 < x.1 && x.2 >= cut)
            .collect();
        close.sort_falling(|pair| pair.2);
        let mut labels: Vec<u32> = (0..self.sizes.len() as u32).collect();
        let mut is_free = vec![true; labels.len()];
        for (a, b, _) in close {
            if is_free[a] && is_free[b] {
                (labels[b], is_free[a], is_free[b]) = (a as u32, false, false);
            }
        }
        let labels = Partition::new(labels);
        let mut joined = Self::none(self.sums.table.rows()).with(&[(&self.sums, &labels.labels)]);
        joined.sizes.fill(0.0);
        self.sizes
            .iter()
            .zip(&labels.labels)
            .for_each(|(x, &at)| joined.sizes[at as usize] += x);
        joined
            .sizes
            .iter_mut()
            .filter(|x| **x < 2.0)
            .for_each(|x| *x = f64::INFINITY);
        joined
    }
}
