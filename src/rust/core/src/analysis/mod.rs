//! What is computed from a finished fit.

pub(crate) mod links;
pub(crate) mod predict;
pub(crate) mod refine;
pub(crate) mod strata;
pub(crate) mod triangles;
