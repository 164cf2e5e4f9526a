//! A network as its owner stores it: a sparse matrix whose rows and columns are nodes.

use std::ops::Range;

use crate::csr::check_columns;
use crate::error::{require, Result};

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
}

/// A checked view of a compressed sparse column matrix, in the layout of R's `dgCMatrix`.
#[derive(Debug, Clone)]
pub struct Network<'a> {
    pub(crate) sides: Sides,
    pub(crate) directed: bool,
    starts: &'a [i32],
    pub(crate) rows: &'a [i32],
    pub(crate) weights: &'a [f64],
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
        })
    }

    /// The number of nodes, isolated ones included.
    pub fn nodes(&self) -> usize {
        self.sides.roles.len()
    }

    /// The row nodes of a range of columns.
    pub(crate) fn rows_of(&self, columns: Range<usize>) -> &[i32] {
        &self.rows[self.starts[columns.start] as usize..self.starts[columns.end] as usize]
    }

    /// The row nodes and weights of one column.
    #[inline]
    pub(crate) fn column(&self, column: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        let span = self.starts[column] as usize..self.starts[column + 1] as usize;
        let rows = self.rows[span.clone()].iter().map(|&row| row as u32);
        rows.zip(self.weights[span].iter().copied())
    }
}
