//! The nodes that can make a small module. A node is *knit* if it lies on a triangle or, where
//! there can be none, has two links. So are those of a tiny component, which is a piece of nothing.

use super::Pairs;
use crate::network::Role;
use crate::run::error::Result;
use crate::run::monitor::Monitor;

/// The most nodes of a tiny component.
const TINY: usize = 8;

impl Pairs {
    pub fn find_knit(&mut self, monitor: &Monitor) -> Result<()> {
        let rank = |node: usize| (self.links.span(node).len(), node);
        let is_bipartite = !self.roles.contains(&Role::Shared);
        let (mut knit, mut marks) = (vec![false; self.nodes()], vec![usize::MAX; self.nodes()]);
        for node in 0..self.nodes() {
            monitor.check()?;
            knit[node] |= is_bipartite && rank(node).0 > 1 || self.is_in_tiny_component(node);
            self.others(node).for_each(|other| marks[other] = node);
            // Each link is searched from its end of higher degree.
            for other in self.others(node).filter(|_| !is_bipartite) {
                if (!knit[node] || !knit[other]) && rank(other) < rank(node) {
                    if let Some(third) = self.others(other).find(|&third| marks[third] == node) {
                        (knit[node], knit[other], knit[third]) = (true, true, true);
                    }
                }
            }
        }
        self.knit = knit;
        Ok(())
    }

    #[inline]
    pub fn is_knit(&self, node: usize) -> bool {
        self.knit.get(node) == Some(&true)
    }

    fn others(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.links.row(node).map(|link| link.0 as usize)
    }

    fn is_in_tiny_component(&self, node: usize) -> bool {
        let (mut seen, mut done) = (vec![node], 0);
        while done < seen.len() && seen.len() <= TINY {
            for other in self.others(seen[done]).take(TINY) {
                seen.extend((!seen.contains(&other)).then_some(other));
            }
            done += 1;
        }
        seen.len() <= TINY
    }
}
