//! The prior, and the posterior of the tokens' modules.
//!
//! Each module draws its rows and its columns from Dirichlet distributions, in which node `i` has
//! the weight `alpha_i = a / k`, with one `a` for each role. With those integrated out, `n_iz` of a
//! node's tokens in module `z`, and `m_z` in all, the posterior is proportional to
//!
//! ```text
//! prod_iz Gamma(n_iz + alpha_i)  prod_z Gamma(m_z + 1) / (Gamma(m_z + R) Gamma(m_z + C))
//! ```
//!
//! `R` and `C` are the sums of `alpha` over the rows and the columns. A shared node has one count
//! for both its roles, and divides its `alpha` between the sums as it does its links. No module is
//! ever empty.

use super::tokens::{Tokens, STEPS};
use crate::fit::special::{digamma, log_gamma};

/// The range of `a`. Below it no token could leave its module; above it all nodes are alike.
const CONCENTRATIONS: (f64, f64) = (0.01, 1000.0);
/// Steps of the fixed point for one sample.
const LEARNING_STEPS: usize = 4;

#[derive(Debug, Clone, Copy)]
pub(super) struct Prior {
    /// The pseudocount `alpha` of each role.
    pub alpha: [f32; 3],
    /// `R` and `C`.
    sums: [f32; 2],
}

/// For each role, how often each count occurs, in steps of the tokens' weights.
#[derive(Debug, Default)]
pub(super) struct Bins([Vec<u32>; 3]);

/// For each role, the counts above 0 that occur, and how often.
pub(super) struct Histogram([Vec<(f64, f64)>; 3]);

impl Bins {
    #[inline]
    pub fn add(&mut self, role: usize, count: f32) {
        let (bins, at) = (&mut self.0[role], (count * STEPS) as usize);
        if at >= bins.len() {
            bins.resize(at + 1, 0);
        }
        bins[at] += 1;
    }

    pub fn finish(self) -> Histogram {
        Histogram(self.0.map(|bins| {
            let used = (0..).zip(bins).skip(1).filter(|bin| bin.1 > 0);
            let bin = |(at, times): (u32, u32)| (f64::from(at) / f64::from(STEPS), times.into());
            used.map(bin).collect()
        }))
    }
}

impl Histogram {
    /// The sum of `f(count + x) - f(x)`.
    fn rise(&self, role: usize, f: impl Fn(f64) -> f64, x: f64) -> f64 {
        let base = f(x);
        let rise = |&(count, times): &(f64, f64)| times * (f(x + count) - base);
        self.0[role].iter().map(rise).sum()
    }
}

impl Prior {
    pub fn new(tokens: &Tokens, k: usize, concentrations: [f64; 3]) -> Self {
        let alpha = concentrations.map(|a| a / k as f64);
        let mut sums = [0.0; 2];
        for (&role, sends) in tokens.roles.iter().zip(&tokens.sends) {
            sums[0] += alpha[role as usize] * sends;
            sums[1] += alpha[role as usize] * (1.0 - sends);
        }
        Self {
            alpha: alpha.map(|alpha| alpha as f32),
            sums: sums.map(|sum| sum as f32),
        }
    }

    /// A module's part in the weight of a token, given the `size` of its other tokens.
    #[inline(always)]
    pub fn factor(&self, size: f32) -> f32 {
        (size + 1.0) / ((size + self.sums[0]) * (size + self.sums[1]))
    }

    /// The prior that suits the `counts` of nodes with these `degrees` better, by Minka's fixed
    /// point. The degrees are taken as given, so hubs say nothing of `a` by being hubs.
    pub fn learn(
        &self,
        tokens: &Tokens,
        k: usize,
        counts: &Histogram,
        degrees: &Histogram,
    ) -> Self {
        let modules = k as f64;
        let concentration = |role: usize| {
            let mut a = modules * f64::from(self.alpha[role]);
            for _ in 0..LEARNING_STEPS {
                let total = modules * degrees.rise(role, digamma, a);
                if total > 0.0 {
                    a *= counts.rise(role, digamma, a / modules) / total;
                }
                a = a.clamp(CONCENTRATIONS.0, CONCENTRATIONS.1);
            }
            a
        };
        Self::new(tokens, k, std::array::from_fn(concentration))
    }

    /// The log probability of the links and their modules given the degrees, up to a constant.
    pub fn log_joint(&self, sizes: &[f64], counts: &Histogram, degrees: &Histogram) -> f64 {
        let modules = sizes.len() as f64;
        let of_role = |role: usize| {
            let alpha = f64::from(self.alpha[role]);
            counts.rise(role, log_gamma, alpha) - degrees.rise(role, log_gamma, modules * alpha)
        };
        let of_sides = |size: f64, scale: f64| {
            let side = |sum: f32| {
                log_gamma(size + scale * f64::from(sum)) - log_gamma(scale * f64::from(sum))
            };
            log_gamma(size + 1.0) - side(self.sums[0]) - side(self.sums[1])
        };
        let sizes = sizes.iter().copied();
        let all = of_sides(sizes.clone().sum(), modules);
        (0..3).map(of_role).sum::<f64>() + sizes.map(|size| of_sides(size, 1.0)).sum::<f64>() - all
    }
}
