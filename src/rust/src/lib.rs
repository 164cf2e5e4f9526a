//! The R binding: it converts arguments, runs a job of the engine and returns plain values.
//!
//! Failures are returned as values too, and R raises the condition. extendr would pass an error's
//! text to `printf` as a format, and skip destructors on the way.

mod convert;
mod job;

use extendr_api::prelude::*;
use mixcom_core::weights::Survey;
use mixcom_core::{
    best_matching, consensus, held_out_gains, link_modules, robust, screen, soft, Csr, Generator,
    Predictor, Problem, Wiring,
};

use convert::{ends, indices, screen_members, sparse};
use job::{answer, run};

#[extendr]
fn fit(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let network = network.network(options)?;
        let problem = Problem::new(&network, options.fit_options(job)?)?;
        let fit = run(job, |monitor| problem.fit(monitor))?;
        let trace = fit.trace.iter();
        Ok(list!(
            iteration = trace
                .clone()
                .map(|point| point.passes as f64)
                .collect_robj(),
            loglik = trace.map(|point| point.loglik).collect_robj(),
            converged = fit.converged,
            score = fit.score,
            theta = sparse(fit.theta),
            links = sparse(fit.links)
        ))
    })
}

#[extendr]
fn fit_robust(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let network = network.network(options)?;
        let problem = robust::Problem::new(&network, options.robust_options(job)?)?;
        let agreed = options
            .has("discount")
            .then(|| options.number("discount"))
            .transpose()?;
        let fit = run(job, |monitor| match agreed {
            Some(discount) => problem.adopt(discount, monitor),
            None => problem.fit(monitor),
        })?;
        let trace = |field: fn(&robust::Point) -> f64| fit.trace.iter().map(field).collect_robj();
        Ok(list!(
            iteration = trace(|point| point.sweeps as f64),
            loglik = trace(|point| point.loglik),
            objective = trace(|point| point.objective),
            converged = fit.converged,
            score = fit.trace.last().map(|point| point.objective),
            prior_shapes = fit.priors.iter().map(|prior| prior.0).collect_robj(),
            prior_rates = fit.priors.iter().map(|prior| prior.1).collect_robj(),
            discount = fit.discount,
            parents_length = fit.parents_length,
            is_even = fit.is_even,
            unit = fit.unit,
            theta = sparse(fit.theta),
            shapes = sparse(fit.shapes),
            links = sparse(fit.links),
            members = sparse(fit.members)
        ))
    })
}

#[extendr]
fn fit_soft(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let network = network.network(options)?;
        let problem = soft::Problem::new(&network, options.soft_options(job)?)?;
        let priors = options.numbers("priors")?.chunks(3);
        let runs: Vec<_> = options
            .matrices("others")?
            .into_iter()
            .zip(priors)
            .collect();
        let fit = run(job, |monitor| problem.fit(&runs, monitor))?;
        let trace = |field: fn(&soft::Point) -> f64| fit.trace.iter().map(field).collect_robj();
        let sides = |[row, col]: [Csr; 2]| list!(row = sparse(row), col = sparse(col));
        Ok(list!(
            iteration = trace(|point| point.sweeps as f64),
            objective = trace(|point| point.log_joint),
            loglik = trace(|point| point.loglik),
            concentrations = fit.concentrations.to_vec(),
            theta = sides(fit.theta),
            smoothed = sides(fit.smoothed),
            affinities = sparse(fit.affinities),
            links = sparse(fit.links),
            members = sparse(fit.members)
        ))
    })
}

#[extendr]
fn draw_soft(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, samples) = (network.network(options)?, options.count("samples")?);
        let (prior, options) = (
            options.numbers("concentrations")?,
            options.soft_options(job)?,
        );
        let draws = run(job, |monitor| {
            soft::Draws::new(&network, &options, prior, samples, monitor)
        })?;
        Ok(list!(
            ends = ends(&draws.ends),
            modules = indices(draws.modules.into_iter())
        ))
    })
}

/// The runs of a `model` with these `numbers`, and for the soft one these `sizes`.
#[extendr]
fn runs(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, numbers) = (network.network(options)?, options.indices("numbers")?);
        let runs = if options.text("model")? == "soft" {
            let is_scout = options.has("is_scout");
            let order = |(number, k)| soft::Order {
                number,
                k,
                is_scout,
            };
            let orders = numbers.into_iter().zip(options.indices("sizes")?);
            let orders: Vec<_> = orders.map(order).collect();
            let problem = soft::Problem::new(&network, options.soft_options(job)?)?;
            run(job, |monitor| problem.runs(&orders, monitor))?
        } else {
            let problem = robust::Problem::new(&network, options.robust_options(job)?)?;
            run(job, |monitor| problem.runs(&numbers, monitor))?
        };
        Ok(List::from_values(runs.into_iter().map(convert::run)))
    })
}

#[extendr]
fn vote(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (runs, likeness) = (options.matrices("runs")?, options.number("likeness")?);
        let vote = run(job, |monitor| {
            consensus::Vote::new(&runs, likeness, monitor)
        })?;
        Ok(list!(
            clusters = indices(vote.clusters.into_iter()),
            support = vote.support
        ))
    })
}

/// The match of each of the `own` modules in each of the `others`, one after another.
#[extendr]
fn agreements(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (own, others) = (options.matrix("own")?, options.matrices("others")?);
        let all = run(job, |monitor| consensus::agreements(&own, &others, monitor))?.concat();
        Ok(list!(
            partner = all
                .iter()
                .map(|x| x.partner.map_or(0, |at| at as i32 + 1))
                .collect_robj(),
            agreement = all.iter().map(|x| x.correlation).collect_robj()
        ))
    })
}

fn surveys(all: Vec<Survey>) -> List {
    let column = |field: fn(&Survey) -> f64| all.iter().map(field).collect_robj();
    let lists = |field: fn(&Survey) -> &[u32]| {
        List::from_values(
            all.iter()
                .map(|survey| indices(field(survey).iter().copied())),
        )
    };
    list!(
        gain = column(|x| x.gain),
        length = column(|x| x.length),
        agreement = column(|x| x.agreement),
        groups = lists(|x| &x.groups),
        firm = lists(|x| &x.firm),
        firm_worth = column(|x| x.firm_worth)
    )
}

#[extendr]
fn survey_cuts(weights: List, cuts: List, job: List) -> List {
    answer([weights, cuts, job], |[weights, cuts, job]| {
        let (most, memory) = (cuts.number("most")?, job.number("memory")?);
        let (weights, cuts) = (weights.weights()?, cuts.cuts()?);
        run(job, |monitor| weights.survey(&cuts, most, memory, monitor)).map(surveys)
    })
}

#[extendr]
fn survey_face_value(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, evidence) = (network.network(options)?, options.evidence()?);
        let (kept, memory) = (options.number("kept")?, job.number("memory")?);
        let survey = run(job, |monitor| {
            Survey::at_face_value(&network, evidence, kept, memory, monitor)
        })?;
        Ok(surveys(vec![survey]))
    })
}

#[extendr]
fn cut_links(weights: List, cuts: List) -> List {
    answer([weights, cuts], |[weights, cuts]| {
        let weights = weights.weights()?;
        let links: Vec<_> = cuts
            .cuts()?
            .into_iter()
            .flat_map(|cut| weights.links(cut))
            .collect();
        Ok(ends(&links))
    })
}

#[extendr]
fn nearest_in_table(weights: List, options: List) -> List {
    answer([weights, options], |[weights, options]| {
        let (count, unit) = (options.count("count")?, options.number("unit")?);
        Ok(convert::neighbours(weights.weights()?.nearest(count, unit)))
    })
}

#[extendr]
fn nearest_profiles(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (profiles, memory) = (options.profiles()?, job.number("memory")?);
        let (targets, count) = (options.count("targets")?, options.count("count")?);
        run(job, |monitor| {
            profiles.nearest(targets, count, memory, monitor)
        })
        .map(convert::neighbours)
    })
}

#[extendr]
fn fit_screen(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let sets = options.sets()?;
        let k = options.has("k").then(|| options.count("k")).transpose()?;
        let fit = run(job, |monitor| screen::fit(&sets, k, monitor))?;
        let pairs = fit.pairs.iter();
        Ok(list!(
            k = fit.k as i32,
            objective = fit.objective,
            members = screen_members(&fit.members),
            pairs = ends(&pairs.clone().map(|pair| pair.genes).collect::<Vec<_>>()),
            correlation = pairs.map(|pair| pair.correlation).collect_robj()
        ))
    })
}

#[extendr]
fn place_genes(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (scores, members) = (options.scores()?, options.pairs("members")?);
        let known = options.count("known")?;
        let placed = run(job, |monitor| {
            screen::place(&scores, &members, known, monitor)
        })?;
        Ok(screen_members(&placed))
    })
}

#[extendr]
fn expected_scores(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (scores, pairs) = (options.scores()?, options.pairs("pairs")?);
        let is_symmetric = options.flag("symmetric")?;
        let scores = run(job, |monitor| {
            screen::Completion::of(scores, is_symmetric, monitor)?.expected(&pairs)
        })?;
        Ok(list!(scores = scores))
    })
}

#[extendr]
fn held_out(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, folds) = (network.network(options)?, options.range("fold")?);
        let options = options.fit_options(job)?;
        let gains = run(job, |monitor| {
            held_out_gains(&network, &options, folds, monitor)
        })?;
        Ok(list!(gains = gains.concat()))
    })
}

#[extendr]
fn links(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, theta) = (network.network(options)?, options.matrix("theta")?);
        let all = options.flag("all")?;
        let links = run(job, |_| link_modules(&network, &theta, all))?;
        Ok(list!(
            from = indices(links.iter().map(|link| link.from)),
            to = indices(links.iter().map(|link| link.to)),
            module = indices(links.iter().map(|link| link.module)),
            probability = links.iter().map(|link| link.probability).collect_robj()
        ))
    })
}

#[extendr]
fn refine(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, modules) = (network.network(options)?, options.indices("modules")?);
        let (k, seed) = (options.count("k")?, options.seed()?);
        let modules = run(job, |monitor| {
            mixcom_core::refine(&network, modules, k, seed, monitor)
        })?;
        Ok(list!(modules = indices(modules.into_iter().flatten())))
    })
}

/// The expected links of `pairs`, or else of the `top` pairs without a link.
#[extendr]
fn predict(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (network, theta) = (network.network(options)?, options.matrix("theta")?);
        let given = options
            .has("pairs")
            .then(|| options.pairs("pairs"))
            .transpose()?;
        let (top, with_unmeasured) = (options.count("top")?, options.flag("unmeasured")?);
        let (pseudocount, memory) = (options.number("pseudocount")?, job.number("memory")?);
        let columns = options.optional_matrix("columns")?;
        let (links, pairs) = run(job, |monitor| {
            let predictor = match &columns {
                Some(columns) => Predictor::of_sides(&network, [&theta, columns])?,
                None => Predictor::new(&network, &theta, pseudocount)?,
            };
            let pairs =
                given.map_or_else(|| predictor.top(top, with_unmeasured, memory, monitor), Ok)?;
            Ok((predictor.expected(&pairs)?, pairs))
        })?;
        Ok(list!(pairs = ends(&pairs), links = links))
    })
}

#[extendr]
fn left_out(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let network = network.network(options)?;
        let (theta, links) = (options.matrix("theta")?, options.matrix("links")?);
        let (pseudocount, seed) = (options.number("pseudocount")?, options.seed()?);
        let sample = run(job, |_| {
            mixcom_core::left_out_rates(&network, [&theta, &links], pseudocount, seed)
        })?;
        Ok(list!(
            rate = sample.iter().map(|cell| cell.rate).collect_robj(),
            linked = sample.iter().map(|cell| cell.is_linked).collect_robj(),
            cells = sample.iter().map(|cell| cell.cells).collect_robj()
        ))
    })
}

#[extendr]
fn tails(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (modules, terms) = (options.matrix("modules")?, options.matrix("terms")?);
        let (sizes, counts) = (options.indices("sizes")?, options.indices("counts")?);
        let pairs = options.pairs("pairs")?;
        let tails = run(job, |monitor| {
            mixcom_core::stratified_tails(&sizes, [&modules, &terms], &pairs, &counts, monitor)
        })?;
        Ok(list!(tails = tails))
    })
}

#[extendr]
fn generate(network: List, model: List, job: List) -> List {
    answer([network, model, job], |[network, model, job]| {
        let (sides, directed) = (network.sides()?, network.flag("directed")?);
        let (is_theta, seed, memory) = (model.has("theta"), model.seed()?, job.number("memory")?);
        let table = model.matrix(if is_theta { "theta" } else { "counts" })?;
        let columns = model.optional_matrix("columns")?;
        let cells = run(job, |monitor| {
            let generator = if is_theta {
                Generator::from_sides(
                    &sides,
                    directed,
                    [&table, columns.as_ref().unwrap_or(&table)],
                )
            } else {
                Generator::from_counts(&sides, directed, &table)
            };
            generator?.draw(seed, memory, monitor)
        })?;
        Ok(list!(
            row = indices(cells.iter().map(|cell| cell.row)),
            col = indices(cells.iter().map(|cell| cell.column)),
            links = cells.iter().map(|cell| cell.links).collect_robj()
        ))
    })
}

#[extendr]
fn lfr(settings: List, job: List) -> List {
    answer([settings, job], |[settings, job]| {
        let (lfr, seed, memory) = (settings.lfr()?, settings.seed()?, job.number("memory")?);
        let planted = run(job, |monitor| lfr.draw(seed, memory, monitor))?;
        Ok(list!(
            links = ends(&planted.links),
            memberships = planted
                .modules
                .iter()
                .map(|own| own.len() as i32)
                .collect_robj(),
            modules = indices(planted.modules.into_iter().flatten())
        ))
    })
}

#[extendr]
fn rewire(network: List, options: List, job: List) -> List {
    answer([network, options, job], |[network, options, job]| {
        let (sides, seed, memory) = (network.sides()?, options.seed()?, job.number("memory")?);
        let wiring = Wiring {
            one_way: options.pairs("one_way")?,
            two_way: options.pairs("two_way")?,
            barred: network.pairs("unmeasured")?,
        };
        let wiring = run(job, |monitor| {
            wiring.shuffled(&sides, seed, memory, monitor)
        })?;
        Ok(list!(
            one_way = ends(&wiring.one_way),
            two_way = ends(&wiring.two_way)
        ))
    })
}

#[extendr]
fn matching(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let weights = options.matrix("weights")?;
        let partners = run(job, |monitor| best_matching(&weights, monitor))?;
        Ok(list!(partners = indices(partners.into_iter())))
    })
}

#[extendr]
fn merges(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (links, volumes) = (options.matrix("links")?, options.numbers("volumes")?);
        let total = options.number("total")?;
        let islands = if options.flag("pools")? {
            mixcom_core::Islands::Pooled
        } else {
            mixcom_core::Islands::Last
        };
        let merges = run(job, |monitor| {
            mixcom_core::merges(&links, volumes, total, islands, monitor)
        })?;
        Ok(list!(
            groups = ends(&merges.iter().map(|merge| merge.groups).collect::<Vec<_>>()),
            ratio = merges.iter().map(|merge| merge.ratio).collect_robj(),
            links = merges.iter().map(|merge| merge.links).collect_robj()
        ))
    })
}

#[extendr]
fn triangles(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (links, members) = (options.matrix("links")?, options.matrix("members")?);
        let all = run(job, |monitor| {
            mixcom_core::module_triangles(&links, &members, monitor)
        })?;
        let seen = |at: usize| all.iter().map(|x| x.seen[at]).collect_robj();
        Ok(list!(
            one = seen(0),
            two = seen(1),
            three = seen(2),
            forks = all.iter().map(|x| x.forks).collect_robj(),
            across = all.iter().map(|x| x.across).collect_robj()
        ))
    })
}

#[extendr]
fn split_text(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        let (text, dialect) = (options.text("text")?, options.dialect()?);
        let memory = job.number("memory")?;
        let grid = run(job, |monitor| {
            mixcom_core::split_text(text, dialect, memory, monitor)
        })?;
        let levels: Vec<&str> = grid.levels.iter().map(AsRef::as_ref).collect();
        Ok(list!(
            levels = levels,
            codes = grid.codes,
            width = grid.widths,
            line = grid.lines,
            comments = grid.comments,
            comment_count = grid.comment_count as f64
        ))
    })
}

#[extendr]
fn room(options: List, job: List) -> List {
    answer([options, job], |[options, job]| {
        mixcom_core::ensure_memory(options.number("bytes")?, job.number("memory")?)?;
        Ok(list!(fits = true))
    })
}

extendr_module! {
    mod mixcom;
    fn fit;
    fn fit_robust;
    fn fit_soft;
    fn draw_soft;
    fn runs;
    fn vote;
    fn agreements;
    fn survey_cuts;
    fn survey_face_value;
    fn cut_links;
    fn nearest_in_table;
    fn nearest_profiles;
    fn fit_screen;
    fn place_genes;
    fn expected_scores;
    fn held_out;
    fn links;
    fn refine;
    fn predict;
    fn left_out;
    fn tails;
    fn generate;
    fn lfr;
    fn rewire;
    fn matching;
    fn merges;
    fn triangles;
    fn split_text;
    fn room;
}
