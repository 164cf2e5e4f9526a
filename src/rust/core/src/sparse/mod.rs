//! Sparse tables, which know nothing of networks or models.

pub(crate) mod csr;
pub(crate) mod focus;
pub(crate) mod nearest;
pub(crate) mod order;
pub(crate) mod partition;
pub(crate) mod tally;
pub(crate) mod wide;
