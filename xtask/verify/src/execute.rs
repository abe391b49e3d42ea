//! Runs every case on one pair of compiler and driver.

use std::collections::{BTreeMap, HashSet};
use std::time::Instant;

use sameshade_gpu::{Features, Language, Runner, Stage};
use sameshade_testkit::Device;

use crate::cases::{Case, Subject};
use crate::catalog::{Catalog, is_usable};
use crate::exceptions::Exceptions;
use crate::jobs;
use crate::shader::frame::{Frame, GROUP, Words};
use crate::shader::{Writer, words};
use crate::tally::Tally;

/// Drivers take more than twice as long over a shader twice the size, but each must parse its header.
const BATCH_WEIGHT: usize = 400;

/// One call in a shader: on the input words, or on one case's arguments written as literals.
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
    fn header(&self, language: Language, features: Features) -> Option<&'a str> {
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
            Words::default(),
            |most, overload| Words {
                inputs: most.inputs.max(words::total(overload.params)),
                outputs: most.outputs.max(words::total(overload.results)),
            },
        )
    }

    pub fn source(&self, frame: Frame, catalog: &Catalog) -> String {
        let sites = Vec::from_iter(
            self.sites.iter().map(|site| site.body(Writer { catalog, language: frame.language })),
        );
        frame.directives(&[self.header])
            + &catalog.headers[self.header]
            + &frame.program(&sites, self.words())
    }

    pub fn describe(&self) -> String {
        format!("{} from {} on", self.header, self.sites[0].subject.describe())
    }
}

pub fn run(
    runner: &Runner,
    subjects: &[&Subject],
    has_literals: bool,
    catalog: &Catalog,
    exceptions: &Exceptions,
) -> Tally {
    let (language, features, start) = (runner.language(), runner.features(), Instant::now());
    let (runnable, lacking): (Vec<&Subject>, Vec<&Subject>) =
        subjects.iter().partition(|subject| subject.header(language, features).is_some());
    let mut seen = HashSet::new();
    let can_write = |case: &Case| {
        case.trial.args.iter().all(|arg| Writer { catalog, language }.literal(arg).is_some())
    };
    let with_literals = runnable.iter().filter(|_| has_literals).flat_map(|subject| {
        subject
            .literal_cases(&mut seen)
            .into_iter()
            .filter(can_write)
            .map(|case| Site { subject, literal: Some(case) })
    });
    let sites = runnable.iter().map(|subject| Site { subject, literal: None }).chain(with_literals);

    let batches = batches(sites, language, features);
    let tallies =
        jobs::map(runner.name(), &batches, |batch| run_batch(runner, batch, catalog, exceptions));
    let mut tally = tallies.into_iter().fold(Tally::default(), Tally::merged);
    tally.overloads = runnable.len();
    tally.time = start.elapsed();
    tally.without_types = lacking.iter().map(|subject| subject.outside.len()).sum();
    tally
}

/// One invocation runs each case.
fn run_batch(runner: &Runner, batch: &Batch, catalog: &Catalog, exceptions: &Exceptions) -> Tally {
    let sites = batch.sites.iter().enumerate();
    let cases = Vec::from_iter(
        sites.flat_map(|(index, site)| site.cases().into_iter().map(move |case| (index, case))),
    );
    let (size, groups) = (batch.words(), cases.len().div_ceil(GROUP));
    let mut input = vec![u32::MAX; groups * GROUP * (size.inputs + 1)];
    for ((index, case), slots) in cases.iter().zip(input.chunks_mut(size.inputs + 1)) {
        let numbers = case.trial.args.iter().flat_map(|arg| &arg.numbers).copied();
        let own = [*index as u32].into_iter().chain(numbers.flat_map(words::of));
        slots.iter_mut().zip(own).for_each(|(slot, word)| *slot = word);
    }
    let frame =
        Frame { language: runner.language(), profile: runner.profile(), stage: Stage::Compute };

    let mut tally = Tally::default();
    match runner.run(
        &batch.source(frame, catalog),
        &input,
        groups * GROUP * size.outputs,
        groups as u32,
    ) {
        Err(error) => tally.errors.push(format!("{}: {error:#}", batch.describe())),
        Ok(output) => {
            for ((index, case), words) in cases.iter().zip(output.chunks(size.outputs)) {
                let subject = batch.sites[*index].subject;
                let fault =
                    subject.fault(case, &words::read(subject.overload.results, words), Device::Gpu);
                tally.record(runner.name(), subject, case, fault, exceptions);
            }
        }
    }
    tally
}
