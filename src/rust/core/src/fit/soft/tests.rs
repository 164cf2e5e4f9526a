//! Both kernels draw from the posterior that `prior.rs` states, summed here over every state.

use std::collections::HashSet;

use rand::distr::weighted::WeightedIndex;
use rand::Rng;

use super::data::Data;
use super::kernel::{Batches, Dense, Kernel, Lists, Sparse, State};
use super::prior::Prior;
use super::tokens::Tokens;
use super::Options;
use crate::fit::special::log_gamma;
use crate::run::monitor::{supervise, Monitor};
use crate::run::random::Streams;
use crate::{Evidence, Network, Settings, Sides};

const K: usize = 3;
const CONCENTRATIONS: [f64; 3] = [0.6, 1.5, 0.9];

fn with_tokens_of(network: &Network, evidence: Evidence, check: impl Fn(&Tokens) + Sync) {
    let options = Options {
        k: Some(K),
        evidence,
        settings: Settings::default(),
    };
    let work = |monitor: &Monitor| {
        let data = Data::new(network, &options, monitor)?;
        check(&data.tokens(&data.pairs));
        Ok(())
    };
    supervise(1, work, |_| {}).unwrap();
}

/// Runs a check on the six links of a mixture network.
fn with_tokens(evidence: Evidence, unmeasured: &[(u32, u32)], check: impl Fn(&Tokens) + Sync) {
    let sides = Sides::new(3, vec![2, 3, 4, 5]).unwrap();
    let weights = [1.0, 0.4, 1.0, 0.6, 1.0, 0.9];
    let network = Network::new(sides, true, &[0, 1, 3, 5, 6], &[0, 0, 1, 1, 2, 2], &weights);
    let network = network.unwrap().with_unmeasured(unmeasured.to_vec());
    with_tokens_of(&network.unwrap(), evidence, check);
}

/// Runs a check on some 2,000 links between 60 rows and 300 columns, in blurred modules. The first
/// rows are hubs.
fn with_many_tokens(check: impl Fn(&Tokens) + Sync) {
    let (random, mut starts, mut rows) = (&mut Streams(2).get(0), vec![0], Vec::new());
    for column in 0..300 {
        let chance = |row: i32| {
            let rate = if row % 3 == column % 3 { 3.0 } else { 0.5 };
            rate / f64::from(row + 3)
        };
        rows.extend((0..60).filter(|&row| random.random_bool(chance(row))));
        starts.push(rows.len() as i32);
    }
    let (sides, weights) = (Sides::new(60, (60..360).collect()), vec![1.0; rows.len()]);
    let network = Network::new(sides.unwrap(), true, &starts, &rows, &weights);
    with_tokens_of(&network.unwrap(), Evidence::Presence, check);
}

/// Nodes x modules.
fn counts_of(tokens: &Tokens, modules: &[u32]) -> Vec<[f64; K]> {
    let mut counts = vec![[0.0; K]; tokens.nodes()];
    for node in 0..tokens.nodes() {
        for at in tokens.span(node) {
            for end in [node, tokens.all[at].other as usize] {
                counts[end][modules[at] as usize] += f64::from(tokens.all[at].weight);
            }
        }
    }
    counts
}

fn posterior(tokens: &Tokens, modules: &[u32]) -> f64 {
    let alpha = |node: usize| CONCENTRATIONS[tokens.roles[node] as usize] / K as f64;
    let (nodes, counts) = (0..tokens.nodes(), counts_of(tokens, modules));
    let rows: f64 = nodes.clone().map(|i| alpha(i) * tokens.sends[i]).sum();
    let columns = nodes.clone().map(alpha).sum::<f64>() - rows;
    let of_module = |z: usize| {
        let size = counts.iter().map(|row| row[z]).sum::<f64>() / 2.0;
        let own: f64 = nodes
            .clone()
            .map(|i| log_gamma(counts[i][z] + alpha(i)))
            .sum();
        let sides = log_gamma(size + rows) + log_gamma(size + columns);
        f64::from(size > 0.0) * (own + log_gamma(size + 1.0) - sides).exp()
    };
    (0..K).map(of_module).product()
}

/// For each two tokens, the weighted share of the states that have them in one module.
fn together(states: impl Iterator<Item = (Vec<u32>, f64)>) -> Vec<f64> {
    let (mut sums, mut total) = (vec![0.0; 36], 0.0);
    for (modules, weight) in states {
        total += weight;
        for (at, sum) in sums.iter_mut().enumerate() {
            *sum += weight * f64::from(modules[at / 6] == modules[at % 6]);
        }
    }
    sums.into_iter().map(|sum| sum / total).collect()
}

/// A kernel with its state, in which the tokens take the modules in turn.
fn begin<C: Kernel>(tokens: &Tokens) -> (C, State<'_>) {
    let modules: Vec<u32> = (0..tokens.all.len()).map(|at| (at % K) as u32).collect();
    let state = State::new(tokens, K, Prior::new(tokens, K, CONCENTRATIONS), &modules);
    (C::new(&state, modules, &mut Streams(1).get(0)), state)
}

fn sampled<C: Kernel>(tokens: &Tokens) -> Vec<f64> {
    let (mut kernel, mut state) = begin::<C>(tokens);
    together((0..30_000).map(|_| {
        kernel.sweep(&mut state);
        (kernel.modules(), 1.0)
    }))
}

/// Nodes x modules, and the modules' sizes, after some sweeps.
fn swept<C: Kernel>(tokens: &Tokens, sweeps: usize) -> (C, Vec<[f64; K]>, Vec<f64>) {
    let (mut kernel, mut state) = begin::<C>(tokens);
    (0..sweeps).for_each(|_| kernel.sweep(&mut state));
    let mut counts = vec![[0.0; K]; tokens.nodes()];
    for (node, row) in counts.iter_mut().enumerate() {
        kernel.for_each(node, |z, count| row[z as usize] += f64::from(count));
    }
    (kernel, counts, state.sizes)
}

fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() < 0.025);
    assert!(is_close, "{found:?} is not {expected:?}");
}

#[test]
fn both_kernels_sample_the_posterior() {
    with_tokens(Evidence::Presence, &[], |tokens| {
        let state = |number: u32| {
            let modules: Vec<u32> = (0..6).map(|at| number / 3_u32.pow(at) % 3).collect();
            let weight = posterior(tokens, &modules);
            (modules, weight)
        };
        let exact = together((0..3_u32.pow(6)).map(state));
        assert_close(&sampled::<Dense>(tokens), &exact);
        assert_close(&sampled::<Sparse>(tokens), &exact);
    });
}

/// The formula of `kernel/mod.rs`, with the tokens drawn in this order.
fn sampled_plainly(tokens: &Tokens, order: &[usize]) -> Vec<f64> {
    let (prior, random) = (
        Prior::new(tokens, K, CONCENTRATIONS),
        &mut Streams(3).get(0),
    );
    let mut modules = vec![0, 1, 2, 0, 1, 2];
    together((0..30_000).map(|_| {
        for &at in order {
            let (counts, token) = (counts_of(tokens, &modules), tokens.all[at]);
            let owner = (0..).find(|&node| tokens.span(node).contains(&at)).unwrap();
            let own = |z: usize| f64::from(token.weight) * f64::from(modules[at] == z as u32);
            let size = |z: usize| counts.iter().map(|row| row[z]).sum::<f64>() / 2.0 - own(z);
            let end = |node: usize, z: usize| {
                counts[node][z] - own(z) + f64::from(prior.alpha[tokens.roles[node] as usize])
            };
            let weight = |z: usize| {
                end(owner, z)
                    * end(token.other as usize, z)
                    * f64::from(prior.factor(size(z) as f32))
            };
            if size(modules[at] as usize) > 0.0 {
                modules[at] = random.sample(WeightedIndex::new((0..K).map(weight)).unwrap()) as u32;
            }
        }
        (modules.clone(), 1.0)
    }))
}

/// With weights below 1 the draws are of no one joint distribution, so their order matters.
#[test]
fn both_kernels_follow_the_formula_with_confidences() {
    with_tokens(Evidence::Confidence, &[], |tokens| {
        let batched = Batches::new(tokens, 1).tokens;
        let order: Vec<usize> = batched.iter().map(|token| token.0 as usize).collect();
        assert_close(&sampled::<Dense>(tokens), &sampled_plainly(tokens, &order));
        assert_close(
            &sampled::<Sparse>(tokens),
            &sampled_plainly(tokens, &[0, 1, 2, 3, 4, 5]),
        );
    });
}

#[test]
fn draws_in_batches_agree_with_exact_draws() {
    /// The chance that two tokens of a node share a module, over the chain's later states.
    fn purity<C: Kernel>(tokens: &Tokens) -> f64 {
        let (mut kernel, mut state) = begin::<C>(tokens);
        let sample = |_| {
            kernel.sweep(&mut state);
            let counts = counts_of(tokens, &kernel.modules());
            let squares = counts.iter().flatten().map(|count| count * count);
            squares.sum::<f64>() / tokens.degrees.iter().map(|sum| sum * sum).sum::<f64>()
        };
        (0..2500).map(sample).collect::<Vec<_>>()[500..]
            .iter()
            .sum::<f64>()
            / 2000.0
    }
    with_many_tokens(|tokens| {
        let exact = purity::<Sparse>(tokens);
        assert!(exact > 0.5, "{exact} is no more than chance gives");
        assert_close(&[purity::<Dense>(tokens)], &[exact]);
    });
}

#[test]
fn batches_hold_each_token_once_and_no_node_twice() {
    with_many_tokens(|tokens| {
        for most in [1, 5, 32] {
            let batches = Batches::new(tokens, most);
            let mut rest = &batches.tokens[..];
            for &length in &batches.lengths {
                let batch;
                (batch, rest) = rest.split_at(length.into());
                let ends: HashSet<u32> = batch.iter().flat_map(|token| token.1).collect();
                assert!((1..=most).contains(&batch.len()));
                assert_eq!(ends.len(), 2 * batch.len());
            }
            let mut numbers: Vec<u32> = batches.tokens.iter().map(|token| token.0).collect();
            numbers.sort_unstable();
            assert!(rest.is_empty() && numbers.into_iter().eq(0..tokens.all.len() as u32));
        }
    });
}

#[test]
fn the_counts_follow_the_tokens() {
    fn check<C: Kernel>(tokens: &Tokens) {
        let (kernel, counts, _) = swept::<C>(tokens, 100);
        assert_eq!(counts, counts_of(tokens, &kernel.modules()));
    }
    for check in [check::<Dense>, check::<Sparse>] {
        with_tokens(Evidence::Confidence, &[], check);
        with_many_tokens(check);
    }
}

#[test]
fn unmeasured_pairs_get_links_that_count_at_both_ends() {
    with_tokens(Evidence::Presence, &[(0, 5), (1, 2)], |tokens| {
        let imputed = |sweeps: usize| {
            let (_, counts, sizes) = swept::<Sparse>(tokens, sweeps);
            for (z, size) in sizes.iter().enumerate() {
                assert_eq!(counts.iter().map(|row| row[z]).sum::<f64>(), 2.0 * size);
            }
            sizes.iter().sum::<f64>() - tokens.all.len() as f64
        };
        assert!((1..40).map(imputed).sum::<f64>() > 0.0);
    });
}

#[test]
fn the_sparse_kernel_gives_each_of_many_modules_its_share() {
    with_tokens(Evidence::Presence, &[], |tokens| {
        let factors: Vec<f32> = (0..129).map(|module| (1 + module % 4) as f32).collect();
        let mut counts = Lists::new(tokens, factors.len());
        counts.set_factors(&factors);
        let mut turn = counts.turn(0, 1.0);
        for but in [0, 40, 128] {
            let total = turn.weigh(3, 1.0, but).0;
            let mut found = vec![0.0; factors.len()];
            for step in 0..total as usize {
                found[turn.find(3, 1.0, but, step as f32 + 0.5) as usize] += 1.0;
            }
            let mut expected = factors.clone();
            expected[but as usize] = 0.0;
            assert_eq!(found, expected);
            assert_ne!(turn.find(3, 1.0, but, total + 1.0), but);
        }
    });
}
