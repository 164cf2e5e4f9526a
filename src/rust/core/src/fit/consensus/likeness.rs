//! How alike two modules are: the cosine of their vectors over the nodes, once the part that every
//! module has is taken out of both. It is 1 for the same module, and about 0 for unrelated ones.

use crate::fit::matching::best_matching;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::{blocks, parallel};
use crate::sparse::csr::Csr;

/// Modules as unit vectors at right angles to a common one. Those are dense, so each is kept as a
/// sparse vector, less a multiple of the common one.
pub(super) struct Profiles {
    /// Nodes x modules.
    pub table: Csr,
    pub common: Vec<f64>,
}

impl Profiles {
    /// Of the columns of a table, given the `common` unit vector.
    pub fn new(mut table: Csr, common: impl Fn(usize) -> f64) -> Self {
        let mut sums = vec![(0.0, 0.0); table.columns()];
        for (node, module, x) in table.triplets() {
            let (along, square) = &mut sums[module as usize];
            (*along, *square) = (*along + x * common(node), *square + x * x);
        }
        let scale = |&(along, square): &(f64, f64)| match square - along * along {
            rest if rest > 1e-12 * square => rest.sqrt().recip(),
            _ => 0.0,
        };
        let scales: Vec<f64> = sums.iter().map(scale).collect();
        let cells = table.value.iter_mut().zip(&table.index);
        cells.for_each(|(x, &module)| *x *= scales[module as usize]);
        let common = sums.iter().zip(scales).map(|(sums, x)| sums.0 * x);
        Self {
            common: common.collect(),
            table,
        }
    }

    /// These modules x the `other` ones: the cosines that are above 0.
    pub fn cosines(&self, other: &Self) -> Csr {
        self.cosines_by(&self.table.transpose(), other)
    }

    /// The same, given the transpose of its `own` table.
    fn cosines_by(&self, own: &Csr, other: &Self) -> Csr {
        let columns = other.common.len();
        let products = Csr::by_tally(&blocks::balanced(&own.starts), columns, |module, tally| {
            for (node, x) in own.row(module) {
                let theirs = other.table.row(node as usize);
                theirs.for_each(|(module, y)| tally.add(module, x * y));
            }
        });
        let mut cosines = Csr::new(columns);
        for (module, common) in self.common.iter().enumerate() {
            let cosine = |(at, x): (u32, f64)| (at, x - common * other.common[at as usize]);
            cosines.push(products.row(module).map(cosine).filter(|x| x.1 > 0.0));
        }
        cosines
    }
}

/// A module's match in another fit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Agreement {
    /// The other fit's module, if one is at all alike.
    pub partner: Option<u32>,
    /// The correlation, over the nodes, of their shares in the two modules.
    pub correlation: f64,
}

/// Matches the modules of a nodes x modules table of shares, one to one, with those of each of the
/// `others`. Call it within [`supervise`](crate::supervise).
pub fn agreements(own: &Csr, others: &[Csr], monitor: &Monitor) -> Result<Vec<Vec<Agreement>>> {
    let fits = others.iter().all(|other| other.rows() == own.rows());
    require(fits, "all must have the same nodes")?;
    let level = (own.rows() as f64).sqrt().recip();
    let profiles = |table: &Csr| Profiles::new(table.clone(), |_| level);
    let own = profiles(own);
    let by_module = own.table.transpose();
    parallel::try_map(others, |other| {
        best_agreements(&own.cosines_by(&by_module, &profiles(other)), monitor)
    })
}

fn best_agreements(cosines: &Csr, monitor: &Monitor) -> Result<Vec<Agreement>> {
    let agreement = |(module, partner): (usize, u32)| {
        let cell = cosines.row(module).find(|cell| cell.0 == partner);
        Agreement {
            partner: cell.map(|cell| cell.0),
            correlation: cell.map_or(0.0, |cell| cell.1.min(1.0)),
        }
    };
    let partners = best_matching(cosines, monitor)?.into_iter();
    Ok(partners.enumerate().map(agreement).collect())
}
