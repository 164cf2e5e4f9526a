//! A network with the same degrees and no modules, by swapping the ends of links at random.

use foldhash::HashSet;
use rand::Rng;

use crate::network::{Role, Sides};
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::Streams;

/// The swaps that each link is offered, on average. After these, nothing is left of a module.
const OFFERS: usize = 20;

/// The two nodes of a link.
pub type Ends = (u32, u32);

/// Links to rewire. No two join the same nodes, and none is a loop.
#[derive(Debug, Clone)]
pub struct Wiring {
    /// The links that have a direction.
    pub one_way: Vec<Ends>,
    /// Those that have none, or go both ways. They swap only with each other, and either way round.
    pub two_way: Vec<Ends>,
    /// The pairs that may get no link.
    pub barred: Vec<Ends>,
}

fn unordered((a, b): Ends) -> Ends {
    (a.min(b), a.max(b))
}

impl Wiring {
    /// Makes a-d and c-b of a-b and c-d, wherever both are free. Call it within
    /// [`supervise`](crate::supervise).
    pub fn shuffled(
        mut self,
        sides: &Sides,
        seed: u64,
        most_bytes: f64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (roles, random) = (sides.roles(), &mut Streams(seed).get(0));
        let all = [&self.one_way, &self.two_way, &self.barred];
        let pairs = || all.into_iter().flatten().copied().map(unordered);
        let is_known = pairs().all(|pair| (pair.1 as usize) < roles.len());
        require(is_known, "each end must be a node")?;
        memory::ensure(60.0 * pairs().count() as f64, most_bytes)?;
        let mut taken: HashSet<Ends> = pairs().collect();
        let is_possible = |(a, b): Ends| {
            let role = roles[a as usize];
            a != b && (role == Role::Shared || role != roles[b as usize])
        };
        for (links, can_turn) in [(&mut self.one_way, false), (&mut self.two_way, true)] {
            for offer in 0..OFFERS / 2 * links.len() {
                if offer % 4096 == 0 {
                    monitor.check()?;
                }
                let places = [offer % links.len(), random.random_range(0..links.len())];
                let [(a, b), (c, d)] = places.map(|at| links[at]);
                let new = if can_turn && random.random() {
                    [(a, c), (d, b)]
                } else {
                    [(a, d), (c, b)]
                };
                let is_free = |&link: &Ends| is_possible(link) && !taken.contains(&unordered(link));
                if new.iter().all(is_free) {
                    for (at, link) in places.into_iter().zip(new) {
                        taken.remove(&unordered(std::mem::replace(&mut links[at], link)));
                        taken.insert(unordered(link));
                    }
                }
            }
        }
        Ok(self)
    }
}
