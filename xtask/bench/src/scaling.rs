//! Whether a slice of 10 million floats costs as much for each as one of 1 million.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::cases::Group;
use crate::cases::transcendentals::Function;
use crate::race::{Row, Score, largest_error};

pub const SHORT: &str = "1 million";
const LENGTHS: [(&str, usize); 2] = [("10 million", 10_000_000), (SHORT, 1_000_000)];

pub fn run(functions: &[Function], time: Duration) -> Result<Vec<Row>> {
    functions.iter().map(|function| row(function, time)).collect()
}

/// These samples are too long to escape other processes, so count only this thread's own time.
#[cfg(unix)]
fn running_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes one `timespec`, through a pointer to ours.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0, "this system has no clock for a thread");
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(not(unix))]
fn running_time() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed()
}

fn row(function: &Function, time: Duration) -> Result<Row> {
    let longest = LENGTHS[0].1;
    let [x, y] = function.inputs(longest);
    let mut outputs = LENGTHS.map(|(_, length)| vec![f32::NAN; length]);
    let mut best = [Duration::MAX; 2];
    let end = Instant::now() + 2 * time;
    while best[0] == Duration::MAX || Instant::now() < end {
        for (out, best) in outputs.iter_mut().zip(&mut best) {
            // Samples of equal duration are equally likely to be interrupted.
            let (start, length) = (running_time(), out.len());
            for _ in 0..longest / length {
                (function.slice)(&x[..length], &y[..length], black_box(out));
            }
            *best = (running_time() - start).min(*best);
        }
    }
    let mut scores = Vec::new();
    for (((library, length), out), best) in LENGTHS.into_iter().zip(&outputs).zip(best) {
        let pair = |i: usize| (out[i].into(), (function.reference)(x[i].into(), y[i].into()));
        let ulps = largest_error((0..length).rev().step_by(101).map(pair), 0.0);
        ensure!(ulps <= 1.0, "{} of {library} floats is {ulps:.2} ULP off", function.name);
        scores.push(Score {
            library,
            nanoseconds: best.as_secs_f64() * 1e9 / longest as f64,
            ulps,
        });
    }
    Ok(Row { group: Group::Scaling, name: function.name, scores })
}
