//! Products of one row of a nodes x modules table with many others.

use super::csr::Csr;

/// One node's propensities, spread out so that its rate with any other node is quick to find.
pub(crate) struct Focus<'a> {
    theta: &'a Csr,
    node: Option<usize>,
    own: Vec<f64>,
}

impl<'a> Focus<'a> {
    pub fn new(theta: &'a Csr) -> Self {
        Self {
            theta,
            node: None,
            own: vec![0.0; theta.columns()],
        }
    }

    /// Turns to another node.
    #[inline]
    pub fn on(&mut self, node: usize) {
        if self.node == Some(node) {
            return;
        }
        if let Some(previous) = self.node.replace(node) {
            for (module, _) in self.theta.row(previous) {
                self.own[module as usize] = 0.0;
            }
        }
        for (module, value) in self.theta.row(node) {
            self.own[module as usize] = value;
        }
    }

    /// The node's propensity in a module.
    #[inline]
    pub fn own(&self, module: u32) -> f64 {
        self.own[module as usize]
    }

    /// The expected links to `other` in each of its modules, some of which may be zero.
    #[inline]
    pub fn terms(&self, other: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let row = self.theta.row(other as usize);
        row.map(|(module, value)| (module, self.own(module) * value))
    }

    /// `lambda`: the expected links to `other`.
    #[inline]
    pub fn rate(&self, other: u32) -> f64 {
        self.terms(other).map(|(_, term)| term).sum()
    }

    /// Eq. 13: `weight` shared among the modules that the node and `other` have in common.
    #[inline]
    pub fn shares(&self, other: u32, weight: f64) -> impl Iterator<Item = (u32, f64)> + '_ {
        let rate = self.rate(other);
        let common = self.terms(other).filter(|&(_, term)| term > 0.0);
        common.map(move |(module, term)| (module, weight * (term / rate)))
    }
}
