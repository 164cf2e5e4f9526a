//! Moving genes between modules, how sure each membership is, and the pairs of similar genes that
//! stand for a screen's links.

use std::ops::Range;

use ndarray::Axis;

use super::constants::{NEIGHBOURS, ROUNDS};
use super::likelihood::{Group, Model};
use super::scores::Scores;
use crate::fit::special::logistic;
use crate::run::parallel;
use crate::sparse::order::SortByScore;

/// A gene is paired with at most this many clearly similar ones, which keeps drawings readable,
const CLEAR_PARTNERS: usize = 10;
/// and always with this many of its own module, so that a faint module holds together too.
const OWN_PARTNERS: usize = 3;

/// A gene in a module.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    /// The gene.
    pub gene: u32,
    /// Its module.
    pub module: u32,
    /// The probability that the module is real, and that the gene is in it and not in another.
    pub probability: f64,
}

/// Two genes with similar profiles.
#[derive(Debug, Clone, Copy)]
pub struct SimilarPair {
    /// The genes, the lower first.
    pub genes: (u32, u32),
    /// The correlation of their profiles.
    pub correlation: f64,
}

#[derive(Debug)]
pub(super) struct Modules<'a> {
    model: &'a Model,
    labels: Vec<Option<usize>>,
    groups: Vec<Group>,
}

impl<'a> Modules<'a> {
    pub fn new(model: &'a Model, labels: Vec<Option<usize>>) -> Self {
        let k = labels.iter().flatten().max().map_or(0, |last| last + 1);
        let mut groups = vec![model.empty(); k];
        for (gene, label) in model.genes.iter().zip(&labels) {
            if let Some(module) = *label {
                model.shift(&mut groups[module], gene, 1.0);
            }
        }
        Self {
            model,
            labels,
            groups,
        }
    }

    /// Starts from `lists` of genes, and moves each gene to where it is likeliest. A module that
    /// ends less likely than not is dropped, unless their number is to be kept.
    pub fn of(
        model: &'a Model,
        lists: &[Vec<usize>],
        neighbours: &[Vec<usize>],
        keeps_number: bool,
    ) -> Self {
        let mut modules = Self::new(model, labels_of(lists, model.genes.len()));
        for _ in 0..ROUNDS {
            let moved = (0..model.genes.len()).filter(|&gene| {
                let is_needed = |module: usize| keeps_number && modules.groups[module].size == 2;
                !modules.labels[gene].is_some_and(is_needed) && modules.settle(gene, neighbours)
            });
            if moved.count() == 0 {
                break;
            }
        }
        let lists = modules.lists().into_iter().zip(&modules.groups);
        let kept = lists.filter(|(_, group)| keeps_number || group.log_odds > 0.0);
        let kept: Vec<_> = kept.map(|(genes, _)| genes).collect();
        Self::new(model, labels_of(&kept, model.genes.len()))
    }

    pub fn len(&self) -> usize {
        self.groups.len()
    }

    pub fn log_odds(&self) -> f64 {
        self.groups.iter().map(|group| group.log_odds).sum()
    }

    /// The genes of each module.
    pub fn lists(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.len()];
        for (gene, label) in self.labels.iter().enumerate() {
            label.iter().for_each(|&module| lists[module].push(gene));
        }
        lists
    }

    pub fn members(&self, neighbours: &[Vec<usize>]) -> Vec<Member> {
        let member = |(gene, label): (usize, &Option<usize>)| {
            let module = (*label)?;
            let mut member = member(
                gene,
                module,
                &self.choices(gene, self.near(gene, neighbours)),
            );
            member.probability *= logistic(self.groups[module].log_odds);
            member.probability = member.probability.max(f64::MIN_POSITIVE);
            Some(member)
        };
        self.labels.iter().enumerate().filter_map(member).collect()
    }

    /// Each of these genes in its likeliest module, if that is likelier than none.
    pub fn place(&self, genes: Range<usize>) -> Vec<Member> {
        let placed = parallel::map(genes, |gene| {
            let modules = (0..self.len()).filter(|&module| self.groups[module].size > 0);
            let choices = self.choices(gene, modules.collect());
            likeliest(&choices).map(|module| member(gene, module, &choices))
        });
        placed.into_iter().flatten().collect()
    }

    pub fn similar_pairs(&self, neighbours: &[Vec<usize>], scores: &Scores) -> Vec<SimilarPair> {
        let (lists, genes) = (self.lists(), &self.model.genes);
        let partners = |gene: usize| {
            let gain = |&other: &usize| self.model.gain(&genes[gene], &genes[other]);
            let closest = |mut others: Vec<usize>, most: usize| {
                others.retain(|&other| other != gene);
                others.sort_falling(gain);
                others.into_iter().take(most)
            };
            let clear = closest(neighbours[gene].clone(), CLEAR_PARTNERS).filter(|x| gain(x) > 0.0);
            // A large module is not searched whole for each of its genes.
            let is_own = |&other: &usize| self.labels[other] == self.labels[gene];
            let own = self.labels[gene].map_or(Vec::new(), |module| {
                let near: Vec<_> = neighbours[gene].iter().copied().filter(is_own).collect();
                if near.len() < OWN_PARTNERS {
                    lists[module].clone()
                } else {
                    near
                }
            });
            let pairs = clear.chain(closest(own, OWN_PARTNERS));
            pairs
                .map(|x| [gene.min(x), gene.max(x)])
                .collect::<Vec<_>>()
        };
        let mut pairs = parallel::map(0..genes.len(), partners).concat();
        pairs.sort_unstable();
        pairs.dedup();
        let means = scores.means(Axis(1));
        parallel::map(pairs, |[a, b]| SimilarPair {
            genes: (a as u32, b as u32),
            correlation: scores.correlation([a, b], &means),
        })
    }

    /// Moves a gene to its likeliest module or to none, and says whether that is a change.
    fn settle(&mut self, gene: usize, neighbours: &[Vec<usize>]) -> bool {
        let to = likeliest(&self.choices(gene, self.near(gene, neighbours)));
        let from = std::mem::replace(&mut self.labels[gene], to);
        for (module, sign) in [(from, -1.0), (to, 1.0)] {
            if let Some(module) = module.filter(|_| from != to) {
                let (model, group) = (self.model, &mut self.groups[module]);
                model.shift(group, &model.genes[gene], sign);
            }
        }
        from != to
    }

    /// The modules of a gene and its neighbours, or all if that is no more work.
    fn near(&self, gene: usize, neighbours: &[Vec<usize>]) -> Vec<usize> {
        if self.len() <= NEIGHBOURS {
            return (0..self.len()).collect();
        }
        let genes = neighbours[gene].iter().chain([&gene]);
        let mut modules: Vec<_> = genes.filter_map(|&gene| self.labels[gene]).collect();
        modules.sort_unstable();
        modules.dedup();
        modules
    }

    /// Each module with the log odds of the gene being in it, against being alone.
    fn choices(&self, gene: usize, modules: Vec<usize>) -> Vec<(usize, f64)> {
        let own = &self.model.genes[gene];
        let odds = |module: usize| {
            let sign = if self.labels[gene] == Some(module) {
                -1.0
            } else {
                1.0
            };
            let group = &self.groups[module];
            (
                module,
                sign * (self.model.log_odds(group, own, sign) - group.log_odds),
            )
        };
        modules.into_iter().map(odds).collect()
    }
}

fn likeliest(choices: &[(usize, f64)]) -> Option<usize> {
    let best = choices.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|choice| choice.1 > 0.0).map(|choice| choice.0)
}

fn member(gene: usize, module: usize, choices: &[(usize, f64)]) -> Member {
    let own = choices.iter().find(|choice| choice.0 == module);
    let own = own.map_or(0.0, |choice| choice.1);
    let all = choices.iter().map(|choice| choice.1).chain([0.0]);
    Member {
        gene: gene as u32,
        module: module as u32,
        probability: all.map(|odds| (odds - own).exp()).sum::<f64>().recip(),
    }
}

fn labels_of(lists: &[Vec<usize>], genes: usize) -> Vec<Option<usize>> {
    let mut labels = vec![None; genes];
    for (module, list) in lists.iter().enumerate() {
        list.iter().for_each(|&gene| labels[gene] = Some(module));
    }
    labels
}
