//! The counts as a list for each node, so that a token costs the modules of its lesser end and not
//! `k`.
//!
//! The weights fall into three buckets, as in SparseLDA (Yao, Mimno and McCallum 2009):
//!
//! ```text
//! n_jz (n_iz + alpha_i) f_z  +  alpha_j n_iz f_z  +  alpha_j alpha_i f_z
//! ```
//!
//! The sums of the last two are kept up to date, and few draws land in them.

use crate::fit::soft::tokens::Tokens;
use crate::sparse::csr::offsets;

/// A draw in the last bucket first finds its block of this many modules.
const BLOCK: usize = 32;

pub(crate) struct Lists {
    /// Modules with their counts. Each node has room for as many as it can be in.
    entries: Vec<(u32, f32)>,
    /// Where each node's entries begin and end.
    spans: Vec<(usize, usize)>,
    /// For each module: the owner's count, and the factor.
    modules: Vec<[f32; 2]>,
    /// The sum of all factors, and of each block of them.
    factor_sum: f64,
    block_sums: Vec<f64>,
    /// The modules in which the owner has had a count during its turn.
    listed: Vec<u32>,
    is_listed: Vec<bool>,
    /// The running sum of the first bucket, for the token that was last weighed.
    running: Vec<f32>,
}

/// The owner's entries are spread out in `modules`, and are gathered again when this is dropped.
pub(crate) struct Turn<'a> {
    counts: &'a mut Lists,
    owner: usize,
    alpha: f32,
    /// Of `n_iz f_z`.
    own_sum: f64,
    /// The first bucket of the token that was last weighed, and the second over `alpha_j`.
    buckets: [f32; 2],
}

impl Lists {
    /// The modules in which a node has a count.
    #[inline(always)]
    pub fn row(&self, node: usize) -> &[(u32, f32)] {
        let (start, end) = self.spans[node];
        &self.entries[start..end]
    }

    /// The module at `place` within the sum of the factors of all `but` one.
    fn by_factor(&self, but: u32, place: f32) -> u32 {
        let left_out = self.modules.get(but as usize).map_or(0.0, |cell| cell[1]);
        let (mut place, mut first) = (f64::from(place), 0);
        // The last block may have only the module left out, so the last two are always walked.
        let passable = &self.block_sums[..self.block_sums.len().saturating_sub(2)];
        for (block, sum) in passable.iter().enumerate() {
            let sum = sum
                - f64::from(if block == but as usize / BLOCK {
                    left_out
                } else {
                    0.0
                });
            if place < sum {
                break;
            }
            (place, first) = (place - sum, first + BLOCK);
        }
        let factors = self.modules[first..].iter().map(|cell| cell[1]);
        walk((first as u32..).zip(factors), but, place as f32)
    }

    pub fn new(tokens: &Tokens, k: usize) -> Self {
        let mut starts = offsets(tokens.reach(k));
        Self {
            entries: vec![(0, 0.0); starts.pop().unwrap_or(0)],
            spans: starts.into_iter().map(|start| (start, start)).collect(),
            modules: vec![[0.0; 2]; k],
            factor_sum: 0.0,
            block_sums: vec![0.0; k.div_ceil(BLOCK)],
            listed: Vec::new(),
            is_listed: vec![false; k],
            running: vec![0.0; k],
        }
    }

    pub fn set_factors(&mut self, factors: &[f32]) {
        let sum = |block: &[f32]| block.iter().copied().map(f64::from).sum();
        self.block_sums = factors.chunks(BLOCK).map(sum).collect();
        self.factor_sum = self.block_sums.iter().sum();
        for (module, &factor) in self.modules.iter_mut().zip(factors) {
            module[1] = factor;
        }
    }

    /// The counts while the tokens of one node, which has this `alpha`, are drawn.
    #[inline(always)]
    pub fn turn(&mut self, owner: usize, alpha: f32) -> Turn<'_> {
        let ((start, end), mut own_sum) = (self.spans[owner], 0.0);
        for &(module, count) in &self.entries[start..end] {
            let cell = &mut self.modules[module as usize];
            cell[0] = count;
            own_sum += product(*cell);
            self.listed.push(module);
            self.is_listed[module as usize] = true;
        }
        Turn {
            counts: self,
            owner,
            alpha,
            own_sum,
            buckets: [0.0; 2],
        }
    }

    /// Reads a node's counts, to bring them into the cache. Returns some of their bits.
    #[inline(always)]
    pub fn touch(&self, node: usize) -> u32 {
        self.row(node).first().map_or(0, |entry| entry.0)
    }
}

#[inline(always)]
fn product([count, factor]: [f32; 2]) -> f64 {
    f64::from(count) * f64::from(factor)
}

impl Drop for Turn<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let counts = &mut *self.counts;
        let (start, end) = &mut counts.spans[self.owner];
        *end = *start;
        for module in counts.listed.drain(..) {
            counts.is_listed[module as usize] = false;
            let count = std::mem::take(&mut counts.modules[module as usize][0]);
            if count > 0.0 {
                counts.entries[*end] = (module, count);
                *end += 1;
            }
        }
    }
}

impl Turn<'_> {
    /// For a token whose `other` end has this `alpha`: the summed weights of all modules `but` one,
    /// and the two ends' counts in that one.
    #[inline(always)]
    pub fn weigh(&mut self, other: u32, alpha: f32, but: u32) -> (f32, [f32; 2]) {
        let counts = &mut *self.counts;
        let ((start, end), modules) = (counts.spans[other as usize], &counts.modules[..]);
        let (mut shared, mut theirs, own_alpha) = (0.0, 0, self.alpha);
        for (&(module, count), running) in
            counts.entries[start..end].iter().zip(&mut counts.running)
        {
            let [own, factor] = modules[module as usize];
            // Where the module left out stands cannot be predicted, so its count is masked.
            let left_out = count.to_bits() & 0_u32.wrapping_sub(u32::from(module == but));
            shared += f32::from_bits(count.to_bits() ^ left_out) * ((own + own_alpha) * factor);
            theirs |= left_out;
            *running = shared;
        }
        let cell = modules.get(but as usize).copied().unwrap_or_default();
        let own = (self.own_sum - product(cell)).max(0.0) as f32;
        let any = (counts.factor_sum - f64::from(cell[1])).max(0.0) as f32;
        self.buckets = [shared, own];
        let total = shared + alpha * (own + own_alpha * any);
        (total, [cell[0], f32::from_bits(theirs)])
    }

    /// The module at this `place` within the sum that was last weighed.
    #[inline(always)]
    pub fn find(&self, other: u32, alpha: f32, but: u32, place: f32) -> u32 {
        let (counts, [shared, own]) = (&*self.counts, self.buckets);
        if place < shared {
            let row = counts.row(other as usize);
            return row[counts.running[..row.len()].partition_point(|&sum| sum <= place)].0;
        }
        let place = (place - shared) / alpha;
        if place < own {
            let weight = |&module: &u32| (module, product(counts.modules[module as usize]) as f32);
            walk(counts.listed.iter().map(weight), but, place)
        } else {
            counts.by_factor(but, (place - own) / self.alpha)
        }
    }

    /// Adds to both ends' counts in a module, which then has this `factor`.
    #[inline(always)]
    pub fn add(&mut self, other: u32, module: u32, weight: f32, factor: f32) {
        let counts = &mut *self.counts;
        let cell = &mut counts.modules[module as usize];
        let was = std::mem::replace(cell, [cell[0] + weight, factor]);
        self.own_sum += product(*cell) - product(was);
        let rise = f64::from(factor) - f64::from(was[1]);
        counts.factor_sum += rise;
        counts.block_sums[module as usize / BLOCK] += rise;
        if !std::mem::replace(&mut counts.is_listed[module as usize], true) {
            counts.listed.push(module);
        }
        let (start, end) = &mut counts.spans[other as usize];
        let row = &mut counts.entries[*start..*end];
        match row.iter().position(|entry| entry.0 == module) {
            Some(at) if row[at].1 + weight > 0.0 => row[at].1 += weight,
            Some(at) => {
                row[at] = row[row.len() - 1];
                *end -= 1;
            }
            None => {
                counts.entries[*end] = (module, weight);
                *end += 1;
            }
        }
    }
}

/// The module at `place` among those `but` one. Where rounding leaves it beyond the end, the last.
fn walk(weights: impl Iterator<Item = (u32, f32)>, but: u32, mut place: f32) -> u32 {
    let mut last = but;
    for (module, weight) in weights.filter(|cell| cell.0 != but) {
        (last, place) = (module, place - weight);
        if place < 0.0 {
            break;
        }
    }
    last
}
