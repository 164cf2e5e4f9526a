//! One node's choices, with every other node held still.
//!
//! A choice drops a module, joins one, does both or does neither, and then renews the node's
//! posteriors. The links into those modules are *active*, and are scored exactly. The others keep
//! their expected counts, which is Jensen's bound, so a choice gains at least what it claims.

use super::prior::{scale, Entries, Entry, Prior, BACKGROUND};
use super::state::{find, insert, State};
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
    /// The links into it.
    pub links: u32,
    /// The node's geometric mean there, or 0.
    own: f64,
}

const UNMARKED: Mark = Mark {
    first_term: NONE,
    slot: NONE,
    links: 0,
    own: 0.0,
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
    active: Active,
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
            active: Active::default(),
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
            let mark = &mut self.marks[entry.module as usize];
            (mark.slot, mark.own) = (at as u32, entry.geometric);
            let slot = self.slot(
                state,
                entry.module,
                &state.prior(node, entry.module, own.len() - 1),
            );
            self.slots.push(Slot {
                mean: entry.mean,
                geometric: entry.geometric,
                ..slot
            });
        }
        let (evidence, mut stray) = (state.pairs.evidence, 0.0);
        for link in state.links_of(node) {
            let (background, first) = (state.faces.background(link.other), self.terms.len());
            let parent = state.parents.rate(node, link.other);
            let mut rate = own[0].geometric * background + parent;
            state.faces.for_each(link.other, |module, geometric| {
                if module == BACKGROUND {
                    return;
                }
                let mark = &mut self.marks[module as usize];
                if mark.first_term == NONE {
                    self.near.push(module);
                }
                let next = std::mem::replace(&mut mark.first_term, self.terms.len() as u32);
                self.terms.push(Term {
                    module,
                    link: self.links.len() as u32,
                    next,
                    geometric,
                });
                mark.links += 1;
                rate += mark.own * geometric;
            });
            let ratio = link.weight * evidence.latent_ratio(link.cells, rate);
            stray += ratio * background;
            self.links.push(Seen {
                weight: link.weight,
                cells: link.cells,
                rate,
                ratio,
                background,
                parent,
                terms: (first as u32, self.terms.len() as u32),
            });
        }
        self.slots[0].count = own[0].geometric * stray;
        for (at, entry) in own.iter().enumerate().skip(1) {
            let pull = |term: &Term| self.links[term.link as usize].ratio * term.geometric;
            let pull: f64 = self.terms_in(entry.module).map(pull).sum();
            self.slots[at].count = entry.geometric * pull;
        }
    }

    /// The slot of a module, at the prior's mean and with no count.
    #[inline]
    pub fn slot(&self, state: &State, module: u32, prior: &Prior) -> Slot {
        let own = find(&state.nodes[self.node], module);
        let (rest, exposure) = state.without(self.node, module, own, &self.unmeasured);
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

    /// Gathers the links into these modules as the active ones, given the slot of the one to join.
    fn activate(&self, drop: Option<u32>, join: Option<u32>, active: &mut Active) {
        active.links.clear();
        active.terms.clear();
        let (joined, has) = (self.slots.len(), |terms: &[Term], module: Option<u32>| {
            terms.iter().any(|term| Some(term.module) == module)
        });
        for module in drop.into_iter().chain(join) {
            for term in self.terms_in(module) {
                let link = self.links[term.link as usize];
                let terms = &self.terms[link.terms.0 as usize..link.terms.1 as usize];
                if Some(module) != drop && has(terms, drop) {
                    continue;
                }
                let first = active.terms.len() as u32;
                for term in terms {
                    match self.marks[term.module as usize].slot {
                        NONE if Some(term.module) != join => {}
                        NONE => active.terms.push((joined, term.geometric)),
                        slot => active.terms.push((slot as usize, term.geometric)),
                    }
                }
                let terms = (first, active.terms.len() as u32);
                active.links.push(Seen { terms, ..link });
            }
        }
    }

    /// The choice to drop one of the node's modules, to join another, or both or neither.
    pub fn choose(&mut self, state: &State, drop: Option<u32>, join: Option<u32>) -> Choice {
        let evidence = state.pairs.evidence;
        let (mut slots, mut active) = (
            std::mem::take(&mut self.trial),
            std::mem::take(&mut self.active),
        );
        self.activate(drop, join, &mut active);
        let modules =
            self.own.len() - 1 + usize::from(join.is_some()) - usize::from(drop.is_some());
        let prior = |module: u32| state.prior(self.node, module, modules);
        let priors = [prior(BACKGROUND), prior(BACKGROUND + 1)];
        slots.clone_from(&self.slots);
        slots.extend(join.map(|module| self.slot(state, module, &priors[1])));
        active.share(&mut slots, |link, _| -link.ratio);
        for slot in &mut slots {
            let prior = &priors[usize::from(slot.module != BACKGROUND)];
            (slot.shape, slot.rate) = (prior.shape, prior.rate);
            slot.count = slot.count.max(0.0);
            slot.passive = slot.count;
        }
        if modules != self.own.len() - 1 {
            slots[0].update();
        }
        let dropped = drop.map(|module| self.marks[module as usize].slot as usize);
        let leave = |slots: &mut [Slot]| dropped.map(|at| slots[at].geometric = 0.0);

        for _ in 0..if active.links.is_empty() { 1 } else { EM_STEPS } {
            leave(&mut slots);
            slots.iter_mut().for_each(|slot| slot.count = slot.passive);
            active.share(&mut slots, |link, rate| {
                link.weight * evidence.rough_latent(link.cells * rate) / rate
            });
            slots.iter_mut().for_each(Slot::update);
        }
        leave(&mut slots);

        let (mut entries, mut link_gain) = (Entries::with_capacity(modules + 1), 0.0);
        for (at, slot) in slots.iter_mut().enumerate() {
            if Some(at) != dropped {
                let prior = &priors[usize::from(at > 0)];
                let entry = prior.entry(slot.module, slot.shape + slot.count, slot.mean);
                if let Some(old) = self.own.get(at) {
                    link_gain += slot.passive * (entry.geometric / old.geometric).ln();
                }
                slot.geometric = entry.geometric;
                insert(&mut entries, entry);
            }
        }
        if !active.links.is_empty() {
            let mut change = Terms::new(evidence);
            for link in &active.links {
                let rate = active.rate(link, &slots);
                change.add_change(link.weight, link.cells * link.rate, link.cells * rate);
            }
            link_gain += change.total();
        }
        (self.trial, self.active) = (slots, active);
        Choice { entries, link_gain }
    }
}

/// The active links of a choice.
#[derive(Debug, Clone, Default)]
struct Active {
    links: Vec<Seen>,
    /// Each slot that a link's other end has too, with that end's propensity.
    terms: Vec<(usize, f64)>,
}

impl Active {
    #[inline(always)]
    fn terms(&self, link: &Seen) -> &[(usize, f64)] {
        &self.terms[link.terms.0 as usize..link.terms.1 as usize]
    }

    #[inline(always)]
    fn rate(&self, link: &Seen, slots: &[Slot]) -> f64 {
        let stray = slots[0].geometric * link.background + link.parent;
        let add = |rate: f64, &(at, other): &(usize, f64)| rate + slots[at].geometric * other;
        self.terms(link).iter().fold(stray, add)
    }

    /// Adds each term of a link's rate, times the `ratio` for that rate, to the count of its slot.
    #[inline(always)]
    fn share(&self, slots: &mut [Slot], ratio: impl Fn(&Seen, f64) -> f64) {
        let mut stray = 0.0;
        for link in &self.links {
            let ratio = ratio(link, self.rate(link, slots));
            stray += ratio * link.background;
            for &(at, other) in self.terms(link) {
                slots[at].count += ratio * slots[at].geometric * other;
            }
        }
        slots[0].count += slots[0].geometric * stray;
    }
}
