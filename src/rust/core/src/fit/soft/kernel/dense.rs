//! The counts as a full table, weighed eight modules at a time.

use super::{Counts, Turn};
use crate::fit::lanes::{Lanes, LANES};
use crate::fit::soft::tokens::Tokens;

/// For each lane, and last for none: `inside` there, and `outside` in the others.
const fn masks(inside: f32, outside: f32) -> [Lanes<f32>; LANES + 1] {
    let (mut masks, mut lane) = ([Lanes([outside; LANES]); LANES + 1], 0);
    while lane < LANES {
        masks[lane].0[lane] = inside;
        lane += 1;
    }
    masks
}

static WITHOUT: [Lanes<f32>; LANES + 1] = masks(0.0, 1.0);
static ONLY: [Lanes<f32>; LANES + 1] = masks(1.0, 0.0);

pub(crate) struct Dense {
    /// A row of `factors.len()` groups for each node.
    table: Vec<Lanes<f32>>,
    /// 0 beyond the last module.
    factors: Vec<Lanes<f32>>,
    /// The running sums, lane by lane, of the weights that were last found.
    running: Vec<Lanes<f32>>,
}

pub(crate) struct DenseTurn<'a> {
    table: &'a mut [Lanes<f32>],
    factors: &'a mut [Lanes<f32>],
    running: &'a mut [Lanes<f32>],
    owner: usize,
    alpha: f32,
}

#[inline(always)]
fn cell(row: &mut [Lanes<f32>], module: u32) -> &mut f32 {
    &mut row[module as usize / LANES].0[module as usize % LANES]
}

impl Counts for Dense {
    type Turn<'a> = DenseTurn<'a>;

    fn new(tokens: &Tokens, k: usize) -> Self {
        let zeros = |rows: usize| vec![Lanes::zero(); rows * k.div_ceil(LANES)];
        Self {
            table: zeros(tokens.nodes()),
            factors: zeros(1),
            running: zeros(1),
        }
    }

    fn set_factors(&mut self, factors: &[f32]) {
        for (module, &factor) in (0..).zip(factors) {
            *cell(&mut self.factors, module) = factor;
        }
    }

    #[inline(always)]
    fn turn(&mut self, owner: usize, alpha: f32) -> DenseTurn<'_> {
        DenseTurn {
            table: &mut self.table,
            factors: &mut self.factors,
            running: &mut self.running,
            owner,
            alpha,
        }
    }

    #[inline(always)]
    fn touch(&self, node: usize) -> u32 {
        let row = &self.table[node * self.factors.len()..][..self.factors.len()];
        row.iter().fold(0, |all, group| all ^ group.0[0].to_bits())
    }

    #[inline]
    fn for_each(&self, node: usize, mut take: impl FnMut(u32, f32)) {
        let width = self.factors.len();
        for (first, group) in (0..)
            .step_by(LANES)
            .zip(&self.table[node * width..][..width])
        {
            // Which lanes are in use cannot be predicted, so they are found without a branch.
            let bit = |lane: usize| u32::from(group.0[lane] > 0.0) << lane;
            let mut used: u32 = (0..LANES).map(bit).sum();
            while used != 0 {
                let lane = used.trailing_zeros();
                take(first + lane, group.0[lane as usize]);
                used &= used - 1;
            }
        }
    }
}

impl Turn for DenseTurn<'_> {
    #[inline(always)]
    fn weigh(&mut self, other: u32, alpha: f32, but: u32) -> (f32, [f32; 2]) {
        let width = self.factors.len();
        let [own, theirs] =
            [self.owner, other as usize].map(|node| &self.table[node * width..][..width]);
        let (running, mut sum) = (&mut self.running[..width], Lanes::zero());
        let (own_alpha, their_alpha) = (Lanes::splat(self.alpha), Lanes::splat(alpha));
        for group in 0..width {
            let lane = (but as usize).wrapping_sub(group * LANES).min(LANES);
            let factors = self.factors[group] * WITHOUT[lane];
            sum = sum + (own[group] + own_alpha) * (theirs[group] + their_alpha) * factors;
            running[group] = sum;
        }
        let count = |row: &[Lanes<f32>]| {
            let group = row.get(but as usize / LANES);
            group.map_or(0.0, |group| group.0[but as usize % LANES])
        };
        // If it could see the sum across lanes, the compiler would split the loop's vectors into
        // pairs.
        let total = std::hint::black_box(&running[width - 1]).sum();
        (total, [count(own), count(theirs)])
    }

    /// First the lane, and then the group within it. Counting what lies below `place` needs no
    /// branch, and where rounding leaves it beyond the end, the last module with a weight is taken.
    #[inline(always)]
    fn find(&self, _: u32, _: f32, _: u32, place: f32) -> u32 {
        let totals = self.running[self.running.len() - 1].0;
        let mut before = [0.0; LANES + 1];
        for lane in 0..LANES {
            before[lane + 1] = before[lane] + totals[lane];
        }
        let below =
            |value: f32, place: f32, total: f32| usize::from((value <= place) & (value < total));
        let lane: usize = before[1..]
            .iter()
            .map(|&sum| below(sum, place, before[LANES]))
            .sum();
        let (lane, place) = (lane % LANES, place - before[lane]);
        let groups = self
            .running
            .iter()
            .map(|sums| below(sums.0[lane], place, totals[lane]));
        (groups.sum::<usize>() * LANES + lane) as u32
    }

    #[inline(always)]
    fn add(&mut self, other: u32, module: u32, weight: f32, factor: f32) {
        // Whole groups are written. The next token reads them, and would wait for a single lane.
        let (width, group) = (self.factors.len(), module as usize / LANES);
        let (others, only) = (
            WITHOUT[module as usize % LANES],
            ONLY[module as usize % LANES],
        );
        for node in [self.owner, other as usize] {
            let counts = &mut self.table[node * width + group];
            *counts = *counts + only * Lanes::splat(weight);
        }
        self.factors[group] = self.factors[group] * others + only * Lanes::splat(factor);
    }
}
