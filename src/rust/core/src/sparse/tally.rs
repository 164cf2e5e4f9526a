//! Sums by key, for a few keys out of many.

/// Adds positive amounts by key, and empties in time proportional to the keys that were used.
#[derive(Debug, Clone)]
pub(crate) struct Tally {
    sums: Vec<f64>,
    keys: Vec<u32>,
    used: usize,
}

impl Tally {
    /// An empty tally for keys below `size`.
    pub fn new(size: usize) -> Self {
        Self {
            sums: vec![0.0; size],
            keys: vec![0; size + 1],
            used: 0,
        }
    }

    /// Makes room for keys below `size`.
    #[inline]
    pub fn reserve(&mut self, size: usize) {
        if size > self.sums.len() {
            self.sums.resize(size, 0.0);
            self.keys.resize(size + 1, 0);
        }
    }

    #[inline]
    pub fn add(&mut self, key: u32, amount: f64) {
        // Whether a key is new cannot be predicted, so it is noted without a branch.
        let sum = &mut self.sums[key as usize];
        self.keys[self.used] = key;
        self.used += usize::from((*sum == 0.0) & (amount > 0.0));
        *sum += amount;
    }

    #[inline]
    pub fn get(&self, key: u32) -> f64 {
        self.sums[key as usize]
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// The keys in order of first use, with their sums.
    pub fn iter(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.keys[..self.used]
            .iter()
            .map(|&key| (key, self.get(key)))
    }

    pub fn clear(&mut self) {
        for &key in &self.keys[..self.used] {
            self.sums[key as usize] = 0.0;
        }
        self.used = 0;
    }
}
