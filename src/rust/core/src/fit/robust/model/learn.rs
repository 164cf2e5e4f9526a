//! Learning the priors from the fit (empirical Bayes).

use super::prior::{Entry, Kind, Prior, CLASSES};
use super::state::State;
use crate::fit::robust::constants::{LARGEST_SHAPE, SAMPLE};
use crate::fit::special::log_gamma;
use crate::network::Role;

/// An entry's expected count, and the count that its prior's mean would give it.
type Observation = (f64, f64);

impl State<'_> {
    /// The state with the rates `rho` that suit its entries best, which cannot lower the objective.
    pub fn with_best_rates(mut self) -> Self {
        self.learn_parents();
        let shapes = self.priors.map(|prior| prior.shape);
        self.with_shapes(shapes, [1.0; 2])
    }

    /// The same, with the shapes and scales moved to where they will suit the entries once those
    /// have followed. That saves many sweeps, but is not sure to gain.
    pub fn with_best_priors(mut self) -> Self {
        self.learn_parents();
        let means = self.class_means();
        let mut samples: [Vec<Observation>; CLASSES] = Default::default();
        let mut seen = [0; CLASSES];
        self.for_each_entry(|class, beta, entry| {
            let ((entries, mean), prior) = (means[class], &self.priors[class]);
            seen[class] += 1;
            if seen[class] % entries.div_ceil(SAMPLE) == 0 {
                let expected = (entry.shape - entry.mass * beta).max(1e-9);
                let usual = expected * mean * prior.rate / (beta * entry.mass);
                samples[class].push(((entry.shape - prior.shape).max(0.0), usual));
            }
        });
        let shape = |class: usize| match &samples[class][..] {
            [] => self.priors[class].shape,
            sample => best_shape(sample).min(Kind::of_class(class).most_alike()),
        };
        let shapes = std::array::from_fn(shape);
        self.rescale_modules();
        let factors = self.rate_factors();
        self.with_shapes(shapes, factors)
    }

    /// `factors` multiply the rates of the background's classes, and of the others.
    fn with_shapes(self, shapes: [f64; CLASSES], factors: [f64; 2]) -> Self {
        let (means, mut priors) = (self.class_means(), self.priors);
        for (class, &(entries, mean)) in means.iter().enumerate() {
            if entries > 0 {
                let factor = factors[usize::from(Kind::of_class(class) == Kind::Member)];
                priors[class] = Prior::new(shapes[class], factor * shapes[class] / mean);
            }
        }
        // The first node to be in no module should expect all its links of the background.
        let background = &self.modules[0];
        for role in [Role::Row, Role::Column, Role::Shared] {
            let class = Kind::Outsider.class(role);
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

    /// For each class, its entries and their mean on the scale of its prior.
    fn class_means(&self) -> [(usize, f64); CLASSES] {
        let mut sums = [(0, 0.0); CLASSES];
        self.for_each_entry(|class, beta, entry| {
            sums[class].0 += 1;
            sums[class].1 += beta * entry.mass / self.priors[class].rate;
        });
        sums.map(|(entries, sum)| (entries, sum / entries as f64))
    }

    /// Gives `take` each entry, with its class and its module's `beta`.
    fn for_each_entry(&self, mut take: impl FnMut(usize, f64, &Entry)) {
        for (entries, &role) in self.nodes.iter().zip(&self.pairs.roles) {
            for entry in entries {
                let class = Kind::of(entry.module, entries.len() - 1).class(role);
                take(class, self.modules[entry.module as usize].scale(), entry);
            }
        }
    }
}

/// The shape of the negative binomial that fits best, by golden section. It is at least 1: below
/// that the likeliest propensity is 0, so anyone could join a module.
fn best_shape(sample: &[Observation]) -> f64 {
    let loglik = |log_shape: f64| {
        let a = log_shape.exp();
        let term =
            |&(count, usual): &Observation| log_gamma(a + count) - (a + count) * (a + usual).ln();
        sample.iter().map(term).sum::<f64>() + sample.len() as f64 * (a * log_shape - log_gamma(a))
    };
    let golden = (5_f64.sqrt() - 1.0) / 2.0;
    // The best point so far is `inner`, between `near` and `far`.
    let (mut near, mut far) = (0.0_f64, LARGEST_SHAPE.ln());
    let mut inner = far + golden * (near - far);
    let mut best = loglik(inner);
    for _ in 0..10 {
        let probe = near + golden * (far - near);
        let value = loglik(probe);
        if value > best {
            (near, inner, best) = (inner, probe, value);
        } else {
            (near, far) = (probe, near);
        }
    }
    inner.exp()
}
