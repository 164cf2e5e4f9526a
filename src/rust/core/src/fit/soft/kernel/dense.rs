//! The counts as a full table, for few modules.
//!
//! A draw is a race of exponential clocks (the Gumbel-max trick): each module's weight is divided
//! by an exponential variate, and the largest wins. That needs no sum and no branch, and eight
//! modules go in one instruction.
//!
//! One draw would still wait for the last, so tokens are drawn in *batches* that share no node.
//! They then meet only in the modules' sizes, which lack the whole batch. A batch is kept small
//! beside a module, so in a small network it is one token, and the draw is exact.

use std::hint::black_box;

use multiversion::multiversion;
use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256Plus;

use super::batches::{Batches, BATCH};
use super::{Kernel, State};
use crate::fit::lanes::LANES;
use crate::network::Role;
use crate::run::random::Random;

/// The most modules. A module's number takes the place of the last bits of its speed in the race.
pub(crate) const MOST_DENSE: usize = 128;
/// A mean module has at least this many times the tokens of a batch.
const BATCHES_IN_MODULE: usize = 8;
/// A variate for each token and module would take ten times as long as all the rest. So a token
/// reads its own from a random place in a pool of this many, and each batch renews one.
const POOL: usize = 1 << 11;
/// The counts in a cache line.
const LINE: usize = 16;

#[derive(Clone, Copy)]
struct Placed {
    ends: [u32; 2],
    weight: f32,
    module: u8,
    roles: [Role; 2],
}

pub(crate) struct Dense {
    /// A row of `width` counts for each node, from the `first` place that begins a cache line.
    table: Vec<f32>,
    first: usize,
    width: usize,
    /// The tokens in the order in which they are drawn, their numbers, and the batches' lengths.
    placed: Vec<Placed>,
    numbers: Vec<u32>,
    batches: Vec<u8>,
    /// The reciprocals of exponential variates, and the next to be renewed.
    pool: Vec<f32>,
    oldest: usize,
    random: Xoshiro256Plus,
}

/// The length of a row for `k` modules. Each length has a loop of its own, so there are few.
fn width(k: usize) -> usize {
    k.next_multiple_of(if k <= 48 {
        LANES
    } else if k <= 64 {
        2 * LANES
    } else {
        4 * LANES
    })
}

#[inline(always)]
fn speed(random: &mut impl Rng) -> f32 {
    1.0 / (random.sample::<f64, _>(rand_distr::Exp1) as f32 + 1e-12)
}

#[inline(always)]
fn add(table: &mut [f32], width: usize, token: &Placed, weight: f32) {
    for end in token.ends {
        table[end as usize * width + usize::from(token.module)] += weight;
    }
}

impl Kernel for Dense {
    fn new(state: &State, modules: Vec<u32>, random: &mut Random) -> Self {
        let (tokens, k) = (state.tokens, state.sizes.len());
        let most = (modules.len() / k / BATCHES_IN_MODULE).clamp(1, BATCH);
        let (batches, width) = (Batches::new(tokens, most), width(k));
        let place = |&(at, ends): &(u32, [u32; 2])| Placed {
            ends,
            weight: tokens.all[at as usize].weight,
            module: 0,
            roles: ends.map(|end| tokens.roles[end as usize]),
        };
        let table = vec![0.0_f32; tokens.nodes() * width + LINE];
        let mut random = Xoshiro256Plus::from_rng(random);
        let mut dense = Self {
            first: table.as_ptr().align_offset(4 * LINE).min(LINE),
            table,
            width,
            placed: batches.tokens.iter().map(place).collect(),
            numbers: batches.tokens.iter().map(|token| token.0).collect(),
            batches: batches.lengths,
            pool: (0..POOL + MOST_DENSE).map(|_| speed(&mut random)).collect(),
            oldest: 0,
            random,
        };
        dense.restart(state, modules);
        dense
    }

    fn restart(&mut self, _: &State, modules: Vec<u32>) {
        self.table.fill(0.0);
        for (token, &at) in self.placed.iter_mut().zip(&self.numbers) {
            token.module = modules[at as usize] as u8;
            add(
                &mut self.table[self.first..],
                self.width,
                token,
                token.weight,
            );
        }
    }

    fn sweep(&mut self, state: &mut State) {
        vector_sweep(self, state);
    }

    #[inline]
    fn for_each(&self, node: usize, mut take: impl FnMut(u32, f32)) {
        let row = &self.table[self.first + node * self.width..][..self.width];
        // Which modules are in use cannot be predicted, so they are found without a branch.
        let bits = |group: &[f32]| -> u32 {
            let bit = |lane: usize| u32::from(group[lane] > 0.0) << lane;
            (0..LANES).map(bit).sum()
        };
        let groups = row.chunks_exact(LANES).rev();
        let mut used = groups.fold(0, |all, group| all << LANES | u128::from(bits(group)));
        while used != 0 {
            let module = used.trailing_zeros();
            take(module, row[module as usize]);
            used &= used - 1;
        }
    }

    fn modules(&self) -> Vec<u32> {
        let mut modules = vec![0; self.placed.len()];
        for (&at, token) in self.numbers.iter().zip(&self.placed) {
            modules[at as usize] = token.module.into();
        }
        modules
    }
}

impl Dense {
    /// A sweep over a table that is `N` modules wide.
    #[inline(always)]
    fn draw_tokens<const N: usize>(&mut self, state: &mut State) {
        let (prior, k) = (state.prior, state.sizes.len());
        let (table, mut rest) = (&mut self.table[self.first..], &mut self.placed[..]);
        let (mut sizes, mut random) = ([0.0; 256], self.random.clone());
        sizes[..k].copy_from_slice(&state.sizes);
        // If it knew the first of these, the compiler would take that module out of its vector.
        let is_used: [f32; N] = black_box(std::array::from_fn(|module| f32::from(module < k)));
        let numbers: [i32; N] = black_box(std::array::from_fn(|module| module as i32));
        let pool = &mut self.pool[..POOL + MOST_DENSE];
        let mut winners = [0; BATCH];
        for &length in &self.batches {
            let batch;
            (batch, rest) = rest.split_at_mut(length.into());
            for token in &*batch {
                let token = *token;
                add(table, N, &token, -token.weight);
                sizes[usize::from(token.module)] -= f64::from(token.weight);
            }
            let mut factors = is_used;
            for module in 0..N {
                factors[module] *= prior.factor(sizes[module] as f32);
            }
            let mut place = random.next_u64();
            for (token, winner) in batch.iter().zip(&mut winners) {
                let [a, b] = token.ends.map(|end| end as usize * N);
                let alphas = token.roles.map(|role| prior.alpha[role as usize]);
                // A step of Knuth's congruential generator gives each token a place of its own.
                place = place.wrapping_mul(6_364_136_223_846_793_005);
                let speeds = &pool[(place >> (64 - POOL.ilog2())) as usize..][..N];
                let rows = [&table[a..a + N], &table[b..b + N]];
                *winner = race(rows, alphas, &factors, speeds, &numbers);
            }
            for (token, &winner) in batch.iter_mut().zip(&winners) {
                let mut moved = *token;
                // The last token of a module stays, so that none is ever empty.
                if sizes[usize::from(moved.module)].to_bits() != 0 {
                    moved.module = winner;
                }
                token.module = moved.module;
                add(table, N, &moved, moved.weight);
                sizes[usize::from(moved.module)] += f64::from(moved.weight);
            }
            pool[self.oldest] = speed(&mut random);
            self.oldest = if self.oldest + 1 < pool.len() {
                self.oldest + 1
            } else {
                0
            };
        }
        state.sizes.copy_from_slice(&sizes[..k]);
        self.random = random;
    }
}

/// The module whose weight times its speed is the largest. Positive numbers rank as their bits do.
#[inline(always)]
fn race<const N: usize>(
    [a, b]: [&[f32]; 2],
    alphas: [f32; 2],
    factors: &[f32; N],
    speeds: &[f32],
    numbers: &[i32; N],
) -> u8 {
    let (last_bits, mut best) = (MOST_DENSE as i32 - 1, i32::MIN);
    for module in 0..N {
        let ends = (a[module] + alphas[0]) * (b[module] + alphas[1]);
        let speed = ends * (factors[module] * speeds[module]);
        best = best.max(speed.to_bits() as i32 & !last_bits | numbers[module]);
    }
    (best & last_bits) as u8
}

/// In the widest instructions that this processor has. All give the same bits.
#[multiversion(targets("x86_64+avx2"))]
fn vector_sweep(dense: &mut Dense, state: &mut State) {
    match dense.width {
        8 => dense.draw_tokens::<8>(state),
        16 => dense.draw_tokens::<16>(state),
        24 => dense.draw_tokens::<24>(state),
        32 => dense.draw_tokens::<32>(state),
        40 => dense.draw_tokens::<40>(state),
        48 => dense.draw_tokens::<48>(state),
        64 => dense.draw_tokens::<64>(state),
        96 => dense.draw_tokens::<96>(state),
        _ => dense.draw_tokens::<MOST_DENSE>(state),
    }
}
