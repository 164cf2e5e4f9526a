//! The R binding: it converts arguments, runs a job of the engine and returns plain values.
//!
//! Failures are returned as values too, and R raises the condition. extendr would pass an error's
//! text to `printf` as a format, and skip destructors on the way.

mod convert;
mod job;

use extendr_api::prelude::*;
use mixcom_core::{link_modules, Generator, Options, Problem};

use convert::{indices, sparse, Fields};
use job::{answer, run};

#[extendr]
fn fit(network: List, options: List, job: List) -> List {
    answer(|| {
        let (network, options, job) =
            (Fields::of(&network), Fields::of(&options), Fields::of(&job));
        let network = network.network()?;
        let first = options.count("first_restart")?;
        let options = Options {
            k: options.count("k")?,
            method: options.method()?,
            restarts: first..first + options.count("restarts")?,
            tolerance: options.number("tol")?,
            max_passes: options.count("max_iter")?,
            seed: options.seed()?,
            init: options
                .has("init")
                .then(|| options.matrix("init"))
                .transpose()?,
            memory: job.number("memory")?,
        };
        let problem = Problem::new(&network, options)?;
        let fit = run(&job, |monitor| problem.fit(monitor))?;
        Ok(list!(
            iteration = fit
                .trace
                .iter()
                .map(|point| point.passes as f64)
                .collect_robj(),
            loglik = fit.trace.iter().map(|point| point.loglik).collect_robj(),
            converged = fit.converged,
            theta = sparse(fit.theta),
            links = sparse(fit.links)
        ))
    })
}

#[extendr]
fn generate(network: List, model: List, job: List) -> List {
    answer(|| {
        let (network, model, job) = (Fields::of(&network), Fields::of(&model), Fields::of(&job));
        let (sides, directed) = (network.sides()?, network.flag("directed")?);
        let (is_theta, seed, memory) = (model.has("theta"), model.seed()?, job.number("memory")?);
        let table = model.matrix(if is_theta { "theta" } else { "counts" })?;
        let cells = run(&job, |monitor| {
            let new = if is_theta {
                Generator::from_theta
            } else {
                Generator::from_counts
            };
            new(&sides, directed, &table)?.draw(seed, memory, monitor)
        })?;
        Ok(list!(
            row = indices(cells.iter().map(|cell| cell.row)),
            col = indices(cells.iter().map(|cell| cell.column)),
            links = cells.iter().map(|cell| cell.links).collect_robj()
        ))
    })
}

#[extendr]
fn links(network: List, options: List, job: List) -> List {
    answer(|| {
        let (network, options, job) =
            (Fields::of(&network), Fields::of(&options), Fields::of(&job));
        let (network, theta, all) = (
            network.network()?,
            options.matrix("theta")?,
            options.flag("all")?,
        );
        let links = run(&job, |_| link_modules(&network, &theta, all))?;
        Ok(list!(
            from = indices(links.iter().map(|link| link.from)),
            to = indices(links.iter().map(|link| link.to)),
            module = indices(links.iter().map(|link| link.module)),
            probability = links.iter().map(|link| link.probability).collect_robj()
        ))
    })
}

extendr_module! {
    mod mixcom;
    fn fit;
    fn generate;
    fn links;
}
