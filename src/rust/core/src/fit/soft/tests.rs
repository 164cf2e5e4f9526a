//! Both kernels draw from the posterior that `prior.rs` states, summed here over every state.

use super::data::Data;
use super::kernel::{Counts, Dense, Sampler, Sparse, Turn};
use super::prior::Prior;
use super::tokens::Tokens;
use super::Options;
use crate::fit::special::log_gamma;
use crate::run::monitor::{supervise, Monitor};
use crate::run::random::Streams;
use crate::{Evidence, Network, Settings, Sides};

const K: usize = 3;
const CONCENTRATIONS: [f64; 3] = [0.6, 1.5, 0.9];

/// Runs a check on the six links of a mixture network.
fn with_tokens(
    evidence: Evidence,
    unmeasured: &[(u32, u32)],
    check: impl Fn(&Tokens, &Monitor) + Sync,
) {
    let sides = Sides::new(3, vec![2, 3, 4, 5]).unwrap();
    let weights = [1.0, 0.4, 1.0, 0.6, 1.0, 0.9];
    let network = Network::new(sides, true, &[0, 1, 3, 5, 6], &[0, 0, 1, 1, 2, 2], &weights);
    let network = network
        .unwrap()
        .with_unmeasured(unmeasured.to_vec())
        .unwrap();
    let options = Options {
        k: Some(K),
        evidence,
        settings: Settings::default(),
    };
    let work = |monitor: &Monitor| {
        let data = Data::new(&network, &options, monitor)?;
        check(&data.links(&data.pairs).tokens, monitor);
        Ok(())
    };
    supervise(1, work, |_| {}).unwrap();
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

fn sampled<C: Counts>(tokens: &Tokens, monitor: &Monitor) -> Vec<f64> {
    let (prior, random) = (
        Prior::new(tokens, K, CONCENTRATIONS),
        &mut Streams(1).get(0),
    );
    let mut sampler = Sampler::<C>::new(tokens, K, prior, vec![0, 1, 2, 0, 1, 2]);
    let draw = |_| {
        (
            sampler.draw(prior, 1, random, monitor).unwrap().to_vec(),
            1.0,
        )
    };
    together((0..30_000).map(draw))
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
    with_tokens(Evidence::Presence, &[], |tokens, monitor| {
        let state = |number: u32| {
            let modules: Vec<u32> = (0..6).map(|at| number / 3_u32.pow(at) % 3).collect();
            let weight = posterior(tokens, &modules);
            (modules, weight)
        };
        let exact = together((0..3_u32.pow(6)).map(state));
        assert_close(&sampled::<Dense>(tokens, monitor), &exact);
        assert_close(&sampled::<Sparse>(tokens, monitor), &exact);
    });
}

#[test]
fn the_kernels_agree_with_confidences_and_unmeasured_pairs() {
    with_tokens(
        Evidence::Confidence,
        &[(0, 5), (1, 2)],
        |tokens, monitor| {
            assert_close(
                &sampled::<Sparse>(tokens, monitor),
                &sampled::<Dense>(tokens, monitor),
            );
        },
    );
}

#[test]
fn the_counts_follow_the_tokens() {
    fn check<C: Counts>(tokens: &Tokens, monitor: &Monitor) {
        let prior = Prior::new(tokens, K, CONCENTRATIONS);
        let mut sampler = Sampler::<C>::new(tokens, K, prior, vec![0, 1, 2, 0, 1, 2]);
        let modules = sampler.draw(prior, 500, &mut Streams(1).get(0), monitor);
        for (node, expected) in counts_of(tokens, modules.unwrap()).into_iter().enumerate() {
            let mut row = [0.0; K];
            sampler
                .counts
                .for_each(node, |z, count| row[z as usize] += f64::from(count));
            assert_eq!(row, expected);
        }
    }
    with_tokens(Evidence::Confidence, &[], |tokens, monitor| {
        check::<Dense>(tokens, monitor);
        check::<Sparse>(tokens, monitor);
    });
}

#[test]
fn the_sparse_kernel_gives_each_of_many_modules_its_share() {
    with_tokens(Evidence::Presence, &[], |tokens, _| {
        let factors: Vec<f32> = (0..129).map(|module| (1 + module % 4) as f32).collect();
        let mut counts = Sparse::new(tokens, factors.len());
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
