//! Dense seeds: sets of nodes with many links that the fit finds surprising. Each is a module to
//! try, and may lie inside a larger one or across several.

use std::ops::Range;

use super::draft::Plan;
use super::size::Size;
use crate::fit::robust::constants::{DISCOUNTED, MARGIN, REACH, SEED_PATIENCE};
use crate::fit::robust::model::state::State;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::{offsets, Csr};
use crate::sparse::order::SortByScore;
use crate::sparse::tally::Tally;

/// The seeds that might repay their description length, the likeliest first.
pub(super) fn dense_seeds(state: &State, monitor: &Monitor) -> Result<Vec<Plan>> {
    let pairs = state.pairs;
    let finder = Finder::new(state);
    let of_block = |block: &Range<usize>| {
        let (mut tally, mut found) = (Tally::new(pairs.nodes()), Vec::new());
        for node in block.clone() {
            monitor.check()?;
            found.extend(finder.grow(node as u32, &mut tally));
        }
        Ok(found)
    };
    let mut found = parallel::try_map(&pairs.blocks, of_block)?.concat();
    found.sort_falling(|guess| guess.0);
    // A seed that is mostly in better ones waits for a later round.
    let mut is_taken = vec![false; pairs.nodes()];
    found.retain(|(_, seed)| {
        let is_new = 2 * seed.iter().filter(|&&node| is_taken[node as usize]).count() <= seed.len();
        seed.iter()
            .for_each(|&node| is_taken[node as usize] |= is_new);
        is_new
    });
    Ok(found
        .into_iter()
        .map(|(_, seed)| Plan::birth(seed))
        .collect())
}

/// The two hubs that would gain most as a module with their common neighbours, if those are too
/// many for a seed to grow to. No few of them would repay a module. They must be guessed to gain
/// `least`.
pub(super) fn twin_hubs(state: &State, least: f64) -> Option<Plan> {
    let (finder, nodes) = (Finder::new(state), state.pairs.nodes());
    let surprised = finder.surprises.transpose();
    let is_hub = |&node: &u32| surprised.span(node as usize).len() > REACH;
    let hubs: Vec<u32> = (0..nodes as u32).filter(is_hub).collect();
    let with_twin = |tally: &mut Tally, &hub: &u32| finder.with_twin(hub, &surprised, tally);
    let seeds = parallel::map_with(&hubs, || Tally::new(nodes), with_twin);
    let best = seeds
        .into_iter()
        .flatten()
        .filter(|seed| seed.0 > least)
        .reduce(|a, b| if b.0 > a.0 { b } else { a });
    best.map(|best| Plan::birth(best.1))
}

struct Finder<'a> {
    state: &'a State<'a>,
    /// The rate between two nodes of a seed.
    dense: f64,
    /// What each link would gain if its rate rose by `dense`, for the links that would gain most.
    surprises: Csr,
}

impl<'a> Finder<'a> {
    fn new(state: &'a State<'a>) -> Self {
        let (pairs, dense) = (state.pairs, state.pairs.mean_weight());
        let surprising = |node: usize| {
            let rated = move |link| (link, state.rate(node, &link));
            state.links_of(node).map(rated).filter(|x| x.1 < dense)
        };
        // The table may be as large as the links, so it is counted first and filled in place.
        let length = |node: usize| surprising(node).take(REACH).count();
        let starts = offsets(parallel::tabulate(pairs.nodes(), 1024, length));
        let fill = |block: usize, index: &mut [u32], value: &mut [f64]| {
            let (mut slots, mut row) = (index.iter_mut().zip(value), Vec::new());
            for node in pairs.blocks[block].clone() {
                row.extend(surprising(node).map(|(link, rate)| {
                    let gain = pairs.evidence.rough_gain(rate, rate + dense);
                    (link.other as u32, link.weight * gain)
                }));
                if row.len() > REACH {
                    row.select_nth_unstable_by(REACH, |a, b| b.1.total_cmp(&a.1));
                    row.truncate(REACH);
                }
                for (cell, slot) in row.drain(..).zip(&mut slots) {
                    (*slot.0, *slot.1) = cell;
                }
            }
        };
        let surprises = Csr::with_starts(pairs.nodes(), starts, &pairs.blocks, fill);
        Self {
            state,
            dense,
            surprises,
        }
    }

    /// A hub with the one that is most like it and their common neighbours, with a guess at their
    /// gain. `surprised` has the nodes that a link with each one surprises.
    fn with_twin(&self, hub: u32, surprised: &Csr, tally: &mut Tally) -> Option<(f64, Vec<u32>)> {
        let seconds = |node: u32| self.surprises.row(node as usize).filter(|x| x.0 != hub);
        tally.clear();
        for (node, own) in surprised.row(hub as usize) {
            seconds(node).for_each(|(twin, theirs)| tally.add(twin, own + theirs));
        }
        let (twin, gain) = tally.iter().reduce(|a, b| if b.1 > a.1 { b } else { a })?;
        let is_common = |&node: &u32| seconds(node).any(|second| second.0 == twin);
        let common = surprised
            .row(hub as usize)
            .map(|link| link.0)
            .filter(is_common);
        let mut seed: Vec<u32> = common.chain([hub, twin]).collect();
        seed.sort_unstable();
        let (size, nodes) = (seed.len() as f64, self.state.pairs.nodes() as f64);
        let guess = gain - size * (1.0 + (nodes / size).ln());
        (seed.len() > REACH).then_some((guess, seed))
    }

    /// The best seed that grows greedily from a node, with a guess at its gain.
    fn grow(&self, first: u32, tally: &mut Tally) -> Option<(f64, Vec<u32>)> {
        let (pairs, state) = (self.state.pairs, self.state);
        let length = (pairs.nodes() as f64).ln();
        let (mut seed, mut sizes) = (Vec::new(), [0.0; 3]);
        let mut total = ((state.k() + 1) as f64).ln() + state.sizes.discount;
        let (mut best, mut next) = ((-MARGIN, 0), Some((first, 0.0)));
        tally.clear();
        while let Some((node, worth)) = next {
            seed.push(node);
            sizes[pairs.roles[node as usize] as usize] += 1.0;
            total += worth - length + (seed.len() as f64).ln();
            if total > best.0 && seed.len() >= DISCOUNTED {
                best = (total, seed.len());
            }
            if seed.len() == REACH || seed.len() >= best.1.max(2) + SEED_PATIENCE {
                break;
            }
            self.surprises
                .row(node as usize)
                .for_each(|(other, gain)| tally.add(other, gain));
            next = if seed.len() == 1 {
                let others = self.surprises.span(node as usize);
                self.surprises
                    .touch(self.surprises.index[others].iter().copied());
                self.second(tally)
            } else {
                self.further(&seed, sizes, tally)
            };
        }
        seed.truncate(best.1);
        seed.sort_unstable();
        (best.1 > 0).then_some((best.0, seed))
    }

    /// The neighbour with which the first node has most in common, and what it adds. In a huge
    /// network they must have something, or every stray link would start a seed.
    fn second(&self, tally: &Tally) -> Option<(u32, f64)> {
        let common = |other: u32| {
            let thirds = self.surprises.row(other as usize);
            thirds
                .map(|(third, gain)| gain.min(tally.get(third)))
                .sum::<f64>()
        };
        let scores = tally
            .iter()
            .map(|(other, gain)| (other, gain + common(other)));
        let (best, score) = scores.reduce(|a, b| if b.1 > a.1 { b } else { a })?;
        let is_worth_it = score > tally.get(best) || Size::of(self.state.pairs) < Size::Huge;
        is_worth_it.then_some((best, tally.get(best) - self.dense))
    }

    /// The node that adds most to a seed with these `sizes` by role, and what it adds.
    fn further(&self, seed: &[u32], sizes: [f64; 3], tally: &Tally) -> Option<(u32, f64)> {
        let pairs = self.state.pairs;
        let mut best = None;
        for (other, gain) in tally.iter() {
            let role = pairs.roles[other as usize];
            let unlinkable = if pairs.cells(role, role) == 0.0 {
                sizes[role as usize]
            } else {
                0.0
            };
            let worth = gain - self.dense * (seed.len() as f64 - unlinkable);
            if best.map_or(true, |(_, most)| worth > most) && !seed.contains(&other) {
                best = Some((other, worth));
            }
        }
        best
    }
}
