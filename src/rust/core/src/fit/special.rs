//! `log Gamma` and its derivative. Every update of a node needs both at one point, and they share
//! most of their work, which separate library calls would do twice.

/// `log(2 pi) / 2`.
const HALF_LOG_TAU: f64 = 0.918_938_533_204_672_8;
/// From here on, the series below are right to 1e-11.
const ASYMPTOTIC: f64 = 8.0;

/// `log Gamma(x)` and `digamma(x)` for a positive `x`, by recurrence and Stirling's series.
#[inline]
pub(crate) fn log_gamma_and_digamma(mut x: f64) -> (f64, f64) {
    // x (x + 1) ..., and its derivative.
    let (mut product, mut slope) = (1.0, 0.0);
    while x < ASYMPTOTIC {
        (product, slope) = (product * x, slope * x + product);
        x += 1.0;
    }
    let (log, inverse) = (x.ln(), 1.0 / x);
    let s = inverse * inverse;
    let tail = 1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s / 1680.0));
    let log_gamma = (x - 0.5) * log - x + HALF_LOG_TAU + inverse * tail;
    let tail = 1.0 / 12.0 - s * (1.0 / 120.0 - s * (1.0 / 252.0 - s / 240.0));
    let digamma = log - 0.5 * inverse - s * tail;
    if slope == 0.0 {
        (log_gamma, digamma)
    } else {
        (log_gamma - product.ln(), digamma - slope / product)
    }
}

#[inline]
pub(crate) fn log_gamma(x: f64) -> f64 {
    log_gamma_and_digamma(x).0
}

#[inline]
pub(crate) fn digamma(x: f64) -> f64 {
    log_gamma_and_digamma(x).1
}

#[inline]
pub(crate) fn log_factorial(n: usize) -> f64 {
    if n < 2 {
        0.0
    } else {
        log_gamma(n as f64 + 1.0)
    }
}

/// `digamma(x) = log(base) + rest` and its derivative, within 1e-4 from `x = 1` on and far closer
/// for a large one. The logs of many bases can be taken as one.
pub(crate) struct Polygamma {
    pub base: f64,
    pub rest: f64,
    pub trigamma: f64,
}

impl Polygamma {
    /// Two steps of the recurrence, and then the series about the midpoint (DeTemple 1993).
    #[inline]
    pub fn of(x: f64) -> Self {
        let (base, product) = (x + 1.5, x * (x + 1.0));
        let inverse = 1.0 / (base * product);
        let (over_base, over_product) = (inverse * product, inverse * base);
        let (s, steps) = (over_base * over_base, (2.0 * x + 1.0) * over_product);
        let tail = over_base * (1.0 - s * (1.0 / 12.0 - s * 7.0 / 240.0));
        Self {
            base,
            rest: s * (1.0 / 24.0 - s * 7.0 / 960.0) - steps,
            trigamma: tail + steps * steps - 2.0 * over_product,
        }
    }
}

/// `exp(digamma(x))` within 2% from `x = 1` on, for the steps of an iteration but not its end.
#[inline]
pub(crate) fn rough_exp_digamma(x: f64) -> f64 {
    x * x * x / (x * (x + 0.5) + 0.25)
}

/// The log of a positive number, within 1e-5 and much closer near 1.
#[inline]
pub(crate) fn rough_ln(x: f64) -> f64 {
    // x = m 2^e, with m between the square roots of 1/2 and of 2.
    let e = (x.to_bits() as i64 - std::f64::consts::FRAC_1_SQRT_2.to_bits() as i64) >> 52;
    let m = f64::from_bits((x.to_bits() as i64 - (e << 52)) as u64);
    let t = (m - 1.0) / (m + 1.0);
    let s = t * t;
    e as f64 * std::f64::consts::LN_2 + t * (2.0 + s * (2.0 / 3.0 + 0.4 * s))
}

/// `x log(x / y)`, roughly.
pub(crate) fn divergence(x: f64, y: f64) -> f64 {
    if x > 0.0 && y > 0.0 {
        x * rough_ln(x / y)
    } else {
        0.0
    }
}

/// The log density of a normal variable about 0, less a constant.
pub(crate) fn log_normal(x: f64, variance: f64) -> f64 {
    -(x * x / variance + variance.ln()) / 2.0
}

pub(crate) fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_libm() {
        for x in [0.1, 0.5, 1.0, 2.5, 7.9, 8.0, 40.0, 3000.0] {
            let (log_gamma, digamma) = log_gamma_and_digamma(x);
            let step = 1e-5 * x;
            let slope = (libm::lgamma(x + step) - libm::lgamma(x - step)) / (2.0 * step);
            assert!((log_gamma - libm::lgamma(x)).abs() < 1e-10, "{x}");
            assert!((digamma - slope).abs() < 1e-7, "{x}");
            assert!((rough_ln(x) - x.ln()).abs() < 1e-5);
            assert!(x < 1.0 || (rough_exp_digamma(x) / digamma.exp() - 1.0).abs() < 0.02);
        }
    }
}
