//! The robust model: a background for stray links, a price for each membership, and as many modules
//! as repay their price.

mod chances;
mod members;
mod model;
mod problem;
mod report;
mod search;

pub use model::evidence::Evidence;
pub use problem::{Options, Problem};
pub use report::Fit;
pub use search::climb::Point;
