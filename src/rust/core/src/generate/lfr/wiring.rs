//! Random links with given degrees: the configuration model, rewired until it is a simple graph.

use std::collections::HashSet;

use rand::seq::SliceRandom;
use rand::Rng;

use super::Seat;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::Random;

/// A forbidden link is dropped after this many tries. Some degrees have no simple graph.
const TRIES: usize = 500;

pub(super) struct Wiring<'a> {
    directed: bool,
    links: Vec<(usize, usize)>,
    present: HashSet<(usize, usize)>,
    monitor: &'a Monitor,
}

impl<'a> Wiring<'a> {
    pub fn new(directed: bool, monitor: &'a Monitor) -> Self {
        Self {
            directed,
            links: Vec::new(),
            present: HashSet::new(),
            monitor,
        }
    }

    /// Gives the seats their links among each other, between nodes that are `allowed` one.
    pub fn join(
        &mut self,
        seats: &[Seat],
        allowed: impl Fn(usize, usize) -> bool,
        random: &mut Random,
    ) -> Result<()> {
        let first = self.links.len();
        let mut forbidden = Vec::new();
        for link in self.pair_up(seats, random) {
            self.monitor.check()?;
            if self.claim(link, &allowed) {
                self.links.push(link);
            } else {
                forbidden.push(link);
            }
        }
        if self.links.len() > first {
            for link in forbidden {
                self.monitor.check()?;
                self.rewire(link, first, &allowed, random);
            }
        }
        Ok(())
    }

    pub fn into_links(self) -> Vec<(u32, u32)> {
        let narrow = |&(from, to): &(usize, usize)| (from as u32, to as u32);
        self.links.iter().map(narrow).collect()
    }

    /// Matches link ends at random. With direction, the seats take turns to send.
    fn pair_up(&self, seats: &[Seat], random: &mut Random) -> Vec<(usize, usize)> {
        let ends = |seat: &Seat| std::iter::repeat(seat.node).take(seat.links);
        let mut ends: Vec<usize> = seats.iter().flat_map(ends).collect();
        ends.shuffle(random);
        if self.directed {
            let turns = |seat: &Seat| std::iter::repeat(seat.node).take(seat.turns);
            let mut senders: Vec<usize> = seats.iter().flat_map(turns).collect();
            senders.shuffle(random);
            senders.into_iter().cycle().zip(ends).collect()
        } else {
            ends.chunks_exact(2)
                .map(|pair| (pair[0], pair[1]))
                .collect()
        }
    }

    /// Swaps one end with a random link from `first` on. If that leaves another forbidden link, the
    /// walk goes on from there, which finds the last free pairs of a dense module.
    fn rewire(
        &mut self,
        mut link: (usize, usize),
        first: usize,
        allowed: &impl Fn(usize, usize) -> bool,
        random: &mut Random,
    ) {
        for _ in 0..TRIES {
            let at = random.random_range(first as u64..self.links.len() as u64) as usize;
            let mut old = self.links[at];
            if !self.directed && random.random() {
                old = (old.1, old.0);
            }
            let mut swapped = [(link.0, old.1), (old.0, link.1)];
            swapped.shuffle(random);
            if self.claim(swapped[0], allowed) {
                self.present.remove(&self.key(old));
                (self.links[at], link) = (swapped[0], swapped[1]);
                if self.claim(link, allowed) {
                    return self.links.push(link);
                }
            }
        }
    }

    /// Marks the link as present, unless it is forbidden or present already.
    fn claim(&mut self, link: (usize, usize), allowed: &impl Fn(usize, usize) -> bool) -> bool {
        link.0 != link.1 && allowed(link.0, link.1) && self.present.insert(self.key(link))
    }

    fn key(&self, (from, to): (usize, usize)) -> (usize, usize) {
        if self.directed || from < to {
            (from, to)
        } else {
            (to, from)
        }
    }
}
