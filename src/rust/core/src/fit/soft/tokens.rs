//! The links as the sampler sees them: *tokens*, each of which is in one module at a time.

use std::ops::Range;

use crate::fit::pairs::Pairs;
use crate::network::Role;
use crate::run::random::Random;
use crate::sparse::csr::Csr;
use crate::sparse::focus::Focus;
use rand::Rng;

/// Weights are whole multiples of one over this, so sums of them are exact in single precision.
pub(super) const STEPS: f32 = 8.0;
/// Counts are scaled down until a link has this many tokens on average, which bounds a sweep's
/// cost.
const MOST_TOKENS: f64 = 8.0;

/// A link, or one observation of a count.
#[derive(Debug, Clone, Copy)]
pub(super) struct Token {
    /// The end that does not own it.
    pub other: u32,
    /// At most 1: what it adds to the counts of its module.
    pub weight: f32,
}

/// Each token once, with the end that has more links as its owner.
#[derive(Debug)]
pub(super) struct Tokens {
    starts: Vec<usize>,
    pub all: Vec<Token>,
    /// Each unmeasured pair once, with what turns the sampler's weights into its expected links.
    pub unmeasured: Csr,
    /// The most that an unmeasured pair is given: the weight of the heaviest link.
    pub heaviest: f32,
    pub roles: Vec<Role>,
    /// The share of each node's links that it sends: a half without direction.
    pub sends: Vec<f64>,
    /// The weight of each node's tokens.
    pub degrees: Vec<f64>,
}

impl Tokens {
    pub fn new(pairs: &Pairs, sends: &[f64]) -> Self {
        let links = &pairs.links;
        let scale = (MOST_TOKENS / pairs.mean_weight()).min(1.0);
        let rank = |node: usize| (links.span(node).len(), node);
        let (mut starts, mut all, mut heaviest) = (vec![0], Vec::new(), 1.0_f32);
        let mut degrees = vec![0.0; links.rows()];
        for node in 0..links.rows() {
            let owned = links
                .row(node)
                .filter(|link| rank(link.0 as usize) < rank(node));
            for (other, count) in owned {
                let parts = (scale * count).round().max(1.0);
                let weight = ((scale * count).min(1.0) as f32 * STEPS).round().max(1.0) / STEPS;
                all.extend(std::iter::repeat(Token { other, weight }).take(parts as usize));
                heaviest = heaviest.max(parts as f32);
                degrees[node] += parts * f64::from(weight);
                degrees[other as usize] += parts * f64::from(weight);
            }
            starts.push(all.len());
        }
        let mut unmeasured = Csr::new(links.rows());
        for node in 0..links.rows() {
            let exposure = |(other, cells): (u32, f64)| {
                let j = other as usize;
                let either_way = sends[node] * (1.0 - sends[j]) + sends[j] * (1.0 - sends[node]);
                let share = cells / pairs.cells(pairs.roles[node], pairs.roles[j]);
                (other, share * either_way)
            };
            let earlier = pairs
                .unmeasured
                .row(node)
                .filter(|cell| (cell.0 as usize) < node);
            unmeasured.push(earlier.map(exposure));
        }
        Self {
            starts,
            all,
            unmeasured,
            heaviest,
            roles: pairs.roles.clone(),
            sends: sends.to_vec(),
            degrees,
        }
    }

    pub fn nodes(&self) -> usize {
        self.roles.len()
    }

    /// The most modules that each node can be in at once.
    pub fn reach(&self, k: usize) -> Vec<usize> {
        let own = |node| self.span(node).len() + self.unmeasured.span(node).len();
        let mut ends: Vec<usize> = (0..self.nodes()).map(own).collect();
        let others = self.all.iter().map(|token| &token.other);
        let others = others.chain(&self.unmeasured.index);
        others.for_each(|&other| ends[other as usize] += 1);
        ends.into_iter().map(|ends| ends.min(k)).collect()
    }

    /// Where a node's own tokens are.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    /// A module for each token, from a nodes x modules table of counts. One whose ends have no
    /// module in common takes the main module of either. There must be a token for each module.
    pub fn deal(&self, table: &Csr, random: &mut Random) -> Vec<u32> {
        let (mut focus, sizes) = (Focus::new(table), table.column_sums());
        let (mut modules, mut dealt) = (Vec::with_capacity(self.all.len()), vec![0; sizes.len()]);
        for node in 0..self.nodes() {
            focus.on(node);
            table.touch(self.all[self.span(node)].iter().map(|token| token.other));
            for token in &self.all[self.span(node)] {
                let terms = || {
                    focus
                        .terms(token.other)
                        .map(|(z, x)| (z, x / sizes[z as usize]))
                };
                let mut place = terms().map(|term| term.1).sum::<f64>() * random.random::<f64>();
                let common = terms().find(|term| {
                    place -= term.1;
                    place < 0.0
                });
                let module = common.map(|term| term.0).unwrap_or_else(|| {
                    let mut ends = [node, token.other as usize];
                    let [own, theirs] = ends.map(|end| self.degrees[end]);
                    if random.random::<f64>() * (own + theirs) > own {
                        ends.reverse();
                    }
                    let main = ends.into_iter().find_map(|end| table.largest(end));
                    main.unwrap_or_else(|| random.random_range(0..sizes.len() as u32))
                });
                dealt[module as usize] += 1;
                modules.push(module);
            }
        }
        let mut empty: Vec<u32> = (0..)
            .zip(&dealt)
            .filter(|x| *x.1 == 0)
            .map(|x| x.0)
            .collect();
        for module in &mut modules {
            if let Some(&other) = empty.last().filter(|_| dealt[*module as usize] > 1) {
                dealt[std::mem::replace(module, other) as usize] -= 1;
                empty.pop();
            }
        }
        modules
    }
}
