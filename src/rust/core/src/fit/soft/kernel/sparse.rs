//! The sampler for many modules, and for networks with unmeasured pairs.
//!
//! Most tokens stay where they are. Taking one out changes only its own module's weight, so that is
//! worked out apart, and nothing is written unless it moves.

use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128Plus;

use super::lists::{Lists, Turn};
use super::{Kernel, State};
use crate::fit::soft::prior::Prior;
use crate::run::random::Random;

/// No module: that of an unmeasured pair which has no link at present.
const NONE: u32 = u32::MAX;

/// The counts of fewer nodes stay in the cache by themselves.
const CACHED_NODES: usize = 1 << 15;
/// In a larger network, those of this many tokens are fetched at once.
const AHEAD: usize = 64;

pub(crate) struct Sparse {
    counts: Lists,
    /// The module of each token.
    modules: Vec<u32>,
    /// The module and weight of the links that each unmeasured pair is given at present.
    imputed: Vec<(u32, f32)>,
    random: Xoshiro128Plus,
}

#[inline(always)]
fn uniform(random: &mut impl RngCore) -> f32 {
    (random.next_u32() >> 8) as f32 / (1 << 24) as f32
}

#[inline(always)]
fn add(turn: &mut Turn, sizes: &mut [f64], prior: &Prior, other: u32, module: u32, weight: f32) {
    let size = &mut sizes[module as usize];
    *size += f64::from(weight);
    turn.add(other, module, weight, prior.factor(*size as f32));
}

fn counts_of(state: &State, modules: &[u32]) -> Lists {
    let tokens = state.tokens;
    let mut counts = Lists::new(tokens, state.sizes.len());
    for node in 0..tokens.nodes() {
        let mut turn = counts.turn(node, 0.0);
        for at in tokens.span(node) {
            let token = tokens.all[at];
            turn.add(token.other, modules[at], token.weight, 0.0);
        }
    }
    counts
}

impl Kernel for Sparse {
    fn new(state: &State, modules: Vec<u32>, random: &mut Random) -> Self {
        Self {
            counts: counts_of(state, &modules),
            modules,
            imputed: vec![(NONE, 0.0); state.tokens.unmeasured.entries()],
            random: Xoshiro128Plus::from_rng(random),
        }
    }

    fn restart(&mut self, state: &State, modules: Vec<u32>) {
        (self.counts, self.modules) = (counts_of(state, &modules), modules);
        self.imputed.fill((NONE, 0.0));
    }

    fn sweep(&mut self, state: &mut State) {
        let factor = |&size: &f64| state.prior.factor(size as f32);
        let factors: Vec<f32> = state.sizes.iter().map(factor).collect();
        self.counts.set_factors(&factors);
        self.draw_tokens(state);
        if !self.imputed.is_empty() {
            self.impute(state);
        }
    }

    #[inline]
    fn for_each(&self, node: usize, mut take: impl FnMut(u32, f32)) {
        let row = self.counts.row(node).iter();
        row.for_each(|&(module, count)| take(module, count));
    }

    fn modules(&self) -> Vec<u32> {
        self.modules.clone()
    }
}

impl Sparse {
    fn draw_tokens(&mut self, state: &mut State) {
        let (tokens, prior, sizes) = (state.tokens, state.prior, &mut state.sizes[..]);
        let alpha = |node: usize| prior.alpha[tokens.roles[node] as usize];
        let (random, mut fetched) = (&mut self.random, 0);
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
    fn impute(&mut self, state: &mut State) {
        let (tokens, prior, sizes) = (state.tokens, state.prior, &mut state.sizes[..]);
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
                (*module, *weight) = (NONE, (expected + self.random.random::<f32>()).floor());
                if *weight > 0.0 {
                    *module = turn.find(other, theirs, NONE, total * uniform(&mut self.random));
                    add(&mut turn, sizes, &prior, other, *module, *weight);
                }
            }
        }
    }
}
