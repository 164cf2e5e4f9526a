//! Choosing the number of modules by held-out links.
//!
//! The gain of a real network goes on rising slowly with `k`, as its modules are cut into ever
//! finer ones. So, as in the information bottleneck, it is charged for the entropy of the modules:
//! finer ones must bring a fair share of what the best ones bring for theirs. Planted modules bring
//! as much at every step, and then nothing.

use std::collections::BTreeMap;

use super::holdout::{Fold, Score};
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Streams;

/// That share.
const CHARGE: f64 = 1.0 / 3.0;
/// The rounds that a chain is averaged over for its score.
const ROUNDS: usize = 2;
/// Values of `k` closer than this share are not told apart.
const FINEST: f64 = 0.1;

/// The score of each `k` that was tried.
#[derive(Debug, Default)]
pub(crate) struct Ladder(pub BTreeMap<usize, Score>);

impl Ladder {
    /// Climbs in steps of about 1.4 until the net gain has fallen twice, and then halves the gaps
    /// beside the best `k`. With a `given` one, it only scores that.
    pub fn climb(
        folds: &[Fold],
        given: Option<usize>,
        streams: Streams,
        monitor: &Monitor,
    ) -> Result<Self> {
        let most = folds[0].pairs.nodes() / 2;
        let rungs = (0..40).flat_map(|power| [2_u64 << power, 3 << power]);
        let rungs: Vec<usize> = rungs
            .take_while(|&k| k <= most as u64)
            .map(|k| k as usize)
            .collect();
        let mut ladder = Self::default();
        let mut wanted = given.map_or_else(|| rungs.iter().copied().take(4).collect(), |k| vec![k]);
        while !wanted.is_empty() {
            ladder.add(&wanted, folds, streams, monitor)?;
            wanted = if given.is_some() {
                Vec::new()
            } else {
                ladder.next(&rungs)
            };
        }
        Ok(ladder)
    }

    fn add(
        &mut self,
        values: &[usize],
        folds: &[Fold],
        streams: Streams,
        monitor: &Monitor,
    ) -> Result<()> {
        let tasks: Vec<_> = values
            .iter()
            .flat_map(|&k| (0..folds.len()).map(move |at| (k, at)))
            .collect();
        monitor.plan(tasks.len());
        let score = |&(k, at): &(usize, usize)| {
            let (fold, random) = (&folds[at], &mut streams.get(k * folds.len() + at));
            let start = fold.links.start(k, None, random, monitor)?;
            monitor.advance(1);
            fold.score_chain(&start, fold.effort(), ROUNDS, random, monitor)
        };
        let mut scores = parallel::try_map(&tasks, score)?.into_iter();
        for &k in values {
            self.0
                .insert(k, Score::pooled(scores.by_ref().take(folds.len())));
        }
        Ok(())
    }

    fn next(&self, rungs: &[usize]) -> Vec<usize> {
        let tried = || self.0.keys().copied();
        let top = tried().max().unwrap_or(0);
        let higher = rungs.iter().copied().filter(|&k| k > top);
        let Some(best) = self.leader() else {
            return Vec::new();
        };
        if tried().filter(|&k| k > best).count() < 2 && higher.clone().next().is_some() {
            return higher.take(2).collect();
        }
        let beside = [
            tried().filter(|&k| k < best).max(),
            tried().find(|&k| k > best),
        ];
        let is_far = |&k: &usize| k.abs_diff(best) as f64 > (2.0 * FINEST * best as f64).max(1.0);
        let far = beside.into_iter().flatten().filter(is_far);
        far.map(|k| (k + best) / 2).collect()
    }

    /// What a nat of entropy is charged.
    pub fn charge(&self) -> f64 {
        let clear = self.0.values().filter(|score| score.is_clear());
        let yields = clear.map(|score| score.gain() / score.entropy().max(std::f64::consts::LN_2));
        CHARGE * yields.fold(0.0, f64::max)
    }

    /// The gain less the charge.
    pub fn net(&self, score: &Score) -> f64 {
        score.gain() - self.charge() * score.entropy()
    }

    /// The `k` of highest gain, among those whose net gain is within a standard error of the
    /// highest. That must be above 0.
    fn leader(&self) -> Option<usize> {
        let highest = |a: &f64, b: &f64| a.total_cmp(b);
        let top = self
            .0
            .values()
            .max_by(|a, b| highest(&self.net(a), &self.net(b)))?;
        let is_level =
            |score: &Score| self.net(top) - self.net(score) <= top.times_less(1.0, score).error();
        let level = self
            .0
            .iter()
            .filter(|(_, score)| self.net(top) > 0.0 && is_level(score));
        level
            .max_by(|a, b| highest(&a.1.gain(), &b.1.gain()))
            .map(|best| *best.0)
    }

    /// The leader, if it clearly tells more than the degrees.
    pub fn best(&self) -> Option<usize> {
        self.leader().filter(|k| self.0[k].is_clear())
    }
}
