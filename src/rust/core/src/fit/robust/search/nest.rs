//! Finding the parents of a fit's modules, as the best cut of their tree.

use super::climb::Run;
use super::node::Freedom;
use super::trial::Trials;
use super::{plans, Search};
use crate::analysis::merges::{merges, Islands, Merge};
use crate::fit::robust::constants::MARGIN;
use crate::fit::robust::model::parents::{Parents, ORPHAN};
use crate::fit::robust::model::state::State;
use crate::fit::special::divergence;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;

impl<'a> Search<'a> {
    /// Divides each module whose own links clearly show parts, and gives the modules their parents,
    /// for as long as that gains.
    pub(super) fn nest(&self, mut run: Run<'a>, random: &mut Random) -> Result<Run<'a>> {
        for turn in 0.. {
            let mut trials = Trials::new(run.state.clone(), Freedom::Stay);
            let (state, streams) = (trials.state(), Streams::from_parent(random));
            let modules = state.live_modules();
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
            let mut state = trials.into_state();
            state.parents = best_parents(&state, self.monitor)?;
            if state.parents.count() == 0 {
                break;
            }
            let mut rival = Run::new(state);
            self.settle(&mut rival, self.sweeps(), Freedom::Any)?;
            if rival.objective() <= run.objective() + self.least_gain(&run) {
                break;
            }
            run.adopt(rival);
            if self.is_brief {
                break;
            }
        }
        Ok(run)
    }
}

/// A branch of the tree of modules.
#[derive(Debug, Clone, Copy, Default)]
struct Branch {
    modules: f64,
    /// Its nodes' degrees, by role.
    volumes: [f64; 3],
    /// The stray links between its modules, and the sum of `d_i d_j` over those cells.
    links: f64,
    exposure: f64,
}

/// Each node goes with its main module.
fn best_parents(state: &State, monitor: &Monitor) -> Result<Parents> {
    let pairs = state.pairs;
    let live = state.live_modules();
    let main = |node: usize| {
        let counts = state.nodes[node][1..]
            .iter()
            .map(|x| (x.shape - x.prior_shape, x.module));
        let (_, module) = counts.reduce(|a, b| if b.0 > a.0 { b } else { a })?;
        live.binary_search(&module).ok()
    };
    let mains: Vec<Option<usize>> = (0..pairs.nodes()).map(main).collect();
    let leaf = Branch {
        modules: 1.0,
        ..Branch::default()
    };
    let (mut branches, mut cells) = (vec![leaf; live.len()], Vec::new());
    for (node, own) in mains.iter().enumerate() {
        let Some(own) = *own else { continue };
        branches[own].volumes[pairs.roles[node] as usize] += pairs.degrees[node].0;
        for link in pairs.links_of(node) {
            if let Some(other) = mains[link.other].filter(|&other| other != own) {
                let strays = link.weight * state.stray_rate(node, &link) / state.rate(node, &link);
                cells.push((own as u32, other as u32, strays));
            }
        }
    }
    let links = Csr::from_triplets(live.len(), live.len(), cells.iter().copied()).merged();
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
    let (tops, omega) = best_cut(&branches, &tree);
    let mut chosen: Vec<u32> = tops.iter().copied().filter(|&top| top != ORPHAN).collect();
    chosen.sort_unstable();
    chosen.dedup();
    let number = |module: usize| {
        chosen
            .binary_search(&tops[module])
            .map_or(ORPHAN, |at| at as u32)
    };
    let of_node: Vec<u32> = mains
        .iter()
        .map(|main| main.map_or(ORPHAN, number))
        .collect();
    let chosen = chosen.iter().map(|&top| &branches[top as usize]);
    let omegas: Vec<f64> = chosen
        .clone()
        .map(|x| x.links / x.exposure - omega)
        .collect();
    let length = chosen.map(|branch| length(branch, live.len() as f64)).sum();
    Ok(Parents::new(pairs, &of_node, &omegas, length))
}

/// The description length of a parent: its size, its modules among the `k`, and its `omega`.
fn length(branch: &Branch, k: f64) -> f64 {
    k.ln() + branch.modules * (1.0 + (k / branch.modules).ln()) + branch.links.ln_1p() / 2.0
}

/// For each branch, the one that is its parent, or [`ORPHAN`]; and the `omega` between parents.
/// Each depends on the other, so they are found in turn.
fn best_cut(branches: &[Branch], tree: &[Merge]) -> (Vec<u32>, f64) {
    let (k, root) = (
        branches.len() - tree.len(),
        branches.last().copied().unwrap_or_default(),
    );
    let (mut tops, mut omega) = (vec![ORPHAN; branches.len()], root.links / root.exposure);
    loop {
        let mut gains = vec![0.0; k];
        let mut is_whole = vec![false; k];
        for (merge, branch) in tree.iter().zip(&branches[k..]) {
            let excess = branch.links - omega * branch.exposure;
            let own = divergence(branch.links, omega * branch.exposure)
                - excess
                - length(branch, k as f64);
            let parts = gains[merge.groups.0 as usize] + gains[merge.groups.1 as usize];
            is_whole.push(excess > 0.0 && own > parts);
            gains.push(if is_whole[gains.len()] { own } else { parts });
        }
        let (mut links, mut exposure) = (root.links, root.exposure);
        tops.fill(ORPHAN);
        for (at, merge) in (k..branches.len()).zip(tree).rev() {
            if tops[at] == ORPHAN && is_whole[at] {
                tops[at] = at as u32;
                (links, exposure) = (links - branches[at].links, exposure - branches[at].exposure);
            }
            (tops[merge.groups.0 as usize], tops[merge.groups.1 as usize]) = (tops[at], tops[at]);
        }
        // Jeffreys's half a link keeps it above 0.
        let next = (links + 0.5) / exposure;
        if next.is_nan() || next >= omega || omega.is_nan() {
            return (tops, omega);
        }
        omega = next;
    }
}
