//! The tree of a fit's modules.
//!
//! Merging modules `a` and `b` changes the modularity, which is the log-likelihood of a planted
//! partition up to a factor, by `observed - expected`: the links between them, less the
//! `volume(a) volume(b) / total` that their degrees alone would give. The next merge is the one
//! that costs least for each of its links, which is the one with the least `expected / observed`.
//!
//! No merge makes a ratio less than the least of those that it replaces. So two groups that are
//! each other's best can be merged at once, and the merges put in order later. That is the
//! nearest-neighbour chain of Murtagh (1983).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;
use crate::sparse::order::SortByScore;
use crate::sparse::tally::Tally;

/// When groups that have no link to any other are joined, the smallest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Islands {
    /// After all others, at an infinite ratio.
    Last,
    /// As if they had half a link between them, once no merge gains. That is for a cut with fewer
    /// groups than there are islands, which would otherwise leave all the mainland as one.
    Pooled,
}

/// One step of the tree. Its groups are numbered with the modules first, and then the steps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Merge {
    /// The two groups.
    pub groups: (u32, u32),
    /// Their expected links over their observed ones.
    pub ratio: f64,
    /// The links between them.
    pub links: f64,
}

/// A merge whose groups each go by one of their modules. The first goes on to stand for both.
#[derive(Debug, Clone, Copy)]
struct Step {
    groups: (u32, u32),
    ratio: f64,
    links: f64,
}

/// What merging takes for each module and each entry of the links.
const BYTES: f64 = 100.0;

/// All merges, from a symmetric table of the links between modules, each module's volume (the sum
/// of its nodes' degrees) and the whole network's.
pub fn merges(
    links: &Csr,
    volumes: &[f64],
    total: f64,
    islands: Islands,
    monitor: &Monitor,
) -> Result<Vec<Merge>> {
    let k = volumes.len();
    let fits = links.rows() == k && links.columns == k;
    let are_sizes = volumes.iter().all(|volume| *volume >= 0.0) && total > 0.0;
    require(fits && are_sizes, "each module needs a volume and links")?;
    memory::ensure(BYTES * (links.entries() + k) as f64, f64::INFINITY)?;
    let mut steps = Groups::new(links, volumes, total).merge_linked(monitor)?;
    // Steps are taken from the end, each before those that build on it.
    steps.sort_rising(|step| step.ratio);
    steps.reverse();

    // A group is an island once no step is left for it. Bits keep the order of volumes.
    let mut waiting = vec![0_usize; k];
    for group in steps.iter().flat_map(|step| [step.groups.0, step.groups.1]) {
        waiting[group as usize] += 1;
    }
    let island = |group: u32, volumes: &[f64]| Reverse((volumes[group as usize].to_bits(), group));
    let alone = (0..k as u32).filter(|&group| waiting[group as usize] == 0);
    let mut smallest: BinaryHeap<_> = alone.map(|group| island(group, volumes)).collect();
    let (mut numbers, mut volumes) = ((0..k as u32).collect::<Vec<_>>(), volumes.to_vec());
    let mut tree = Vec::new();
    while tree.len() + 1 < k {
        let two = [smallest.pop(), smallest.pop()];
        let pooled = two[0]
            .zip(two[1])
            .map(|(Reverse((_, a)), Reverse((_, b)))| {
                let expected = volumes[a as usize] * volumes[b as usize] / total;
                Step {
                    groups: (a, b),
                    ratio: match islands {
                        Islands::Last => f64::INFINITY,
                        Islands::Pooled => (2.0 * expected).max(1.0),
                    },
                    links: 0.0,
                }
            });
        let is_first = |step: &Step| steps.last().map_or(true, |next| step.ratio < next.ratio);
        let step = pooled.filter(is_first).unwrap_or_else(|| {
            smallest.extend(two.into_iter().flatten());
            steps.pop().expect("a group that is no island has a step")
        });
        let (a, b) = (step.groups.0 as usize, step.groups.1 as usize);
        tree.push(Merge {
            groups: (numbers[a], numbers[b]),
            ratio: step.ratio,
            links: step.links,
        });
        (numbers[a], volumes[a]) = ((k + tree.len() - 1) as u32, volumes[a] + volumes[b]);
        waiting[a] = waiting[a].saturating_sub(1);
        if waiting[a] == 0 {
            smallest.push(island(a as u32, &volumes));
        }
    }
    Ok(tree)
}

/// A group's links, to modules that may have merged since. They are summed only once that halves
/// them, since the table can be a large part of the memory.
#[derive(Default)]
struct Links {
    /// Those of the table.
    rows: Vec<u32>,
    sums: Vec<(u32, f64)>,
}

/// Groups in the making. Each goes by its first module, whose entries here are the group's.
struct Groups<'a> {
    table: &'a Csr,
    total: f64,
    leaders: Vec<u32>,
    volumes: Vec<f64>,
    /// The ratio of each one's last merge.
    ratios: Vec<f64>,
    links: Vec<Links>,
    tally: Tally,
}

impl<'a> Groups<'a> {
    fn new(table: &'a Csr, volumes: &[f64], total: f64) -> Self {
        let k = volumes.len();
        let own_row = |module| Links {
            rows: vec![module],
            sums: Vec::new(),
        };
        Self {
            table,
            total,
            leaders: (0..k as u32).collect(),
            volumes: volumes.to_vec(),
            ratios: vec![0.0; k],
            links: (0..k as u32).map(own_row).collect(),
            tally: Tally::new(k),
        }
    }

    /// Merges groups until no two are linked. Each group of the chain is the best for the last.
    fn merge_linked(mut self, monitor: &Monitor) -> Result<Vec<Step>> {
        let (mut steps, mut chain) = (Vec::new(), Vec::<Step>::new());
        let mut is_chained = vec![false; self.volumes.len()];
        for first in 0..self.volumes.len() as u32 {
            while self.leaders[first as usize] == first {
                monitor.check()?;
                let end = chain.last().map_or(first, |step| step.groups.1);
                is_chained[end as usize] = true;
                let is_better = |step: &Step| chain.last().map_or(true, |x| step.ratio < x.ratio);
                if let Some(step) = self.best_step(end, &is_chained).filter(is_better) {
                    chain.push(step);
                    continue;
                }
                let Some(step) = chain.pop() else { break };
                is_chained[step.groups.0 as usize] = false;
                is_chained[step.groups.1 as usize] = false;
                steps.push(self.merge(step));
                chain.pop();
            }
        }
        Ok(steps)
    }

    /// Leaves in the tally the links of these groups to each other one.
    fn tally(&mut self, groups: &[u32]) {
        let (leaders, tally) = (&mut self.leaders, &mut self.tally);
        tally.clear();
        let mut add = |(mut module, links): (u32, f64)| {
            while leaders[module as usize] != module {
                leaders[module as usize] = leaders[leaders[module as usize] as usize];
                module = leaders[module as usize];
            }
            if links > 0.0 && !groups.contains(&module) {
                tally.add(module, links);
            }
        };
        for &group in groups {
            let Links { rows, sums } = &self.links[group as usize];
            let rows = rows.iter().flat_map(|&row| self.table.row(row as usize));
            rows.chain(sums.iter().copied()).for_each(&mut add);
        }
    }

    fn best_step(&mut self, group: u32, is_barred: &[bool]) -> Option<Step> {
        self.tally(&[group]);
        let share = self.volumes[group as usize] / self.total;
        let open = self.tally.iter().filter(|x| !is_barred[x.0 as usize]);
        let steps = open.map(|(other, links)| Step {
            groups: (group, other),
            ratio: share * self.volumes[other as usize] / links,
            links,
        });
        steps.reduce(|a, b| if b.ratio < a.ratio { b } else { a })
    }

    fn merge(&mut self, step: Step) -> Step {
        let (a, b) = step.groups;
        let groups = (a.min(b), a.max(b));
        self.tally(&[a, b]);
        let (kept, ended) = (groups.0 as usize, groups.1 as usize);
        let Links { rows, sums } = std::mem::take(&mut self.links[ended]);
        let links = &mut self.links[kept];
        links.rows.extend(rows);
        links.sums.extend(sums);
        let lengths = links
            .rows
            .iter()
            .map(|&row| self.table.span(row as usize).len());
        if 2 * self.tally.iter().count() <= lengths.sum::<usize>() + links.sums.len() {
            (links.rows, links.sums) = (Vec::new(), self.tally.iter().collect());
        }
        self.leaders[ended] = groups.0;
        self.volumes[kept] += self.volumes[ended];
        // Rounding must not put a step before those that it builds on.
        let ratio = step.ratio.max(self.ratios[kept]).max(self.ratios[ended]);
        self.ratios[kept] = ratio;
        Step {
            groups,
            ratio,
            ..step
        }
    }
}
