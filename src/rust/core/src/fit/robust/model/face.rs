//! What nodes show their neighbours: the little of their entries that sets the rates of links.
//!
//! Following a link reads the other end, which is seldom in the cache. Two faces fit in a cache
//! line, where one node's entries take two lines, and more behind a pointer.

use super::prior::{Entries, Entry, BACKGROUND};

/// A module, and a node's geometric mean in it.
pub(crate) type Shown = (u32, f64);

/// A node in no module shows the background with a mean of 0, so that sums need no branch.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Face {
    pub background: f64,
    geometric: f64,
    module: u32,
    /// How many more modules the node has, and where they are.
    others: u32,
    start: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Faces {
    all: Vec<Face>,
    /// Each node's modules after its first. Its room is the next power of two, and it takes new
    /// room at the end if it outgrows that.
    others: Vec<Shown>,
    rooms: Vec<u32>,
}

impl Faces {
    pub fn new(nodes: &[Entries]) -> Self {
        let mut faces = Self {
            all: vec![Face::default(); nodes.len()],
            others: Vec::new(),
            rooms: vec![0; nodes.len()],
        };
        for (node, entries) in nodes.iter().enumerate() {
            faces.set(node, entries);
        }
        faces
    }

    #[inline]
    pub fn set(&mut self, node: usize, entries: &[Entry]) {
        let (face, others) = (&mut self.all[node], entries.get(2..).unwrap_or_default());
        face.background = entries[0].geometric;
        (face.module, face.geometric) = entries.get(1).map_or((BACKGROUND, 0.0), shown);
        face.others = others.len() as u32;
        if face.others > self.rooms[node] {
            (face.start, self.rooms[node]) = (self.others.len(), face.others.next_power_of_two());
            self.others
                .resize(face.start + self.rooms[node] as usize, (BACKGROUND, 0.0));
        }
        for (slot, entry) in self.others[face.start..].iter_mut().zip(others) {
            *slot = shown(entry);
        }
    }

    /// A node's geometric mean in the background.
    #[inline(always)]
    pub fn background(&self, node: usize) -> f64 {
        self.all[node].background
    }

    /// Gives `take` each of a node's modules with its geometric mean there, or else the background
    /// with 0.
    #[inline(always)]
    pub fn for_each(&self, node: usize, mut take: impl FnMut(u32, f64)) {
        let face = &self.all[node];
        take(face.module, face.geometric);
        if face.others > 0 {
            for &(module, geometric) in &self.others[face.start..][..face.others as usize] {
                take(module, geometric);
            }
        }
    }

    /// A node's geometric mean in a module, which is 0 if it is not there.
    #[inline(always)]
    pub fn geometric(&self, node: usize, module: u32) -> f64 {
        let mut mean = only_if(module == BACKGROUND, self.background(node));
        self.for_each(node, |own, geometric| {
            mean += only_if(own == module, geometric)
        });
        mean
    }

    /// The rate of one cell of two nodes.
    #[inline(always)]
    pub fn rate(&self, a: usize, b: usize) -> f64 {
        let (a, b) = (&self.all[a], &self.all[b]);
        let modules = if a.others | b.others == 0 {
            only_if(a.module == b.module, a.geometric * b.geometric)
        } else {
            self.common(a, b)
        };
        a.background * b.background + modules
    }

    /// The same for the modules alone, by going through both lists in step.
    fn common(&self, a: &Face, b: &Face) -> f64 {
        let [own, theirs] = [a, b].map(|face| &self.others[face.start..][..face.others as usize]);
        let (mut x, mut y) = ((a.module, a.geometric), (b.module, b.geometric));
        let (mut i, mut j, mut sum) = (0, 0, 0.0);
        loop {
            sum += only_if(x.0 == y.0, x.1 * y.1);
            let (list, at, item) = if x.0 <= y.0 {
                (own, &mut i, &mut x)
            } else {
                (theirs, &mut j, &mut y)
            };
            let Some(&next) = list.get(*at) else {
                return sum;
            };
            (*item, *at) = (next, *at + 1);
        }
    }
}

fn shown(entry: &Entry) -> Shown {
    (entry.module, entry.geometric)
}

/// The value or 0, without a branch: which of the two cannot be predicted.
#[inline(always)]
fn only_if(is_so: bool, value: f64) -> f64 {
    f64::from_bits(value.to_bits() & 0_u64.wrapping_sub(u64::from(is_so)))
}
