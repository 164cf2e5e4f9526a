//! Every number that can change a screen's modules. docs/benchmarks.md has how little they matter.

/// Where the genes of a module differ by more than noise, they share this much of their signal.
/// This says how fine a module is, which the likelihood alone would make finer than complexes are.
pub(super) const SHARED: f64 = 0.8;
/// The share of each component that is taken to be between modules, where they fill all evenly.
/// More would split modules along their noise.
pub(super) const FILLED: f64 = 0.5;
/// Modules explain a screen if they leave no more variance than this, in edges of the noise. Planted
/// ones seldom leave any, and those of real screens at least 0.5.
pub(super) const LEFT_OVER: f64 = 0.25;
/// The power of its noise's variance that weighs a partner of loose modules. In real screens the
/// noisy partners are also those that tell most.
pub(super) const LOOSE_WEIGHT: f32 = 0.25;
/// A variance is moved towards the screen's own by this many scores.
pub(super) const BORROWED_SCORES: f32 = 5.0;
/// Real screens have at most about 70 components above their noise.
pub(super) const COMPONENTS: usize = 100;
/// A gene or a branch is compared with this many others.
pub(super) const NEIGHBOURS: usize = 20;
/// The rounds of anything that is iterated.
pub(super) const ROUNDS: usize = 6;
