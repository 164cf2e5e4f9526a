//! The prior of the propensities, and the posterior of one.
//!
//! A node of degree `d` that is in `s` modules has, in module `z`, a Gamma propensity with shape
//! `a` and rate `rho beta_z s / d`; in the background the rate is `rho beta_0 / d`. So it is
//! expected to divide its links evenly among its modules, and the larger `a` is, the more alike the
//! members of a module must be. `a` and `rho` depend on the entry's *class*, and are learned.
//! `beta_z` is exponential with mean 1, and is integrated out.

use smallvec::SmallVec;

use crate::fit::robust::constants::MOST_ALIKE;
use crate::fit::special::{log_gamma, log_gamma_and_digamma};
use crate::network::Role;

/// The module that every node is in.
pub(crate) const BACKGROUND: u32 = 0;
/// One prior for each of three kinds of entry in each of three roles.
pub(crate) const CLASSES: usize = 9;

/// What an entry is for. With the node's role, this makes its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The background of a node that is in some module.
    Stray,
    Member,
    /// The background of a node that is in no module.
    Outsider,
}

impl Kind {
    /// Of the entry in `module` of a node that is in this many `modules`.
    #[inline]
    pub fn of(module: u32, modules: usize) -> Self {
        match (module, modules) {
            (BACKGROUND, 0) => Self::Outsider,
            (BACKGROUND, _) => Self::Stray,
            _ => Self::Member,
        }
    }

    pub fn of_class(class: usize) -> Self {
        [Self::Stray, Self::Member, Self::Outsider][class / 3]
    }

    /// The largest shape that is learned.
    pub fn most_alike(self) -> f64 {
        if self == Self::Member {
            MOST_ALIKE
        } else {
            f64::INFINITY
        }
    }

    #[inline]
    pub fn class(self, role: Role) -> usize {
        3 * self as usize + role as usize
    }
}

/// The prior of one class, or of one entry.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Prior {
    pub shape: f64,
    /// The rate, less its factor `beta_z`.
    pub rate: f64,
    /// `shape log rate - log Gamma(shape)`.
    constant: f64,
}

/// A node in a module, with the Gamma posterior of its propensity there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Entry {
    pub module: u32,
    /// `exp E[log theta]`, which sets the rates of links.
    pub geometric: f64,
    /// `E[theta]`, which sets the rates of all pairs.
    pub mean: f64,
    pub shape: f64,
    /// The posterior's entropy plus the expected log prior, less its part in `beta_z`.
    pub credit: f64,
    pub prior_shape: f64,
    /// The prior's rate times `mean`.
    pub mass: f64,
}

/// A node's entries in order of module, so the background's is first.
pub(crate) type Entries = SmallVec<[Entry; 2]>;

impl Prior {
    pub fn new(shape: f64, rate: f64) -> Self {
        Self {
            shape,
            rate,
            constant: shape * rate.ln() - log_gamma(shape),
        }
    }

    /// This class's prior for a node of this degree, given with its log, in this many modules.
    #[inline]
    pub fn for_node(&self, (degree, log_degree): (f64, f64), module: u32, modules: usize) -> Self {
        let (mut share, mut log_share) = (degree, log_degree);
        if module != BACKGROUND && modules > 1 {
            share /= modules as f64;
            log_share -= (modules as f64).ln();
        }
        Self {
            shape: self.shape,
            rate: self.rate / share,
            constant: self.constant - self.shape * log_share,
        }
    }

    /// The entry whose posterior has this shape and mean.
    #[inline]
    pub fn entry(&self, module: u32, shape: f64, mean: f64) -> Entry {
        let (log_gamma, digamma) = log_gamma_and_digamma(shape);
        let log_geometric = digamma + (mean / shape).ln();
        let entropy_of_log = shape + log_gamma - shape * digamma;
        Entry {
            module,
            geometric: log_geometric.exp(),
            mean,
            shape,
            prior_shape: self.shape,
            mass: self.rate * mean,
            credit: self.constant + self.shape * log_geometric + entropy_of_log,
        }
    }
}

/// `log E[beta^shapes exp(-beta mass)]`: the rest of the log prior of a module whose entries have
/// these sums of `prior_shape` and of `mass`.
#[inline]
pub(crate) fn scale_term(shapes: f64, mass: f64) -> f64 {
    log_gamma(1.0 + shapes) - (1.0 + shapes) * mass.ln_1p()
}

/// The posterior mean of `beta_z`.
#[inline]
pub(crate) fn scale(shapes: f64, mass: f64) -> f64 {
    (1.0 + shapes) / (1.0 + mass.max(0.0))
}
