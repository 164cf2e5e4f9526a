//! Every move gains what it claims, by the objective computed afresh.

use rand::Rng;

use super::draft::Plan;
use super::leads::Leads;
use super::node::{best_choice, Freedom};
use super::trial::Trials;
use super::{dense_seeds, initial, plans, sweep};
use crate::fit::pairs::counts::{effective_pairs, Small};
use crate::fit::pairs::evidence::Evidence;
use crate::fit::robust::model::description::SizePrior;
use crate::fit::robust::model::state::{product, State};
use crate::fit::robust::model::visit::Visit;
use crate::run::monitor::{supervise, Monitor};
use crate::run::random::Streams;
use crate::sparse::partition::Partition;
use crate::{Network, Sides};

const NODES: u32 = 80;
const ROUNDING: f64 = 1e-7;

/// Runs a check on poor states of noisy mixture networks with unmeasured cells, for each evidence.
fn for_each_state(check: impl Fn(State, &Monitor) + Sync) {
    let all = [Evidence::Presence, Evidence::Confidence, Evidence::Counts];
    for (case, &evidence) in all.iter().cycle().take(9).enumerate() {
        let random = &mut Streams(1).get(case);
        let (mut starts, mut rows, mut weights, mut unmeasured) = (vec![0], vec![], vec![], vec![]);
        for to in NODES / 4..NODES {
            for from in 0..3 * NODES / 4 {
                if random.random_bool(if from % 4 == to % 4 { 0.5 } else { 0.04 }) {
                    rows.push(from as i32);
                    weights.push(random.random_range(0.2..1.0));
                } else if random.random_bool(0.05) {
                    unmeasured.push((from, to));
                }
            }
            starts.push(rows.len() as i32);
        }
        let sides = Sides::new(3 * NODES as usize / 4, (NODES / 4..NODES).collect()).unwrap();
        let network = Network::new(sides, true, &starts, &rows, &weights).unwrap();
        let network = network.with_unmeasured(unmeasured).unwrap();
        let work = |monitor: &Monitor| {
            let mut pairs = effective_pairs(&network, evidence, Small::Discounted, monitor)?;
            pairs.find_knit(monitor)?;
            let labels = pairs.origin.iter().map(|node| node % [2, 8, 28][case / 3]);
            let sizes = SizePrior {
                discount: 2.0,
                is_even: case % 2 == 1,
            };
            check(
                initial::from_groups(&pairs, &Partition::new(labels.collect()).table(), sizes),
                monitor,
            );
            Ok(())
        };
        supervise(2, work, |_| {}).unwrap();
    }
}

#[test]
fn a_node_gains_at_least_what_it_claims() {
    for_each_state(|mut state, _| {
        let (first, mut visit) = (state.objective(), Visit::new());
        for node in (0..state.nodes.len()).cycle().take(3 * NODES as usize) {
            let before = state.objective();
            let best = best_choice(&state, node, Freedom::Any, &mut visit);
            state.set(node, best.choice.entries);
            assert!(state.objective() - before >= best.gain - ROUNDING);
        }
        assert!(state.objective() > first + 1.0);
    });
}

#[test]
fn a_sweep_and_the_best_rates_never_lose() {
    for_each_state(|mut state, monitor| {
        let (batches, mut leads) = (sweep::batches(state.pairs), Leads::none(&state));
        for _ in 0..5 {
            let before = state.objective();
            leads.wear(&state);
            let gain =
                sweep::sweep(&mut state, &batches, &mut leads, Freedom::Any, monitor).unwrap();
            let swept = state.objective();
            assert!(gain >= 0.0 && swept - before >= gain - ROUNDING);
            state = state.with_best_rates();
            assert!(state.objective() >= swept - ROUNDING);
        }
    });
}

#[test]
fn a_move_of_modules_gains_exactly_what_it_claims() {
    for_each_state(|state, monitor| {
        let mut trials = Trials::new(state, Freedom::Any);
        let (state, members) = (trials.state(), &trials.members);
        let (start, modules) = (state.objective(), state.live_modules());
        let mut all =
            plans::splits(state, members, &modules, f64::MIN, Streams(1), monitor).unwrap();
        let close = plans::merges(state, members, &modules, f64::MIN);
        all.extend(close.into_iter().map(|(a, b)| plans::merge(members, a, b)));
        all.extend(modules.into_iter().map(Plan::dissolve));
        all.extend(dense_seeds::dense_seeds(state, monitor).unwrap());

        let outcomes = trials.attempt(&all, f64::NEG_INFINITY, monitor).unwrap();
        assert_eq!(trials.state().objective(), start);
        let mut made = 0;
        for (at, outcome) in outcomes {
            let before = trials.state().objective();
            let gain = trials.make(&all[at], &outcome, f64::NEG_INFINITY);
            assert!((trials.state().objective() - before - gain.unwrap_or(0.0)).abs() < ROUNDING);
            made += usize::from(gain.is_some());
        }
        assert!(made > 1);
    });
}

#[test]
fn faces_give_the_rates_that_the_entries_do() {
    for_each_state(|mut state, monitor| {
        let (batches, mut leads) = (sweep::batches(state.pairs), Leads::none(&state));
        sweep::sweep(&mut state, &batches, &mut leads, Freedom::Any, monitor).unwrap();
        for (a, own) in state.nodes.iter().enumerate() {
            for (b, theirs) in state.nodes.iter().enumerate() {
                let rate = product(own, theirs, |entry| entry.geometric);
                assert!((state.faces.rate(a, b) / rate - 1.0).abs() < ROUNDING);
            }
        }
    });
}

#[test]
fn a_sweep_changes_only_the_nodes_that_are_due() {
    for_each_state(|mut state, monitor| {
        let (batches, before) = (sweep::batches(state.pairs), state.nodes.clone());
        let mut leads = Leads::none(&state);
        (0..NODES as usize / 2).for_each(|node| leads.set(2 * node + 1, 1.0));
        sweep::sweep(&mut state, &batches, &mut leads, Freedom::Any, monitor).unwrap();
        let is_changed = |&node: &usize| state.nodes[node] != before[node];
        let changed: Vec<_> = (0..before.len()).filter(is_changed).collect();
        assert!(!changed.is_empty() && changed.iter().all(|node| node % 2 == 0));
    });
}
