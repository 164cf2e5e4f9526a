//! Choosing the model that a screen's modules are found with.
//!
//! Tight modules are tried first, and kept if they leave only noise. Otherwise they are loose.
//! Within a kind, the likelihood chooses how many components they differ in.

use super::constants::{FILLED, LEFT_OVER, ROUNDS};
use super::likelihood::{Model, Setting};
use super::members::Modules;
use super::noise::Kind;
use super::profiles::Profiles;
use super::scores::Scores;
use super::tree::Tree;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;

/// The steps of progress for one set of genes.
pub(super) const STEPS: usize = 4 * ROUNDS;

#[derive(Debug)]
pub(super) struct Search {
    model: Model,
    pub tree: Tree,
    pub neighbours: Vec<Vec<usize>>,
}

impl Search {
    pub fn of(scores: &Scores, monitor: &Monitor) -> Result<Self> {
        by_kind(scores, monitor, |profiles| {
            let neighbours = profiles.neighbours(monitor)?;
            let model = best_model(profiles, |model| {
                let tree = Tree::grow(model, &neighbours, monitor)?;
                Ok(Modules::of(model, &tree.cut(None), &neighbours, false).log_odds())
            })?;
            let mut search = Self {
                tree: Tree::grow(&model, &neighbours, monitor)?,
                model,
                neighbours,
            };
            let mut modules = search.modules(None).lists();
            for _ in 0..ROUNDS {
                if !search.model.fit_prior(&modules) {
                    break;
                }
                search.tree = Tree::grow(&search.model, &search.neighbours, monitor)?;
                modules = search.modules(None).lists();
            }
            Ok((search, modules))
        })
    }

    /// The best modules, or the best `k`.
    pub fn modules(&self, k: Option<usize>) -> Modules<'_> {
        let free = Modules::of(&self.model, &self.tree.cut(None), &self.neighbours, false);
        match k {
            Some(k) if k != free.len() => {
                Modules::of(&self.model, &self.tree.cut(Some(k)), &self.neighbours, true)
            }
            _ => free,
        }
    }
}

/// The model that best explains given modules.
pub(super) fn model_of(
    scores: &Scores,
    labels: &[Option<usize>],
    monitor: &Monitor,
) -> Result<Model> {
    by_kind(scores, monitor, |profiles| {
        let score = |model: &Model| Ok(Modules::new(model, labels.to_vec()).log_odds());
        let mut model = best_model(profiles, score)?;
        let modules = Modules::new(&model, labels.to_vec()).lists();
        model.fit_prior(&modules);
        Ok((model, modules))
    })
}

/// `find` gives a result, and the genes of its modules.
fn by_kind<T>(
    scores: &Scores,
    monitor: &Monitor,
    find: impl Fn(&Profiles) -> Result<(T, Vec<Vec<usize>>)>,
) -> Result<T> {
    {
        let profiles = Profiles::of(scores, Kind::Tight, monitor)?;
        let (tight, modules) = find(&profiles)?;
        if profiles.left_over(&modules) <= LEFT_OVER {
            monitor.advance(STEPS / 2);
            return Ok(tight);
        }
    }
    Ok(find(&Profiles::of(scores, Kind::Loose, monitor)?)?.0)
}

struct Trial {
    setting: Setting,
    loglik: f64,
    has_modules: bool,
}

/// Tries 1, 2, 4, ... components. A long table may also have evenly filled ones. Tight modules
/// then try the genes' own effects as one more.
fn best_model(profiles: &Profiles, score: impl Fn(&Model) -> Result<f64> + Sync) -> Result<Model> {
    let all = profiles.shares.len() - 1;
    let setting = |size: usize, least_share: f64| Setting {
        components: 1..1 + size.min(all),
        least_share,
    };
    let sizes = 0..=all.next_power_of_two().ilog2();
    let mut settings: Vec<_> = sizes.map(|power| setting(1 << power, 0.0)).collect();
    let is_tight = profiles.kind == Kind::Tight;
    let may_be_filled = profiles.values.nrows() > 2 * profiles.partners;
    settings.extend(may_be_filled.then(|| setting(all, FILLED)));
    let trial = |setting: Setting| {
        let model = Model::new(profiles, &setting);
        let log_odds = score(&model)?;
        Ok(Trial {
            loglik: model.base + log_odds,
            has_modules: log_odds > 0.0,
            setting,
        })
    };
    let better = |a: Trial, b: Trial| if b.loglik > a.loglik { b } else { a };
    let trials = parallel::try_map(settings, trial)?.into_iter();
    let mut best = trials.reduce(better).expect("one setting is always tried");
    if is_tight && best.has_modules {
        let mut with_effects = best.setting.clone();
        with_effects.components.start = 0;
        best = better(best, trial(with_effects)?);
    }
    Ok(Model::new(profiles, &best.setting))
}
