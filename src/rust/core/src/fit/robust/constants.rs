//! The numbers that were set by hand and can change a robust fit. Those that say what is degenerate
//! are in `search/degenerate.rs`, and Louvain's in `louvain.rs`.
//!
//! Each has its reason, and what halving and doubling it does to five mean scores of robust fits
//! with two seeds: the composite and F on the five protein networks, the best-match F1 on the nine
//! labelled and the four smallest bipartite ones, and the NMI on five planted ones. "No effect" is
//! no change of 0.015, which the seed alone can make. The discount was 2.3 in those runs.

// The model. --------------------------------------------------------------------------------------

/// The prior of a module's size falls with this power. Without it a large module splits as readily
/// as a small one; at 2 the halves of Zachary's karate club no longer repay their description
/// length. Halved: labelled -0.02, bipartite -0.02. Doubled: composite -0.05, F +0.02, labelled
/// -0.10, bipartite -0.11.
pub(super) const SIZE_POWER: f64 = 1.5;
/// The fewest knit members of a module that gets the discount. Any link would pass for a
/// module of two. At 2: labelled -0.02. At 6: composite -0.21, F +0.06.
pub(super) const DISCOUNTED: usize = 3;
/// The discount, in units of `log(k / 2)`. More finds more known protein complexes, but less
/// precisely. Halved: composite -0.11, F +0.06, bipartite -0.02. Doubled: composite +0.02, labelled
/// -0.03.
pub(super) const DISCOUNT: f64 = 2.1;
/// The most discount, in nats. Beyond it the chance triangles of a large network become modules.
/// Halved: composite -0.12, F +0.06. Doubled: composite +0.05, F -0.09.
pub(super) const MOST_DISCOUNT: f64 = 9.0;
/// The discount falls from all to nothing as the finest start's lag rises between these, in nats a
/// link. Protein networks have up to 0.45, and networks of citations 0.6 to 0.8. With no such fall,
/// cora and citeseer lose 0.07 each.
pub(super) const LAGS: [f64; 2] = [0.4, 0.7];
/// Within this lag, a run goes on from the finest start alone. A coarse one would win some runs,
/// with the contaminants of a pull-down screen as giant modules. At 0: composite -0.01.
pub(super) const CLOSE_LAG: f64 = 0.1;
/// The largest shape that is learned for members. They were chosen for being alike, so theirs would
/// otherwise rise until it kept new ones out. Halved: bipartite -0.11. Doubled: composite -0.02.
pub(super) const MOST_ALIKE: f64 = 20.0;
/// The largest of any other. Above it entries are as alike as their links can show. Halved: no
/// effect. Doubled: bipartite -0.05.
pub(super) const LARGEST_SHAPE: f64 = 50.0;

// Which entries are memberships, and how sure. ----------------------------------------------------

/// The bar for a membership is this many standard deviations of the stray share, less the
/// [`ALLOWANCE`]. Halved: composite -0.05, F -0.02. Doubled: planted -0.16.
pub(super) const DEVIATIONS: f64 = 4.5;
/// It leaves every entry a membership where all nodes are about equally noisy. Halved or doubled:
/// no effect.
pub(super) const ALLOWANCE: f64 = 0.25;
/// This much is a membership in any network. Halved: composite -0.03, F -0.02. Doubled: composite
/// -0.10.
pub(super) const ENOUGH: f64 = 0.7;
/// A module counts as at most this many partners. A hundred links are not a few, though a cell has
/// them with a small share of its type's genes, and most of its links with other genes. Halved or
/// doubled: no effect, but those networks have no modules so large.
pub(super) const MOST_PARTNERS: f64 = 128.0;
/// If a membership rests on this many links at most, their other ends could explain them instead.
/// Its effect was not measured.
pub(super) const FEW_LINKS: usize = 2;
/// That holds in a module of more members than this, which does not depend on those links. Its
/// effect was not measured.
pub(super) const LOOSE_SIZE: usize = 8;

// The search's effort. ----------------------------------------------------------------------------

/// The most links of a small, a medium and a large network. Its effect was not measured.
pub(super) const SIZES: [usize; 3] = [2500, 20_000, 250_000];
/// The default tolerance, for each link. Halved or doubled: no effect.
pub(super) const TOLERANCE: f64 = 4e-9;
/// The fewest links that count for it. Its effect was not measured.
pub(super) const TOLERANCE_LINKS: f64 = 5e3;
/// The tolerance of a quick search. A large network has many small gains left long after its
/// modules have settled. Halved: no effect.
pub(super) const QUICK_TOLERANCE: f64 = 4e-3;
/// The largest lead that a visit looks for, in nats. Its effect was not measured.
pub(super) const MOST_LEAD: f64 = 8.0;
/// What a lead loses with each sweep, and with each link whose other end changes modules. Doubled
/// for sweeps: no effect.
pub(super) const WEAR: f64 = 2.0;
/// A node's change is worked out if it is guessed to lose less than this. Its effect was not
/// measured.
pub(super) const DOUBT: f64 = 1.0;
/// The most times that nodes choose again before something else has its turn: in sweeps between
/// moves of whole modules, within such a move, and in one visit. Polishing what is about to change
/// is wasted. Halved or doubled: no effect.
pub(super) const SWEEPS: usize = 4;
/// Steps of EM on the active links of a choice, and on all links of a start. The next sweep goes on
/// from there, so they need not converge. Halved: composite -0.06. Doubled: no effect.
pub(super) const EM_STEPS: usize = 3;
/// The changes that are worked out for a node, and the merges for a module. Guesses rank them well.
/// Halved: composite -0.03, bipartite -0.02. Doubled: no effect.
pub(super) const CANDIDATES: usize = 2;
/// The error of a guess at a module's move, in nats. Guesses leave out what nodes gain by choosing
/// again. Halved: no effect. Doubled: bipartite -0.03.
pub(super) const MARGIN: f64 = 10.0;
/// The same for a node's change, for each link that changes hands. Halved: composite -0.05.
/// Doubled: no effect.
pub(super) const SLACK: f64 = 0.5;
/// Beyond this many links those errors begin to cancel. With no such limit: no effect.
pub(super) const ALIKE_ERRORS: f64 = 8.0;
/// A node that would have this many links for each of its modules joins none for a single link. One
/// link in so many cannot repay the description length. Halved: bipartite -0.07. Doubled: no
/// effect.
pub(super) const LONE_LINK: usize = 4;
/// A run that trails stays in the race while this many rounds like its last would make up for it. A
/// fine start is often behind for several rounds, and then wins. Halved or doubled: no effect.
pub(super) const RUN_PATIENCE: f64 = 5.0;
/// The same for the passes of a move, which shows early whether it gains. Halved: no effect.
/// Doubled: labelled -0.02.
pub(super) const MOVE_PATIENCE: f64 = 1.5;
/// A module is added to those that runs agreed on only if it gains this many nats on all the links.
/// Doubtful ones gain a few, and would not come back. Halved: no effect.
pub(super) const SURE_MOVE: f64 = 20.0;
/// A seed stops growing once this many nodes in a row have not made it better. A dense set may take
/// in a poor node before its last good ones. Halved or doubled: no effect.
pub(super) const SEED_PATIENCE: usize = 3;
/// A seed grows along each node's most surprising links, and to this many nodes at most. Once it is
/// a module, others can join. Halved or doubled: no effect.
pub(super) const REACH: usize = 32;
/// A move is tried again once the log of a module's size has changed by one over this. Until then
/// it would fail as it did before. Halved or doubled: no effect.
pub(super) const SIZE_STEPS: f64 = 6.0;
/// Beside a module this many times as large, one is dissolved instead: merging would cost the large
/// one's links for each small one. Halved or doubled: no effect.
pub(super) const LOPSIDED: usize = 16;
/// Moves are tried against one state in batches of this many. It is fixed, so that threads cannot
/// change the result. Halved or doubled: no effect.
pub(super) const BATCH: usize = 32;
/// Nodes are visited in windows of this many, whose entries stay in the cache. Halved or doubled:
/// no effect.
pub(super) const WINDOW: usize = 4096;
/// The two parameters of a prior need no more entries than this. Halved or doubled: no effect.
pub(super) const SAMPLE: usize = 2048;
/// The largest log of a factor that scales a module. A background with no link to explain would
/// shrink without end. Halved or doubled: no effect.
pub(super) const LARGEST_STEP: f64 = 2.0;

// Starts. -----------------------------------------------------------------------------------------

/// The starts of a small network, where they are cheap and local maxima differ most. Louvain is
/// random, so a resolution may come twice. Its effect was not measured.
pub(super) const SMALL_RESOLUTIONS: [f64; 5] = [0.3, 0.5, 1.0, 1.0, 2.0];
/// In the fine start, nodes of average degree are grouped if this share of their pairs are linked.
/// A middling start has a tenth of it. Halved: F -0.03, labelled -0.02. Doubled: composite -0.02.
pub(super) const FINE_DENSITY: f64 = 0.3;
/// A module is also divided at this resolution, since modularity leaves small groups together.
/// Halved or doubled: no effect.
pub(super) const FINE_RESOLUTION: f64 = 3.0;
/// The shape of every prior until it is learned: members within about a half of their mean. Halved:
/// no effect. Doubled: composite +0.02.
pub(super) const FIRST_SHAPE: f64 = 4.0;
/// Widening adds a node to a module that holds this share of its links. A node of two modules has
/// about that much in each, beside its strays. Halved: labelled -0.02. Doubled: no effect.
pub(super) const WIDE_SHARE: f64 = 0.25;
/// It is worth a new start if it adds this many memberships for each node. Sweeps find so few by
/// themselves. Halved or doubled: no effect.
pub(super) const WIDE_NODES: f64 = 0.005;
/// Which of a small network's six starts a run on a fold takes: the coarsest, plain modularity and
/// the finest. With all: no effect, in 1.5 times the time. Without the first: labelled -0.02.
pub(super) const FOLD_STARTS: [usize; 3] = [0, 2, 5];
