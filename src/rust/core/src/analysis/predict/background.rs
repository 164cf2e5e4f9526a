//! The model without modules, in which only the degrees of a row and a column set their rate.

use crate::fit::paper::model::m_step::propensities;
use crate::network::{Counting, Network};
use crate::sparse::csr::Csr;

/// Rounds of filling in the unmeasured pairs.
const ROUNDS: usize = 30;

/// A value for each node as a row, and one for each node as a column.
pub(crate) type BySide = [Vec<f64>; 2];

/// Adds the amounts of cells at their row and column nodes.
pub(crate) fn add_cells(mut sums: BySide, cells: impl Iterator<Item = (u32, u32, f64)>) -> BySide {
    for (from, to, amount) in cells {
        sums[0][from as usize] += amount;
        sums[1][to as usize] += amount;
    }
    sums
}

/// The row and column sums of the matrix.
pub(crate) fn degrees(network: &Network) -> BySide {
    add_cells([0, 1].map(|_| vec![0.0; network.nodes()]), network.cells())
}

/// The factors whose product is a cell's rate. They are tied only in an undirected network. Each
/// degree is first drawn towards the mean of its side, as if by `prior` more links.
pub(crate) fn background(network: &Network, prior: f64) -> BySide {
    let measured = degrees(network);
    let mut factors = from_degrees(network, measured.clone(), prior);
    for _ in 0..if network.unmeasured.is_empty() {
        0
    } else {
        ROUNDS
    } {
        let [rows, columns] = &factors;
        let rate = |&(i, j): &(u32, u32)| (i, j, rows[i as usize] * columns[j as usize]);
        let filled = add_cells(measured.clone(), network.unmeasured.iter().map(rate));
        factors = from_degrees(network, filled, prior);
    }
    factors
}

fn from_degrees(network: &Network, mut degrees: BySide, prior: f64) -> BySide {
    let (roles, total) = (network.sides.roles(), degrees[0].iter().sum::<f64>());
    for (side, degrees) in degrees.iter_mut().enumerate() {
        let nodes = roles.iter().filter(|role| role.is_on(side)).count();
        let scale = total / (total + prior * nodes as f64);
        for (degree, _) in degrees
            .iter_mut()
            .zip(roles)
            .filter(|(_, role)| role.is_on(side))
        {
            *degree = scale * (*degree + prior);
        }
    }
    if network.directed {
        return degrees.map(|side| side.iter().map(|degree| degree / total.sqrt()).collect());
    }
    let mut counts = Csr::new(1);
    for (as_row, as_column) in degrees[0].iter().zip(&degrees[1]) {
        counts.push([(0, as_row + as_column)]);
    }
    let theta = propensities(&counts, roles, Counting::Cells).value;
    [0, 1].map(|side| {
        let nodes = theta.iter().zip(roles);
        nodes
            .map(|(&theta, role)| if role.is_on(side) { theta } else { 0.0 })
            .collect()
    })
}
