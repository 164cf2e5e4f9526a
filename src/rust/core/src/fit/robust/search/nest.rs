//! Finding the parents of a fit's modules, as the best cuts of their tree.

use std::collections::HashMap;

use super::climb::Run;
use super::node::Freedom;
use super::trial::Trials;
use super::{plans, Search};
use crate::fit::merges::{merges, Islands, Merge};
use crate::fit::robust::constants::{MARGIN, REACH};
use crate::fit::robust::model::parents::{Parent, Parents, ROOT};
use crate::fit::robust::model::state::State;
use crate::fit::special::divergence;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::{Random, Streams};
use crate::run::{blocks, parallel};
use crate::sparse::csr::Csr;

impl<'a> Search<'a> {
    /// Divides each module whose own links clearly show parts, and gives the modules their parents,
    /// for as long as that gains.
    pub(super) fn nest(&self, mut run: Run<'a>, random: &mut Random) -> Result<Run<'a>> {
        for turn in 0.. {
            let mut trials = Trials::new(run.state.clone(), Freedom::Stay);
            let (state, streams) = (trials.state(), Streams::from_parent(random));
            let mut modules = state.live_modules();
            modules.retain(|&module| !self.is_brief || state.modules[module as usize].size > REACH);
            let splits = plans::splits(
                state,
                &trials.members,
                &modules,
                MARGIN,
                streams,
                self.monitor,
            )?;
            if splits.is_empty() && turn > 0 {
                break;
            }
            trials.force(&splits, self.monitor)?;
            if !self.try_parents(&mut run, trials.into_state(), Freedom::Any)? || self.is_brief {
                break;
            }
        }
        Ok(run)
    }

    /// Lets a run go on from this state with its best parents, if that gains, and says if it did.
    pub(super) fn try_parents(
        &self,
        run: &mut Run<'a>,
        mut state: State<'a>,
        freedom: Freedom,
    ) -> Result<bool> {
        let guess;
        (state.parents, guess) = best_parents(&state, self.monitor)?;
        if state.parents.count() == 0 || guess < self.sweeps() as f64 * self.least_gain(run) {
            return Ok(false);
        }
        let rival = Run::with_leads(state, run.leads.clone());
        self.challenge(run, rival, self.sweeps(), freedom)
    }
}

/// A branch of the tree of modules.
#[derive(Debug, Clone, Copy, Default)]
struct Branch {
    modules: f64,
    /// Its nodes' degrees, by role.
    volumes: [f64; 3],
    /// The links between its modules, and the sum of `d_i d_j` over those cells.
    links: f64,
    exposure: f64,
}

/// The parents, with a guess at their gain. Each node goes with its main module.
fn best_parents(state: &State, monitor: &Monitor) -> Result<(Parents, f64)> {
    let pairs = state.pairs;
    let live = state.live_modules();
    let main = |node: usize| {
        let counts = state.nodes[node][1..]
            .iter()
            .map(|x| (x.shape - x.prior_shape, x.module));
        let (_, module) = counts.reduce(|a, b| if b.0 > a.0 { b } else { a })?;
        live.binary_search(&module).ok()
    };
    let mains = parallel::tabulate(pairs.nodes(), 1024, |node| main(node).map(|at| at as u32));
    let leaf = Branch {
        modules: 1.0,
        ..Branch::default()
    };
    let mut branches = vec![leaf; live.len()];
    let placed = (0..).zip(&mains);
    let placed = placed.filter_map(|(node, own)| Some(((*own)?, node, 1.0)));
    for (own, node, _) in placed.clone() {
        let (branch, node) = (&mut branches[own as usize], node as usize);
        branch.volumes[pairs.roles[node] as usize] += pairs.degrees[node].0;
    }
    let members = Csr::from_triplets(live.len(), pairs.nodes(), placed);
    let blocks = blocks::balanced(&members.starts);
    let links = Csr::by_tally(&blocks, live.len(), |own, tally| {
        for (node, _) in members.row(own) {
            for (other, weight) in pairs.links.row(node as usize) {
                if let Some(other) = mains[other as usize].filter(|&other| other as usize != own) {
                    tally.add(other, weight);
                }
            }
        }
    });
    let volumes: Vec<f64> = branches.iter().map(|x| x.volumes.iter().sum()).collect();
    let tree = merges(&links, &volumes, 2.0 * pairs.total, Islands::Last, monitor)?;
    for merge in &tree {
        let [a, b] = [merge.groups.0, merge.groups.1].map(|at| branches[at as usize]);
        let volumes = std::array::from_fn(|role| a.volumes[role] + b.volumes[role]);
        let inside = |volumes| pairs.pair_sum(volumes, 0.0);
        branches.push(Branch {
            modules: a.modules + b.modules,
            volumes,
            links: a.links + b.links + merge.links,
            exposure: a.exposure + b.exposure + inside(volumes)
                - inside(a.volumes)
                - inside(b.volumes),
        });
    }
    let cuts = best_cuts(&branches, &tree);
    let of_node = |main: Option<u32>| main.map_or(ROOT, |module| cuts.innermost[module as usize]);
    let innermost: Vec<u32> = mains.into_iter().map(of_node).collect();
    let parents = Parents::new(pairs, cuts.parents, &innermost, cuts.length);
    Ok((parents, cuts.gain))
}

struct Cuts {
    /// Each module's innermost parent.
    innermost: Vec<u32>,
    parents: Vec<Parent>,
    /// Their description length, and what they gain beyond it.
    length: f64,
    gain: f64,
}

/// The tree is cut into parents, then each of those, and so on.
fn best_cuts(branches: &[Branch], tree: &[Merge]) -> Cuts {
    let k = branches.len() - tree.len();
    let mut cuts = Cuts {
        innermost: vec![ROOT; k],
        parents: vec![Parent::default()],
        length: 0.0,
        gain: 0.0,
    };
    // Each branch to cut, the parent that it lies within, and the `omega` that those around it give.
    let root = branches.len().checked_sub(1);
    let mut open: Vec<_> = root.map(|at| (at, ROOT, 0.0)).into_iter().collect();
    while let Some((top, mut outer, around)) = open.pop() {
        let mut within = vec![top];
        for at in 0.. {
            let Some(&branch) = within.get(at) else { break };
            within.extend(children(tree, k, branch).into_iter().flatten());
        }
        let (cut, omega, gain) = best_cut(branches, tree, &within);
        cuts.gain += gain;
        if Some(top) != root && omega > around {
            let omega = omega - around;
            cuts.parents.push(Parent { outer, omega });
            outer = cuts.parents.len() as u32 - 1;
            let modules = within.iter().filter(|&&branch| branch < k);
            modules.for_each(|&module| cuts.innermost[module] = outer);
            cuts.length += length(&branches[top], k);
        }
        open.extend(cut.into_iter().map(|at| (at, outer, omega.max(around))));
    }
    cuts
}

fn children(tree: &[Merge], k: usize, branch: usize) -> Option<[usize; 2]> {
    let merge = &tree[branch.checked_sub(k)?];
    Some([merge.groups.0 as usize, merge.groups.1 as usize])
}

/// The description length of a parent: its size, its modules among the `k`, and its `omega`.
fn length(branch: &Branch, k: usize) -> f64 {
    let k = k as f64;
    k.ln() + branch.modules * (1.0 + (k / branch.modules).ln()) + branch.links.ln_1p() / 2.0
}

/// The best parents below the first of these branches, which come before their children; the
/// `omega` between those parents; and their gain. The first two depend on each other, so they are
/// found in turn.
fn best_cut(branches: &[Branch], tree: &[Merge], within: &[usize]) -> (Vec<usize>, f64, f64) {
    let (k, top) = (branches.len() - tree.len(), &branches[within[0]]);
    let mut omega = top.links / top.exposure;
    loop {
        // For each branch: the most that parents can gain in it, and whether that is as one.
        let mut best: HashMap<usize, (f64, bool)> = HashMap::new();
        for &at in within.iter().rev() {
            let (branch, expected) = (&branches[at], omega * branches[at].exposure);
            let excess = branch.links - expected;
            let own = divergence(branch.links, expected) - excess - length(branch, k);
            let parts = children(tree, k, at).map_or(0.0, |[a, b]| best[&a].0 + best[&b].0);
            let is_whole = at != within[0] && excess > 0.0 && own > parts;
            best.insert(at, (if is_whole { own } else { parts }, is_whole));
        }
        let (mut cut, mut open) = (Vec::new(), vec![within[0]]);
        while let Some(at) = open.pop() {
            if best[&at].1 {
                cut.push(at);
            } else {
                open.extend(children(tree, k, at).into_iter().flatten());
            }
        }
        let rest =
            |of: fn(&Branch) -> f64| of(top) - cut.iter().map(|&at| of(&branches[at])).sum::<f64>();
        // Jeffreys's half a link keeps it above 0.
        let next = (rest(|x| x.links) + 0.5) / rest(|x| x.exposure);
        if next < omega {
            omega = next;
        } else {
            return (cut, omega, best[&within[0]].0);
        }
    }
}
