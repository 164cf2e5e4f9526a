//! The description length of the memberships: minus the log of their prior probability.
//!
//! It is the length of a message that says how many modules each node is in, how large the modules
//! are, and then who is where. With `M` memberships in `k` modules of sizes `n_z`, and `N_rs` of
//! the `N_r` nodes of role `r` in `s` modules, it is
//!
//! ```text
//! sum_r log(N_r! / prod_s N_rs!)  +  log C(M - 1, k - 1)  +  log(M! / prod_z n_z!)
//!     -  sum_i log(k^s_i / C(k, s_i))  -  log k!  +  1.5 sum_z log(n_z / 2)
//! ```
//!
//! The fourth and fifth terms are there because a node's modules are distinct and have no order,
//! and the modules have none either. The last makes large modules rarer than small ones. A module
//! then gets a *discount*, which the search sets, if three of its members are knit
//! (`pairs/knit.rs`). Any node with two leaves nearly repays a module, so a discount for those
//! would tile a sparse network.
//!
//! A large module is cheaper to join than a small one. With a given `k`, that would leave one huge
//! module and `k - 1` scraps, so the sizes are then *even*: `M log k` takes the place of the
//! second, third and last terms.

use std::cmp::Ordering;

use super::module::Module;
use crate::fit::robust::constants::{DISCOUNTED, SIZE_POWER};
use crate::fit::special::log_factorial;
use crate::network::Role;

/// The prior of the modules' sizes. The default has no discount, and is not even.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct SizePrior {
    pub discount: f64,
    pub is_even: bool,
}

impl SizePrior {
    /// The part of the description length that depends on one module.
    pub fn of_module(self, module: &Module) -> f64 {
        let discount = self.discount_of(module.knit);
        if self.is_even {
            return -discount;
        }
        SIZE_POWER * (module.size.max(2) as f64 / 2.0).ln() - log_factorial(module.size) - discount
    }

    /// How much [`Self::of_module`] rises with one more member.
    #[inline]
    pub fn of_joining(self, module: &Module, is_knit: bool) -> f64 {
        let discount = self.hanging_on(module.knit, is_knit);
        if self.is_even {
            return -discount;
        }
        let after = (module.size + 1) as f64;
        SIZE_POWER * (after.max(2.0) / module.size.max(2) as f64).ln() - after.ln() - discount
    }

    /// The discount of a module with this many knit members.
    #[inline]
    pub fn discount_of(self, knit: usize) -> f64 {
        self.discount * f64::from(u8::from(knit >= DISCOUNTED))
    }

    /// What one more member would add to it.
    #[inline]
    pub fn hanging_on(self, knit: usize, is_knit: bool) -> f64 {
        self.discount * f64::from(u8::from(is_knit && knit + 1 == DISCOUNTED))
    }
}

/// The counts that the rest of the description length depends on.
#[derive(Debug, Clone, Default)]
pub(crate) struct Census {
    /// For each role, the nodes in 0, 1, 2, ... modules.
    nodes: [Vec<usize>; 3],
    pub memberships: usize,
    pub modules: usize,
}

impl Census {
    /// Of nodes in no module.
    pub fn new(roles: &[Role]) -> Self {
        let mut nodes = [vec![0], vec![0], vec![0]];
        roles.iter().for_each(|&role| nodes[role as usize][0] += 1);
        Self {
            nodes,
            ..Self::default()
        }
    }

    /// Notes that a node went from `from` modules to `to`.
    pub fn record(&mut self, role: Role, from: usize, to: usize) {
        let nodes = &mut self.nodes[role as usize];
        nodes.resize(nodes.len().max(to + 1), 0);
        nodes[from] -= 1;
        nodes[to] += 1;
        self.memberships = self.memberships + to - from;
    }

    /// The description length, less the parts [`SizePrior::of_module`].
    pub fn description_length(&self, prior: SizePrior) -> f64 {
        let (all, k) = (self.memberships, self.modules);
        let of_role = |nodes: &Vec<usize>| {
            let used = nodes.iter().enumerate().filter(|(_, &n)| n > 0);
            let part = |(s, &n): (usize, &usize)| log_factorial(n) + n as f64 * log_orders(s, k);
            log_factorial(nodes.iter().sum()) - used.map(part).sum::<f64>()
        };
        let of_counts: f64 = self.nodes.iter().map(of_role).sum();
        if k == 0 {
            return of_counts;
        }
        if prior.is_even {
            return of_counts + all as f64 * (k as f64).ln() - log_factorial(k);
        }
        let sizes = log_factorial(all - 1) - log_factorial(k - 1) - log_factorial(all - k);
        of_counts + sizes + log_factorial(all) - log_factorial(k)
    }

    /// How much [`Self::description_length`] would rise if a node went from `from` modules to `to`,
    /// and that left `modules` in all.
    #[inline]
    pub fn rise(
        &self,
        prior: SizePrior,
        role: Role,
        from: usize,
        to: usize,
        modules: usize,
    ) -> f64 {
        if modules != self.modules {
            let mut after = Self {
                modules,
                ..self.clone()
            };
            after.record(role, from, to);
            return after.description_length(prior) - self.description_length(prior);
        }
        // What one more membership multiplies the odds by, for a node that has `own` of `all`.
        let step = |own: usize| {
            let (all, k) = ((self.memberships + own - from) as f64, modules as f64);
            let naming = if prior.is_even {
                k
            } else {
                (all + 1.0) * all / (all + 1.0 - k)
            };
            naming * (k - own as f64) / (k * (own + 1) as f64)
        };
        let nodes = &self.nodes[role as usize];
        let odds = || (nodes[from] as f64 / (nodes.get(to).unwrap_or(&0) + 1) as f64).ln();
        match to.cmp(&from) {
            Ordering::Equal => 0.0,
            Ordering::Greater => odds() + (from..to).map(|own| step(own).ln()).sum::<f64>(),
            Ordering::Less => odds() - (to..from).map(|own| step(own).ln()).sum::<f64>(),
        }
    }
}

/// `log(k^s / C(k, s))`.
fn log_orders(s: usize, k: usize) -> f64 {
    if s < 2 {
        return 0.0;
    }
    s as f64 * (k as f64).ln() + log_factorial(s) + log_factorial(k - s) - log_factorial(k)
}
