//! R's values as the engine's, and back. Indices arrive from 0, as Matrix keeps them.

use std::ops::Range;

use extendr_api::prelude::*;
use mixcom_core::neighbours::{Neighbours, Profiles};
use mixcom_core::screen::{Member, Scores};
use mixcom_core::weights::{Cut, Layout, Weights};
use mixcom_core::{consensus, robust, soft, Evidence};
use mixcom_core::{
    Counting, Csr, Dialect, Error, Lfr, Method, Network, Options, Result, Settings, Sides,
};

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

    pub fn text(&self, name: &str) -> Result<&str> {
        self.get(name, Robj::as_str)
    }

    pub fn function(&self, name: &str) -> Result<Function> {
        self.get(name, Robj::as_function)
    }

    fn method(&self) -> Result<Method> {
        self.get("method", |value| match value.as_str()? {
            "search" => Some(Method::Search),
            "fast" => Some(Method::Fast),
            "paper" => Some(Method::Paper),
            _ => None,
        })
    }

    pub fn evidence(&self) -> Result<Evidence> {
        self.get("evidence", |value| match value.as_str()? {
            "presence" => Some(Evidence::Presence),
            "confidence" | "strength" | "distance" | "profiles" => Some(Evidence::Confidence),
            "counts" => Some(Evidence::Counts),
            _ => None,
        })
    }

    pub fn dialect(&self) -> Result<Dialect<'_>> {
        let letter = |name| Ok(self.text(name)?.chars().next().filter(char::is_ascii));
        Ok(Dialect {
            separator: letter("sep")?.unwrap_or('\n') as u8,
            quote: letter("quote")?,
            comment: self.text("comment")?,
            skip: self.count("skip")?,
            most_rows: self.count("rows")?,
            most_fields: self.count("fields")?,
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
        Self::of(&self.get(name, Robj::as_list)?).slots()
    }

    /// A list of them.
    pub fn matrices(&self, name: &str) -> Result<Vec<Csr>> {
        let slots = |value: Robj| Self::of(&value.as_list().unwrap_or_default()).slots();
        self.get(name, Robj::as_list)?.values().map(slots).collect()
    }

    fn slots(&self) -> Result<Csr> {
        let (starts, index) = (self.integers("p")?, self.integers("i")?);
        Csr::from_columns(self.count("rows")?, starts, index, self.numbers("x")?)
    }

    pub fn optional_matrix(&self, name: &str) -> Result<Option<Csr>> {
        self.has(name).then(|| self.matrix(name)).transpose()
    }

    pub fn sides(&self) -> Result<Sides> {
        Sides::new(self.count("rows")?, self.indices("column_nodes")?)
    }

    /// The network, with its pairs counted as the `options` say.
    pub fn network(&self, options: &Self) -> Result<Network<'_>> {
        let (starts, rows) = (self.integers("p")?, self.integers("i")?);
        let once = options.has("count_once") && options.flag("count_once")?;
        Network::new(
            self.sides()?,
            self.flag("directed")?,
            starts,
            rows,
            self.numbers("x")?,
        )?
        .with_unmeasured(self.pairs("unmeasured")?)?
        .with_counting(if once {
            Counting::Pairs
        } else {
            Counting::Cells
        })
    }

    /// The `scores` of a screen of this many `genes`.
    pub fn scores(&self) -> Result<Scores> {
        Scores::new(self.count("genes")?, self.numbers("scores")?)
    }

    /// The screens in the list `sets`.
    pub fn sets(&self) -> Result<Vec<Scores>> {
        let sets = Self::of(&self.get("sets", Robj::as_list)?);
        let set = |name| Self::of(&sets.get(name, Robj::as_list)?).scores();
        sets.0.iter().map(|field| set(field.0)).collect()
    }

    /// Pairs of nodes, given as `from` and `to`.
    pub fn pairs(&self, name: &str) -> Result<Vec<(u32, u32)>> {
        let ends = Self::of(&self.get(name, Robj::as_list)?);
        Ok(ends
            .indices("from")?
            .into_iter()
            .zip(ends.indices("to")?)
            .collect())
    }

    /// The numbers from `first_<name>` on, of which there are `<name>s`.
    pub fn range(&self, name: &str) -> Result<Range<usize>> {
        let first = self.count(&format!("first_{name}"))?;
        Ok(first..first + self.count(&format!("{name}s"))?)
    }

    fn settings(&self, job: &Self) -> Result<Settings> {
        Ok(Settings {
            restarts: self.range("restart")?,
            tolerance: self.has("tol").then(|| self.number("tol")).transpose()?,
            max_passes: self.count("max_iter")?,
            seed: self.seed()?,
            init: self.optional_matrix("init")?,
            memory: job.number("memory")?,
        })
    }

    pub fn fit_options(&self, job: &Self) -> Result<Options> {
        Ok(Options {
            k: self.count("k")?,
            method: self.method()?,
            settings: self.settings(job)?,
        })
    }

    pub fn robust_options(&self, job: &Self) -> Result<robust::Options> {
        Ok(robust::Options {
            k: self.has("k").then(|| self.count("k")).transpose()?,
            evidence: self.evidence()?,
            settings: self.settings(job)?,
        })
    }

    pub fn soft_options(&self, job: &Self) -> Result<soft::Options> {
        Ok(soft::Options {
            k: self.has("k").then(|| self.count("k")).transpose()?,
            evidence: self.evidence()?,
            settings: self.settings(job)?,
        })
    }

    pub fn weights(&self) -> Result<Weights<'_>> {
        let layout = match self.text("layout")? {
            "listed" => Layout::Listed(self.pairs("pairs")?),
            "full" => Layout::Full(self.indices("rows")?, self.indices("cols")?),
            "symmetric" => Layout::Symmetric,
            _ => Layout::Triangle,
        };
        Weights::new(self.count("nodes")?, layout, self.numbers("values")?)
    }

    /// The dense `values` of this many `genes`, or a `sparse` table with its `offsets`.
    pub fn profiles(&self) -> Result<Profiles> {
        match self.optional_matrix("sparse")? {
            Some(table) => Profiles::sparse(table, self.numbers("offsets")?),
            None => Profiles::dense(self.count("genes")?, self.numbers("values")?),
        }
    }

    pub fn cuts(&self) -> Result<Vec<Cut>> {
        let all = self
            .numbers("sign")?
            .iter()
            .zip(self.numbers("least")?)
            .zip(self.numbers("kept")?);
        Ok(all
            .map(|((&sign, &least), &kept)| Cut { sign, least, kept })
            .collect())
    }

    pub fn lfr(&self) -> Result<Lfr> {
        Ok(Lfr {
            nodes: self.count("n")?,
            degree: self.number("degree")?,
            max_degree: self.number("max_degree")?,
            degree_exponent: self.number("degree_exponent")?,
            min_size: self.count("min_size")?,
            max_size: self.count("max_size")?,
            size_exponent: self.number("size_exponent")?,
            mixing: self.number("mu")?,
            overlapping: self.count("overlapping")?,
            memberships: self.count("overlap_modules")?,
            directed: self.flag("directed")?,
        })
    }
}

/// Indices from 1.
pub fn indices(from_zero: impl Iterator<Item = u32>) -> Robj {
    from_zero.map(|index| index as i32 + 1).collect_robj()
}

/// Pairs of nodes as `from` and `to`.
pub fn ends(pairs: &[(u32, u32)]) -> List {
    list!(
        from = indices(pairs.iter().map(|pair| pair.0)),
        to = indices(pairs.iter().map(|pair| pair.1))
    )
}

/// A row for each node and each of its neighbours: `from`, `to` and the correlation `r`.
pub fn neighbours(all: Neighbours) -> List {
    let rows = || {
        (0..)
            .zip(&all)
            .flat_map(|(from, own)| own.iter().map(move |x| (from, x)))
    };
    list!(
        from = indices(rows().map(|row| row.0)),
        to = indices(rows().map(|row| row.1 .0)),
        r = rows().map(|row| f64::from(row.1 .1)).collect_robj()
    )
}

/// The slots of the `dgCMatrix` that is this matrix's transpose.
pub fn sparse(matrix: Csr) -> List {
    let rows = matrix.columns() as i32;
    let (starts, index, value) = matrix.into_parts();
    list!(
        rows = rows,
        p = starts.iter().map(|&start| start as i32).collect_robj(),
        i = index.iter().map(|&index| index as i32).collect_robj(),
        x = value
    )
}

/// A run, with its tables as [`Fields::matrix`] takes them back.
pub fn run(run: consensus::Run) -> List {
    let table = |table: Csr| sparse(table.transpose());
    list!(
        links = table(run.links),
        members = table(run.members),
        weights = run.held_out.iter().map(|link| link.0).collect_robj(),
        lifts = run.held_out.iter().map(|link| link.1).collect_robj(),
        entropy = run.entropy,
        prior = run.prior,
        converged = run.converged
    )
}

/// A screen's members, as the columns of a table.
pub fn screen_members(members: &[Member]) -> List {
    list!(
        node = indices(members.iter().map(|member| member.gene)),
        module = indices(members.iter().map(|member| member.module)),
        probability = members
            .iter()
            .map(|member| member.probability)
            .collect_robj()
    )
}
