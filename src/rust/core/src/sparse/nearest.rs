//! The few highest of many scores.

/// The others with the highest scores so far, best first. Of equals, the first offered is kept.
#[derive(Debug, Clone)]
pub(crate) struct Nearest {
    best: Vec<(u32, f32)>,
    count: usize,
    least: f32,
}

impl Nearest {
    pub fn new(count: usize) -> Self {
        Self {
            best: Vec::new(),
            count,
            least: f32::NEG_INFINITY,
        }
    }

    /// NaN is never taken.
    #[inline]
    pub fn offer(&mut self, other: usize, score: f32) {
        if score > self.least {
            let at = self.best.partition_point(|best| best.1 >= score);
            self.best.insert(at, (other as u32, score));
            self.best.truncate(self.count);
            if self.best.len() == self.count {
                self.least = self.best.last().map_or(f32::INFINITY, |last| last.1);
            }
        }
    }

    pub fn into_best(self) -> Vec<(u32, f32)> {
        self.best
    }
}
