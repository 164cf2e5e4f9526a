//! The robust model's objective, and its exact changes. Nothing here knows how a fit is searched
//! for.

pub(super) mod description;
mod face;
mod learn;
pub(super) mod module;
mod objective;
pub(super) mod parents;
pub(super) mod prior;
mod renew;
mod rescale;
pub(super) mod state;
pub(super) mod visit;
