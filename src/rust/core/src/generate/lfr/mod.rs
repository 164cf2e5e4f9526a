//! The benchmark of Lancichinetti, Fortunato and Radicchi (2008), with the direction and the
//! overlapping nodes of Lancichinetti and Fortunato (2009).

mod wiring;

use rand::seq::SliceRandom;
use rand::Rng;

use self::wiring::Wiring;
use crate::run::error::{require, Error, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::{Random, Streams};

/// Module sizes are drawn again this often if the nodes of high degree find no room in them.
const ATTEMPTS: usize = 100;
/// What one link costs by the time that the caller has made a network of it.
const BYTES_PER_LINK: f64 = 200.0;

/// The settings of an LFR network. In a directed one, degrees are in-degrees, and the out-degrees
/// are as equal as they can be.
#[derive(Debug, Clone)]
pub struct Lfr {
    /// The number of nodes.
    pub nodes: usize,
    /// The mean degree.
    pub degree: f64,
    /// The largest degree.
    pub max_degree: f64,
    /// Minus the exponent of the degrees' power law.
    pub degree_exponent: f64,
    /// The fewest nodes in a module.
    pub min_size: usize,
    /// The most nodes in a module.
    pub max_size: usize,
    /// Minus the exponent of the sizes' power law.
    pub size_exponent: f64,
    /// The fraction of each node's links that go to nodes with which it has no module in common.
    pub mixing: f64,
    /// The number of nodes that are in several modules.
    pub overlapping: usize,
    /// The number of modules that each of those is in.
    pub memberships: usize,
    /// Whether links have a direction.
    pub directed: bool,
}

/// A network without loops or repeated links, and its modules.
#[derive(Debug, Clone, PartialEq)]
pub struct Planted {
    /// The two ends of each link.
    pub links: Vec<(u32, u32)>,
    /// The modules of each node.
    pub modules: Vec<Vec<u32>>,
}

/// A node's place in one module, and the links that it is to have there.
#[derive(Clone, Copy)]
struct Seat {
    node: usize,
    links: usize,
    /// Its turns to send in each round of a directed network: fewer if the node has other seats.
    turns: usize,
}

impl Lfr {
    /// Draws a network within `memory` bytes.
    pub fn draw(&self, seed: u64, memory: f64, monitor: &Monitor) -> Result<Planted> {
        let ordered = (1.0..=self.max_degree).contains(&self.degree)
            && (1..=self.max_size).contains(&self.min_size)
            && (0.0..=1.0).contains(&self.mixing)
            && self.memberships > 0
            && self.overlapping <= self.nodes;
        require(ordered, "each setting must be within its range")?;
        let items = self.nodes as f64 * self.degree + (self.overlapping * self.memberships) as f64;
        memory::ensure(BYTES_PER_LINK * items, memory)?;

        let random = &mut Streams(seed).get(0);
        let (seats, outside) = self.plan_links(random)?;
        let mut seated = None;
        for _ in 0..ATTEMPTS {
            monitor.check()?;
            seated = seat(&seats, &self.sizes(seats.len(), random)?, random);
            if seated.is_some() {
                break;
            }
        }
        let rule = "the modules must be many and large enough to hold each node's links";
        let seated = seated.ok_or_else(|| Error::Invalid(rule.to_owned()))?;

        let mut modules = vec![Vec::new(); self.nodes];
        let mut wiring = Wiring::new(self.directed, monitor);
        for (module, members) in (0..).zip(&seated) {
            for member in members {
                modules[member.node].push(module);
            }
            wiring.join(members, |_, _| true, random)?;
        }
        let are_apart = |a: usize, b: usize| !modules[a].iter().any(|z| modules[b].contains(z));
        wiring.join(&outside, are_apart, random)?;
        let links = wiring.into_links();
        Ok(Planted { links, modules })
    }

    /// Each membership with its links, those with most first, and each node's links to the outside.
    fn plan_links(&self, random: &mut Random) -> Result<(Vec<Seat>, Vec<Seat>)> {
        let degrees = PowerLaw::with_mean(self.degree, self.max_degree, self.degree_exponent)?;
        let mut nodes: Vec<usize> = (0..self.nodes).collect();
        nodes.shuffle(random);
        let (mut seats, mut outside) = (Vec::new(), Vec::new());
        for (place, node) in nodes.into_iter().enumerate() {
            let degree = degrees.quantile(random.random()).round();
            // Rounding up or down at random keeps the mixing right on average.
            let inside =
                ((1.0 - self.mixing) * degree + random.random::<f64>()).min(degree) as usize;
            let parts = if place < self.overlapping {
                self.memberships
            } else {
                1
            };
            let shares = (0..parts).map(|part| (inside + part) / parts);
            let turns = if self.overlapping > 0 {
                self.memberships / parts
            } else {
                1
            };
            seats.extend(shares.map(|links| Seat { node, links, turns }));
            outside.push(Seat {
                node,
                links: degree as usize - inside,
                turns: 1,
            });
        }
        seats.sort_by_key(|seat| std::cmp::Reverse(seat.links));
        Ok((seats, outside))
    }

    /// Module sizes that sum to `total`, largest first.
    fn sizes(&self, total: usize, random: &mut Random) -> Result<Vec<usize>> {
        let (low, high) = (self.min_size, self.max_size);
        let law = PowerLaw {
            low: low as f64,
            high: high as f64,
            exponent: self.size_exponent,
        };
        let (mut sizes, mut sum) = (Vec::new(), 0);
        while sum < total {
            sizes.push(law.quantile(random.random()).round() as usize);
            sum += sizes[sizes.len() - 1];
        }
        if sizes.len() * low > total {
            sum -= sizes.pop().unwrap_or(0);
        }
        let rule = "modules of the allowed sizes must be able to hold exactly all the nodes";
        require(sizes.len() * high >= total, rule)?;
        while sum != total {
            let module = random.random_range(0..sizes.len() as u32) as usize;
            let size = if sum < total {
                sizes[module] + 1
            } else {
                sizes[module] - 1
            };
            if (low..=high).contains(&size) {
                sum = sum + size - std::mem::replace(&mut sizes[module], size);
            }
        }
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        Ok(sizes)
    }
}

/// Gives each seat a random free place in a module that has more nodes than the seat has links.
/// Fails if there is none, or none in a module that the node is not yet in.
fn seat(seats: &[Seat], sizes: &[usize], random: &mut Random) -> Option<Vec<Vec<Seat>>> {
    let mut members: Vec<Vec<Seat>> = vec![Vec::new(); sizes.len()];
    let mut taken = std::collections::HashSet::new();
    let (mut free, mut opened) = (Vec::new(), 0);
    let mut pick = |options: usize| random.random_range(0..options as u32) as usize;
    for &seat in seats {
        while sizes.get(opened).is_some_and(|&size| size > seat.links) {
            free.extend(std::iter::repeat(opened).take(sizes[opened]));
            opened += 1;
        }
        if free.is_empty() {
            return None;
        }
        let (mut seat, module) = (seat, free.swap_remove(pick(free.len())));
        let mut tries = 0..1000;
        // The node is in that module already, so it changes places with a member of another.
        while !taken.insert((seat.node, module)) {
            tries.next()?;
            let other = pick(opened);
            let place = pick(members[other].len().max(1));
            let Some(member) = members[other].get_mut(place) else {
                continue;
            };
            let fits = member.links < sizes[module] && seat.links < sizes[other];
            if fits && taken.insert((seat.node, other)) {
                taken.remove(&(member.node, other));
                std::mem::swap(member, &mut seat);
            }
        }
        members[module].push(seat);
    }
    Some(members)
}

/// A density proportional to `x^-exponent` from `low` to `high`.
struct PowerLaw {
    low: f64,
    high: f64,
    exponent: f64,
}

impl PowerLaw {
    /// Finds the lower end by bisection.
    fn with_mean(mean: f64, high: f64, exponent: f64) -> Result<Self> {
        let law = |low| Self {
            low,
            high,
            exponent,
        };
        let rule = "the mean degree must be reachable without nodes of degree below 1";
        require(law(1.0).mean() <= mean + 1e-9, rule)?;
        let (mut below, mut above) = (1.0, high);
        for _ in 0..40 {
            let middle = (below + above) / 2.0;
            *(if law(middle).mean() < mean {
                &mut below
            } else {
                &mut above
            }) = middle;
        }
        Ok(law(above))
    }

    fn quantile(&self, probability: f64) -> f64 {
        let (ratio, power) = (self.high / self.low, 1.0 - self.exponent);
        if power.abs() < 1e-9 {
            self.low * ratio.powf(probability)
        } else {
            self.low * (1.0 + probability * (ratio.powf(power) - 1.0)).powf(1.0 / power)
        }
    }

    fn mean(&self) -> f64 {
        const STEPS: u32 = 10_000;
        let at = |step| self.quantile((f64::from(step) + 0.5) / f64::from(STEPS));
        (0..STEPS).map(at).sum::<f64>() / f64::from(STEPS)
    }
}
