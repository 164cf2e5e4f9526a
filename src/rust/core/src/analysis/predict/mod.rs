//! What a fit says about pairs that it has not seen.

pub(crate) mod background;
mod holdout;
mod left_out;
mod smooth;
mod top;

pub use holdout::held_out_gains;
pub use left_out::{left_out_rates, LeftOut};
pub use smooth::Predictor;
