//! One node's choices, with every other node held still.
//!
//! A choice drops a module, joins one, does both or does neither, and then renews the node's
//! posteriors. The links into those modules are *active*, and are scored exactly. The others keep
//! their expected counts, which is Jensen's bound, so a choice gains at least what it claims.

use super::prior::{scale, Entry, BACKGROUND};
use super::state::{find, insert, Entries, State};
use crate::fit::pairs::evidence::Terms;
use crate::fit::robust::constants::EM_STEPS;
use crate::fit::special::rough_exp_digamma;
use crate::sparse::tally::Tally;

pub(crate) const NONE: u32 = u32::MAX;

/// A link of the node in hand.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Seen {
    pub weight: f64,
    pub cells: f64,
    pub rate: f64,
    /// The link's expected count for each unit of `rate`.
    pub ratio: f64,
    /// The other end's propensity in the background.
    pub background: f64,
    /// What a parent adds to the rate, whatever the node chooses.
    parent: f64,
    /// Where the link's terms begin and end.
    pub terms: (u32, u32),
}

/// A module of a link's other end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Term {
    pub module: u32,
    pub link: u32,
    /// The next term in the same module.
    pub next: u32,
    pub geometric: f64,
}

/// What is known of a module during a visit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mark {
    pub first_term: u32,
    pub slot: u32,
}

const UNMARKED: Mark = Mark {
    first_term: NONE,
    slot: NONE,
};

/// A module that the node is in, or is trying.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slot {
    pub module: u32,
    /// The prior's shape and its `rho`.
    pub shape: f64,
    pub rate: f64,
    /// The other members' sums.
    pub shapes: f64,
    pub mass: f64,
    pub exposure: f64,
    pub mean: f64,
    pub geometric: f64,
    /// The expected count of the links that are not active, and of all.
    pub passive: f64,
    pub count: f64,
}

impl Slot {
    /// The posterior for the present count.
    #[inline]
    fn update(&mut self) {
        let beta = scale(self.shapes + self.shape, self.mass + self.rate * self.mean);
        let inverse = 1.0 / (self.rate * beta + self.exposure);
        self.mean = (self.shape + self.count) * inverse;
        self.geometric = rough_exp_digamma(self.shape + self.count) * inverse;
    }
}

/// New entries for a node, and at least what its links gain by them.
#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub entries: Entries,
    pub link_gain: f64,
}

/// The node in hand, and scratch space.
#[derive(Debug, Clone)]
#[repr(align(128))] // Threads that write to one cache line slow each other down.
pub(crate) struct Visit {
    pub node: usize,
    pub own: Entries,
    pub unmeasured: Tally,
    pub links: Vec<Seen>,
    terms: Vec<Term>,
    pub marks: Vec<Mark>,
    /// The neighbours' modules.
    pub near: Vec<u32>,
    pub slots: Vec<Slot>,
    trial: Vec<Slot>,
    active: Vec<u32>,
}

impl Visit {
    pub fn new() -> Self {
        Self {
            node: 0,
            own: Entries::new(),
            unmeasured: Tally::new(0),
            links: Vec::new(),
            terms: Vec::new(),
            marks: Vec::new(),
            near: Vec::new(),
            slots: Vec::new(),
            trial: Vec::new(),
            active: Vec::new(),
        }
    }

    /// Turns to a node, as if it had the entries `own`. This is its E-step.
    pub fn enter(&mut self, state: &State, node: usize, own: &[Entry]) {
        let used = self.near.drain(..).chain(self.own.iter().map(|e| e.module));
        used.for_each(|module| self.marks[module as usize] = UNMARKED);
        self.marks
            .resize(self.marks.len().max(state.modules.len()), UNMARKED);
        state.tally_unmeasured(node, &mut self.unmeasured);
        (self.node, self.own) = (node, Entries::from_slice(own));
        self.links.clear();
        self.terms.clear();
        self.slots.clear();
        for (at, entry) in own.iter().enumerate() {
            self.marks[entry.module as usize].slot = at as u32;
            let slot = self.slot(state, entry.module, own.len() - 1);
            self.slots.push(Slot {
                mean: entry.mean,
                geometric: entry.geometric,
                ..slot
            });
        }
        for link in state.links_of(node) {
            let (other, first) = (&state.nodes[link.other], self.terms.len());
            let parent = state.parents.rate(node, link.other);
            let mut rate = own[0].geometric * other[0].geometric + parent;
            for entry in &other[1..] {
                let mark = &mut self.marks[entry.module as usize];
                if mark.first_term == NONE {
                    self.near.push(entry.module);
                }
                let next = std::mem::replace(&mut mark.first_term, self.terms.len() as u32);
                self.terms.push(Term {
                    module: entry.module,
                    link: self.links.len() as u32,
                    next,
                    geometric: entry.geometric,
                });
                rate += own
                    .get(mark.slot as usize)
                    .map_or(0.0, |own| own.geometric * entry.geometric);
            }
            self.links.push(Seen {
                weight: link.weight,
                cells: link.cells,
                rate,
                ratio: link.weight * state.pairs.evidence.latent(link.cells * rate) / rate,
                background: other[0].geometric,
                parent,
                terms: (first as u32, self.terms.len() as u32),
            });
        }
        let mut slots = std::mem::take(&mut self.slots);
        for link in &self.links {
            self.share(link, link.ratio, &mut slots);
        }
        self.slots = slots;
    }

    /// The slot of a module, at the prior's mean and with no count.
    #[inline]
    pub fn slot(&self, state: &State, module: u32, modules: usize) -> Slot {
        let own = find(&state.nodes[self.node], module);
        let (rest, exposure) = state.without(self.node, module, own, &self.unmeasured);
        let prior = state.prior(self.node, module, modules);
        let mean = prior.shape / (prior.rate * rest.scale());
        Slot {
            module,
            shape: prior.shape,
            rate: prior.rate,
            shapes: rest.shapes,
            mass: rest.mass,
            exposure,
            mean,
            geometric: mean,
            passive: 0.0,
            count: 0.0,
        }
    }

    /// Each slot that a link's other end has too, with that end's propensity.
    #[inline]
    fn common<'a>(&'a self, link: &Seen) -> impl Iterator<Item = (usize, f64)> + 'a {
        let terms = self.terms[link.terms.0 as usize..link.terms.1 as usize].iter();
        let slots = terms.map(|term| (self.marks[term.module as usize].slot, term.geometric));
        let slots = slots.filter(|&(slot, _)| slot != NONE);
        slots.map(|(slot, other)| (slot as usize, other))
    }

    #[inline]
    fn rate(&self, link: &Seen, slots: &[Slot]) -> f64 {
        let terms = self
            .common(link)
            .map(|(at, other)| slots[at].geometric * other);
        slots[0].geometric * link.background + link.parent + terms.sum::<f64>()
    }

    /// Adds `ratio` times each term of a link's rate to the count of its slot.
    #[inline]
    fn share(&self, link: &Seen, ratio: f64, slots: &mut [Slot]) {
        slots[0].count += ratio * slots[0].geometric * link.background;
        for (at, other) in self.common(link) {
            slots[at].count += ratio * slots[at].geometric * other;
        }
    }

    /// The terms of the links into a module.
    #[inline]
    pub fn terms_in(&self, module: u32) -> impl Iterator<Item = &Term> + '_ {
        let first = self
            .terms
            .get(self.marks[module as usize].first_term as usize);
        std::iter::successors(first, |term| self.terms.get(term.next as usize))
    }

    /// The node's neighbours in a module.
    pub fn neighbours_in<'a>(
        &'a self,
        state: &'a State,
        module: u32,
    ) -> impl Iterator<Item = usize> + 'a {
        let links = &state.pairs.links;
        let others = &links.index[links.span(self.node)];
        self.terms_in(module)
            .map(|term| others[term.link as usize] as usize)
    }

    /// The choice to drop one of the node's modules, to join another, or both or neither.
    pub fn choose(&mut self, state: &State, drop: Option<u32>, join: Option<u32>) -> Choice {
        let evidence = state.pairs.evidence;
        let (mut slots, mut active) = (
            std::mem::take(&mut self.trial),
            std::mem::take(&mut self.active),
        );
        slots.clone_from(&self.slots);
        active.clear();
        let changed = drop.into_iter().chain(join);
        active.extend(
            changed
                .flat_map(|module| self.terms_in(module))
                .map(|term| term.link),
        );
        if drop.is_some() && join.is_some() {
            active.sort_unstable();
            active.dedup();
        }
        let (mut before, mut after) = (Terms::new(evidence), Terms::new(evidence));
        for link in active.iter().map(|&at| &self.links[at as usize]) {
            self.share(link, -link.ratio, &mut slots);
            before.add(link.weight, link.cells * link.rate);
        }
        slots
            .iter_mut()
            .for_each(|slot| slot.passive = slot.count.max(0.0));
        let modules =
            self.own.len() - 1 + usize::from(join.is_some()) - usize::from(drop.is_some());
        if modules != self.own.len() - 1 {
            for slot in &mut slots {
                let prior = state.prior(self.node, slot.module, modules);
                (slot.shape, slot.rate) = (prior.shape, prior.rate);
                if slot.module == BACKGROUND {
                    slot.count = slot.passive;
                    slot.update();
                }
            }
        }
        if let Some(module) = join {
            self.marks[module as usize].slot = slots.len() as u32;
            slots.push(self.slot(state, module, modules));
        }
        let dropped =
            drop.map(|module| std::mem::replace(&mut self.marks[module as usize].slot, NONE));

        for _ in 0..if active.is_empty() { 1 } else { EM_STEPS } {
            slots.iter_mut().for_each(|slot| slot.count = slot.passive);
            for link in active.iter().map(|&at| &self.links[at as usize]) {
                let rate = self.rate(link, &slots);
                let ratio = link.weight * evidence.rough_latent(link.cells * rate) / rate;
                self.share(link, ratio, &mut slots);
            }
            slots.iter_mut().for_each(Slot::update);
        }

        let (mut entries, mut link_gain) = (Entries::with_capacity(modules + 1), 0.0);
        for (at, slot) in slots
            .iter_mut()
            .enumerate()
            .filter(|(_, slot)| Some(slot.module) != drop)
        {
            let entry = state.prior(self.node, slot.module, modules).entry(
                slot.module,
                slot.shape + slot.count,
                slot.mean,
            );
            if let Some(old) = self.own.get(at) {
                link_gain += slot.passive * (entry.geometric / old.geometric).ln();
            }
            slot.geometric = entry.geometric;
            insert(&mut entries, entry);
        }
        for link in active.iter().map(|&at| &self.links[at as usize]) {
            after.add(link.weight, link.cells * self.rate(link, &slots));
        }
        if !active.is_empty() {
            link_gain += after.total() - before.total();
        }

        if let Some(module) = join {
            self.marks[module as usize].slot = NONE;
        }
        if let (Some(module), Some(slot)) = (drop, dropped) {
            self.marks[module as usize].slot = slot;
        }
        (self.trial, self.active) = (slots, active);
        Choice { entries, link_gain }
    }
}
