//! Visiting every node, on all threads, without ever lowering the objective.
//!
//! The nodes of a batch have no link between them, so what each one's links gain holds whatever the
//! others do. They choose in parallel. The rest of each gain is then taken again, in order, against
//! the modules' sums as they have become, and a choice that no longer gains is dropped.

use super::leads::Leads;
use super::node::{best_choice, Freedom, Verdict, LEAST_GAIN};
use crate::fit::pairs::Pairs;
use crate::fit::robust::constants::WINDOW;
use crate::fit::robust::model::state::{aligned, State};
use crate::fit::robust::model::visit::Visit;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;

/// Fewer links than this are not worth handing to another thread.
const LEAST_WORK: usize = 256;

/// Sets of nodes with no link inside, by greedy colouring.
pub(super) fn batches(pairs: &Pairs) -> Vec<Vec<u32>> {
    let colour = |first: usize| {
        let (mut batches, mut colours) = (Vec::<Vec<u32>>::new(), Vec::new());
        let mut barred_for = Vec::new();
        for node in first..pairs.nodes().min(first + WINDOW) {
            let earlier = pairs
                .links
                .row(node)
                .map(|(other, _)| (other as usize).wrapping_sub(first));
            earlier
                .filter_map(|at| colours.get(at))
                .for_each(|&colour| barred_for[colour] = node);
            let free = barred_for.iter().position(|&barred| barred != node);
            let colour: usize = free.unwrap_or_else(|| {
                barred_for.push(usize::MAX);
                batches.push(Vec::new());
                batches.len() - 1
            });
            colours.push(colour);
            batches[colour].push(node as u32);
        }
        batches
    };
    let windows = parallel::map((0..pairs.nodes()).step_by(WINDOW), colour);
    windows.into_iter().flatten().collect()
}

/// Visits each node that is due. Returns the least that was gained.
pub(super) fn sweep(
    state: &mut State,
    batches: &[Vec<u32>],
    leads: &mut Leads,
    freedom: Freedom,
    monitor: &Monitor,
) -> Result<f64> {
    monitor.count_pass()?;
    let mut workers = vec![(Visit::new(), Vec::<Verdict>::new()); parallel::threads()];
    let mut gained = 0.0;
    let mut visit = Visit::new();
    for batch in batches {
        monitor.check()?;
        let batch: Vec<u32> = batch
            .iter()
            .copied()
            .filter(|&node| leads.is_due(node))
            .collect();
        if batch.is_empty() {
            continue;
        }
        let work: usize = batch
            .iter()
            .map(|&node| state.pairs.links.span(node as usize).len())
            .sum();
        let shares = (work / LEAST_WORK).clamp(1, workers.len());
        let frozen = &*state;
        let parts = batch.chunks(batch.len().div_ceil(shares)).zip(&mut workers);
        parallel::for_each(parts, |(nodes, (visit, choices))| {
            let choose = |&node: &u32| best_choice(frozen, node as usize, freedom, visit);
            choices.extend(nodes.iter().map(choose));
        });
        let choices = workers.iter_mut().flat_map(|worker| worker.1.drain(..));
        for (&node, Verdict { choice, lead, .. }) in batch.iter().zip(choices) {
            let node = node as usize;
            leads.set(node, lead);
            let is_allowed = aligned(&state.nodes[node], &choice.entries)
                .all(|(module, _, is)| is.is_some() || freedom.may_leave(state, module));
            state.tally_unmeasured(node, &mut visit.unmeasured);
            let gain = choice.link_gain
                + state.gain_beside_links(node, &choice.entries, &visit.unmeasured);
            if is_allowed && gain > 0.0 {
                state.set(node, choice.entries);
                gained += gain;
            } else if gain < -LEAST_GAIN {
                leads.set(node, 0.0);
            }
        }
    }
    Ok(gained)
}
