//! A network as its owner stores it: a sparse matrix whose rows and columns are nodes.

pub(crate) mod graph;

use std::ops::Range;

use crate::run::error::{require, Result};
use crate::sparse::csr::{check_columns, Csr};

/// Which sides of the matrix a node is on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Only a row: the paper's S_U.
    Row,
    /// Only a column: the paper's S_V.
    Column,
    /// Both, with one propensity for the two sides (eq. 12).
    Shared,
}

impl Role {
    /// Whether the node is on side 0, the rows, or on side 1, the columns.
    pub(crate) fn is_on(self, side: usize) -> bool {
        self != [Self::Column, Self::Row][side]
    }
}

/// What the likelihood has a factor for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    /// Every cell (eq. 11), so an undirected pair of shared nodes has two.
    Cells,
    /// Every pair of an undirected network (the paper's footnote 4). As in section 2.1, a loop then
    /// has half the rate.
    Pairs,
}

/// The node behind each row and column. Row `i` is node `i`; columns that are not rows follow.
#[derive(Debug, Clone)]
pub struct Sides {
    rows: usize,
    column_nodes: Vec<u32>,
    roles: Vec<Role>,
}

impl Sides {
    /// Checks that each node from `rows` on is one column, and that no node is two.
    pub fn new(rows: usize, column_nodes: Vec<u32>) -> Result<Self> {
        let extra = column_nodes.iter().filter(|&&node| node as usize >= rows);
        let mut roles = vec![Role::Row; rows + extra.count()];
        for &node in &column_nodes {
            let node = node as usize;
            let is_free = roles.get(node) == Some(&Role::Row);
            require(is_free, "each column must be a node of its own")?;
            roles[node] = if node < rows {
                Role::Shared
            } else {
                Role::Column
            };
        }
        Ok(Self {
            rows,
            column_nodes,
            roles,
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The node of each column.
    pub fn column_nodes(&self) -> &[u32] {
        &self.column_nodes
    }

    /// The role of each node.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// Rows x columns.
    pub(crate) fn cells(&self) -> f64 {
        self.rows as f64 * self.column_nodes.len() as f64
    }
}

/// A checked view of a compressed sparse column matrix, in the layout of R's `dgCMatrix`.
#[derive(Debug, Clone)]
pub struct Network<'a> {
    pub(crate) sides: Sides,
    pub(crate) directed: bool,
    starts: &'a [i32],
    pub(crate) rows: &'a [i32],
    pub(crate) weights: &'a [f64],
    /// The row node and column node of each unmeasured cell.
    pub(crate) unmeasured: Vec<(u32, u32)>,
    pub(crate) counting: Counting,
}

impl<'a> Network<'a> {
    /// Checks the matrix. An undirected link between two shared nodes must fill both its cells.
    pub fn new(
        sides: Sides,
        directed: bool,
        starts: &'a [i32],
        rows: &'a [i32],
        weights: &'a [f64],
    ) -> Result<Self> {
        check_columns(sides.rows, starts, rows, weights)?;
        let fits = starts.len() == sides.column_nodes.len() + 1;
        require(fits, "each column must have a node")?;
        Ok(Self {
            sides,
            directed,
            starts,
            rows,
            weights,
            unmeasured: Vec::new(),
            counting: Counting::Cells,
        })
    }

    /// Leaves these cells, each a row node and a column node, out of the likelihood. They must be
    /// distinct and hold no link, and an undirected pair must come with both its cells.
    pub fn with_unmeasured(self, unmeasured: Vec<(u32, u32)>) -> Result<Self> {
        self.check_pairs(&unmeasured)?;
        Ok(Self { unmeasured, ..self })
    }

    /// Sets what the likelihood counts.
    pub fn with_counting(self, counting: Counting) -> Result<Self> {
        let suits = counting == Counting::Cells || !self.directed;
        require(
            suits,
            "a network must be undirected to count its pairs once",
        )?;
        Ok(Self { counting, ..self })
    }

    pub(crate) fn check_pairs(&self, pairs: &[(u32, u32)]) -> Result<()> {
        let is_on = |node: u32, side| {
            self.sides
                .roles
                .get(node as usize)
                .is_some_and(|role| role.is_on(side))
        };
        let are_cells = pairs
            .iter()
            .all(|&(from, to)| is_on(from, 0) && is_on(to, 1));
        require(are_cells, "each pair must be a row and a column")
    }

    /// The number of nodes, isolated ones included.
    pub fn nodes(&self) -> usize {
        self.sides.roles.len()
    }

    pub(crate) fn mean_weight(&self) -> f64 {
        self.weights.iter().sum::<f64>() / self.weights.len() as f64
    }

    /// Whether the cell is in the symmetric block of an undirected network.
    #[inline]
    pub(crate) fn is_symmetric(&self, from: u32, to: u32) -> bool {
        let is_shared = |node: u32| self.sides.roles[node as usize] == Role::Shared;
        !self.directed && is_shared(from) && is_shared(to)
    }

    /// Whether the cell is the second of an undirected pair.
    #[inline]
    pub(crate) fn is_mirror(&self, from: u32, to: u32) -> bool {
        from > to && self.is_symmetric(from, to)
    }

    /// The share of a cell's rate that the likelihood takes.
    pub(crate) fn exposure(&self, from: u32, to: u32) -> f64 {
        if self.counting == Counting::Pairs && self.is_symmetric(from, to) {
            0.5
        } else {
            1.0
        }
    }

    /// The row node, column node and weight of every linked cell, column by column.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone + '_ {
        let columns = self.sides.column_nodes.iter().enumerate();
        columns.flat_map(|(at, &to)| {
            self.column(at)
                .map(move |(from, weight)| (from, to, weight))
        })
    }

    /// As [`Self::cells`], with each undirected pair once.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (u32, u32, f64)> + '_ {
        self.cells()
            .filter(|&(from, to, _)| !self.is_mirror(from, to))
    }

    /// The exposure of each unmeasured cell times its `value`, plus the transpose of that, over the
    /// `nodes` nodes that have a `place`.
    pub(crate) fn symmetric_unmeasured(
        &self,
        place: &[u32],
        nodes: usize,
        value: impl Fn(u32, u32) -> f64,
    ) -> Csr {
        let both_ways = |&(from, to): &(u32, u32)| {
            let (i, j) = (place[from as usize], place[to as usize]);
            let value = self.exposure(from, to) * value(from, to);
            [(i, j, value), (j, i, value)]
        };
        let cells = self.unmeasured.iter().flat_map(both_ways);
        let cells = cells.filter(|&(i, j, _)| (i.max(j) as usize) < nodes);
        Csr::from_triplets(nodes, nodes, cells).merged()
    }

    /// The row nodes of a range of columns.
    pub(crate) fn rows_of(&self, columns: Range<usize>) -> &[i32] {
        &self.rows[self.starts[columns.start] as usize..self.starts[columns.end] as usize]
    }

    /// The row nodes and weights of one column.
    #[inline]
    pub(crate) fn column(
        &self,
        column: usize,
    ) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone + '_ {
        let span = self.starts[column] as usize..self.starts[column + 1] as usize;
        let rows = self.rows[span.clone()].iter().map(|&row| row as u32);
        rows.zip(self.weights[span].iter().copied())
    }
}
