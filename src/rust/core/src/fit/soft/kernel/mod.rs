//! The sampler's inner loop. A token between `i` and `j` is drawn into module `z` with the weight
//!
//! ```text
//! (n_iz + alpha_i) (n_jz + alpha_j) factor(m_z)
//! ```
//!
//! where the counts leave the token out. Most tokens stay where they are. Taking one out changes
//! only its own module's weight, so that is worked out apart, and nothing is written unless it
//! moves.

mod dense;
mod sparse;

use multiversion::multiversion;
use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128Plus;

pub(super) use self::dense::Dense;
pub(super) use self::sparse::Sparse;
use super::prior::Prior;
use super::tokens::Tokens;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::Random;

/// No module: that of an unmeasured pair which has no link at present.
const NONE: u32 = u32::MAX;

/// The counts of fewer nodes stay in the cache by themselves.
const CACHED_NODES: usize = 1 << 15;
/// In a larger network, those of this many tokens are fetched at once.
const AHEAD: usize = 64;

/// The nodes x modules table `n`, with the modules' `factor`s.
pub(super) trait Counts: Sized {
    /// The counts while one node's tokens are drawn.
    type Turn<'a>: Turn
    where
        Self: 'a;

    fn new(tokens: &Tokens, k: usize) -> Self;
    fn set_factors(&mut self, factors: &[f32]);
    fn turn(&mut self, owner: usize, alpha: f32) -> Self::Turn<'_>;
    /// Reads a node's counts, to bring them into the cache. Returns some of their bits.
    fn touch(&self, node: usize) -> u32;
    /// Gives `take` each module in which the node has a count.
    fn for_each(&self, node: usize, take: impl FnMut(u32, f32));
}

/// What is asked of the counts for a token of the owner, whose `other` end has this `alpha`.
pub(super) trait Turn {
    /// The summed weights of all modules `but` one, and the two ends' counts in that one.
    fn weigh(&mut self, other: u32, alpha: f32, but: u32) -> (f32, [f32; 2]);
    /// The module at this `place` within the sum that was last weighed.
    fn find(&self, other: u32, alpha: f32, but: u32, place: f32) -> u32;
    /// Adds to both ends' counts in a module, which then has this `factor`.
    fn add(&mut self, other: u32, module: u32, weight: f32, factor: f32);
}

/// The state of a chain.
pub(super) struct Sampler<'a, C> {
    pub tokens: &'a Tokens,
    pub counts: C,
    /// `m`. Double precision keeps it exact in any network.
    pub sizes: Vec<f64>,
    pub prior: Prior,
    /// The module of each token.
    modules: Vec<u32>,
    /// The module and weight of the links that each unmeasured pair is given at present.
    imputed: Vec<(u32, f32)>,
}

#[inline(always)]
fn uniform(random: &mut impl RngCore) -> f32 {
    (random.next_u32() >> 8) as f32 / (1 << 24) as f32
}

#[inline(always)]
fn add(
    turn: &mut impl Turn,
    sizes: &mut [f64],
    prior: &Prior,
    other: u32,
    module: u32,
    weight: f32,
) {
    let size = &mut sizes[module as usize];
    *size += f64::from(weight);
    turn.add(other, module, weight, prior.factor(*size as f32));
}

impl<'a, C: Counts> Sampler<'a, C> {
    pub fn new(tokens: &'a Tokens, k: usize, prior: Prior, modules: Vec<u32>) -> Self {
        let (mut counts, mut sizes) = (C::new(tokens, k), vec![0.0; k]);
        for node in 0..tokens.nodes() {
            let mut turn = counts.turn(node, 0.0);
            for at in tokens.span(node) {
                let token = tokens.all[at];
                add(
                    &mut turn,
                    &mut sizes,
                    &prior,
                    token.other,
                    modules[at],
                    token.weight,
                );
            }
        }
        Self {
            tokens,
            counts,
            sizes,
            prior,
            modules,
            imputed: vec![(NONE, 0.0); tokens.unmeasured.entries()],
        }
    }

    /// The tokens' modules after this many sweeps with this prior.
    pub fn draw(
        &mut self,
        prior: Prior,
        sweeps: usize,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<&[u32]> {
        self.prior = prior;
        for _ in 0..sweeps {
            monitor.count_pass()?;
            self.sweep(random);
        }
        Ok(&self.modules)
    }

    /// Draws every token's module once, and the links of the unmeasured pairs.
    fn sweep(&mut self, random: &mut Random) {
        let factor = |&size: &f64| self.prior.factor(size as f32);
        let factors: Vec<f32> = self.sizes.iter().map(factor).collect();
        self.counts.set_factors(&factors);
        vector_sweep(self, random);
        if !self.imputed.is_empty() {
            self.impute(random);
        }
    }

    #[inline(always)]
    fn draw_tokens(&mut self, random: &mut Random) {
        let (tokens, prior, sizes) = (self.tokens, self.prior, &mut self.sizes[..]);
        let alpha = |node: usize| prior.alpha[tokens.roles[node] as usize];
        // A token takes so little time that a stronger generator would add a tenth.
        let (random, mut fetched) = (&mut Xoshiro128Plus::from_rng(random), 0);
        for node in (0..tokens.nodes()).filter(|&node| !tokens.span(node).is_empty()) {
            let (span, own) = (tokens.span(node), alpha(node));
            // In a loop of their own, scattered reads wait for memory together.
            if tokens.nodes() > CACHED_NODES && fetched < span.end {
                let ahead = &tokens.all[fetched..tokens.all.len().min(span.end + AHEAD)];
                let others = ahead.iter().map(|token| token.other as usize);
                let bits = others.map(|at| self.counts.touch(at) ^ tokens.roles[at] as u32);
                std::hint::black_box(bits.fold(0, |all, bits| all ^ bits));
                fetched += ahead.len();
            }
            let mut turn = self.counts.turn(node, own);
            for (token, module) in tokens.all[span.clone()].iter().zip(&mut self.modules[span]) {
                let (other, weight, old) = (token.other, token.weight, *module);
                let theirs = alpha(other as usize);
                let (rest, [a, b]) = turn.weigh(other, theirs, old);
                let left = (sizes[old as usize] - f64::from(weight)) as f32;
                let stay = (a - weight + own) * (b - weight + theirs) * prior.factor(left);
                let place = uniform(random) * (rest + stay);
                if place < rest && left > 0.0 {
                    *module = turn.find(other, theirs, old, place);
                    add(&mut turn, sizes, &prior, other, old, -weight);
                    add(&mut turn, sizes, &prior, other, *module, weight);
                }
            }
        }
    }

    /// Data augmentation: each unmeasured pair gets the links that it expects, rounded at random.
    fn impute(&mut self, random: &mut Random) {
        let (tokens, prior, sizes) = (self.tokens, self.prior, &mut self.sizes[..]);
        let alpha = |node: usize| prior.alpha[tokens.roles[node] as usize];
        for node in 0..tokens.nodes() {
            let mut turn = self.counts.turn(node, alpha(node));
            let imputed = &mut self.imputed[tokens.unmeasured.span(node)];
            for ((other, exposure), (module, weight)) in tokens.unmeasured.row(node).zip(imputed) {
                if *module != NONE {
                    add(&mut turn, sizes, &prior, other, *module, -*weight);
                }
                let theirs = alpha(other as usize);
                let total = turn.weigh(other, theirs, NONE).0;
                let expected = (total * exposure as f32).min(tokens.heaviest);
                (*module, *weight) = (NONE, (expected + random.random::<f32>()).floor());
                if *weight > 0.0 {
                    *module = turn.find(other, theirs, NONE, total * uniform(random));
                    add(&mut turn, sizes, &prior, other, *module, *weight);
                }
            }
        }
    }
}

/// In the widest instructions that this processor has. All give the same bits.
#[multiversion(targets("x86_64+avx2"))]
fn vector_sweep<C: Counts>(sampler: &mut Sampler<C>, random: &mut Random) {
    sampler.draw_tokens(random);
}
