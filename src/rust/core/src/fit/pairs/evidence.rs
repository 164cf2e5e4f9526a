//! What a weight says, and what a link therefore adds to the log-likelihood.

use crate::fit::log_sum::LogSum;
use crate::fit::special::rough_ln;
use crate::network::Network;
use crate::run::error::{require, Result};

/// What a link's weight is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// Nothing: a pair is linked or it is not.
    Presence,
    /// How sure the link is, from 0 to 1.
    Confidence,
    /// How often the link was seen.
    Counts,
}

/// Below this rate, the fraction in [`Evidence::latent`] is right to 1e-12.
const SMALL_RATE: f64 = 2.0;

impl Evidence {
    /// Fails unless the network has a link between two nodes, and weights that can be this.
    pub(crate) fn check(self, network: &Network) -> Result<()> {
        require(
            network.cells().any(|(from, to, _)| from != to),
            "a link must join two nodes",
        )?;
        let are_chances = || network.weights.iter().all(|&weight| weight <= 1.0);
        require(
            self != Self::Confidence || are_chances(),
            "a confidence must be at most 1",
        )
    }

    /// The number of Poisson events that a link of weight 1 stands for. A link that is only known
    /// to be there is one or more of them, so this is `rate / (1 - exp(-rate))`.
    #[inline]
    pub(crate) fn latent(self, rate: f64) -> f64 {
        let (above, below) = self.latent_fraction(rate);
        above / below
    }

    #[inline]
    fn latent_fraction(self, rate: f64) -> (f64, f64) {
        if self == Self::Counts {
            (1.0, 1.0)
        } else if rate < SMALL_RATE {
            // With y = rate / 2 it is y + y coth y, and this is Lambert's continued fraction for
            // that.
            let s = 0.25 * rate * rate;
            let above = 2_027_025.0 + s * (945_945.0 + s * (51_975.0 + s * (630.0 + s)));
            let below = 2_027_025.0 + s * (270_270.0 + s * (6930.0 + s * 36.0));
            (0.5 * rate * below + above, below)
        } else {
            (rate, 1.0 - (-rate).exp())
        }
    }

    /// [`Self::latent`] of a link with these `cells`, over the `rate` of one, with one division.
    #[inline]
    pub(crate) fn latent_ratio(self, cells: f64, rate: f64) -> f64 {
        let (above, below) = self.latent_fraction(cells * rate);
        above / (below * rate)
    }

    /// [`Self::latent`] within 1%.
    #[inline]
    pub(crate) fn rough_latent(self, rate: f64) -> f64 {
        if self == Self::Counts {
            return 1.0;
        }
        let s = rate * rate;
        (0.5 * rate + (60.0 + 6.0 * s) / (60.0 + s)).max(rate)
    }

    /// About what the term of a link of weight 1 gains when its rate goes `from` one `to` another.
    #[inline]
    pub(crate) fn rough_gain(self, from: f64, to: f64) -> f64 {
        if self == Self::Counts {
            return rough_ln(to / from);
        }
        to - from + rough_ln(to * self.rough_latent(from) / (from * self.rough_latent(to)))
    }
}

/// A sum of the links' terms. A link adds its weight times its term to the `-rate` that every pair
/// has. The term is `log(rate)` for counts, and otherwise `log(exp(rate) - 1)`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Terms {
    evidence: Evidence,
    logs: LogSum,
    rates: f64,
}

impl Terms {
    #[inline]
    pub fn new(evidence: Evidence) -> Self {
        Self {
            evidence,
            logs: LogSum::ZERO,
            rates: 0.0,
        }
    }

    #[inline]
    pub fn add(&mut self, weight: f64, rate: f64) {
        let (above, below) = self.evidence.latent_fraction(rate);
        self.logs.add(weight, rate * below / above);
        self.rates += weight * rate;
    }

    /// Adds what a link's term gains when its rate goes `from` one `to` another.
    #[inline]
    pub fn add_change(&mut self, weight: f64, from: f64, to: f64) {
        let [was, is] = [from, to].map(|rate| self.evidence.latent_fraction(rate));
        self.logs
            .add(weight, (to * is.1 * was.0) / (from * was.1 * is.0));
        self.rates += weight * (to - from);
    }

    #[inline]
    pub fn total(self) -> f64 {
        self.logs.total()
            + if self.evidence == Evidence::Counts {
                0.0
            } else {
                self.rates
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latent_count_is_right() {
        for rate in (-200..30).map(|step| 1.1_f64.powi(step)) {
            let exact = rate / -(-rate).exp_m1();
            assert!(
                (Evidence::Presence.latent(rate) - exact).abs() < 1e-12,
                "{rate}"
            );
            assert!(
                (Evidence::Presence.rough_latent(rate) / exact - 1.0).abs() < 0.01,
                "{rate}"
            );
        }
    }
}
