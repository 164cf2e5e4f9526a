//! A finished fit, in the network's own terms.

use super::chain::Means;
use super::data::Data;
use super::tokens::Tokens;
use crate::fit::divide::links_by_module;
use crate::fit::pairs::evidence::Evidence;
use crate::fit::shares::{on_sides, Shares};
use crate::fit::special::log_gamma;
use crate::network::graph::places;
use crate::network::Network;
use crate::run::parallel;
use crate::sparse::csr::Csr;
use crate::sparse::focus::Focus;
use crate::sparse::order::SortByScore;

/// Steps that bring the links' modules into line with the nodes' counts, to about 1%.
const SCALING_STEPS: usize = 8;

/// One of the short chains that a fit averages.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// The sweeps so far.
    pub sweeps: usize,
    /// Of the mean counts so far.
    pub loglik: f64,
    /// The chain's mean log probability of the links and their modules, up to a constant.
    pub log_joint: f64,
}

/// The modules of a network, numbered by decreasing number of links. Every table is modules x
/// nodes.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    /// The propensities of the rows, and of the columns, from the mean counts.
    pub theta: [Csr; 2],
    /// The same with the prior, and averaged with some runs, so they have more "modules".
    pub smoothed: [Csr; 2],
    /// A link's probability in a module follows the product of its ends' values here.
    pub affinities: Csr,
    /// Each node's expected links in each module, in the network's weights.
    pub links: Csr,
    /// The probability of each membership.
    pub members: Csr,
    /// The Dirichlet's `a` for rows, columns and shared nodes.
    pub concentrations: [f64; 3],
    /// The last point has the log-likelihood of `theta`.
    pub trace: Vec<Point>,
}

/// What turns mean counts into the network's terms.
pub(super) struct Reporter<'a> {
    network: &'a Network<'a>,
    data: &'a Data,
    evidence: Evidence,
    /// The place of each of the network's nodes in the counts.
    place: Vec<u32>,
    /// Each node's degrees out and in, for each unit of the weight of its tokens.
    sides: Vec<[f64; 2]>,
}

fn observed(evidence: Evidence, weight: f64) -> f64 {
    if evidence == Evidence::Counts {
        weight
    } else {
        1.0
    }
}

impl<'a> Reporter<'a> {
    pub fn new(network: &'a Network<'a>, data: &'a Data, tokens: &Tokens) -> Self {
        let (pairs, evidence) = (&data.pairs, data.pairs.evidence);
        let (mut degrees, mut lightest) = (vec![[0.0; 2]; network.nodes()], f64::MAX);
        for (from, to, weight) in network.cells().filter(|cell| cell.0 != cell.1) {
            let weight = observed(evidence, weight);
            degrees[from as usize][0] += weight;
            degrees[to as usize][1] += weight;
            lightest = lightest.min(weight);
        }
        let sides = |node: usize| {
            let sides = on_sides(
                degrees[pairs.origin[node] as usize],
                pairs.roles[node],
                lightest,
            );
            sides.map(|degree| degree / tokens.degrees[node])
        };
        Self {
            network,
            data,
            evidence,
            place: places(&pairs.origin, network.nodes()),
            sides: (0..pairs.nodes()).map(sides).collect(),
        }
    }

    /// Each node's degrees had all its pairs been measured, since its counts hold the imputed
    /// links.
    fn degrees(&self, counts: &Csr) -> Vec<[f64; 2]> {
        let full = |(node, sides): (usize, &[f64; 2])| {
            let tokens: f64 = counts.row(node).map(|cell| cell.1).sum();
            sides.map(|degree| degree * tokens)
        };
        self.sides.iter().enumerate().map(full).collect()
    }

    /// Without the prior.
    fn shares(&self, counts: Csr) -> Shares {
        let degrees = self.degrees(&counts);
        Shares::new(counts, |_| 0.0, &degrees)
    }

    /// The Poisson log-likelihood of these counts' `theta`, over the measured cells of two nodes.
    pub fn loglik(&self, counts: Csr) -> f64 {
        let (network, shares) = (self.network, &self.shares(counts));
        let (own, degrees) = (&shares.own, &shares.degrees);
        let rate = |focus: &mut Focus, from: u32, to: u32| {
            let [from, to] = [from, to].map(|node| self.place[node as usize] as usize);
            if from.max(to) >= own.rows() {
                return 0.0;
            }
            focus.on(to);
            degrees[from][0] * degrees[to][1] * focus.rate(from as u32)
        };
        let of_column = |focus: &mut Focus, (column, &to): (usize, &u32)| {
            let rows = network
                .column(column)
                .map(|cell| self.place[cell.0 as usize]);
            own.touch(rows.filter(|&row| (row as usize) < own.rows()));
            let term = |(from, weight): (u32, f64)| {
                let count = observed(self.evidence, weight);
                let constant = if count == 1.0 {
                    0.0
                } else {
                    log_gamma(count + 1.0)
                };
                count * rate(focus, from, to).ln() - constant
            };
            let cells = network.column(column).filter(|cell| cell.0 != to);
            cells.map(term).sum::<f64>()
        };
        let all = network.sides.column_nodes().iter().enumerate();
        let terms = parallel::map_with(all, || Focus::new(own), of_column);
        let mut sums = vec![[0.0; 2]; own.columns()];
        for (node, module, x) in own.triplets() {
            let sums = &mut sums[module as usize];
            *sums = [0, 1].map(|side| sums[side] + degrees[node][side] * x);
        }
        let loglik = terms.iter().sum::<f64>() - sums.iter().map(|[a, b]| a * b).sum::<f64>();
        let mut focus = Focus::new(own);
        let loops = (0..network.nodes() as u32).map(|node| (node, node));
        let unmeasured = network
            .unmeasured
            .iter()
            .copied()
            .filter(|cell| cell.0 != cell.1);
        loglik
            + loops
                .chain(unmeasured)
                .map(|(from, to)| rate(&mut focus, from, to))
                .sum::<f64>()
    }

    /// The fit of a chain. Rates are averaged with those of `others`: counts and concentrations.
    /// Each table may be as large as the network, so it is dropped as soon as it can be.
    pub fn report(&self, means: Means, trace: Vec<Point>, others: &[(Csr, &[f64])]) -> Fit {
        let (data, place, concentrations) = (self.data, &self.place, means.concentrations);
        let (degrees, counts) = (self.degrees(&means.counts), means.counts);
        let with_prior = |counts: Csr, prior: &[f64]| data.shares(counts, prior, &degrees);
        let rates = with_prior(counts.clone(), &concentrations)
            .own
            .select(place);
        let (affinities, links) = affinities(self.network, &counts.select(place), rates);
        let (k, sizes) = (counts.columns(), links.column_sums());
        let mut order: Vec<u32> = (0..k as u32).collect();
        order.sort_falling(|&module| sizes[module as usize]);
        let number = places(&order, k);
        let finish = |table: Csr| table.renumber(&number).transpose();
        let (affinities, links) = parallel::join(|| finish(affinities), || finish(links));
        let members = finish({ means.members }.select(place));
        let plain = [self.shares(counts.clone())];
        let theta = [0, 1].map(|side| finish(side_table(&plain, false, side).select(place)));
        drop(plain);

        let of_run = |run: &(Csr, &[f64])| with_prior(run.0.select(&data.pairs.origin), run.1);
        let mut all = vec![with_prior(counts, &concentrations)];
        all.extend(parallel::map(others, of_run));
        let sides = [0, 1].map(|side| side_table(&all, true, side));
        drop(all);
        let smoothed = |table: Csr| {
            let selected = table.select(place);
            drop(table);
            selected.transpose()
        };
        Fit {
            theta,
            smoothed: sides.map(smoothed),
            affinities,
            links,
            members,
            concentrations,
            trace,
        }
    }
}

/// The propensities of one side, for the mean of the rates of all the `shares`.
fn side_table(shares: &[Shares], with_prior: bool, side: usize) -> Csr {
    let extra = if with_prior { 2 } else { 0 };
    let width = |shares: &Shares| shares.own.columns() + extra;
    let (mut table, mut row) = (Csr::new(shares.iter().map(width).sum()), Vec::new());
    for (node, degree) in shares[0].degrees.iter().enumerate() {
        let (scale, mut first) = (degree[side] / (shares.len() as f64).sqrt(), 0);
        for shares in shares {
            let prior = (shares.own.columns() as u32..).zip(shares.prior_terms(node, side));
            let cells = shares.own.row(node).chain(prior.take(extra));
            row.extend(cells.map(|(module, value)| (first + module, scale * value)));
            first += width(shares) as u32;
        }
        table.push(row.drain(..).filter(|cell| cell.1 > 0.0));
    }
    table
}

/// The table whose products divide each node's links as its mean `counts` do, and the links so
/// divided. The rates' own `table` would count a link's evidence twice, so it is only the start of
/// iterative proportional fitting.
fn affinities(network: &Network, counts: &Csr, mut table: Csr) -> (Csr, Csr) {
    for _ in 0..SCALING_STEPS {
        let links = links_by_module(network, &table);
        for node in 0..table.rows() {
            let sum = |table: &Csr| table.row(node).map(|cell| cell.1).sum::<f64>();
            let scale = sum(&links) / sum(counts);
            for at in counts.span(node).filter(|&at| links.value[at] > 0.0) {
                // Both ends of a link move at once, so each goes only part of the way.
                table.value[at] *= (scale * counts.value[at] / links.value[at])
                    .powf(0.6)
                    .clamp(1e-3, 1e3);
            }
        }
    }
    let links = links_by_module(network, &table);
    (table, links)
}
