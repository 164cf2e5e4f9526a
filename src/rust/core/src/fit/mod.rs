//! Finding modules: a folder for each model, beside the parts that they share.

pub mod consensus;
mod divide;
mod lanes;
mod log_sum;
mod louvain;
pub(crate) mod matching;
pub(crate) mod merges;
pub mod neighbours;
pub(crate) mod pairs;
pub(crate) mod paper;
pub mod robust;
pub mod screen;
pub(crate) mod settings;
mod shares;
pub mod soft;
mod special;
pub mod weights;
mod worth;
