//! Modules in a screen of signed scores: genes whose profiles of scores are alike.
//!
//! `vignette("models")` has the method. Nothing in it is random.

mod complete;
mod constants;
mod likelihood;
mod members;
mod noise;
mod profiles;
mod scores;
mod search;
mod spectrum;
mod tree;

pub use complete::Completion;
pub use members::{Member, SimilarPair};
pub use scores::Scores;

use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use members::Modules;
use search::Search;
use tree::Tree;

/// The modules of a screen.
#[derive(Debug, Default)]
pub struct Fit {
    /// The number of modules. They come in no order.
    pub k: usize,
    /// Every gene that is in a module.
    pub members: Vec<Member>,
    /// The pairs of genes whose profiles are most alike.
    pub pairs: Vec<SimilarPair>,
    /// The sum of the modules' log odds against their genes being alone.
    pub objective: f64,
}

/// Finds the modules, or the best `k`. Each of `sets` has a gene in each row, and modules of its
/// own. Genes are numbered through all sets.
pub fn fit(sets: &[Scores], k: Option<usize>, monitor: &Monitor) -> Result<Fit> {
    monitor.plan(sets.len() * search::STEPS);
    let searches = sets.iter().map(|scores| Search::of(scores, monitor));
    let searches = searches.collect::<Result<Vec<_>>>()?;
    let trees: Vec<_> = searches.iter().map(|search| &search.tree).collect();
    let shares = k.map(|k| Tree::share_out(&trees, k)).transpose()?;
    let (mut fit, mut first) = (Fit::default(), 0);
    for (set, (search, scores)) in searches.iter().zip(sets).enumerate() {
        let modules = search.modules(shares.as_ref().map(|shares| shares[set]));
        let members = modules.members(&search.neighbours).into_iter();
        fit.members.extend(members.map(|member| Member {
            gene: member.gene + first,
            module: member.module + fit.k as u32,
            ..member
        }));
        let pairs = modules
            .similar_pairs(&search.neighbours, scores)
            .into_iter();
        fit.pairs.extend(pairs.map(|pair| SimilarPair {
            genes: (pair.genes.0 + first, pair.genes.1 + first),
            ..pair
        }));
        fit.k += modules.len();
        fit.objective += modules.log_odds();
        first += scores.genes() as u32;
        monitor.check()?;
    }
    Ok(fit)
}

/// Places the genes from `first_new` on, given the (gene, module) pairs of the others.
pub fn place(
    scores: &Scores,
    members: &[(u32, u32)],
    first_new: usize,
    monitor: &Monitor,
) -> Result<Vec<Member>> {
    let known = first_new.min(scores.genes());
    let is_known = |&(gene, module): &(u32, u32)| (gene.max(module) as usize) < known;
    require(members.iter().all(is_known), "a member must be known")?;
    let mut labels = vec![None; scores.genes()];
    for &(gene, module) in members {
        labels[gene as usize] = Some(module as usize);
    }
    monitor.plan(search::STEPS);
    let model = search::model_of(scores, &labels, monitor)?;
    Ok(Modules::new(&model, labels).place(known..scores.genes()))
}
