//! Runs every case on one pair of compiler and driver.

use std::collections::{BTreeMap, HashSet};
use std::time::Instant;

use anyhow::Result;
use sameshade_gpu::{Features, Language, Runner};
use sameshade_testkit::Device;
use sameshade_values::Value;

use crate::cases::{Case, Subject};
use crate::catalog::{Catalog, is_usable};
use crate::exceptions::Exceptions;
use crate::jobs;
use crate::shader::frame::{Frame, GROUP, Words};
use crate::shader::{Callee, Writer, words};
use crate::tally::Tally;

/// Drivers take more than twice as long over a shader twice the size, but each must parse its header.
const BATCH_WEIGHT: usize = 400;

/// One call in a shader: on the input words, or on one case's arguments written as literals.
#[derive(Clone)]
pub struct Site<'s, 'a> {
    pub subject: &'s Subject<'a>,
    pub literal: Option<Case<'a>>,
}

/// The sites of one shader, and the header they call.
pub struct Batch<'s, 'a> {
    pub header: &'a str,
    pub sites: Vec<Site<'s, 'a>>,
}

pub fn batches<'s, 'a>(
    sites: impl Iterator<Item = Site<'s, 'a>>,
    language: Language,
    features: Features,
) -> Vec<Batch<'s, 'a>> {
    let mut by_header: BTreeMap<&str, Vec<(usize, Vec<Site>)>> = BTreeMap::new();
    for site in sites {
        let Some(header) = site.subject.header(language, features) else { continue };
        let weight = site.subject.weight();
        let batches = by_header.entry(header).or_default();
        match batches.last_mut() {
            Some((total, sites)) if *total + weight <= BATCH_WEIGHT => {
                *total += weight;
                sites.push(site);
            }
            _ => batches.push((weight, vec![site])),
        }
    }
    let of_header = |(header, batches): (_, Vec<(usize, Vec<_>)>)| {
        batches.into_iter().map(move |(_, sites)| Batch { header, sites })
    };
    by_header.into_iter().flat_map(of_header).collect()
}

impl<'a> Subject<'a> {
    /// The header that has it, if a compiler or device with `features` can use that.
    pub fn header(&self, language: Language, features: Features) -> Option<&'a str> {
        self.entry
            .placement(language)
            .map(|at| at.header.as_str())
            .filter(|header| is_usable(header, features))
    }
}

impl<'a> Site<'_, 'a> {
    fn body(&self, writer: Writer) -> String {
        let args = match &self.literal {
            Some(case) => case.trial.args.iter().filter_map(|arg| writer.literal(arg)).collect(),
            None => writer.loaded_args(self.subject.overload.params),
        };
        writer.call(self.subject, &args)
    }

    fn cases(&self) -> Vec<Case<'a>> {
        self.literal.clone().map_or_else(|| self.subject.buffer_cases(), |case| vec![case])
    }
}

impl Batch<'_, '_> {
    fn words(&self) -> Words {
        self.sites.iter().map(|site| site.subject.overload).fold(
            Words { inputs: 0, outputs: 1 },
            |most, overload| Words {
                inputs: most.inputs.max(words::total(overload.params)),
                outputs: most.outputs.max(words::total(overload.results)),
            },
        )
    }

    pub fn source(&self, frame: Frame, catalog: &Catalog, callee: Callee) -> String {
        let writer = Writer { catalog, language: frame.language, callee };
        let sites = Vec::from_iter(self.sites.iter().map(|site| site.body(writer)));
        let header = if callee == Callee::Header { &catalog.headers[self.header] } else { "" };
        frame.directives(&[self.header]) + header + &frame.program(&sites, self.words())
    }

    /// For each invocation, `input` has its site's index and then its words.
    pub fn run(
        &self,
        runner: &Runner,
        input: &[u32],
        catalog: &Catalog,
        callee: Callee,
    ) -> Result<Vec<u32>> {
        let (size, mut input) = (self.words(), input.to_vec());
        let groups = input.len().div_ceil(GROUP * (size.inputs + 1)).max(1);
        input.resize(groups * GROUP * (size.inputs + 1), u32::MAX);
        let source = self.source(Frame::run_on(runner), catalog, callee);
        runner.run(&source, &input, groups * GROUP * size.outputs, groups as u32)
    }

    /// The results of each case, which comes with its site's index. One invocation runs each.
    pub fn results(
        &self,
        runner: &Runner,
        cases: &[(usize, Case)],
        catalog: &Catalog,
        callee: Callee,
    ) -> Result<Vec<Vec<Value>>> {
        let (size, mut input) = (self.words(), Vec::new());
        for (index, case) in cases {
            let numbers = case.trial.args.iter().flat_map(|arg| &arg.numbers).copied();
            let own = [*index as u32].into_iter().chain(numbers.flat_map(words::of));
            input.extend(own.chain(std::iter::repeat(u32::MAX)).take(size.inputs + 1));
        }
        let output = self.run(runner, &input, catalog, callee)?;
        let read = |((index, _), words): (&(usize, _), _)| {
            words::read(self.sites[*index].subject.overload.results, words)
        };
        Ok(cases.iter().zip(output.chunks(size.outputs)).map(read).collect())
    }

    pub fn describe(&self) -> String {
        format!("{} from {} on", self.header, self.sites[0].subject.describe())
    }
}

/// Which cases a run has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cases {
    FromBuffer,
    AlsoAsLiterals,
    /// From a buffer, those that headers must hold when they assume finite numbers.
    Finite,
}

pub struct Run<'r> {
    pub runner: &'r Runner,
    pub cases: Cases,
    /// Without it, the functions with the same bits get no literals, since each call is large.
    pub is_whole: bool,
    pub catalog: &'r Catalog,
    pub exceptions: &'r Exceptions,
}

impl Run<'_> {
    /// What the report and the exceptions call it.
    pub fn place(&self) -> String {
        let manner = if self.cases == Cases::Finite { ", assuming finite" } else { "" };
        format!("{}{manner}", self.runner.name())
    }

    pub fn tally(&self, subjects: &[&Subject]) -> Tally {
        let (language, features, start) =
            (self.runner.language(), self.runner.features(), Instant::now());
        let (runnable, lacking): (Vec<&Subject>, Vec<&Subject>) =
            subjects.iter().partition(|subject| subject.header(language, features).is_some());
        let mut seen = HashSet::new();
        let writer = Writer { catalog: self.catalog, language, callee: Callee::Header };
        let can_write =
            |case: &Case| case.trial.args.iter().all(|arg| writer.literal(arg).is_some());
        let with_literals = runnable
            .iter()
            .filter(|each| {
                self.cases == Cases::AlsoAsLiterals && (self.is_whole || !each.has_same_bits)
            })
            .flat_map(|subject| {
                let cases = subject.literal_cases(&mut seen).into_iter().filter(can_write);
                cases.map(|case| Site { subject, literal: Some(case) })
            });
        let sites =
            runnable.iter().map(|subject| Site { subject, literal: None }).chain(with_literals);

        let batches = batches(sites, language, features);
        let tallies = jobs::map(&self.place(), &batches, |batch| self.tally_batch(batch));
        let mut tally = tallies.into_iter().fold(Tally::default(), Tally::merged);
        tally.overloads = runnable.len();
        tally.time = start.elapsed();
        tally.without_types = lacking.iter().map(|subject| subject.outside.len()).sum();
        tally
    }

    /// Whether the batch's header runs without any call.
    fn can_start(&self, batch: &Batch) -> bool {
        let empty = Batch { sites: Vec::new(), ..*batch };
        empty.results(self.runner, &[], self.catalog, Callee::Header).is_ok()
    }

    fn tally_batch(&self, batch: &Batch) -> Tally {
        let sites = batch.sites.iter().enumerate();
        let mut cases = Vec::from_iter(
            sites.flat_map(|(index, site)| site.cases().into_iter().map(move |case| (index, case))),
        );
        cases.retain(|(_, case)| self.cases != Cases::Finite || case.is_finite());
        let (mut tally, place) = (Tally::default(), self.place());
        match batch.results(self.runner, &cases, self.catalog, Callee::Header) {
            // Halving finds the calls at fault, and lets the others run.
            Err(_) if batch.sites.len() > 1 && self.can_start(batch) => {
                let halves = batch.sites.chunks(batch.sites.len().div_ceil(2));
                let tallies = halves
                    .map(|sites| self.tally_batch(&Batch { sites: sites.to_vec(), ..*batch }));
                return tallies.fold(tally, Tally::merged);
            }
            Err(error) => match &batch.sites[..] {
                [Site { subject, literal: Some(case) }] => {
                    let reason = String::from_iter(format!("{error:#}").lines().take(2));
                    let fault =
                        format!("({}) does not compile: {reason}", Value::list(&case.trial.args));
                    tally.record(&place, subject, case, Some(fault), self.exceptions);
                }
                _ => tally.errors.push(format!("{}: {error:#}", batch.describe())),
            },
            Ok(results) => {
                for ((index, case), got) in cases.iter().zip(results) {
                    let subject = batch.sites[*index].subject;
                    let fault = subject.fault(case, &got, Device::Gpu);
                    tally.record(&place, subject, case, fault, self.exceptions);
                }
            }
        }
        tally
    }
}
