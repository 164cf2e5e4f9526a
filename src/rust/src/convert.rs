//! R's values as the engine's, and back. Indices arrive from 0, as Matrix keeps them.

use extendr_api::prelude::*;
use mixcom_core::{Csr, Error, Method, Network, Result, Sides};

/// The elements of a named list. Vectors are borrowed from R, and never coerced.
pub struct Fields(Vec<(&'static str, Robj)>);

impl Fields {
    pub fn of(list: &List) -> Self {
        Self(list.iter().filter(|(_, value)| !value.is_null()).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|field| field.0 == name)
    }

    fn get<'a, T>(&'a self, name: &str, read: impl Fn(&'a Robj) -> Option<T>) -> Result<T> {
        let field = self.0.iter().find(|field| field.0 == name);
        let value = field.and_then(|(_, value)| read(value));
        value.ok_or_else(|| {
            Error::Invalid(format!("`{name}` must be present and of its usual type"))
        })
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.get(name, Robj::as_bool)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.get(name, |value| {
            value.as_real().or(value.as_integer().map(f64::from))
        })
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.number(name)? as usize)
    }

    pub fn seed(&self) -> Result<u64> {
        Ok(self.number("seed")? as i64 as u64)
    }

    pub fn function(&self, name: &str) -> Result<Function> {
        self.get(name, Robj::as_function)
    }

    pub fn method(&self) -> Result<Method> {
        self.get("method", |value| match value.as_str()? {
            "search" => Some(Method::Search),
            "fast" => Some(Method::Fast),
            "paper" => Some(Method::Paper),
            _ => None,
        })
    }

    pub fn integers(&self, name: &str) -> Result<&[i32]> {
        self.get(name, |value| value.as_integer_slice())
    }

    pub fn numbers(&self, name: &str) -> Result<&[f64]> {
        self.get(name, |value| value.as_real_slice())
    }

    /// Indices that the engine will check: a negative one or `NA` becomes too large.
    pub fn indices(&self, name: &str) -> Result<Vec<u32>> {
        Ok(self
            .integers(name)?
            .iter()
            .map(|&index| index as u32)
            .collect())
    }

    /// A matrix given as `rows` and the slots `p`, `i` and `x` of a `dgCMatrix`.
    pub fn matrix(&self, name: &str) -> Result<Csr> {
        let slots = Self::of(&self.get(name, Robj::as_list)?);
        let (starts, index) = (slots.integers("p")?, slots.integers("i")?);
        Csr::from_columns(slots.count("rows")?, starts, index, slots.numbers("x")?)
    }

    pub fn sides(&self) -> Result<Sides> {
        Sides::new(self.count("rows")?, self.indices("column_nodes")?)
    }

    pub fn network(&self) -> Result<Network<'_>> {
        let (starts, rows) = (self.integers("p")?, self.integers("i")?);
        Network::new(
            self.sides()?,
            self.flag("directed")?,
            starts,
            rows,
            self.numbers("x")?,
        )
    }
}

/// Indices from 1.
pub fn indices(from_zero: impl ExactSizeIterator<Item = u32>) -> Robj {
    from_zero.map(|index| index as i32 + 1).collect_robj()
}

/// The slots of the `dgCMatrix` that is this matrix's transpose.
pub fn sparse(matrix: Csr) -> List {
    let (starts, index, value) = matrix.into_parts();
    list!(
        p = starts.iter().map(|&start| start as i32).collect_robj(),
        i = index.iter().map(|&index| index as i32).collect_robj(),
        x = value
    )
}
