//! Trying a move of whole modules, and taking it back.
//!
//! Merging, splitting, birth and dissolving are all one move, which ends some modules, starts
//! others, and lets the nodes concerned choose again.

use super::initial::first_entries;
use super::node::{best_choice, Freedom};
use super::size::Size;
use crate::fit::robust::constants::{MARGIN, MOVE_PATIENCE};
use crate::fit::robust::model::description::Census;
use crate::fit::robust::model::module::Module;
use crate::fit::robust::model::prior::Entries;
use crate::fit::robust::model::state::{aligned, insert, State};
use crate::fit::robust::model::visit::Visit;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;

/// A move: the modules that end, and the members of those that begin.
#[derive(Debug, Clone, Default)]
pub(crate) struct Plan {
    pub ended: Vec<u32>,
    pub born: Vec<Vec<u32>>,
}

impl Plan {
    pub fn dissolve(module: u32) -> Self {
        Self {
            ended: vec![module],
            born: Vec::new(),
        }
    }

    /// The nodes that it concerns, in order.
    pub fn nodes(&self, members: &Csr) -> Vec<u32> {
        let leaving = self
            .ended
            .iter()
            .flat_map(|&module| members.row(module as usize));
        let mut nodes: Vec<u32> = leaving.map(|(node, _)| node).collect();
        nodes.extend(self.born.iter().flatten());
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    pub fn birth(members: Vec<u32>) -> Self {
        Self {
            ended: Vec::new(),
            born: vec![members],
        }
    }
}

/// What came of trying a plan.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub gain: f64,
    /// The number that the first new module had in the trial, and how many there were.
    born: (u32, usize),
    /// Each node, with its entries before and after.
    changes: Vec<(u32, Entries, Entries)>,
}

/// A state whose changes can be taken back, to the bit.
pub(crate) struct Draft<'a> {
    pub state: State<'a>,
    pub visit: Visit,
    /// 1 for the nodes in hand, and otherwise 0.
    marks: Vec<u32>,
    saved_nodes: Vec<(u32, Entries)>,
    saved_modules: Vec<(u32, Module)>,
    saved_totals: (Census, usize),
}

impl<'a> Draft<'a> {
    pub fn new(state: State<'a>) -> Self {
        Self {
            visit: Visit::new(),
            marks: vec![0; state.nodes.len()],
            saved_nodes: Vec::new(),
            saved_modules: Vec::new(),
            saved_totals: (state.census.clone(), state.modules.len()),
            state,
        }
    }

    /// Makes the changes so far final.
    fn keep(&mut self) {
        self.saved_nodes.clear();
        self.saved_modules.clear();
        self.saved_totals = (self.state.census.clone(), self.state.modules.len());
    }

    fn undo(&mut self) {
        for (node, entries) in self.saved_nodes.drain(..).rev() {
            self.state.swap(node as usize, entries);
        }
        for (module, sums) in self.saved_modules.drain(..).rev() {
            self.state.modules[module as usize] = sums;
        }
        self.state.census.clone_from(&self.saved_totals.0);
        self.state.modules.truncate(self.saved_totals.1);
    }

    /// Makes room for new modules, and returns the number of the first.
    fn add_modules(&mut self, modules: usize) -> u32 {
        let first = self.state.modules.len();
        self.state
            .modules
            .resize(first + modules, Module::default());
        first as u32
    }

    fn set(&mut self, node: u32, entries: Entries) {
        let state = &mut self.state;
        let modules = aligned(&state.nodes[node as usize], &entries).map(|(module, ..)| module);
        self.saved_modules
            .extend(modules.map(|module| (module, state.modules[module as usize])));
        self.saved_nodes
            .push((node, state.set(node as usize, entries)));
    }

    /// Gives several nodes new entries, and returns exactly what the objective gains.
    fn replace(&mut self, changes: &[(u32, Entries)]) -> f64 {
        let links = |draft: &Self| {
            let terms = changes.iter().map(|&(node, _)| {
                let is_counted = |other: usize| draft.marks[other] == 0 || other > node as usize;
                draft.state.link_terms(node as usize, is_counted)
            });
            terms.sum::<f64>()
        };
        changes
            .iter()
            .for_each(|change| self.marks[change.0 as usize] = 1);
        let mut gain = -links(self);
        for (node, entries) in changes {
            self.state
                .tally_unmeasured(*node as usize, &mut self.visit.unmeasured);
            gain += self
                .state
                .gain_beside_links(*node as usize, entries, &self.visit.unmeasured);
            self.set(*node, entries.clone());
        }
        gain += links(self);
        changes
            .iter()
            .for_each(|change| self.marks[change.0 as usize] = 0);
        gain
    }

    /// The nodes of a plan, with their entries once its modules have ended and begun.
    fn recast(&mut self, plan: &Plan, members: &Csr) -> Vec<(u32, Entries)> {
        let first = self.add_modules(plan.born.len());
        let (state, marks) = (&self.state, &mut self.marks);
        let nodes = plan.nodes(members);
        let staying = |&node: &u32| {
            let entries = state.nodes[node as usize].iter().copied();
            (
                node,
                entries
                    .filter(|entry| !plan.ended.contains(&entry.module))
                    .collect(),
            )
        };
        let mut changes: Vec<(u32, Entries)> = nodes.iter().map(staying).collect();
        for (module, group) in (first..).zip(&plan.born) {
            group.iter().for_each(|&node| marks[node as usize] = 1);
            let inside = |&node: &u32| {
                let links = state.pairs.links.row(node as usize);
                (
                    node,
                    links
                        .filter(|link| marks[link.0 as usize] == 1)
                        .map(|link| link.1)
                        .sum(),
                )
            };
            let weights: Vec<_> = group.iter().map(inside).collect();
            for (node, entry) in
                group
                    .iter()
                    .zip(first_entries(state.pairs, &state.priors, module, &weights))
            {
                marks[*node as usize] = 0;
                changes[nodes.partition_point(|other| other < node)]
                    .1
                    .push(entry);
            }
        }
        changes
            .iter_mut()
            .for_each(|(node, entries)| state.renew(*node as usize, entries));
        changes
    }

    /// Tries a plan and takes it back. It is given up once it is sure to gain less than `bar`.
    pub fn attempt(
        &mut self,
        plan: &Plan,
        members: &Csr,
        freedom: Freedom,
        bar: f64,
        monitor: &Monitor,
    ) -> Result<Option<Outcome>> {
        if self.is_stale(plan) {
            return Ok(None);
        }
        let born = (self.state.modules.len() as u32, plan.born.len());
        let changes = self.recast(plan, members);
        let mut gain = self.replace(&changes);
        // In a large network, a move that is sure to be made is left for the next sweep to finish.
        let is_hasty = bar > 0.0 && Size::of(self.state.pairs) >= Size::Large;
        // Whether a new module gains shows once its members may leave their other modules.
        let freedom = if plan.ended.is_empty() && freedom == Freedom::Any {
            Freedom::Shed
        } else {
            freedom
        };
        for pass in 0..=Size::of(self.state.pairs).repeats() {
            if is_hasty && gain > bar {
                break;
            }
            let (before, freedom) = (gain, if pass == 0 { Freedom::Stay } else { freedom });
            for &(node, _) in &changes {
                monitor.check()?;
                let best = best_choice(&self.state, node as usize, freedom, &mut self.visit);
                if best.gain > 0.0 {
                    gain += best.gain;
                    self.set(node, best.choice.entries);
                }
            }
            let is_lost = gain + MOVE_PATIENCE * (gain - before) < bar;
            let is_hopeless = !plan.born.is_empty() && gain + MARGIN * (changes.len() as f64) < bar;
            if is_hopeless || pass > 0 && (is_lost || gain - before < 0.1 * gain.abs()) {
                break;
            }
        }
        let outcome = (gain > bar).then(|| {
            // The first that was saved of each node is from before the move.
            let ends = |(node, old): &(u32, Entries)| {
                (*node, old.clone(), self.state.nodes[*node as usize].clone())
            };
            let changes = self.saved_nodes[..changes.len()].iter().map(ends).collect();
            Outcome {
                gain,
                born,
                changes,
            }
        });
        self.undo();
        Ok(outcome)
    }

    fn is_stale(&self, plan: &Plan) -> bool {
        plan.ended
            .iter()
            .any(|&module| self.state.modules[module as usize].size == 0)
    }

    /// What `others` would gain by choosing again, if a node had these entries.
    pub fn reply(&mut self, node: usize, entries: &Entries, others: &[usize]) -> f64 {
        let mut gain = 0.0;
        self.set(node as u32, entries.clone());
        for &other in others {
            let best = best_choice(&self.state, other, Freedom::Any, &mut self.visit);
            gain += best.gain;
            self.set(other as u32, best.choice.entries);
        }
        self.undo();
        gain
    }

    /// Makes a move that still gains more than `bar`, and returns its gain and changes. One that
    /// must keep the modules may not leave any with a single member, nor one that it ends with the
    /// nodes that joined after its trial.
    pub fn make(
        &mut self,
        plan: &Plan,
        outcome: &Outcome,
        freedom: Freedom,
        bar: f64,
    ) -> Option<(f64, Vec<(u32, Entries)>)> {
        if self.is_stale(plan) {
            return None;
        }
        let changes = self.rebase(outcome);
        let gain = self.replace(&changes);
        let is_whole = |(module, _): &(u32, Module)| {
            let size = self.state.modules[*module as usize].size;
            if plan.ended.contains(module) {
                size == 0
            } else {
                size > 1
            }
        };
        if gain > bar
            && (freedom != Freedom::KeepModules || self.saved_modules.iter().all(is_whole))
        {
            self.keep();
            return Some((gain, changes));
        }
        self.undo();
        None
    }

    /// Makes the changes that a plan made in another draft.
    pub fn follow(&mut self, plan: &Plan, changes: &[(u32, Entries)]) {
        self.add_modules(plan.born.len());
        for (node, entries) in changes {
            self.state.set(*node as usize, entries.clone());
        }
        self.keep();
    }

    /// The changes of an outcome for the present state, which other moves may have reached first.
    fn rebase(&mut self, outcome: &Outcome) -> Vec<(u32, Entries)> {
        let first = self.add_modules(outcome.born.1);
        let rebase = |(node, before, after): &(u32, Entries, Entries)| {
            let mut entries = self.state.nodes[*node as usize].clone();
            for (module, was, is) in aligned(before, after) {
                // The number of a module that was born in the trial may since have gone to another.
                let is_new = module >= outcome.born.0;
                let at = entries
                    .iter()
                    .position(|entry| !is_new && entry.module == module);
                at.map(|at| entries.remove(at));
                let Some(mut entry) = is.copied() else {
                    continue;
                };
                if is_new {
                    entry.module = module - outcome.born.0 + first;
                } else if at.is_none()
                    && (was.is_some() || self.state.modules[module as usize].size == 0)
                {
                    continue;
                }
                insert(&mut entries, entry);
            }
            self.state.renew(*node as usize, &mut entries);
            (*node, entries)
        };
        outcome.changes.iter().map(rebase).collect()
    }
}
