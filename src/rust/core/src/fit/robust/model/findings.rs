//! What each link weighs in the likelihood, in *findings*: independent pieces of evidence. No weight
//! depends on the unit of the network's weights.

use super::evidence::Evidence;
use super::pairs::Pairs;

/// The findings of each entry of `pairs.links`, which still holds the network's weights.
pub(super) fn findings(pairs: &Pairs) -> Vec<f64> {
    let (weights, mean) = (pairs.links.value.iter(), pairs.mean_weight());
    match pairs.evidence {
        Evidence::Presence => weights.map(|_| 1.0).collect(),
        // A link of at least the mean confidence is taken as seen, and weak ones fade quickly.
        Evidence::Confidence => weights.map(|w| (w / mean).min(1.0).powi(2)).collect(),
        Evidence::Counts => of_counts(pairs),
    }
}

/// Real counts come in clumps, and a clump taken as that many findings would pass for a module. So a
/// count is divided by the size of a clump. A link that the degrees do not expect is still at least
/// one finding. Poisson counts are left nearly as they are.
fn of_counts(pairs: &Pairs) -> Vec<f64> {
    let degrees = DegreeModel::new(pairs);
    let lightest = pairs.links.value.iter().copied().fold(f64::MAX, f64::min);
    let clump = degrees.clump().max(lightest);
    let finding = |(node, other, weight): (usize, u32, f64)| {
        let surprise = (-degrees.expected(node, other as usize) / lightest).exp();
        weight / clump + (1.0 - weight / clump).max(0.0) * surprise
    };
    pairs.links.triplets().map(finding).collect()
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
    /// variance. Both are 1 for Poisson counts, and the size of a clump if all have one size.
    fn clump(&self) -> f64 {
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
