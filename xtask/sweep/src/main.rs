//! `cargo xtask sweep`: each `f32` function against its reference, on all inputs or on 10^9.

mod hardware;

use std::thread;

use anyhow::{Result, bail};
use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use sameshade_testkit::{Findings, Model, SliceForm};
use sameshade_values::{Accuracy, Scalar};

const SEEDED_INPUTS: u64 = 1_000_000_000;

/// Measures accuracy: on all 2^32 inputs for a function of one f32, and on 10^9 seeded ones otherwise.
#[derive(Parser)]
#[command(name = "cargo xtask sweep", bin_name = "cargo xtask sweep")]
struct Flags {
    /// Operations, by their files' names [default: all that have a bound in ULP or are exact]
    names: Vec<String>,
    /// Instead, compare lockstep's basic operations with the CPU's instructions, bit for bit
    #[arg(long, conflicts_with = "names")]
    hardware: bool,
}

fn main() -> Result<()> {
    let Flags { names, hardware } = Flags::parse();
    if hardware {
        return compare_with_hardware();
    }
    let models = sameshade_accuracy::all();
    let subjects =
        models.iter().filter(|model| model.accuracy != Accuracy::Formula).filter_map(|model| {
            Some((model, model.subjects.iter().find(|subject| subject.key == Scalar::F32)?))
        });
    let mut subjects = Vec::from_iter(subjects);
    if let Some(unknown) =
        names.iter().find(|name| subjects.iter().all(|(model, _)| model.name != *name))
    {
        let known = Vec::from_iter(subjects.iter().map(|(model, _)| model.name));
        bail!("`{unknown}` cannot be swept; choose from {}", known.join(", "));
    }
    subjects.retain(|(model, _)| names.is_empty() || names.iter().any(|name| name == model.name));

    let mut faulty = Vec::new();
    for (model, subject) in subjects {
        let found = sweep(model, subject)?;
        println!("{:<12} {found}", model.name);
        let is_stale = model.measured.as_ref().is_some_and(|measured| !found.matches(measured));
        if is_stale {
            let at =
                Vec::from_iter(found.at.iter().map(|number| format!("\"{number}\""))).join(", ");
            println!(
                "{:<12} its file should say: measured = {{ ulps = {:.4}, at = [{at}] }}",
                "", found.ulps
            );
        }
        if is_stale || found.failures > 0 {
            faulty.push(model.name);
        }
    }
    if !faulty.is_empty() {
        bail!("not as the spec states: {}", faulty.join(", "));
    }
    Ok(())
}

fn compare_with_hardware() -> Result<()> {
    for (name, arguments, compare) in hardware::ALL {
        let count = if arguments == 1 { 1 << 32 } else { SEEDED_INPUTS };
        match hardware::first_difference(compare, arguments == 1, count) {
            Some(args) => {
                bail!("`lockstep::{name}` differs from the CPU at {:?}", &args[..arguments])
            }
            None => println!("{name:<12} the CPU's bits on {count} inputs"),
        }
    }
    Ok(())
}

fn sweep(model: &Model, subject: &SliceForm) -> Result<Findings> {
    let is_exhaustive = model.has_patterns(subject);
    let blocks = if is_exhaustive { 1 << 32 } else { SEEDED_INPUTS }.div_ceil(Model::BLOCK);
    let style = ProgressStyle::with_template("{msg:<12} {wide_bar} {percent:>3}%, {eta} left")?;
    let progress = ProgressBar::new(blocks).with_style(style).with_message(model.name);
    let measure = |block| {
        progress.inc(1);
        (
            block,
            if is_exhaustive {
                model.measure_patterns(subject, block, 1)
            } else {
                model.measure_seeded(subject, block)
            },
        )
    };
    // Merging in the order of blocks gives the same answer for any number of threads.
    let threads = thread::available_parallelism()?.get();
    let mut found: Vec<(u64, Findings)> = thread::scope(|scope| {
        let share = |first: usize| {
            scope
                .spawn(move || Vec::from_iter((first as u64..blocks).step_by(threads).map(measure)))
        };
        let workers = Vec::from_iter((0..threads).map(share));
        workers.into_iter().flat_map(|worker| worker.join().expect("no input panics")).collect()
    });
    progress.finish_and_clear();
    found.sort_by_key(|(block, _)| *block);
    Ok(found.into_iter().map(|(_, found)| found).fold(Findings::default(), Findings::merged))
}
