//! Quick guesses at what a node's changes would gain, so that only the promising ones are worked
//! out.
//!
//! A guess is one E-step at a provisional propensity. With the counts fixed, each propensity then
//! integrates out to a negative binomial, which [`Slot::value`] approximates. Nothing here is
//! exact, and nothing needs to be: no change is made on a guess.

use smallvec::SmallVec;

use crate::fit::pairs::evidence::Evidence;
use crate::fit::robust::constants::{ALIKE_ERRORS, LONE_LINK, SLACK};
use crate::fit::robust::model::prior::{scale, Prior, BACKGROUND};
use crate::fit::robust::model::state::State;
use crate::fit::robust::model::visit::{Seen, Slot, Visit, NONE};
use crate::fit::special::rough_ln;

/// A module to drop and one to join.
pub(crate) type Change = (Option<u32>, Option<u32>);

/// A module to drop or to join.
#[derive(Debug, Clone, Copy)]
struct Guess {
    module: u32,
    /// What the change would gain, before the description length of the node's number of modules.
    gain: f64,
    /// The same as half of a swap, which leaves that number as it is.
    in_swap: f64,
    /// The weight of the links into the module, and what their terms gain by the change.
    weight: f64,
    link_gain: f64,
    /// The weight of those links that would change hands.
    moved: f64,
}

impl Seen {
    /// [`Evidence::rough_gain`] at another `rate`, whose `latent` count is known.
    #[inline]
    fn gain_at(&self, evidence: Evidence, rate: f64, latent: f64) -> f64 {
        let rise = if evidence == Evidence::Counts {
            0.0
        } else {
            self.cells * (rate - self.rate)
        };
        rise + rough_ln(rate * self.ratio / (self.weight * latent))
    }
}

impl Slot {
    /// The log probability of this `count`, with the propensity integrated out, less `count` times
    /// the log of the propensity `at` which it was taken.
    #[inline]
    fn value(&self, count: f64, at: f64) -> f64 {
        let (a, rate) = (self.shape, self.rate * scale(self.shapes, self.mass));
        let best = (a + count) / (rate + self.exposure);
        count * (rough_ln(best / at) - 1.0) + a * rough_ln(best * rate / a)
            - 0.5 * rough_ln(1.0 + count / a)
    }
}

impl Visit {
    /// At most `most` changes for the node in hand that are guessed to lose less than `margin`, the
    /// best first and each with its guess. It may leave only the modules that `may_leave` allows.
    pub fn promising(
        &self,
        state: &State,
        most: usize,
        margin: f64,
        may_join: bool,
        may_leave: impl Fn(u32) -> bool,
    ) -> SmallVec<[(Change, f64); 4]> {
        let (role, now) = (
            state.pairs.roles[self.node],
            state.nodes[self.node].len() - 1,
        );
        let modules = self.own.len() - 1;
        let length = |to: usize| {
            let rise = |to| state.census.rise(state.sizes, role, now, to, state.k());
            // Such a change ends a module, and that lowers the description length.
            let is_last = to + state.census.memberships < now + state.k();
            if is_last {
                0.0
            } else {
                rise(to) - rise(modules)
            }
        };
        let strays = self.slots[0].value(self.slots[0].count, self.slots[0].geometric);
        let mut best = Best::new(most, -margin);
        let (mut joins, mut drops) = (Best::new(most, f64::MIN), Best::new(most, f64::MIN));
        if may_join
            && self
                .near
                .iter()
                .any(|&module| self.marks[module as usize].slot == NONE)
        {
            let (shift, background) = self.shift(state, modules + 1);
            let length = length(modules + 1);
            // A hub has hundreds of modules one link away, and can tell at once that none will do.
            let least = if modules == 1 {
                f64::MIN
            } else {
                length - shift.max(0.0) - margin - SLACK * 8.0
            };
            let prior = state.prior(self.node, BACKGROUND + 1, modules + 1);
            // With enough links for each module, a lone one is not worth a guess.
            let fewest = 1 + u32::from(self.links.len() / self.own.len() >= LONE_LINK);
            let is_open = |&&module: &&u32| {
                let mark = &self.marks[module as usize];
                (mark.slot == NONE) & (mark.links >= fewest)
            };
            let guess = |&module: &u32| self.guess_join(state, module, &prior, &background, least);
            for guess in self.near.iter().filter(is_open).filter_map(guess) {
                best.offer(
                    (None, Some(guess.module)),
                    guess.gain + shift - length - strays,
                );
                joins.offer(guess, guess.in_swap + guess.weight);
            }
        }
        if modules > 0 {
            let (shift, background) = self.shift(state, modules - 1);
            let length = length(modules - 1);
            for slot in self.slots[1..].iter().filter(|slot| may_leave(slot.module)) {
                let guess = self.guess_drop(state, slot, &background);
                let own_shift = self.shift_of(slot, modules - 1);
                best.offer(
                    (Some(slot.module), None),
                    guess.gain + shift - own_shift - length,
                );
                drops.offer(guess, guess.in_swap);
            }
        }
        for (drop, _) in &drops.items {
            for (join, _) in &joins.items {
                // Links that the new module would not take may be those that the old one gives up.
                let covered = ((join.weight - join.moved) / drop.weight.max(1e-9)).min(1.0);
                let gain = drop.in_swap + join.in_swap - covered * drop.link_gain;
                best.offer((Some(drop.module), Some(join.module)), gain);
            }
        }
        best.items
    }

    /// What the priors of the node's modules gain if it is in this many, and its background then.
    fn shift(&self, state: &State, modules: usize) -> (f64, Slot) {
        let prior = state.prior(self.node, BACKGROUND, modules);
        let background = Slot {
            shape: prior.shape,
            rate: prior.rate,
            ..self.slots[0]
        };
        (
            self.slots[1..]
                .iter()
                .map(|slot| self.shift_of(slot, modules))
                .sum(),
            background,
        )
    }

    #[inline]
    fn shift_of(&self, slot: &Slot, modules: usize) -> f64 {
        let factor = modules.max(1) as f64 / (self.own.len() - 1) as f64;
        let rate = slot.rate * scale(slot.shapes, slot.mass);
        let spread = (factor * rate + slot.exposure) / (rate + slot.exposure);
        slot.shape * rough_ln(factor) - (slot.shape + slot.count) * rough_ln(spread)
    }

    /// `None` if its links and size gain under `least`. The gain has the whole value of the background.
    #[inline]
    fn guess_join(
        &self,
        state: &State,
        module: u32,
        prior: &Prior,
        background: &Slot,
        least: f64,
    ) -> Option<Guess> {
        let (evidence, old) = (state.pairs.evidence, &self.slots[0]);
        let slot = self.slot(state, module, prior);
        let (mut link_gain, mut weight, mut moved, mut count, mut strays) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        for term in self.terms_in(module) {
            let link = &self.links[term.link as usize];
            let with = link.rate + slot.mean * term.geometric;
            let (share, latent) = (
                1.0 - link.rate / with,
                evidence.rough_latent(link.cells * with),
            );
            link_gain += link.weight * link.gain_at(evidence, with, latent);
            (weight, moved) = (weight + link.weight, moved + link.weight * share);
            count += link.weight * share * latent;
            strays += share * link.ratio * old.geometric * link.background;
        }
        let size = rough_ln(state.modules[module as usize].size as f64 + 1.0);
        if link_gain + size + 2.0 * (weight - moved) < least {
            return None;
        }
        let in_swap = link_gain + slot.value(count, slot.mean) + size + slack(moved);
        let rest = background.value((old.count - strays).max(0.0), old.geometric);
        Some(Guess {
            module,
            gain: in_swap + rest + self.discount(state, module, 0),
            in_swap,
            weight,
            link_gain,
            moved,
        })
    }

    /// The node's links in the module go to its other modules, or raise its `background`.
    #[inline]
    fn guess_drop(&self, state: &State, slot: &Slot, background: &Slot) -> Guess {
        let (evidence, old) = (state.pairs.evidence, &self.slots[0]);
        let rate = background.rate * scale(background.shapes, background.mass);
        let raised = (background.shape + old.count + slot.count) / (rate + background.exposure);
        let (mut link_gain, mut weight, mut strays, mut passive) = (0.0, 0.0, 0.0, old.count);
        for term in self.terms_in(slot.module) {
            let link = &self.links[term.link as usize];
            let (stray, was) = (raised * link.background, old.geometric * link.background);
            let without = stray + (link.rate - was - slot.geometric * term.geometric).max(0.0);
            let latent = evidence.rough_latent(link.cells * without);
            link_gain += link.weight * link.gain_at(evidence, without, latent);
            weight += link.weight;
            strays += link.weight * latent * stray / without;
            passive -= link.ratio * was;
        }
        let passive = passive.max(0.0);
        let rest = background.value(passive + strays, raised)
            + passive * rough_ln(raised / old.geometric)
            - old.value(old.count, old.geometric);
        let size = rough_ln(state.modules[slot.module as usize].size as f64);
        let bare = link_gain - slot.value(slot.count, slot.geometric) - size
            + slack((weight - strays).max(0.0));
        // Leaving a module of two is the first step to ending it.
        let last = if state.modules[slot.module as usize].size <= 2 {
            rough_ln(state.census.memberships as f64)
        } else {
            0.0
        };
        let gain = bare + rest + last - self.discount(state, slot.module, 1);
        Guess {
            module: slot.module,
            gain,
            in_swap: bare + rest.max(0.0),
            weight,
            link_gain,
            moved: strays,
        }
    }

    /// The discount, if it hangs on a node that is `counted` in the module's size 0 or 1 times.
    #[inline]
    fn discount(&self, state: &State, module: u32, counted: usize) -> f64 {
        let others = state.modules[module as usize].knit.saturating_sub(counted);
        state
            .sizes
            .hanging_on(others, state.pairs.is_knit(self.node))
    }
}

/// The error of a guess by which links of this weight change hands. Those of many links cancel.
#[inline]
fn slack(moved: f64) -> f64 {
    SLACK * moved.min((ALIKE_ERRORS * moved).sqrt())
}

/// The few items of highest score above a bar, the best first.
struct Best<T> {
    items: SmallVec<[(T, f64); 4]>,
    most: usize,
    bar: f64,
}

impl<T> Best<T> {
    fn new(most: usize, bar: f64) -> Self {
        Self {
            items: SmallVec::new(),
            most,
            bar,
        }
    }

    #[inline]
    fn offer(&mut self, item: T, score: f64) {
        if score > self.bar {
            self.items.insert(
                self.items.partition_point(|other| other.1 >= score),
                (item, score),
            );
            if self.items.len() >= self.most {
                self.items.truncate(self.most);
                self.bar = self.items[self.most - 1].1;
            }
        }
    }
}
