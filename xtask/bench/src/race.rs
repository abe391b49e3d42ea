//! Times entries in turns, and checks what they wrote.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::cases::{Case, Group, OURS};
use crate::entry::Entry;

/// Long beside the clock's own cost, and short enough that most samples are not interrupted.
const SAMPLE: Duration = Duration::from_micros(20);

/// A peer further off than this is computing something else.
const PEER_ULPS: f64 = 4096.0;

/// What was measured for one case.
pub struct Row {
    pub group: Group,
    pub name: &'static str,
    /// Ours first.
    pub scores: Vec<Score>,
}

pub struct Score {
    pub library: &'static str,
    pub nanoseconds: f64,
    pub ulps: f64,
}

impl Row {
    /// How many times as fast as `peer` we are, if it ran.
    pub fn ratio(&self, peer: &str) -> Option<f64> {
        let theirs = self.scores.iter().find(|score| score.library == peer)?;
        Some(theirs.nanoseconds / self.scores[0].nanoseconds)
    }
}

/// The largest error in `f32` ULP. A value smaller than `floor` has the ULP of `floor`.
pub fn largest_error(pairs: impl Iterator<Item = (f64, f64)>, floor: f64) -> f64 {
    let errors = pairs.map(|(found, expected)| {
        let size = expected.abs().max(floor).max(f32::MIN_POSITIVE.into());
        let error = (found - expected).abs() / (size.log2().floor() - 23.0).exp2();
        if error.is_nan() { f64::INFINITY } else { error }
    });
    errors.fold(0.0, f64::max)
}

struct Clock {
    repeats: u32,
    best: Duration,
}

impl Clock {
    fn new(entry: &mut Entry) -> Self {
        let mut once = Self { repeats: 1, best: Duration::MAX };
        (0..5).for_each(|_| once.sample(entry));
        let repeats = SAMPLE.as_nanos().div_ceil(once.best.as_nanos().max(1));
        Self { repeats: repeats as u32, best: Duration::MAX }
    }

    fn sample(&mut self, entry: &mut Entry) {
        let start = Instant::now();
        (0..self.repeats).for_each(|_| entry.work.run());
        self.best = self.best.min(start.elapsed());
    }
}

/// Every round visits every entry, so that a busy spell of the machine falls on all alike.
pub fn run(mut cases: Vec<Case>, time_per_case: Duration) -> Result<Vec<Row>> {
    let end = Instant::now() + time_per_case * cases.len() as u32;
    let mut entries = Vec::from_iter(cases.iter_mut().flat_map(|case| &mut case.entries));
    let mut clocks = Vec::from_iter(entries.iter_mut().map(|entry| Clock::new(entry)));
    loop {
        for (entry, clock) in entries.iter_mut().zip(&mut clocks) {
            // The first sample also brings the code and the data back into the cache.
            (0..3).for_each(|_| clock.sample(entry));
        }
        if Instant::now() >= end {
            break;
        }
    }
    let mut clocks = clocks.into_iter();
    let row = |case: &Case| {
        let scores = case.entries.iter().zip(&mut clocks).map(|(entry, clock)| {
            let runs = f64::from(clock.repeats) * case.count as f64;
            let nanoseconds = clock.best.as_secs_f64() * 1e9 / runs;
            Ok(Score { library: entry.library, nanoseconds, ulps: check(case, entry)? })
        });
        Ok(Row { group: case.group, name: case.name, scores: scores.collect::<Result<_>>()? })
    };
    cases.iter().map(row).collect()
}

fn check(case: &Case, entry: &Entry) -> Result<f64> {
    let (output, label) = (entry.work.output(), format!("{} {}", case.group.name(), case.name));
    ensure!(output.len() == case.expected.len(), "{label}: {} left results out", entry.library);
    let pairs = output.into_iter().zip(case.expected.iter().copied());
    let ulps = largest_error(pairs, case.tolerance.floor);
    let bound = case.tolerance.ulps.max(if entry.library == OURS { 0.0 } else { PEER_ULPS });
    ensure!(ulps <= bound, "{label}: {} is {ulps:.2} ULP off, over {bound}", entry.library);
    Ok(ulps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::Tolerance;

    fn doubling(ours: fn(&[f32], &[f32], &mut [f32])) -> Result<Vec<Row>> {
        let case = Case {
            group: Group::Slice,
            name: "double",
            count: 1,
            expected: vec![3.0],
            tolerance: Tolerance::ONE_ULP,
            entries: vec![Entry::slices(OURS, &[vec![1.5], vec![0.0]], ours)],
        };
        run(vec![case], Duration::ZERO)
    }

    #[test]
    fn an_error_within_the_bound_is_reported() {
        let rows = doubling(|x, _, out| out[0] = (x[0] * 2.0).next_up()).unwrap();
        assert_eq!(rows[0].scores[0].ulps, 1.0);
    }

    #[test]
    fn a_wrong_or_missing_result_fails_the_run() {
        let wrong = doubling(|x, _, out| out[0] = (x[0] * 2.0).next_up().next_up());
        let message = wrong.err().unwrap().to_string();
        assert_eq!(message, "slice double: sameshade is 2.00 ULP off, over 1");
        assert!(doubling(|_, _, _| {}).is_err());
    }
}
