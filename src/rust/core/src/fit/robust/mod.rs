//! The robust model: a background for stray links, a description length for the memberships, and as
//! many modules as repay their description length.

mod chances;
mod constants;
mod members;
mod model;
mod problem;
mod report;
mod search;

pub use problem::{Options, Problem};
pub use report::Fit;
pub use search::climb::Point;
