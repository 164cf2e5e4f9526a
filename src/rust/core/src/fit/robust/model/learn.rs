//! Learning the priors from the fit (empirical Bayes).

use super::module::Module;
use super::prior::{Entry, Kind, Prior, CLASSES};
use super::state::State;
use crate::fit::log_sum::LogSum;
use crate::fit::robust::constants::{LARGEST_SHAPE, SAMPLE};
use crate::fit::special::Polygamma;
use crate::network::Role;
use crate::sparse::tally::Tally;

/// An entry's expected count, and the count that its prior's mean would give it.
type Observation = (f64, f64);

/// For each class, its entries and their mean on the scale of its prior.
type Means = [(usize, f64); CLASSES];

impl State<'_> {
    /// The state with the rates `rho` that suit its entries best, which cannot lower the objective.
    pub fn with_best_rates(mut self) -> Self {
        self.parents = self.best_parents();
        let shapes = self.priors.map(|prior| prior.shape);
        let means = self.class_means();
        self.with_shapes(shapes, means, [1.0; 2])
    }

    /// The state with renewed posteriors, and with the shapes and scales moved to where they will
    /// suit the entries once those have followed. That saves many sweeps, but is not sure to gain.
    pub fn with_best_priors(&self) -> Self {
        let renewed = Self::summed(self.pairs, self.priors, self.sizes, self.renewed());
        let parents = self.best_parents();
        Self { parents, ..renewed }.with_best_shapes()
    }

    fn with_best_shapes(mut self) -> Self {
        self.rescale_modules();
        let means = self.class_means();
        let mut samples: [Vec<Observation>; CLASSES] = Default::default();
        let (mut skips, mut unmeasured) = ([0; CLASSES], Tally::new(0));
        self.for_each_entry(|node, class, entry| {
            let ((entries, mean), prior) = (means[class], &self.priors[class]);
            if skips[class] == 0 {
                skips[class] = entries.div_ceil(SAMPLE);
                self.tally_unmeasured(node, &mut unmeasured);
                let (_, exposure) = self.without(node, entry.module, Some(entry), &unmeasured);
                let beta = self.modules[entry.module as usize].scale();
                let usual = exposure * entry.mean * mean * prior.rate / (beta * entry.mass);
                samples[class].push(((entry.shape - prior.shape).max(0.0), usual.max(1e-9)));
            }
            skips[class] -= 1;
        });
        let shape = |class: usize| match (&samples[class][..], self.priors[class].shape) {
            ([], last) => last,
            (sample, last) => best_shape(sample, last).min(Kind::of_class(class).most_alike()),
        };
        let (shapes, factors) = (std::array::from_fn(shape), self.rate_factors());
        self.with_shapes(shapes, means, factors)
    }

    /// `factors` multiply the rates of the background's classes, and of the others.
    fn with_shapes(self, shapes: [f64; CLASSES], means: Means, factors: [f64; 2]) -> Self {
        let mut priors = self.priors;
        for (class, &(entries, mean)) in means.iter().enumerate() {
            if entries > 0 {
                let factor = factors[usize::from(Kind::of_class(class) == Kind::Member)];
                priors[class] = Prior::new(shapes[class], factor * shapes[class] / mean);
            }
        }
        // The first node to be in no module should expect all its links of the background, and the
        // first to be in one should have as many strays as the others.
        let background = &self.modules[0];
        for role in [Role::Row, Role::Column, Role::Shared] {
            let (class, stray) = (Kind::Outsider.class(role), Kind::Stray.class(role));
            if means[stray].0 == 0 {
                priors[stray] = priors[class];
            }
            if means[class].0 == 0 {
                let exposure = self.pairs.partners(role, background.means).max(1e-9);
                priors[class] = Prior::new(
                    LARGEST_SHAPE,
                    factors[0] * LARGEST_SHAPE * exposure / background.scale(),
                );
            }
        }
        Self {
            parents: self.parents,
            ..Self::new(self.pairs, priors, self.sizes, self.nodes)
        }
    }

    fn class_means(&self) -> Means {
        let mut sums = [(0, 0.0); CLASSES];
        let betas: Vec<f64> = self.modules.iter().map(Module::scale).collect();
        self.for_each_entry(|_, class, entry| {
            sums[class].0 += 1;
            sums[class].1 += betas[entry.module as usize] * entry.mass;
        });
        std::array::from_fn(|class| {
            let (entries, sum) = sums[class];
            (entries, sum / (entries as f64 * self.priors[class].rate))
        })
    }

    /// Gives `take` each entry, after its node and its class.
    fn for_each_entry(&self, mut take: impl FnMut(usize, usize, &Entry)) {
        for (node, (entries, &role)) in self.nodes.iter().zip(&self.pairs.roles).enumerate() {
            for entry in entries {
                let class = Kind::of(entry.module, entries.len() - 1).class(role);
                take(node, class, entry);
            }
        }
    }
}

/// The shape of the negative binomial that fits best, by Newton's method on its log from the `last`
/// one. It is at least 1: below that the likeliest propensity is 0, so anyone could join a module.
fn best_shape(sample: &[Observation], last: f64) -> f64 {
    let (mut log_shape, range) = (last.ln(), 0.0..=LARGEST_SHAPE.ln());
    loop {
        let (slope, curve) = derivatives(sample, log_shape.exp());
        let step = slope / curve.max(slope.abs()).max(f64::MIN_POSITIVE);
        // A full step that turns back would never end.
        let is_last = step.abs() < 1.0 || (log_shape - last.ln()) * step < 0.0;
        log_shape += step;
        if is_last || !range.contains(&log_shape) {
            return log_shape.exp().clamp(1.0, LARGEST_SHAPE);
        }
    }
}

/// The slope of the negative binomial's log-likelihood in the log of its shape `a`, and how fast
/// that slope falls.
fn derivatives(sample: &[Observation], a: f64) -> (f64, f64) {
    let (mut logs, mut slope, mut bend) = (LogSum::ZERO, 0.0, 0.0);
    let mut add = |&(count, usual): &Observation| {
        let (parts, inverse) = (Polygamma::of(a + count), 1.0 / (a + usual));
        let ratio = (a + count) * inverse;
        logs.add(1.0, parts.base * inverse);
        slope += parts.rest - ratio;
        bend += parts.trigamma - (2.0 - ratio) * inverse;
    };
    sample.iter().for_each(&mut add);
    let (own, n) = (Polygamma::of(a), sample.len() as f64);
    let slope = a * (slope + logs.total() + n * ((a / own.base).ln() + 1.0 - own.rest));
    (
        slope,
        -slope - a * a * (bend + n * (1.0 / a - own.trigamma)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fit::special::log_gamma;

    #[test]
    fn the_derivatives_are_those_of_the_likelihood() {
        let sample = [(0.0, 0.4), (0.3, 2.0), (7.0, 3.5), (40.0, 55.0)];
        let loglik = |log_shape: f64| {
            let a = log_shape.exp();
            let term = |&(count, usual): &Observation| {
                log_gamma(a + count) - log_gamma(a) + a * log_shape - (a + count) * (a + usual).ln()
            };
            sample.iter().map(term).sum::<f64>()
        };
        for a in [1.0_f64, 4.0, 50.0] {
            let [below, at, above] = [-0.01, 0.0, 0.01].map(|step| loglik(a.ln() + step));
            let (slope, curve) = derivatives(&sample, a);
            assert!((slope - (above - below) / 0.02).abs() < 1e-3, "{a}");
            assert!(
                (curve - (2.0 * at - above - below) / 1e-4).abs() < 1e-2,
                "{a}"
            );
        }
    }
}
