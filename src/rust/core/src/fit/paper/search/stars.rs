//! Moving a hub's links between modules all at once.
//!
//! EM cannot take a regulator to another module, because its targets hold it where it is and it
//! holds them. So each link is given to one module and to one of its ends, its *hub*. A hub's links
//! in one module are a *star*, and stars move whole, wherever they raise the likelihood most.

use rand::seq::SliceRandom;
use rand::Rng;

use super::bound::{shifted, size_term, x_log_x};
use super::{Search, SMALL};
use crate::fit::paper::model::m_step::propensities;
use crate::network::graph::Graph;
use crate::network::Role;
use crate::run::error::Result;
use crate::run::random::Random;
use crate::sparse::csr::{offsets, Csr};
use crate::sparse::focus::Focus;
use crate::sparse::tally::Tally;

/// Sweeps at zero temperature, unless one moves nothing. EM follows, so the last few moves need not
/// be waited for.
const GREEDY_SWEEPS: usize = 4;
/// Where the average node has this many links for each module, EM does the rest after half of them.
const PLENTY: usize = 10;
/// A node in more modules than this draws no star to a module by itself. Each of its stars would
/// otherwise score all the others.
const UBIQUITOUS: usize = 256;
/// A large sparse graph shuffles runs of this many stars, whose nodes are close in memory.
const RUN: usize = 256;

/// Which end of a link is its hub.
#[derive(Debug, Clone, Copy)]
pub(super) enum Hubs {
    /// The end with more links.
    ByDegree,
    /// The end on this side of the matrix, or else the one with more links.
    On(Role),
}

impl Hubs {
    fn owns(self, graph: &Graph, node: usize, other: usize) -> bool {
        let side = |node: usize| match (self, graph.roles[node]) {
            (Self::ByDegree, _) | (_, Role::Shared) => 1,
            (Self::On(side), role) => 2 * u8::from(side == role),
        };
        (side(node), graph.degrees[node], node) >= (side(other), graph.degrees[other], other)
    }
}

/// How much chance there is in the moves: it falls from `start` to zero over `sweeps`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cooling {
    pub start: f64,
    pub sweeps: usize,
}

impl Cooling {
    pub const NONE: Self = Self {
        start: 0.0,
        sweeps: 0,
    };
}

/// Stars and their modules.
pub(super) struct Stars {
    /// A stars x nodes table of link ends.
    ends: Csr,
    modules: Vec<Option<u32>>,
}

impl Stars {
    /// One star for each hub, in no module yet.
    pub fn unplaced(graph: &Graph, hubs: Hubs) -> Self {
        Self::by_module(graph, hubs, |_, _| None)
    }

    /// Each link goes to its likeliest module or, with `random`, to one drawn by eq. 13.
    pub fn of(graph: &Graph, counts: &Csr, hubs: Hubs, mut random: Option<&mut Random>) -> Self {
        let theta = propensities(counts, &graph.roles, graph.counting);
        let (mut focus, mut focused) = (Focus::new(&theta), usize::MAX);
        Self::by_module(graph, hubs, |hub, other| {
            if std::mem::replace(&mut focused, hub) != hub {
                focus.on(hub);
            }
            // The first of exponential clocks to ring is a draw in proportion to their rates.
            let mut race = |term: f64| match &mut random {
                Some(random) if term > 0.0 => term / random.sample::<f64, _>(rand_distr::Exp1),
                _ => term,
            };
            let terms = focus
                .terms(other)
                .map(|(module, term)| (module, race(term)));
            terms
                .reduce(|a, b| if b.1 > a.1 { b } else { a })
                .map(|(module, _)| module)
        })
    }

    fn by_module(
        graph: &Graph,
        hubs: Hubs,
        mut module: impl FnMut(usize, u32) -> Option<u32>,
    ) -> Self {
        let (mut ends, mut modules) = (Csr::new(graph.nodes()), Vec::new());
        let mut links = Vec::new();
        for hub in 0..graph.nodes() {
            let own = graph
                .links
                .row(hub)
                .filter(|&(other, _)| hubs.owns(graph, hub, other as usize));
            links.clear();
            links.extend(own.map(|(other, weight)| (module(hub, other), other, weight)));
            links.sort_by_key(|link| link.0);
            let mut rest = &links[..];
            while let Some(&(module, ..)) = rest.first() {
                let star;
                (star, rest) = rest.split_at(rest.partition_point(|link| link.0 == module));
                let leaves = star.iter().filter(|link| link.1 as usize != hub);
                let centre = (hub as u32, star.iter().map(|link| link.2).sum());
                ends.push(
                    leaves
                        .map(|&(_, leaf, weight)| (leaf, weight))
                        .chain([centre]),
                );
                modules.push(module);
            }
        }
        Self { ends, modules }
    }
}

/// A node's count in one module.
#[derive(Clone, Copy, Default)]
struct Entry {
    module: u32,
    stars: u32,
    count: f64,
    x_log_x: f64,
}

/// The counts that the placed stars add up to.
struct Placement<'a> {
    stars: &'a mut Stars,
    /// Each star's ends by role.
    star_sums: Vec<[f64; 3]>,
    /// Node `i` has `lengths[i]` entries from `starts[i]`, and room for as many as it can need.
    entries: Vec<Entry>,
    starts: Vec<usize>,
    lengths: Vec<usize>,
    sums: Vec<[f64; 3]>,
    size_terms: Vec<f64>,
    /// A small module, which is the best for a star that shares no node with any.
    spare: u32,
    known: Known,
}

/// `x log x` of small whole numbers, which most counts are.
struct Known([f64; 256]);

impl Known {
    fn new() -> Self {
        Self(std::array::from_fn(|x| x_log_x(x as f64)))
    }

    #[inline]
    fn x_log_x(&self, x: f64) -> f64 {
        let whole = x as u8;
        if f64::from(whole) == x {
            self.0[usize::from(whole)]
        } else {
            x_log_x(x)
        }
    }
}

impl Search<'_> {
    /// Moves the stars among `modules` modules, and returns the counts that they end with.
    pub(super) fn regroup(
        &self,
        mut stars: Stars,
        modules: usize,
        cooling: Cooling,
        random: &mut Random,
    ) -> Result<Csr> {
        let count = stars.modules.len();
        let mut placement = Placement::new(self.graph, &mut stars, modules);
        let mut gains = Tally::new(modules);
        let is_full = self.graph.pairs() > SMALL
            && self.graph.links.entries() > PLENTY * modules * self.graph.nodes();
        let greedy = if is_full || self.is_hasty {
            GREEDY_SWEEPS / 2
        } else {
            GREEDY_SWEEPS
        };
        let run = if self.graph.pairs() > SMALL && !is_full {
            RUN
        } else {
            1
        };
        let mut firsts: Vec<usize> = (0..count).step_by(run).collect();
        for left in (0..cooling.sweeps + greedy).rev() {
            let hot = (left + 1).saturating_sub(greedy);
            let temperature = cooling.start * hot as f64 / cooling.sweeps.max(1) as f64;
            firsts.shuffle(random);
            let mut moved = false;
            for star in firsts.iter().flat_map(|&at| at..count.min(at + run)) {
                self.monitor.check()?;
                let best = placement.best_module(star, temperature, &mut gains, random);
                moved |= placement.put(star, best);
            }
            if !moved && hot == 0 {
                break;
            }
        }
        Ok(placement.counts())
    }
}

impl<'a> Placement<'a> {
    fn new(graph: &Graph, stars: &'a mut Stars, modules: usize) -> Self {
        let mut room = vec![0; graph.nodes()];
        let mut star_sums = vec![[0.0; 3]; stars.modules.len()];
        for (star, node, weight) in stars.ends.triplets() {
            room[node as usize] = modules.min(room[node as usize] + 1);
            star_sums[star][graph.roles[node as usize] as usize] += weight;
        }
        let starts = offsets(room);
        let mut placement = Self {
            stars,
            star_sums,
            entries: vec![Entry::default(); starts[graph.nodes()]],
            starts,
            lengths: vec![0; graph.nodes()],
            sums: vec![[0.0; 3]; modules],
            size_terms: vec![0.0; modules],
            spare: 0,
            known: Known::new(),
        };
        for star in 0..placement.star_sums.len() {
            if let Some(module) = placement.stars.modules[star] {
                placement.shift(star, module, 1);
            }
        }
        placement.find_spare();
        placement
    }

    fn row(&self, node: usize) -> &[Entry] {
        &self.entries[self.starts[node]..][..self.lengths[node]]
    }

    fn size(&self, module: u32) -> f64 {
        self.sums[module as usize].iter().sum()
    }

    fn find_spare(&mut self) {
        let modules = 0..self.sums.len() as u32;
        self.spare = modules
            .min_by(|&a, &b| self.size(a).total_cmp(&self.size(b)))
            .unwrap_or(0);
    }

    /// The module where the star adds most to the bound, after Gumbel noise that grows with the
    /// square root of its size, as the spread of its gains does.
    fn best_module(
        &self,
        star: usize,
        temperature: f64,
        gains: &mut Tally,
        random: &mut Random,
    ) -> u32 {
        let (home, own) = (self.stars.modules[star], self.star_sums[star]);
        let size: f64 = own.iter().sum();
        // Staying wins a tie.
        gains.add(home.unwrap_or(self.spare), 1e-9 * size);
        gains.add(self.spare, f64::MIN_POSITIVE);
        for (node, weight) in self.stars.ends.row(star) {
            let (row, alone) = (self.row(node as usize), self.known.x_log_x(weight));
            for entry in row {
                let pooled = if Some(entry.module) == home {
                    entry.x_log_x - self.known.x_log_x(entry.count - weight)
                } else if row.len() <= UBIQUITOUS || gains.get(entry.module) > 0.0 {
                    self.known.x_log_x(entry.count + weight) - entry.x_log_x
                } else {
                    continue;
                };
                gains.add(entry.module, (pooled - alone).max(0.0));
            }
        }
        let noise = temperature * (size / 2.0).sqrt();
        let mut best = (self.spare, f64::MIN);
        for (module, gain) in gains.iter() {
            let sign = if Some(module) == home { -1.0 } else { 1.0 };
            let changed = size_term(shifted(self.sums[module as usize], sign, own));
            let mut score = gain + sign * (changed - self.size_terms[module as usize]);
            if noise > 0.0 {
                score -= noise * random.sample::<f64, _>(rand_distr::Exp1).ln();
            }
            if score > best.1 {
                best = (module, score);
            }
        }
        gains.clear();
        best.0
    }

    /// Puts a star in a module, and says whether that was a move.
    fn put(&mut self, star: usize, module: u32) -> bool {
        let home = self.stars.modules[star].replace(module);
        if home == Some(module) {
            return false;
        }
        if let Some(home) = home {
            self.shift(star, home, -1);
        }
        self.shift(star, module, 1);
        if module == self.spare {
            self.find_spare();
        } else if let Some(home) = home.filter(|&home| self.size(home) < self.size(self.spare)) {
            self.spare = home;
        }
        true
    }

    /// Adds a star to a module's counts, or with `sign = -1` takes it out.
    fn shift(&mut self, star: usize, module: u32, sign: i32) {
        for (node, weight) in self.stars.ends.row(star) {
            let row = &mut self.entries[self.starts[node as usize]..];
            let length = &mut self.lengths[node as usize];
            let at = row[..*length]
                .iter()
                .position(|entry| entry.module == module);
            let at = at.unwrap_or_else(|| {
                row[*length] = Entry {
                    module,
                    ..Entry::default()
                };
                *length += 1;
                *length - 1
            });
            row[at].count += f64::from(sign) * weight;
            row[at].x_log_x = self.known.x_log_x(row[at].count);
            row[at].stars = row[at].stars.wrapping_add_signed(sign);
            if row[at].stars == 0 {
                *length -= 1;
                row[at] = row[*length];
            }
        }
        let sums = &mut self.sums[module as usize];
        *sums = shifted(*sums, f64::from(sign), self.star_sums[star]);
        self.size_terms[module as usize] = size_term(*sums);
    }

    /// The counts, added up afresh: taking out a heavy star may have rounded a light one away.
    fn counts(mut self) -> Csr {
        self.lengths.fill(0);
        for star in 0..self.star_sums.len() {
            let module = self.stars.modules[star].expect("a sweep places every star");
            self.shift(star, module, 1);
        }
        let mut counts = Csr::new(self.sums.len());
        for node in 0..self.lengths.len() {
            counts.push(
                self.row(node)
                    .iter()
                    .map(|entry| (entry.module, entry.count)),
            );
        }
        counts
    }
}
