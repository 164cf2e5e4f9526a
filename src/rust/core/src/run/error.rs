//! The one way in which the engine fails.

use std::fmt;

/// Why a job gave no result.
#[derive(Debug, Clone, PartialEq)]
pub enum Error {
    /// An argument breaks a documented rule, given in words.
    Invalid(String),
    /// The job needs more memory than it can have.
    Memory {
        /// Bytes that the job is expected to need.
        needed: f64,
    },
    /// The operating system would not start the worker threads.
    Threads(String),
    /// The caller asked the job to stop.
    Interrupted,
}

/// The result of any engine job.
pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(rule) => f.write_str(rule),
            Self::Memory { needed } => write!(f, "about {needed:.0} bytes of memory are needed"),
            Self::Threads(cause) => write!(f, "threads could not be started: {cause}"),
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}

/// Fails with [`Error::Invalid`] unless the rule holds.
pub(crate) fn require(holds: bool, rule: &str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::Invalid(rule.to_owned()))
    }
}
