//! Choosing between a robust fit and the soft model, and the soft model's `k`, by held-out links.
//!
//! The criterion is the robust fit's gain (see `soft/holdout.rs`) as a share of the soft one's.
//! Finer modules gain more for that alone, so where the robust ones have more entropy, the gains
//! are taken for each nat of it. The soft model, which averages, is nearly always a little the
//! better. But only the robust one can name a small module exactly, so it is kept unless its share
//! is clearly too low.

use super::robust::refit_shares;
use super::soft::data::Data;
use super::soft::holdout::{folds, Fold, Score};
use super::soft::select::Ladder;
use super::soft::Options;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Streams;
use crate::sparse::csr::Csr;

/// That bar. Complexes and planted modules have more than 0.9, and regulators less than 0.5.
const ENOUGH: f64 = 0.8;
/// The links to hold out, if there are so many: for a first look, and to choose `k`.
const FIRST_LINKS: usize = 200;
const CHOOSING_LINKS: usize = 1500;
/// The first look at a larger network is at a part with this many links.
const FIRST_PART: usize = 200_000;

/// A robust fit.
#[derive(Debug, Clone)]
pub struct Rival {
    /// A nodes x modules table whose entries are the fit's.
    pub groups: Csr,
    /// What was taken off the description length of each module.
    pub discount: f64,
}

/// A fit, as it did on held-out links. The unit is nats a link.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Candidate {
    /// The number of modules.
    pub k: usize,
    /// The mean log of a link's rate over what the degrees alone would give.
    pub gain: f64,
    /// Its standard error.
    pub error: f64,
    /// Of the modules' shares of the links.
    pub entropy: f64,
    /// The gain less the charge for the entropy.
    pub net: f64,
}

/// What the held-out links say.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    /// The soft fits that were tried, by `k`.
    pub soft: Vec<Candidate>,
    /// The best `k`, if it clearly tells more than the degrees.
    pub k: Option<usize>,
    /// The rival, if there was one.
    pub robust: Option<Candidate>,
    /// Its share of the gain at that `k`.
    pub share: Option<f64>,
    /// Whether it is to be kept.
    pub keeps_rival: bool,
}

/// Scores the soft model at `options.k` or else finds its best, beside any `rival`. Call it within
/// [`supervise`](crate::supervise).
pub fn choose(
    network: &Network,
    options: &Options,
    rival: Option<&Rival>,
    monitor: &Monitor,
) -> Result<Choice> {
    options.check(network)?;
    let fits = |rival: &Rival| rival.groups.rows() == network.nodes();
    require(rival.map_or(true, fits), "each node must have a row")?;
    let streams = Streams(!options.settings.seed);
    let mut whole = None;
    if let Some(rival) = rival.filter(|rival| options.k.is_none() && rival.groups.columns() > 0) {
        let data = Data::part(network, options, FIRST_PART, monitor)?;
        let choice = first_look(&data, &rival.among(&data), streams, monitor)?;
        if choice.share.is_some_and(|share| share >= ENOUGH) {
            return Ok(choice);
        }
        whole = data.is_whole.then_some(data);
    }
    let data = whole.map_or_else(|| Data::new(network, options, monitor), Ok)?;
    let rival = rival.map(|rival| rival.among(&data));
    let folds = folds(&data, CHOOSING_LINKS, &mut streams.get(0));
    let ladder = Ladder::climb(&folds, options.k, streams, monitor)?;
    let score = rival.as_ref().map(|rival| rival.score(&folds, monitor));
    Ok(Choice::new(
        &ladder,
        rival.as_ref().zip(score.transpose()?.as_ref()),
    ))
}

/// A short chain from the groups of highest modularity. Where the rival holds its own against that,
/// no time goes on the soft model's `k`.
fn first_look(data: &Data, rival: &Rival, streams: Streams, monitor: &Monitor) -> Result<Choice> {
    let (folds, start) = (
        folds(data, FIRST_LINKS, &mut streams.get(0)),
        data.groups.table(),
    );
    let chain = |(at, fold): (usize, &Fold)| {
        fold.score_chain(
            &start,
            fold.effort().halved(),
            1,
            &mut streams.get(1 + at),
            monitor,
        )
    };
    let (soft, robust) = parallel::join(
        || parallel::try_map(folds.iter().enumerate(), chain),
        || rival.score(&folds, monitor),
    );
    let ladder = Ladder([(start.columns(), Score::pooled(soft?))].into());
    Ok(Choice::new(&ladder, Some((rival, &robust?))))
}

impl Rival {
    fn among(&self, data: &Data) -> Self {
        Self {
            groups: self.groups.select(&data.pairs.origin),
            ..*self
        }
    }

    fn score(&self, folds: &[Fold], monitor: &Monitor) -> Result<Score> {
        let score = |fold: &Fold| {
            let shares = refit_shares(
                &fold.pairs,
                &fold.hidden,
                &self.groups,
                self.discount,
                monitor,
            )?;
            Ok(fold.score_table(&shares))
        };
        Ok(Score::pooled(
            folds.iter().map(score).collect::<Result<Vec<_>>>()?,
        ))
    }
}

impl Choice {
    fn new(ladder: &Ladder, rival: Option<(&Rival, &Score)>) -> Self {
        let candidate = |k: usize, score: &Score| Candidate {
            k,
            gain: score.gain(),
            error: score.error(),
            entropy: score.entropy(),
            net: ladder.net(score),
        };
        let k = ladder.best();
        let contest = rival.zip(k).map(|((_, own), k)| {
            let soft = &ladder.0[&k];
            let bar = (own.entropy() / soft.entropy()).max(1.0);
            let shortfall = soft.times_less(ENOUGH * bar, own);
            (own.gain() / (bar * soft.gain()), !shortfall.is_clear())
        });
        Self {
            soft: ladder
                .0
                .iter()
                .map(|(&k, score)| candidate(k, score))
                .collect(),
            k,
            robust: rival.map(|(rival, score)| candidate(rival.groups.columns(), score)),
            share: contest.map(|contest| contest.0),
            keeps_rival: contest.map_or(rival.is_some(), |contest| contest.1),
        }
    }
}
