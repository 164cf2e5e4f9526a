//! An order of the tokens in which those that follow each other share no node.

use crate::fit::soft::tokens::Tokens;
use crate::sparse::csr::offsets;

/// The most tokens of a batch.
pub(super) const BATCH: usize = 32;

/// The tokens in *batches*, within which no two share a node.
pub(crate) struct Batches {
    /// Each token's number and its two ends, batch after batch.
    pub tokens: Vec<(u32, [u32; 2])>,
    pub lengths: Vec<u8>,
}

impl Batches {
    /// The tokens are cut into `most` stretches, and a batch takes the next of each that fits. They
    /// are in the order of their lesser ends. Those are the many, and are then read in the order of
    /// memory, while the hubs stay in the cache.
    pub fn new(tokens: &Tokens, most: usize) -> Self {
        let sorted = by_lesser_end(tokens);
        let mut stretches: Vec<_> = sorted.chunks(sorted.len().div_ceil(most)).collect();
        let mut last_batch = vec![u32::MAX; tokens.nodes()];
        let (mut taken, mut lengths) = (Vec::with_capacity(sorted.len()), Vec::new());
        while !stretches.is_empty() {
            let (batch, before) = (lengths.len() as u32, taken.len());
            for stretch in &mut stretches {
                let [a, b] = stretch[0].1.map(|end| end as usize);
                if last_batch[a] != batch && last_batch[b] != batch {
                    (last_batch[a], last_batch[b]) = (batch, batch);
                    taken.push(stretch[0]);
                    *stretch = &stretch[1..];
                }
            }
            lengths.push((taken.len() - before) as u8);
            stretches.retain(|stretch| !stretch.is_empty());
        }
        Self {
            tokens: taken,
            lengths,
        }
    }
}

fn by_lesser_end(tokens: &Tokens) -> Vec<(u32, [u32; 2])> {
    let mut counts = vec![0; tokens.nodes()];
    for token in &tokens.all {
        counts[token.other as usize] += 1;
    }
    let (mut next, mut sorted) = (offsets(counts), vec![(0, [0; 2]); tokens.all.len()]);
    for node in 0..tokens.nodes() {
        for at in tokens.span(node) {
            let other = tokens.all[at].other;
            sorted[next[other as usize]] = (at as u32, [node as u32, other]);
            next[other as usize] += 1;
        }
    }
    sorted
}
