//! A fit in the making, and what a change of one node gains.

use rayon::prelude::*;

use super::description::{Census, SizePrior};
use super::face::Faces;
use super::module::Module;
use super::parents::Parents;
use super::prior::{scale_term, Entries, Entry, Kind, Prior, BACKGROUND, CLASSES};
use crate::fit::pairs::evidence::Terms;
use crate::fit::pairs::{Link, Pairs};
use crate::run::parallel;
use crate::sparse::csr::Csr;
use crate::sparse::tally::Tally;

/// The entries of fewer nodes stay in the cache by themselves.
const CACHED_NODES: usize = 1 << 14;

#[derive(Debug)]
pub(crate) struct State<'a> {
    pub pairs: &'a Pairs,
    pub priors: [Prior; CLASSES],
    pub sizes: SizePrior,
    pub nodes: Vec<Entries>,
    pub faces: Faces,
    pub modules: Vec<Module>,
    pub census: Census,
    pub parents: Parents,
}

impl Clone for State<'_> {
    /// On all threads, since every sweep and every kind of move begins with a copy.
    fn clone(&self) -> Self {
        let nodes = self.nodes.par_iter().with_min_len(CACHED_NODES);
        Self {
            nodes: nodes.map(|entries| Entries::from_slice(entries)).collect(),
            faces: self.faces.clone(),
            modules: self.modules.clone(),
            census: self.census.clone(),
            parents: self.parents.clone(),
            ..*self
        }
    }
}

impl<'a> State<'a> {
    /// The state with these entries and no parents. Their credits are renewed.
    pub fn new(
        pairs: &'a Pairs,
        priors: [Prior; CLASSES],
        sizes: SizePrior,
        mut nodes: Vec<Entries>,
    ) -> Self {
        parallel::update(&mut nodes, 1024, |node, entries| {
            renew(pairs, &priors, node, entries)
        });
        Self {
            faces: Faces::new(&nodes),
            ..Self::summed(pairs, priors, sizes, nodes)
        }
    }

    /// The parents after a step of EM.
    pub(super) fn best_parents(&self) -> Parents {
        let rate = |node, link: &Link| self.rate(node, link);
        self.parents
            .improved(self.pairs, |node| self.links_of(node), rate)
    }

    /// As [`Self::new`], with the entries as they are and no faces: only to learn priors from.
    pub(super) fn summed(
        pairs: &'a Pairs,
        priors: [Prior; CLASSES],
        sizes: SizePrior,
        nodes: Vec<Entries>,
    ) -> Self {
        let (mut modules, mut census) = (Vec::<Module>::new(), Census::new(&pairs.roles));
        for (node, entries) in nodes.iter().enumerate() {
            census.record(pairs.roles[node], 0, entries.len() - 1);
            let last = entries[entries.len() - 1].module as usize;
            modules.resize(modules.len().max(last + 1), Module::default());
            for entry in entries {
                let module = &mut modules[entry.module as usize];
                *module = module.with(1.0, pairs, node, entry);
            }
        }
        census.modules = modules[1..].iter().filter(|module| module.size > 0).count();
        Self {
            pairs,
            priors,
            sizes,
            nodes,
            faces: Faces::default(),
            modules,
            census,
            parents: Parents::default(),
        }
    }

    #[inline]
    pub fn prior(&self, node: usize, module: u32, modules: usize) -> Prior {
        prior_of(self.pairs, &self.priors, node, module, modules)
    }

    /// Renews the credits of entries for a node.
    pub fn renew(&self, node: usize, entries: &mut [Entry]) {
        renew(self.pairs, &self.priors, node, entries);
    }

    /// The number of modules, beside the background.
    pub fn k(&self) -> usize {
        self.census.modules
    }

    /// The numbers of the modules that have not ended.
    pub fn live_modules(&self) -> Vec<u32> {
        let all = 1..self.modules.len() as u32;
        all.filter(|&module| self.modules[module as usize].size > 0)
            .collect()
    }

    /// Modules x nodes: the mean of each membership.
    pub fn members(&self) -> Csr {
        let cells = (0..)
            .zip(&self.nodes)
            .flat_map(|(node, entries)| entries[1..].iter().map(move |e| (e.module, node, e.mean)));
        Csr::from_triplets(self.modules.len(), self.nodes.len(), cells)
    }

    /// As [`Self::set`], with the modules' sums and the census left as they are.
    pub fn swap(&mut self, node: usize, new: Entries) -> Entries {
        self.faces.set(node, &new);
        std::mem::replace(&mut self.nodes[node], new)
    }

    /// Gives a node other entries, and returns those that it had.
    pub fn set(&mut self, node: usize, new: Entries) -> Entries {
        let role = self.pairs.roles[node];
        let old = self.swap(node, new);
        for (sign, entries) in [(-1.0, &old), (1.0, &self.nodes[node])] {
            for entry in entries {
                let module = &mut self.modules[entry.module as usize];
                let is_module = entry.module != BACKGROUND;
                self.census.modules -= usize::from(is_module && module.size > 0);
                *module = module.with(sign, self.pairs, node, entry);
                self.census.modules += usize::from(is_module && module.size > 0);
            }
        }
        let now = self.nodes[node].len() - 1;
        self.census.record(role, old.len() - 1, now);
        old
    }

    /// Fills `tally` with the means, by module, of the partners that a node was not measured with.
    #[inline]
    pub fn tally_unmeasured(&self, node: usize, tally: &mut Tally) {
        tally.clear();
        if self.pairs.unmeasured.entries() == 0 {
            return;
        }
        tally.reserve(self.modules.len());
        for (other, cells) in self.pairs.unmeasured.row(node) {
            for entry in &self.nodes[other as usize] {
                tally.add(entry.module, cells * entry.mean);
            }
        }
    }

    /// A module without a node's entry there, if it has one, and the node's *exposure* to it: the
    /// sum of the other members' means over the measured cells.
    #[inline]
    pub fn without(
        &self,
        node: usize,
        module: u32,
        own: Option<&Entry>,
        unmeasured: &Tally,
    ) -> (Module, f64) {
        let (role, mut rest) = (self.pairs.roles[node], self.modules[module as usize]);
        if let Some(entry) = own {
            rest = rest.with(-1.0, self.pairs, node, entry);
        }
        let mut exposure = self.pairs.partners(role, rest.means);
        if !unmeasured.is_empty() {
            exposure -= unmeasured.get(module);
        }
        (rest, exposure.max(0.0))
    }

    /// What the objective would gain, beside the terms of the links, if a node had `new` entries.
    pub fn gain_beside_links(&self, node: usize, new: &[Entry], unmeasured: &Tally) -> f64 {
        let (role, old) = (self.pairs.roles[node], &self.nodes[node]);
        let (mut gain, mut modules) = (0.0, self.k());
        for (module, was, is) in aligned(old, new) {
            if was == is {
                continue;
            }
            let (rest, exposure) = self.without(node, module, was, unmeasured);
            let value = |entry: &Entry| entry.credit - entry.mean * exposure;
            let joined = |entry: &Entry| {
                let whole = rest.with(1.0, self.pairs, node, entry);
                let scale =
                    scale_term(whole.shapes, whole.mass) - scale_term(rest.shapes, rest.mass);
                value(entry) + scale - self.sizes.of_joining(&rest, self.pairs.is_knit(node))
            };
            gain += match (was, is) {
                (Some(was), Some(is)) if was.prior_shape == is.prior_shape => {
                    let mass = |entry: &Entry| 1.0 + rest.mass + entry.mass;
                    let scale = (1.0 + rest.shapes + is.prior_shape) * (mass(was) / mass(is)).ln();
                    value(is) - value(was) + scale
                }
                _ => is.map_or(0.0, joined) - was.map_or(0.0, joined),
            };
            if rest.size == 0 {
                modules = modules + usize::from(is.is_some()) - usize::from(was.is_some());
            }
        }
        if (old.len() == 1) != (new.len() == 1) {
            gain += self
                .parents
                .naming(node)
                .copysign(new.len() as f64 - old.len() as f64);
        }
        gain - self
            .census
            .rise(self.sizes, role, old.len() - 1, new.len() - 1, modules)
    }

    /// A node's links, for a loop that reads the faces of their other ends. Those are brought into
    /// the cache first: in a loop of their own, scattered reads wait for memory together.
    #[inline]
    pub fn links_of(&self, node: usize) -> impl Iterator<Item = Link> + 'a {
        if self.nodes.len() > 2 * CACHED_NODES {
            let links = &self.pairs.links;
            let others = links.index[links.span(node)].iter();
            let bits = others.map(|&other| self.faces.background(other as usize).to_bits());
            std::hint::black_box(bits.fold(0, |all, bits| all ^ bits));
        }
        self.pairs.links_of(node)
    }

    /// The rate that a link is scored at, over its measured cells.
    #[inline(always)]
    pub fn rate(&self, node: usize, link: &Link) -> f64 {
        link.cells * (self.faces.rate(node, link.other) + self.parents.rate(node, link.other))
    }

    /// The rate of one cell of two nodes, at their means.
    #[inline]
    pub fn mean_rate(&self, a: usize, b: usize) -> f64 {
        product(&self.nodes[a], &self.nodes[b], |entry| entry.mean) + self.parents.rate(a, b)
    }

    /// The terms of a node's links to the others that are `counted`.
    pub fn link_terms(&self, node: usize, counted: impl Fn(usize) -> bool) -> f64 {
        let mut terms = Terms::new(self.pairs.evidence);
        for link in self.links_of(node) {
            if counted(link.other) {
                terms.add(link.weight, self.rate(node, &link));
            }
        }
        terms.total()
    }
}

fn renew(pairs: &Pairs, priors: &[Prior; CLASSES], node: usize, entries: &mut [Entry]) {
    let modules = entries.len() - 1;
    for entry in entries {
        let prior = prior_of(pairs, priors, node, entry.module, modules);
        *entry = prior.entry(entry.module, entry.shape, entry.mean);
    }
}

/// The prior of the entry in `module` of a node that is in this many `modules`.
#[inline]
pub(crate) fn prior_of(
    pairs: &Pairs,
    priors: &[Prior; CLASSES],
    node: usize,
    module: u32,
    modules: usize,
) -> Prior {
    let class = Kind::of(module, modules).class(pairs.roles[node]);
    priors[class].for_node(pairs.degrees[node], module, modules)
}

/// A node's entry in a module.
#[inline]
pub(crate) fn find(entries: &[Entry], module: u32) -> Option<&Entry> {
    if entries.len() <= 8 {
        return entries.iter().find(|entry| entry.module == module);
    }
    let at = entries.binary_search_by_key(&module, |entry| entry.module);
    at.ok().map(|at| &entries[at])
}

/// Adds an entry in its place.
pub(crate) fn insert(entries: &mut Entries, entry: Entry) {
    entries.insert(
        entries.partition_point(|other| other.module < entry.module),
        entry,
    );
}

/// The sum, over the modules that two nodes share, of the product of their `value`s.
#[inline]
pub(crate) fn product(a: &[Entry], b: &[Entry], value: impl Fn(&Entry) -> f64) -> f64 {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let term = |entry: &Entry| Some(value(entry) * value(find(&many[1..], entry.module)?));
    value(&a[0]) * value(&b[0]) + few[1..].iter().filter_map(term).sum::<f64>()
}

/// Each module of two lists of entries, with its entry in either.
#[inline]
pub(crate) fn aligned<'a>(
    a: &'a [Entry],
    b: &'a [Entry],
) -> impl Iterator<Item = (u32, Option<&'a Entry>, Option<&'a Entry>)> {
    let (mut a, mut b) = (a.iter().peekable(), b.iter().peekable());
    std::iter::from_fn(move || {
        let next = |entry: Option<&&Entry>| entry.map_or(u32::MAX, |entry| entry.module);
        let module = next(a.peek()).min(next(b.peek()));
        let is_here = |entry: &&Entry| entry.module == module;
        (module != u32::MAX).then(|| (module, a.next_if(is_here), b.next_if(is_here)))
    })
}
