//! The objective and the likelihood of a whole fit, computed afresh.
//!
//! The objective is the evidence lower bound (ELBO) of variational Bayes: a bound on the log of the
//! joint probability of the links and the memberships, with the propensities integrated out. With
//! `w` a link's weight, `g` its rate at the propensities' geometric means and `lambda` a pair's
//! rate at their means, it is
//!
//! ```text
//! sum_links w term(g)  -  sum_pairs lambda  +  sum_entries credit  +  sum_z scale_term  -  length
//! ```

use std::ops::Range;

use super::prior::{scale_term, Entry};
use super::state::{product, State};
use crate::fit::pairs::evidence::{Evidence, Terms};
use crate::fit::special::log_gamma;
use crate::run::parallel;

impl State<'_> {
    pub fn objective(&self) -> f64 {
        let of_node = |node: usize| {
            let credits = self.nodes[node].iter().map(|entry| entry.credit);
            let naming = f64::from(u8::from(credits.len() == 1)) * self.parents.naming(node);
            self.link_terms(node, |other| other > node) + credits.sum::<f64>() - naming
        };
        let scales = self
            .modules
            .iter()
            .map(|module| scale_term(module.shapes, module.mass));
        let sizes = self.modules[1..]
            .iter()
            .map(|module| self.sizes.of_module(module));
        let length =
            self.census.description_length(self.sizes) + sizes.sum::<f64>() + self.parents.length;
        self.sum_over_nodes(of_node) - self.total_rate() + scales.sum::<f64>() - length
    }

    /// The log-likelihood of the effective counts at the propensities' means.
    pub fn loglik(&self) -> f64 {
        let evidence = self.pairs.evidence;
        let of_node = |node: usize| {
            let (mut terms, mut orders) = (Terms::new(evidence), 0.0);
            for link in self.pairs.links_of(node).filter(|link| link.other > node) {
                let rate = self.mean_rate(node, link.other);
                terms.add(link.weight, link.cells * rate);
                if evidence == Evidence::Counts {
                    orders += log_gamma(link.weight + 1.0);
                }
            }
            terms.total() - orders
        };
        self.sum_over_nodes(of_node) - self.total_rate()
    }

    /// The share of the links' weight that the background explains.
    pub fn stray_share(&self) -> f64 {
        let of_node = |node: usize| {
            let own = self.nodes[node][0].geometric;
            let shares = self.links_of(node).map(|link| {
                let stray = link.cells * own * self.faces.background(link.other);
                link.weight * stray / self.rate(node, &link)
            });
            shares.sum::<f64>()
        };
        self.sum_over_nodes(of_node) / (2.0 * self.pairs.total)
    }

    /// The sum of `lambda` over the measured cells.
    fn total_rate(&self) -> f64 {
        let left_out = |node: usize| {
            let (entries, role) = (&self.nodes[node], self.pairs.roles[node]);
            let rate = |other: &[Entry]| product(entries, other, |entry| entry.mean);
            let unmeasured = self.pairs.unmeasured.row(node);
            let unmeasured =
                unmeasured.map(|(other, cells)| cells * rate(&self.nodes[other as usize]));
            (self.pairs.cells(role, role) * rate(entries) + unmeasured.sum::<f64>()) / 2.0
        };
        let all = self
            .modules
            .iter()
            .map(|module| self.pairs.pair_sum(module.means, 0.0));
        all.sum::<f64>() + self.parents.total_rate() - self.sum_over_nodes(left_out)
    }

    /// The sum is taken in one order on any number of threads.
    fn sum_over_nodes(&self, term: impl Fn(usize) -> f64 + Sync) -> f64 {
        let of_block = |block: &Range<usize>| block.clone().map(&term).sum::<f64>();
        parallel::map(&self.pairs.blocks, of_block).iter().sum()
    }
}
