//! Networks with known modules.

pub(crate) mod draw;
pub(crate) mod lfr;
