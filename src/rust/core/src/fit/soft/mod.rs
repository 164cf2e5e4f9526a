//! The soft model: the paper's link communities with Dirichlet priors, averaged over by collapsed
//! Gibbs sampling (as Griffiths and Steyvers 2004 do for topics). It keeps the weak evidence of
//! nodes with few links, which no single set of memberships could repay.

mod average;
mod chain;
mod data;
mod draws;
mod kernel;
mod membership;
mod prior;
mod problem;
mod report;
#[cfg(test)]
mod tests;
mod tokens;

pub use draws::Draws;
pub use problem::{Options, Order, Problem};
pub use report::{Fit, Point};
