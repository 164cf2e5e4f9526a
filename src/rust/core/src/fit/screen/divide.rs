//! Dividing a module whose genes plainly fall into groups.
//!
//! Two modules can have correlated profiles and still differ far beyond the noise: in the size of
//! their scores, or with a few partners. The mean squared differences between genes show that. In
//! one module they are all about twice the noise's variance; across two they are more.

use kodama::{linkage, Method};
use ndarray::{Array2, Axis};

use super::scores::Scores;
use super::tree::Module;

/// Groups are apart if the closest two are this many standard deviations further from each other
/// than the genes within groups are. The parts of a real complex seldom are, since its genes vary
/// much.
const GAP: f64 = 3.0;
/// A smaller group says too little of how its genes vary.
const MIN_GROUP: usize = 3;
/// This share of the genes must be in such groups. Otherwise they are only the closest by chance.
const GROUPED_SHARE: f64 = 0.8;

/// The groups of a module, which share its log odds, or else the module itself.
pub(super) fn divide(module: Module, scores: &Scores) -> Vec<Module> {
    let size = module.genes.len();
    if size < 2 * MIN_GROUP {
        return vec![module];
    }
    let (distances, partners) = distances(&module.genes, scores);
    let upper = distances.indexed_iter().filter(|((i, j), _)| i < j);
    let mut upper: Vec<f64> = upper.map(|(_, &distance)| distance).collect();
    let mut groups: Vec<Vec<usize>> = (0..size).map(|gene| vec![gene]).collect();
    let (mut pairs, mut sum, mut squares) = (0.0, 0.0, 0.0);
    let mut best = (GAP, Vec::new());
    for step in linkage(&mut upper, size, Method::Average).steps() {
        let mean: f64 = sum / pairs;
        // Sampling alone would give this much, however alike the pairs so far happen to be.
        let variance = f64::max(squares / pairs - mean * mean, 2.0 * mean * mean / partners);
        let gap = (step.dissimilarity - mean) / variance.sqrt();
        let large = groups.iter().map(Vec::len).filter(|&n| n >= MIN_GROUP);
        let is_grouped = large.clone().sum::<usize>() as f64 >= GROUPED_SHARE * size as f64;
        if gap > best.0 && is_grouped && large.count() > 1 {
            let parts = groups.iter().filter(|group| group.len() > 1);
            best = (gap, parts.cloned().collect());
        }
        let [a, b] = [step.cluster1, step.cluster2].map(|at| std::mem::take(&mut groups[at]));
        for &i in &a {
            for distance in b.iter().map(|&j| distances[(i, j)]) {
                pairs += 1.0;
                sum += distance;
                squares += distance * distance;
            }
        }
        groups.push([a, b].concat());
    }
    if best.1.is_empty() {
        return vec![module];
    }
    let part = |group: &Vec<usize>| Module {
        genes: group.iter().map(|&at| module.genes[at]).collect(),
        log_odds: module.log_odds * group.len() as f64 / size as f64,
    };
    best.1.iter().map(part).collect()
}

/// The mean squared difference between each two genes' scores, and the mean number of its terms.
/// Two genes with no partner in common get the mean.
fn distances(genes: &[usize], scores: &Scores) -> (Array2<f64>, f64) {
    let [values, measured] = [&scores.values, &scores.measured].map(|x| x.select(Axis(0), genes));
    let squares = values.mapv(|value| value * value).dot(&measured.t());
    let sums = (&squares + &squares.t() - 2.0 * values.dot(&values.t())).mapv(f64::from);
    let counts = measured.dot(&measured.t()).mapv(f64::from);
    let mean = sums.sum() / counts.sum();
    let distances = (sums / &counts).mapv(|x| if x.is_finite() { x.max(0.0) } else { mean });
    (distances, counts.mean().unwrap_or(0.0))
}
