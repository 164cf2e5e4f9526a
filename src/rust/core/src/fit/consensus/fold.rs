//! The links that a run leaves out. They depend on the seed and the run's number, and not on the
//! model or the order of its nodes, so two models are scored on the same ones.

use crate::fit::pairs::Pairs;
use crate::fit::shares::Shares;
use crate::network::graph::places;

/// A fold has one link in this many, so that many runs in a row leave out each link once.
const PARTS: usize = 10;
/// And about this many at most, which is enough to tell a gain within a hundredth.
const MOST_HIDDEN: usize = 20_000;
/// Enough to fit the degrees within a hundredth.
const FITTING_STEPS: usize = 20;

/// The ends of each link, by their numbers in the network, and its weight.
pub(crate) struct Fold(Vec<(u32, u32, f64)>);

/// The finaliser of SplitMix64.
fn mix(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

impl Fold {
    /// The fold of a run, and the pairs that are left. Every node keeps a link.
    pub fn new(all: &Pairs, seed: u64, number: usize) -> (Self, Pairs) {
        let parts = PARTS.max(all.links.entries() / 2 / MOST_HIDDEN);
        let key = mix(mix(seed).wrapping_add((number / parts) as u64));
        let is_drawn = |a: u32, b: u32| {
            let pair = u64::from(a.min(b)) << 32 | u64::from(a.max(b));
            mix(mix(pair) ^ key) % parts as u64 == (number % parts) as u64
        };
        let origin = |node: u32| all.origin[node as usize];
        let others = |node: u32| all.links.row(node as usize).map(|link| origin(link.0));
        let is_last = |node: u32, other: u32| {
            others(node).all(|x| x >= origin(other) && is_drawn(origin(node), x))
        };
        let mut hidden = Vec::new();
        let is_hidden = |(node, other, weight): (usize, u32, f64)| {
            let (node, a, b) = (node as u32, all.origin[node], origin(other));
            let is_hidden = is_drawn(a, b) && !is_last(node, other) && !is_last(other, node);
            hidden.extend((is_hidden && a < b).then_some((a, b, weight)));
            is_hidden
        };
        let left = all.without(&all.links.triplets().map(is_hidden).collect::<Vec<_>>());
        hidden.sort_unstable_by_key(|link| (link.0, link.1));
        (Self(hidden), left)
    }

    /// The weight and the lift of each link, given the `shares` of the nodes of `pairs`.
    pub fn lifts(&self, shares: &Shares, pairs: &Pairs, nodes: usize) -> Vec<(f64, f64)> {
        let place = places(&pairs.origin, nodes);
        let ends = |link: &(u32, u32, f64)| (place[link.0 as usize], place[link.1 as usize]);
        let (lifts, usual) = (
            shares.lifts(self.0.iter().map(ends)),
            usual_lift(shares, pairs),
        );
        let scored = self.0.iter().zip(lifts);
        scored.map(|(link, lift)| (link.2, lift / usual)).collect()
    }
}

/// The mean lift of the measured pairs, as the degrees alone would link them. It is 1 if all were
/// measured. Otherwise modules could gain by knowing which pairs were.
fn usual_lift(shares: &Shares, pairs: &Pairs) -> f64 {
    if pairs.unmeasured.entries() == 0 {
        return 1.0;
    }
    let missing = |(node, other, cells): (usize, u32, f64)| {
        let all = pairs.cells(pairs.roles[node], pairs.roles[other as usize]);
        (node, other as usize, cells / all.max(cells))
    };
    let gaps: Vec<_> = pairs.unmeasured.triplets().map(missing).collect();
    let rates = degree_rates(&shares.degrees, &gaps);
    let lifts = shares.lifts(gaps.iter().map(|gap| (gap.0 as u32, gap.1 as u32)));
    let (mut lifted, mut plain): (f64, f64) =
        (shares.summed_lifts(&rates), sums(&rates).iter().product());
    for (&(from, to, share), lift) in gaps.iter().zip(lifts) {
        let rate = share * rates[from][0] * rates[to][1];
        (lifted, plain) = (lifted - rate * lift, plain - rate);
    }
    (lifted / plain).max(f64::MIN_POSITIVE)
}

fn sums(rates: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|side| rates.iter().map(|rate| rate[side]).sum())
}

/// The rates out and in whose products give each node its `degrees` on the measured pairs, by
/// iterative proportional fitting. `gaps` has each unmeasured share of a pair, at both its ends.
fn degree_rates(degrees: &[[f64; 2]], gaps: &[(usize, usize, f64)]) -> Vec<[f64; 2]> {
    let mut rates = degrees.to_vec();
    for side in (0..FITTING_STEPS).map(|step| step % 2) {
        let all = sums(&rates)[1 - side];
        let mut partners = vec![all; rates.len()];
        for &(node, other, share) in gaps {
            partners[node] -= share * rates[other][1 - side];
        }
        for ((rate, degree), partners) in rates.iter_mut().zip(degrees).zip(partners) {
            rate[side] = degree[side] / partners.max(1e-9 * all);
        }
    }
    rates
}
