//! The search for a high maximum: informed starts, then moves that leave local optima.

mod bound;
mod merge;
mod moves;
pub(crate) mod plain;
mod split;
mod stars;
mod starts;

use std::collections::VecDeque;

use rand::Rng;

use self::moves::Move;
use self::stars::Hubs;
use self::starts::{deal, Start};
use crate::fit::louvain::louvain;
use crate::fit::paper::model::converge::{accelerated, Run, Stop, ROUND};
use crate::network::graph::Graph;
use crate::network::Role;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;
use crate::sparse::partition::Partition;

/// Moves tried side by side on the same fit. It is fixed, so that threads cannot change the result.
pub(crate) const ABREAST: usize = 2;
/// Up to this many linked pairs, a graph is small enough for every kind of start and move.
const SMALL: usize = 1 << 17;
/// The tolerance at which candidates are compared. Their order is settled long before their last
/// digits.
const ROUGH: f64 = 5e-6;
/// The relative gain that makes a move worth repeating, and the search worth continuing. Seeds
/// differ by more than this.
const NOTABLE: f64 = 1e-4;
/// The steps of progress that the moves of one restart stand for.
pub(crate) const PROGRESS_STEPS: usize = 16;

/// A search for `k` modules in one graph.
pub(crate) struct Search<'a> {
    graph: &'a Graph,
    k: usize,
    monitor: &'a Monitor,
    /// When the final fit is done.
    stop: Stop,
    /// When a candidate is good enough to be compared.
    rough: Stop,
    /// Stars move on one thread, so a large graph moves them only if they are large too. EM can
    /// move the small ones by itself.
    stars_pay: bool,
    /// Whether it only makes a start for another model, which moves the last few links by itself.
    is_hasty: bool,
    /// The side of the matrix with fewer nodes, and their number.
    narrow_side: (Role, usize),
}

/// Finds groups for a first start, and orders the graph by them: most links then join nodes that
/// are close in memory.
pub(crate) fn arrange(
    graph: Graph,
    k: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<(Graph, Partition)> {
    let groups = louvain(&graph, k, 2, random, monitor)?;
    let order = groups.table().transpose().index;
    monitor.check()?;
    Ok((graph.reordered(&order), groups.of(&order)))
}

/// Counts in `k` modules for another model to start from: those nearest to `init`, or else the
/// first start of a search.
pub(crate) fn informed_counts(
    graph: &Graph,
    k: usize,
    init: Option<&Csr>,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Csr> {
    let stop = Stop {
        tolerance: NOTABLE,
        max_passes: ROUND,
        rival: f64::NEG_INFINITY,
    };
    let search = Search {
        is_hasty: true,
        ..Search::new(graph, k, stop, monitor)
    };
    match init {
        Some(theta) => search.resume(theta, random),
        None => search.first_start(None, random),
    }
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a Graph, k: usize, stop: Stop, monitor: &'a Monitor) -> Self {
        let length = |node| graph.links.span(node).len() as f64;
        let squares: f64 = (0..graph.nodes()).map(|node| length(node).powi(2)).sum();
        let without = |role| graph.roles.iter().filter(|&&other| other != role).count();
        let (rows, columns) = (without(Role::Column), without(Role::Row));
        Self {
            graph,
            k,
            monitor,
            stop,
            rough: Stop {
                tolerance: stop.tolerance.max(ROUGH * fineness(graph)),
                ..stop
            },
            stars_pay: graph.pairs() <= SMALL || squares > 100.0 * graph.links.entries() as f64,
            is_hasty: false,
            narrow_side: if rows <= columns {
                (Role::Row, rows)
            } else {
                (Role::Column, columns)
            },
        }
    }

    /// With nearly a module for each node of one side, those nodes are the natural hubs.
    fn usual_hubs(&self) -> Hubs {
        let (side, nodes) = self.narrow_side;
        if nodes <= 2 * self.k {
            Hubs::On(side)
        } else {
            Hubs::ByDegree
        }
    }

    fn any_hubs(&self, random: &mut Random) -> Hubs {
        if random.random() {
            Hubs::On(self.narrow_side.0)
        } else {
            self.usual_hubs()
        }
    }

    /// Counts to go on from, given an earlier fit's propensities or a partition's table.
    pub fn resume(&self, theta: &Csr, random: &mut Random) -> Result<Csr> {
        self.with_k_modules(deal(self.graph, theta), random)
    }

    /// One informed start, from `groups` if they are given.
    pub fn first_start(&self, groups: Option<&Partition>, random: &mut Random) -> Result<Csr> {
        self.start(self.first_kind(groups), random)
    }

    fn first_kind<'g>(&self, groups: Option<&'g Partition>) -> Start<'g> {
        let (side, nodes) = self.narrow_side;
        if nodes <= self.k && self.stars_pay {
            Start::Stars(Hubs::On(side))
        } else {
            Start::Groups(groups)
        }
    }

    /// The best of several kinds of start. Each gets two rounds of EM, and only the leader more.
    pub fn best_start(&self, groups: Option<&Partition>, random: &mut Random) -> Result<Run> {
        let mut kinds = vec![self.first_kind(groups), Start::FineGroups];
        if self.stars_pay {
            kinds.extend([Hubs::ByDegree, Hubs::On(self.narrow_side.0)].map(Start::Stars));
        }
        let trial = |kind, random: &mut Random| self.rounds(self.start(kind, random)?, 2);
        let runs = side_by_side(&kinds, random, trial)?;
        let leader = runs.into_iter().reduce(better).expect("there is a start");
        self.run_on(leader, self.rough)
    }

    /// Tries moves on a fit, and keeps each that ends higher. A kind of move that gains much is
    /// tried again at once; the others take turns. Reports [`PROGRESS_STEPS`] steps.
    pub fn improve(&self, mut best: Run, random: &mut Random) -> Result<Run> {
        let allowed = |kind: &Move| self.stars_pay || !kind.moves_stars();
        let mut queue: VecDeque<Move> = Move::ALL.into_iter().filter(allowed).collect();
        let patience = self.patience(&best.counts);
        let (generations, mut idle, mut reported) = (4 * patience, 0, 0);
        for generation in 1..=generations {
            if idle == patience {
                break;
            }
            let kinds: Vec<Move> = queue.drain(..ABREAST).collect();
            let rival = best.loglik();
            let runs = side_by_side(&kinds, random, |kind, random| {
                let counts = self.apply(kind, &best.counts, random)?;
                accelerated(
                    self.graph,
                    counts,
                    Stop {
                        rival,
                        ..self.rough
                    },
                    self.monitor,
                )
            })?;
            idle += 1;
            for (kind, run) in kinds.into_iter().zip(&runs) {
                if run.loglik() - rival > NOTABLE * fineness(self.graph) * rival.abs() {
                    queue.push_front(kind);
                    idle = 0;
                } else {
                    queue.push_back(kind);
                }
            }
            let winner = runs.into_iter().reduce(better).expect("there is a move");
            if winner.loglik() > rival {
                best = best.then(winner);
            }
            let done = PROGRESS_STEPS * generation / generations;
            self.monitor
                .advance(done - std::mem::replace(&mut reported, done));
        }
        self.monitor.advance(PROGRESS_STEPS - reported);
        Ok(best)
    }

    /// How many generations of moves may gain little in a row. A small graph can afford more, and
    /// one whose nodes are in many modules has more optima to try.
    fn patience(&self, counts: &Csr) -> usize {
        match self.graph.pairs() {
            _ if self.k == 1 => 0,
            pairs if pairs > SMALL => 2,
            pairs => {
                let overlap = (2 * counts.entries() / counts.rows()).clamp(4, 10);
                (30_000 / pairs).clamp(overlap, 40)
            }
        }
    }

    /// At most this many rounds of EM.
    fn rounds(&self, counts: Csr, rounds: usize) -> Result<Run> {
        let max_passes = self.stop.max_passes.min(rounds * ROUND + 1);
        accelerated(
            self.graph,
            counts,
            Stop {
                max_passes,
                ..self.rough
            },
            self.monitor,
        )
    }

    /// EM from `counts`, until the fit is good enough to compare or, with `fully`, done.
    pub fn converge(&self, counts: Csr, fully: bool) -> Result<Run> {
        let stop = if fully { self.stop } else { self.rough };
        accelerated(self.graph, counts, stop, self.monitor)
    }

    /// Converges a rough fit fully.
    pub fn finish(&self, run: Run) -> Result<Run> {
        self.run_on(run, self.stop)
    }

    fn run_on(&self, run: Run, stop: Stop) -> Result<Run> {
        Ok(run.then(accelerated(
            self.graph,
            run.counts.clone(),
            stop,
            self.monitor,
        )?))
    }
}

/// A factor on tolerances. Optima of a small graph can lie very close, and parting them is cheap.
fn fineness(graph: &Graph) -> f64 {
    (graph.pairs() as f64 / 1e4).min(1.0)
}

/// The run with the higher likelihood, the first in a tie.
fn better(first: Run, second: Run) -> Run {
    if second.loglik() > first.loglik() {
        second
    } else {
        first
    }
}

/// Runs a task for each kind in parallel, each with a random stream of its own.
fn side_by_side<K: Copy + Sync>(
    kinds: &[K],
    random: &mut Random,
    task: impl Fn(K, &mut Random) -> Result<Run> + Sync,
) -> Result<Vec<Run>> {
    let streams = Streams::from_parent(random);
    let run = |(number, &kind)| task(kind, &mut streams.get(number));
    parallel::try_map(kinds.iter().enumerate(), run)
}
