//! Rates from each node's shares `pi` of its links in the modules:
//!
//! ```text
//! lambda_ij = out_i in_j sum_z pi_iz pi_jz m_z / (O_z I_z)
//! ```
//!
//! `O_z` is the sum of `out_i pi_iz`, `I_z` that of `in_j pi_jz`, and `m_z` their mean. The prior
//! gives a node the same share of every module, so that part is kept as one number.

use crate::fit::pairs::Pairs;
use crate::network::{Network, Role};
use crate::sparse::csr::Csr;
use crate::sparse::focus::Focus;

pub(crate) struct Shares {
    /// The part of `pi` that comes from the counts, times the root of the module's `m / (O I)`.
    pub own: Csr,
    /// Each node's `out` and `in`.
    pub degrees: Vec<[f64; 2]>,
    /// For each node: the prior's part of `pi`, and the sum of the other part times `m / (O I)`.
    rest: Vec<[f64; 2]>,
    /// The sum of `m / (O I)`.
    spread: f64,
    /// The sum of `m`.
    total: f64,
    /// Of the modules' shares of the links, in nats.
    pub entropy: f64,
}

impl Shares {
    /// `pi` is a node's `counts`, each with its pseudocount `alpha`, over their sum.
    pub fn new(counts: Csr, alpha: impl Fn(usize) -> f64, degrees: &[[f64; 2]]) -> Self {
        let (k, mut own) = (counts.columns(), counts);
        let (mut sides, mut everywhere) = (vec![[0.0; 2]; k], [0.0; 2]);
        let mut rest = Vec::with_capacity(own.rows());
        for (node, degree) in degrees.iter().enumerate() {
            let sum = own.row(node).map(|cell| cell.1).sum::<f64>() + k as f64 * alpha(node);
            let prior = alpha(node) / sum.max(f64::MIN_POSITIVE);
            rest.push([prior, 0.0]);
            everywhere = [0, 1].map(|side| everywhere[side] + degree[side] * prior);
            for at in own.span(node) {
                own.value[at] /= sum;
                let sums = &mut sides[own.index[at] as usize];
                *sums = [0, 1].map(|side| sums[side] + degree[side] * own.value[at]);
            }
        }
        let sides = sides
            .iter()
            .map(|sums| [0, 1].map(|side| sums[side] + everywhere[side]));
        let module = |[rows, columns]: [f64; 2]| {
            let size = (rows + columns) / 2.0;
            let is_two_sided = rows > 0.0 && columns > 0.0;
            (
                size,
                if is_two_sided {
                    size / rows / columns
                } else {
                    0.0
                },
            )
        };
        let (sizes, scales): (Vec<f64>, Vec<f64>) = sides.map(module).unzip();
        for (node, rest) in rest.iter_mut().enumerate() {
            for at in own.span(node) {
                let scale = scales[own.index[at] as usize];
                rest[1] += own.value[at] * scale;
                own.value[at] *= scale.sqrt();
            }
        }
        let total: f64 = sizes.iter().sum();
        let shares = sizes
            .iter()
            .map(|size| size / total)
            .filter(|&share| share > 0.0);
        Self {
            own,
            degrees: degrees.to_vec(),
            rest,
            spread: scales.iter().sum(),
            total,
            entropy: shares.map(|share| -share * share.ln()).sum(),
        }
    }

    /// The prior's part of a pair's sum is the product of these for the row and the column.
    pub fn prior_terms(&self, node: usize, side: usize) -> [f64; 2] {
        let [prior, own] = self.rest[node];
        [[prior, own + prior * self.spread], [own, prior]][side]
    }

    /// Each pair's rate, over what the degrees alone would give it.
    pub fn lifts(&self, pairs: impl Iterator<Item = (u32, u32)>) -> Vec<f64> {
        let mut focus = Focus::new(&self.own);
        let lift = |(from, to): (u32, u32)| {
            focus.on(from as usize);
            let (a, b) = (
                self.prior_terms(from as usize, 0),
                self.prior_terms(to as usize, 1),
            );
            self.total * (focus.rate(to) + a[0] * b[0] + a[1] * b[1])
        };
        pairs.map(lift).collect()
    }

    /// The sum over all pairs of the lift, times the first node's rate out and the second's in.
    pub fn summed_lifts(&self, rates: &[[f64; 2]]) -> f64 {
        let [sent, received] = [0, 1].map(|side| {
            let k = self.own.columns();
            let mut sums = vec![0.0; k + 2];
            for (node, rate) in rates.iter().enumerate() {
                let prior = (k as u32..).zip(self.prior_terms(node, side));
                for (module, value) in self.own.row(node).chain(prior) {
                    sums[module as usize] += rate[side] * value;
                }
            }
            sums
        });
        self.total * sent.iter().zip(received).map(|(a, b)| a * b).sum::<f64>()
    }
}

/// The share of each node's links that it sends: a half without direction.
pub(crate) fn sends(network: &Network, pairs: &Pairs) -> Vec<f64> {
    let mut cells = vec![[0.0_f64; 2]; network.nodes()];
    for (from, to, _) in network.cells().filter(|cell| cell.0 != cell.1) {
        cells[from as usize][0] += 1.0;
        cells[to as usize][1] += 1.0;
    }
    let share = |(&node, &role): (&u32, &Role)| {
        let [sent, received] = on_sides(cells[node as usize], role, 1.0);
        sent / (sent + received)
    };
    pairs.origin.iter().zip(&pairs.roles).map(share).collect()
}

/// Each node's degrees out and in.
pub(crate) fn sided_degrees(pairs: &Pairs, sends: &[f64]) -> Vec<[f64; 2]> {
    let sides = |(degree, sends): (&(f64, f64), &f64)| [degree.0 * sends, degree.0 * (1.0 - sends)];
    pairs.degrees.iter().zip(sends).map(sides).collect()
}

/// A node's degrees out and in, with half a link of this weight wherever it could have had some.
pub(crate) fn on_sides(degrees: [f64; 2], role: Role, weight: f64) -> [f64; 2] {
    [0, 1].map(|side| match degrees[side] {
        none if none == 0.0 && role.is_on(side) => weight / 2.0,
        some => some,
    })
}
