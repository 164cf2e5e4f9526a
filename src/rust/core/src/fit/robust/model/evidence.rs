//! What a weight says, and what a link therefore adds to the log-likelihood.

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

/// Below this rate, the series in [`Evidence::latent`] is right to 1e-12.
const SMALL_RATE: f64 = 0.15;

impl Evidence {
    /// The number of Poisson events that a link of weight 1 stands for. A link that is only known
    /// to be there is one or more of them, so this is `rate / (1 - exp(-rate))`.
    #[inline]
    pub(crate) fn latent(self, rate: f64) -> f64 {
        if self == Self::Counts {
            1.0
        } else if rate < SMALL_RATE {
            let s = rate * rate;
            1.0 + 0.5 * rate + s * (1.0 / 12.0 - s * (1.0 / 720.0 - s / 30240.0))
        } else {
            rate / (1.0 - (-rate).exp())
        }
    }

    /// What a link of weight 1 adds to the `-rate` that every pair has: `log(rate)` for counts, and
    /// otherwise `log(exp(rate) - 1)`.
    #[inline]
    pub(crate) fn term(self, rate: f64) -> f64 {
        if self == Self::Counts {
            rate.ln()
        } else {
            rate + (rate / self.latent(rate)).ln()
        }
    }
}
