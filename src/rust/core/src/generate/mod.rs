//! Networks with known modules, or with none.

pub(crate) mod draw;
pub(crate) mod lfr;
pub(crate) mod rewire;
