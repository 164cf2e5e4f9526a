//! A fit carried over to fewer links, so that it can be scored on the others.

use super::leads::Leads;
use super::node::Freedom;
use super::{initial, sweep};
use crate::fit::pairs::Pairs;
use crate::fit::robust::model::description::SizePrior;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;

/// Nodes x modules, the background first: how each node's expected links divide, once the ends of
/// the `hidden` links have chosen again among `groups`, on the `pairs` that are left. The modules
/// themselves were found with all links, which flatters them a little; a second search would double
/// the cost of every fit.
pub(crate) fn refit_shares(
    pairs: &Pairs,
    hidden: &[(u32, u32)],
    groups: &Csr,
    discount: f64,
    monitor: &Monitor,
) -> Result<Csr> {
    let sizes = SizePrior {
        discount,
        is_even: false,
    };
    let (mut state, batches) = (
        initial::from_groups(pairs, groups, sizes),
        sweep::batches(pairs),
    );
    state = state.with_best_priors();
    let leads = &mut Leads::with_due(&state, hidden.iter().flat_map(|&(from, to)| [from, to]));
    sweep::sweep(&mut state, &batches, leads, Freedom::Any, monitor)?;
    let mut shares = Csr::new(state.modules.len());
    for (entries, &role) in state.nodes.iter().zip(&pairs.roles) {
        let exposure = |module: u32| pairs.partners(role, state.modules[module as usize].means);
        let links = entries
            .iter()
            .map(|x| (x.module, x.mean * exposure(x.module)));
        shares.push(links.filter(|cell| cell.1 > 0.0));
    }
    Ok(shares)
}
