//! Which modules a node is a member of, given its counts in one sample.
//!
//! One token in a module may be a stray. So a node is taken to have `s` modules with probability
//! `(1 - more) more^(s - 1)`, and each of its tokens to fall evenly among those, or with
//! probability `stray` in any module. Real nodes differ in both, so they are a mixture of two such
//! *kinds*. All is learned by EM, a step for each sample.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::tokens::STEPS;

/// The ranges keep every explanation possible. With more strays, a node of two modules in a network
/// of few would pass for a node of one.
const STRAYS: (f64, f64) = (1e-5, 0.5);
const MORE: (f64, f64) = (0.002, 0.9);
/// Where there are no strays, sampling still puts up to this share of the tokens outside their
/// nodes' modules. The average allows for those, so they must not be discounted as strays too.
const WANDERING: f64 = 0.02;
/// A number of modules is passed over if it is this much less likely than the best, in nats.
const NEGLIGIBLE: f64 = 9.0;

/// The first `stray` of each kind.
const FIRST_STRAYS: [f64; 2] = [0.1, STRAYS.1];

#[derive(Debug, Clone)]
pub(super) struct Membership {
    kinds: [Kind; 2],
    /// Most nodes have the same few counts as many others. These are the verdicts since the last
    /// step, by their counts, and the probabilities of all of them.
    known: HashMap<u128, Verdict, FixedState>,
    chances: Vec<f64>,
}

/// Where a node's probabilities begin, and its part of each kind's `sums`.
type Verdict = (usize, [[f64; 4]; 2]);

/// Sorted counts as one number, unless they are too many or too large.
fn pattern(counts: &[(u32, f32)]) -> Option<u128> {
    let steps = |cell: &(u32, f32)| (cell.1 * STEPS) as u32;
    let is_short = counts.len() <= 16 && counts.first().map_or(0, steps) < 256;
    is_short.then(|| {
        counts
            .iter()
            .fold(0, |all, cell| all << 8 | u128::from(steps(cell)))
    })
}

impl Membership {
    pub fn new(k: usize) -> Self {
        Self {
            kinds: FIRST_STRAYS.map(|stray| Kind::new(k, stray)),
            known: HashMap::default(),
            chances: Vec::new(),
        }
    }

    /// The E-step: the probability of each module that a node has `counts` in. It puts the largest
    /// first, for the sets that matter are its few leading modules with any one other.
    pub fn judge(&mut self, counts: &mut [(u32, f32)]) -> &[f64] {
        counts.sort_unstable_by_key(|cell| u64::from(!cell.1.to_bits()) << 32 | u64::from(cell.0));
        let mut anew = || verdict(&mut self.kinds, counts, &mut self.chances);
        let (first, sums) = match pattern(counts) {
            Some(pattern) => *self.known.entry(pattern).or_insert_with(anew),
            None => anew(),
        };
        for (kind, sums) in self.kinds.iter_mut().zip(sums) {
            kind.sums = std::array::from_fn(|at| kind.sums[at] + sums[at]);
        }
        &self.chances[first..][..counts.len()]
    }

    /// The M-step.
    pub fn learn(&mut self) {
        self.kinds.iter_mut().for_each(Kind::learn);
        self.known.clear();
        self.chances.clear();
    }
}

/// Adds the probabilities of a node with these sorted `counts` to the `chances`.
fn verdict(kinds: &mut [Kind; 2], counts: &[(u32, f32)], chances: &mut Vec<f64>) -> Verdict {
    let [one, other] = [0, 1].map(|kind| kinds[kind].judge(counts));
    let share = 1.0 / (1.0 + (other.0 - one.0).exp());
    let (scales, first) = (
        [share / one.1[2], (1.0 - share) / other.1[2]],
        chances.len(),
    );
    let both = kinds[0].chances.iter().zip(&kinds[1].chances);
    chances.extend(both.map(|(a, b)| scales[0] * a + scales[1] * b));
    (
        first,
        [one.1.map(|x| scales[0] * x), other.1.map(|x| scales[1] * x)],
    )
}

#[derive(Debug, Clone, Default)]
struct Kind {
    k: usize,
    stray: f64,
    more: f64,
    /// The log of its number of nodes times `(1 - more) / more`, and that of `stray / k`.
    logs: [f64; 2],
    /// For each number of modules from 1: the log prior of one such set, and the log of the factor
    /// by which a token is likelier inside it than outside.
    sets: Vec<(f64, f64)>,
    /// Over the nodes since the last step, as expected: the tokens outside their sets and the
    /// chances of that, and the nodes and their modules.
    sums: [f64; 4],
    /// Scratch space, for each number of modules and for each module.
    bounds: Vec<f64>,
    odds: Vec<f64>,
    chances: Vec<f64>,
}

impl Kind {
    fn new(k: usize, stray: f64) -> Self {
        let mut kind = Self {
            k,
            stray,
            more: 0.1,
            ..Self::default()
        };
        kind.learn();
        kind
    }

    fn learn(&mut self) {
        let [outside, chances, nodes, modules] = std::mem::take(&mut self.sums);
        if chances > 0.0 {
            self.stray = (outside / chances - WANDERING).clamp(STRAYS.0, STRAYS.1);
            self.more = (1.0 - nodes / modules).clamp(MORE.0, MORE.1);
        }
        self.logs = [
            (nodes + 1.0) * (1.0 - self.more) / self.more,
            self.stray / self.k as f64,
        ]
        .map(f64::ln);
        self.sets.clear();
    }

    fn prepare(&mut self, most: usize) {
        let k = self.k as f64;
        for size in (self.sets.len() + 1..=most).map(|size| size as f64) {
            let fewer = self.sets.last().map_or(0.0, |set| set.0);
            let prior = fewer + (self.more * size / (k - size + 1.0)).ln();
            let inside = ((1.0 - self.stray) * k / (self.stray * size)).ln_1p();
            self.sets.push((prior, inside));
        }
    }

    /// The log probability that a node is of this kind and has these `counts`, and its part of
    /// `sums`. That and the `chances` are still to be divided by its third number.
    fn judge(&mut self, counts: &[(u32, f32)]) -> (f64, [f64; 4]) {
        let most = (counts.len() + 1).min(self.k);
        self.prepare(most);
        let count = |at: usize| counts.get(at).map_or(0.0, |cell| f64::from(cell.1));
        let mut leading = 0.0;
        self.bounds.clear();
        for (at, (prior, inside)) in self.sets[..most].iter().enumerate() {
            leading += count(at);
            self.bounds.push(prior + inside * leading);
        }
        let best = self.bounds.iter().copied().fold(f64::MIN, f64::max);
        let degree: f64 = (0..counts.len()).map(count).sum();
        let (mut sums, mut leading) = ([0.0; 4], 0.0);
        let chances = &mut self.chances;
        chances.clear();
        chances.resize(counts.len(), 0.0);
        for (fixed, (bound, set)) in self.bounds.iter().zip(&self.sets).enumerate() {
            if bound + NEGLIGIBLE > best {
                let odds = |last: f64| (bound - best + set.1 * (last - count(fixed))).exp();
                self.odds.clear();
                self.odds
                    .extend((fixed..counts.len()).map(|at| odds(count(at))));
                let unused = (self.k - counts.len().max(fixed)) as f64 * odds(0.0);
                let total = self.odds.iter().sum::<f64>() + unused;
                chances[..fixed]
                    .iter_mut()
                    .for_each(|chance| *chance += total);
                let size = (fixed + 1) as f64;
                sums[0] += total * (degree - leading);
                for (at, odds) in (fixed..).zip(&self.odds) {
                    chances[at] += odds;
                    sums[0] -= odds * count(at);
                }
                sums[1] += total * degree * (1.0 - size / self.k as f64);
                sums[2] += total;
                sums[3] += total * size;
            }
            leading += count(fixed);
        }
        (
            self.logs[0] + degree * self.logs[1] + best + sums[2].ln(),
            sums,
        )
    }
}
