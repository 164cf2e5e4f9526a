//! What each link weighs in the likelihood: its *effective count*, the number of independent
//! observations that it is worth. None depends on the unit of the network's weights.

use super::evidence::Evidence;
use super::Pairs;
use crate::network::Network;
use crate::run::error::Result;
use crate::run::monitor::Monitor;

/// What a count that the degrees expect is worth, if it is less than the dispersion.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Small {
    /// Its share of the dispersion. Between two hubs, any count is no news.
    Discounted,
    /// One observation, like a link that is only known to be there.
    Whole,
}

/// The pairs of a network, with effective counts as their weights.
pub(crate) fn effective_pairs(
    network: &Network,
    evidence: Evidence,
    small: Small,
    monitor: &Monitor,
) -> Result<Pairs> {
    let mut pairs = Pairs::weighed(network, evidence, monitor)?;
    let (mean, total) = (pairs.mean_weight(), pairs.total);
    // A link of at least the mean confidence is taken as seen, and weak ones fade quickly.
    let fade = |weight: &mut f64| *weight = (*weight / mean).min(1.0).powi(2);
    match evidence {
        Evidence::Presence => pairs.links.value.fill(1.0),
        Evidence::Confidence => pairs.links.value.iter_mut().for_each(fade),
        Evidence::Counts => pairs.links.value = of_counts(&pairs, small),
    }
    pairs.sum_weights();
    pairs.unit = if evidence == Evidence::Counts {
        pairs.unit * total / pairs.total
    } else {
        1.0
    };
    Ok(pairs)
}

/// Real counts are overdispersed, and a burst taken as that many observations would pass for a
/// module. So a count is divided by the dispersion, as in a quasi-Poisson model. A link that the
/// degrees do not expect still counts at least once. Poisson counts are left nearly as they are.
fn of_counts(pairs: &Pairs, small: Small) -> Vec<f64> {
    let degrees = DegreeModel::new(pairs);
    let lightest = pairs.links.value.iter().copied().fold(f64::MAX, f64::min);
    let dispersion = degrees.dispersion().max(lightest);
    let effective = |(node, other, weight): (usize, u32, f64)| {
        let surprise = match small {
            Small::Discounted => (-degrees.expected(node, other as usize) / lightest).exp(),
            Small::Whole => 1.0,
        };
        weight / dispersion + (1.0 - weight / dispersion).max(0.0) * surprise
    };
    pairs.links.triplets().map(effective).collect()
}

/// The counts that the degrees alone expect.
struct DegreeModel<'a> {
    pairs: &'a Pairs,
    scale: f64,
}

impl<'a> DegreeModel<'a> {
    fn new(pairs: &'a Pairs) -> Self {
        let scale = pairs.total / Self { pairs, scale: 1.0 }.sum_of_powers(1);
        Self { pairs, scale }
    }

    fn share(&self, node: usize) -> f64 {
        self.pairs.degrees[node].0 / self.pairs.total
    }

    fn expected(&self, a: usize, b: usize) -> f64 {
        let cells = self.pairs.cells(self.pairs.roles[a], self.pairs.roles[b]);
        self.scale * cells * (self.share(a) * self.share(b))
    }

    /// Over all pairs, of what is expected.
    fn sum_of_powers(&self, power: i32) -> f64 {
        let (mut sums, mut squares) = ([0.0; 3], [0.0; 3]);
        for (node, &role) in self.pairs.roles.iter().enumerate() {
            let term = self.share(node).powi(power);
            sums[role as usize] += term;
            squares[role as usize] += term * term;
        }
        let [rows, columns, shared] = sums;
        let among_shared =
            self.pairs.shared_cells.powi(power) * (shared * shared - squares[2]) / 2.0;
        self.scale.powi(power) * (rows * columns + shared * (rows + columns) + among_shared)
    }

    /// The larger of the counts' variance over their mean, and their third moment over their
    /// variance. Both are 1 for Poisson counts, and the size of a burst if counts come in equal
    /// bursts.
    fn dispersion(&self) -> f64 {
        let (mut second, mut third) = (self.sum_of_powers(2), -self.sum_of_powers(3));
        for (node, other, weight) in self
            .pairs
            .links
            .triplets()
            .filter(|link| link.0 < link.1 as usize)
        {
            let expected = self.expected(node, other as usize);
            second += weight * (weight - 2.0 * expected);
            third += weight * (weight * (weight - 3.0 * expected) + 3.0 * expected * expected);
        }
        // Counts that are just what is expected leave only rounding in both.
        let is_exact = second < 1e-9 * self.sum_of_powers(2);
        if is_exact {
            0.0
        } else {
            (second / self.pairs.total).max(third / second)
        }
    }
}
