//! The likelihood of counts, for judging a move without running EM.
//!
//! Putting the M-step into Jensen's bound (eq. A.1) leaves, up to a constant,
//!
//! ```text
//! sum over nodes and modules of x log x  +  sum over modules of size_term  +  entropy of q
//! ```
//!
//! where `x` is a count. The entropy is zero when every link is in one module.

#[inline]
pub(super) fn x_log_x(x: f64) -> f64 {
    if x > 0.0 {
        x * x.ln()
    } else {
        0.0
    }
}

/// A module's own term, from the counts of its rows, columns and shared nodes.
#[inline]
pub(super) fn size_term([alpha, gamma, shared]: [f64; 3]) -> f64 {
    let links = (alpha + gamma + shared) / 2.0;
    let beta = (links - alpha).min(shared).max(0.0);
    x_log_x(beta) + x_log_x(shared - beta) - x_log_x(shared) - x_log_x(links)
}

/// `sums + sign * other`, role by role.
#[inline]
pub(super) fn shifted(sums: [f64; 3], sign: f64, other: [f64; 3]) -> [f64; 3] {
    std::array::from_fn(|role| sums[role] + sign * other[role])
}
