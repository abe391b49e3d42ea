//! Compiles a call of every overload, in every stage, with one compiler.

use std::time::Instant;

use anyhow::Result;
use sameshade_gpu::Checker;

use crate::cases::Subject;
use crate::catalog::Catalog;
use crate::execute::{Site, batches};
use crate::shader::frame::Frame;
use crate::{hosts, jobs, tally};

pub fn check(checker: &Checker, subjects: &[&Subject], catalog: &Catalog) -> Result<bool> {
    let start = Instant::now();
    let sites = subjects.iter().map(|subject| Site { subject, literal: None });
    let batches = batches(sites, checker.language(), checker.features());
    let frame = |stage| Frame { language: checker.language(), profile: checker.profile(), stage };
    let calls = Vec::from_iter(
        checker.stages().iter().flat_map(|stage| batches.iter().map(move |batch| (*stage, batch))),
    );
    let outcomes = jobs::map(checker.name(), &calls, |(stage, batch)| {
        let outcome = checker.check(*stage, &batch.source(frame(*stage), catalog));
        outcome.map_err(|error| format!("{} in the {stage} stage: {error:#}", batch.describe()))
    });
    let hosts = hosts::all(checker, catalog);
    let host_outcomes = jobs::map(checker.name(), &hosts, |host| {
        checker
            .check(host.stage, &host.source)
            .map_err(|error| format!("{}: {error:#}", host.description))
    });

    let errors = Vec::from_iter(outcomes.into_iter().chain(host_outcomes).filter_map(Result::err));
    let overloads: usize = batches.iter().map(|batch| batch.sites.len()).sum();
    println!(
        "{}: {overloads} overloads in {} stages, and {} awkward hosts: {} shaders rejected ({:.0} s)",
        checker.name(),
        checker.stages().len(),
        hosts.len(),
        errors.len(),
        start.elapsed().as_secs_f64(),
    );
    tally::print_errors(&errors);
    Ok(errors.is_empty())
}
