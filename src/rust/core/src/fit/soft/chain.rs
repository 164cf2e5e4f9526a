//! A Markov chain: burn-in, learning the prior, and averaging.

use super::average::Average;
use super::kernel::{Dense, Kernel, Sparse, State, MOST_DENSE};
use super::membership::Membership;
use super::prior::{Bins, Prior};
use super::tokens::Tokens;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::Random;
use crate::sparse::csr::Csr;

/// Samples fewer sweeps apart differ too little to be worth adding up.
const THINNING: usize = 4;
/// The first `a`. A start has each node in one module, which would teach a prior that keeps it
/// there, so the first sample teaches nothing.
const FIRST_CONCENTRATION: f64 = 1.0;
/// Beyond this many tokens a round has fewer samples: the nodes of a large network have many links,
/// or else are too many for any one to matter.
const LARGE: f64 = 50_000.0;

/// A round, which is the unit of a chain's length.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub samples: usize,
    /// The sweeps from one sample to the next.
    thinning: usize,
}

impl Effort {
    fn of(tokens: usize) -> Self {
        Self {
            samples: (4.0 * (LARGE / tokens as f64).sqrt()).clamp(2.0, 4.0) as usize,
            thinning: THINNING,
        }
    }

    pub fn sweeps(self) -> usize {
        self.samples * self.thinning
    }
}

enum Counts {
    Dense(Dense),
    Sparse(Sparse),
}

/// The state of a chain that starts from a nodes x modules table.
fn begin<'a>(
    tokens: &'a Tokens,
    start: &Csr,
    prior: Prior,
    random: &mut Random,
) -> (State<'a>, Counts) {
    let (k, modules) = (start.columns(), tokens.deal(start, random));
    let state = State::new(tokens, k, prior, &modules);
    let counts = if k <= MOST_DENSE && tokens.unmeasured.entries() == 0 {
        Counts::Dense(Dense::new(&state, modules, random))
    } else {
        Counts::Sparse(Sparse::new(&state, modules, random))
    };
    (state, counts)
}

pub(super) struct Chain<'a> {
    state: State<'a>,
    counts: Counts,
    watcher: Watcher,
    pub effort: Effort,
}

/// What a chain has found. The tables are nodes x modules.
pub(super) struct Means {
    pub counts: Csr,
    /// The probability of each membership.
    pub members: Csr,
    /// The Dirichlet's `a` for each role.
    pub concentrations: [f64; 3],
}

/// What is kept of the samples.
struct Watcher {
    samples: usize,
    average: Option<Average>,
    membership: Option<Membership>,
}

impl<'a> Chain<'a> {
    pub fn new(tokens: &'a Tokens, start: &Csr, random: &mut Random) -> Self {
        let prior = Prior::new(tokens, start.columns(), [FIRST_CONCENTRATION; 3]);
        let (state, counts) = begin(tokens, start, prior, random);
        Self {
            state,
            counts,
            watcher: Watcher {
                samples: 0,
                average: None,
                membership: None,
            },
            effort: Effort::of(tokens.all.len()),
        }
    }

    /// Goes back to a start, and keeps the prior and all that the samples have taught.
    pub fn restart(&mut self, start: &Csr, random: &mut Random) {
        let (tokens, prior, k) = self.state();
        let modules = tokens.deal(start, random);
        self.state = State::new(tokens, k, prior, &modules);
        match &mut self.counts {
            Counts::Dense(kernel) => kernel.restart(&self.state, modules),
            Counts::Sparse(kernel) => kernel.restart(&self.state, modules),
        }
    }

    /// Another chain from a start, with what this one has learned and an average of its own.
    pub fn twin(&self, start: &Csr, random: &mut Random) -> Self {
        let (tokens, prior, k) = self.state();
        let (state, counts) = begin(tokens, start, prior, random);
        Self {
            state,
            counts,
            watcher: Watcher {
                samples: self.watcher.samples,
                average: Some(Average::new(tokens.nodes(), k)),
                membership: self.watcher.membership.clone(),
            },
            effort: self.effort,
        }
    }

    /// Moves the samples in a twin's average into this one's.
    pub fn take_samples(&mut self, twin: &mut Self) {
        if let (Some(own), Some(its)) = (&mut self.watcher.average, &mut twin.watcher.average) {
            self.watcher.samples += its.samples;
            own.take(its);
        }
    }

    /// A generous estimate of what a chain and the tables made from it need.
    pub fn bytes(tokens: &Tokens, k: usize) -> f64 {
        let (nodes, ends) = (
            tokens.nodes(),
            2 * (tokens.all.len() + tokens.unmeasured.entries()),
        );
        // Over the samples, a node of few links visits several modules.
        let entries = (nodes as f64 * k as f64).min((ends + 8 * nodes) as f64);
        let table = 4.0 * (nodes * k.min(MOST_DENSE)) as f64;
        20.0 * ends as f64 + 50.0 * entries + table + 100.0 * (nodes + k) as f64
    }

    fn state(&self) -> (&'a Tokens, Prior, usize) {
        (self.state.tokens, self.state.prior, self.state.sizes.len())
    }

    /// Takes this many samples, and returns their mean log joint.
    pub fn run(&mut self, samples: usize, monitor: &Monitor) -> Result<f64> {
        let mut sum = 0.0;
        for _ in 0..samples {
            self.sweep(self.effort.thinning, monitor)?;
            sum += match &self.counts {
                Counts::Dense(kernel) => self.watcher.sample(&mut self.state, kernel),
                Counts::Sparse(kernel) => self.watcher.sample(&mut self.state, kernel),
            };
        }
        Ok(sum / samples as f64)
    }

    fn sweep(&mut self, times: usize, monitor: &Monitor) -> Result<()> {
        for _ in 0..times {
            monitor.count_pass()?;
            match &mut self.counts {
                Counts::Dense(kernel) => kernel.sweep(&mut self.state),
                Counts::Sparse(kernel) => kernel.sweep(&mut self.state),
            }
        }
        Ok(())
    }

    /// The tokens' modules after this many sweeps with these `concentrations`.
    pub fn draw(
        &mut self,
        concentrations: [f64; 3],
        sweeps: usize,
        monitor: &Monitor,
    ) -> Result<Vec<u32>> {
        let (tokens, _, k) = self.state();
        self.state.prior = Prior::new(tokens, k, concentrations);
        self.sweep(sweeps, monitor)?;
        Ok(match &self.counts {
            Counts::Dense(kernel) => kernel.modules(),
            Counts::Sparse(kernel) => kernel.modules(),
        })
    }

    /// From now on, the samples teach which tokens make a membership.
    pub fn judge_members(&mut self) {
        self.watcher.membership = Some(Membership::new(self.state().2));
    }

    /// From now on, the samples go into a new average.
    pub fn restart_average(&mut self) {
        let (tokens, _, k) = self.state();
        self.watcher.average = Some(Average::new(tokens.nodes(), k));
    }

    pub fn average(&self) -> &Average {
        let average = self.watcher.average.as_ref();
        average.expect("an average has been started")
    }

    /// Ends the chain, which frees most of its memory before the tables are made.
    pub fn into_means(self) -> Means {
        let (_, prior, k) = self.state();
        drop(self.counts);
        let average = self.watcher.average.expect("an average has been started");
        Means {
            counts: average.counts(),
            members: average.probabilities(),
            concentrations: prior.alpha.map(|alpha| f64::from(alpha) * k as f64),
        }
    }

    pub fn sweeps(&self) -> usize {
        self.effort.thinning * self.watcher.samples
    }
}

impl Watcher {
    /// Returns the log probability of the links and their modules, up to a constant.
    fn sample(&mut self, state: &mut State, kernel: &impl Kernel) -> f64 {
        let tokens = state.tokens;
        let (mut counts, mut degrees) = (Bins::default(), Bins::default());
        let mut row = Vec::new();
        for (node, &role) in tokens.roles.iter().enumerate() {
            row.clear();
            kernel.for_each(node, |module, count| row.push((module, count)));
            row.iter()
                .for_each(|cell| counts.add(role as usize, cell.1));
            degrees.add(role as usize, row.iter().map(|cell| cell.1).sum());
            let judged = self.membership.as_mut().map(|judge| judge.judge(&mut row));
            if let Some(average) = &mut self.average {
                average.add(node, &row, judged.unwrap_or_default());
            }
        }
        if let Some(average) = &mut self.average {
            average.samples += 1;
        }
        self.membership.iter_mut().for_each(Membership::learn);
        self.samples += 1;
        let (counts, degrees) = (counts.finish(), degrees.finish());
        let log_joint = state.prior.log_joint(&state.sizes, &counts, &degrees);
        if self.samples > 1 {
            state.prior = state
                .prior
                .learn(tokens, state.sizes.len(), &counts, &degrees);
        }
        log_joint
    }
}
