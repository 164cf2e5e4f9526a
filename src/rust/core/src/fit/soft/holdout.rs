//! Scoring a fit on links that it has not seen.
//!
//! A link scores the log of its *lift*: its rate over what the degrees alone would give. The mean
//! score is the *gain*, in nats a link. It is below 0 where there is nothing to find.

use rand::seq::SliceRandom;

use super::chain::Effort;
use super::data::{Data, Links};
use super::shares::Shares;
use crate::fit::pairs::Pairs;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Random;
use crate::sparse::csr::Csr;

/// A fold hides one link in this many.
const PARTS: usize = 10;
/// And no more than this, which is enough to tell a gain within about a hundredth.
const MOST_HIDDEN: usize = 20_000;
/// The share of every rate that is left to the degrees, so that one surprise cannot decide a score.
const HEDGE: f64 = 0.05;
/// A gain is clear at this many standard errors.
const CLEAR: f64 = 2.0;
/// And only if it comes to this many nats over all hidden links, which is odds of 20 to 1. Lifts
/// that are all next to 1 have next to no error, and can pass the first bar by chance.
const CLEAR_NATS: f64 = 3.0;

pub(crate) struct Fold {
    /// The links that are left, in both forms.
    pub pairs: Pairs,
    pub links: Links,
    pub hidden: Vec<(u32, u32)>,
    weights: Vec<f64>,
    degrees: Vec<[f64; 2]>,
}

/// How a fit did on the hidden links of some folds.
#[derive(Debug, Clone, Default)]
pub(crate) struct Score {
    /// The weight and the score of each link.
    links: Vec<(f64, f64)>,
    /// That of each fold's modules.
    entropies: Vec<f64>,
}

/// Enough folds to hide about `wanted` links in all. A node always keeps a link, so a fold may hide
/// none.
pub(crate) fn folds(data: &Data, wanted: usize, random: &mut Random) -> Vec<Fold> {
    let all = &data.pairs.links;
    let once = all.triplets().filter(|link| link.0 < link.1 as usize);
    let mut links: Vec<_> = once.map(|link| (link.0 as u32, link.1)).collect();
    let count = (PARTS * wanted).div_ceil(links.len()).min(PARTS);
    let part = links.len().div_ceil(PARTS).min(MOST_HIDDEN);
    let drawn = links.partial_shuffle(random, count * part).0;
    parallel::map(drawn.chunks(part), |offered| Fold::new(data, offered))
}

impl Fold {
    fn new(data: &Data, offered: &[(u32, u32)]) -> Self {
        let all = &data.pairs.links;
        let mut left: Vec<usize> = (0..all.rows()).map(|node| all.span(node).len()).collect();
        let chosen = offered.iter().filter(|&&(a, b)| {
            let is_spare = left[a as usize] > 1 && left[b as usize] > 1;
            for end in [a, b] {
                left[end as usize] -= usize::from(is_spare);
            }
            is_spare
        });
        let ends: Vec<_> = chosen
            .flat_map(|&(a, b)| [(a, b, 1.0), (b, a, 1.0)])
            .collect();
        let chosen = Csr::from_triplets(all.rows(), all.rows(), ends.into_iter());
        let (mut is_hidden, mut marks) = (Vec::new(), vec![usize::MAX; all.rows()]);
        let (mut hidden, mut weights) = (Vec::new(), Vec::new());
        for node in 0..all.rows() {
            chosen
                .row(node)
                .for_each(|link| marks[link.0 as usize] = node);
            for (other, weight) in all.row(node) {
                is_hidden.push(marks[other as usize] == node);
                if marks[other as usize] == node && node < other as usize {
                    hidden.push((node as u32, other));
                    weights.push(weight);
                }
            }
        }
        let pairs = data.pairs.without(&is_hidden);
        let sides =
            |(degree, sends): (&(f64, f64), &f64)| [degree.0 * sends, degree.0 * (1.0 - sends)];
        Self {
            degrees: pairs.degrees.iter().zip(&data.sends).map(sides).collect(),
            links: data.links(&pairs),
            pairs,
            hidden,
            weights,
        }
    }

    /// The effort that suits its links.
    pub fn effort(&self) -> Effort {
        Effort::of(self.links.tokens.all.len())
    }

    /// The score of a chain from `start`, which has a round of burn-in and this many to average.
    pub fn score_chain(
        &self,
        start: &Csr,
        effort: Effort,
        rounds: usize,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<Score> {
        let mut chain = self.links.chain(start, effort, random)?;
        chain.run(effort.samples, random, monitor)?;
        chain.restart_average();
        chain.run(rounds * effort.samples, random, monitor)?;
        let counts = chain.average().counts();
        Ok(self.score(&chain.shares(&counts, &self.degrees)))
    }

    /// The score of any nodes x modules table of links.
    pub fn score_table(&self, links: &Csr) -> Score {
        self.score(&Shares::new(links, |_| 0.0, &self.degrees))
    }

    fn score(&self, shares: &Shares) -> Score {
        let scores = shares
            .lifts(&self.hidden)
            .map(|lift| (HEDGE + (1.0 - HEDGE) * lift).ln());
        Score {
            links: self.weights.iter().copied().zip(scores).collect(),
            entropies: vec![shares.entropy],
        }
    }
}

impl Score {
    /// The scores of several folds as one.
    pub fn pooled(scores: impl IntoIterator<Item = Self>) -> Self {
        scores.into_iter().fold(Self::default(), |mut all, score| {
            all.links.extend(score.links);
            all.entropies.extend(score.entropies);
            all
        })
    }

    fn weight(&self) -> f64 {
        let weights = self.links.iter().map(|link| link.0);
        weights.sum::<f64>().max(f64::MIN_POSITIVE)
    }

    pub fn gain(&self) -> f64 {
        self.links.iter().map(|link| link.0 * link.1).sum::<f64>() / self.weight()
    }

    /// The standard error of the gain. A link of no gain is added, so that few cannot be clear.
    pub fn error(&self) -> f64 {
        let (gain, weight) = (self.gain(), self.weight());
        let squares = self
            .links
            .iter()
            .map(|link| (link.0 / weight * (link.1 - gain)).powi(2));
        let links = self.links.len().max(1) as f64;
        (squares.sum::<f64>() + (gain / links).powi(2)).sqrt()
    }

    pub fn entropy(&self) -> f64 {
        self.entropies.iter().sum::<f64>() / self.entropies.len() as f64
    }

    /// Whether the fit tells more than the degrees.
    pub fn is_clear(&self) -> bool {
        self.gain() > (CLEAR * self.error()).max(CLEAR_NATS / self.links.len() as f64)
    }

    /// Link by link, a `share` of this less another on the same folds.
    pub fn times_less(&self, share: f64, other: &Self) -> Self {
        let both = self.links.iter().zip(&other.links);
        Self {
            links: both
                .map(|(own, theirs)| (own.0, share * own.1 - theirs.1))
                .collect(),
            entropies: self.entropies.clone(),
        }
    }
}
