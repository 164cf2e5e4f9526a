//! What a fit says about pairs that it has not seen.

pub(crate) mod background;
mod holdout;
mod smooth;
mod top;

pub use holdout::held_out_gains;
pub use smooth::Predictor;
