//! Spreads work over the cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

/// `work` of each item, in the items' order, with a progress bar on a terminal.
pub fn map<T: Sync, R: Send>(label: &str, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")
        .expect("the template is valid");
    let progress =
        ProgressBar::new(items.len() as u64).with_style(style).with_message(label.to_owned());
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = turns.map_while(|index| Some((index, work(items.get(index)?))));
        Vec::from_iter(done.inspect(|_| progress.inc(1)))
    };
    let mut done: Vec<(usize, R)> = thread::scope(|scope| {
        // Compilers that run in this process recurse deeply on large shaders.
        let spawn = |_| thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, take_turns);
        let workers =
            Vec::from_iter((0..thread::available_parallelism().map_or(1, usize::from)).map(spawn));
        let finish = |worker: std::io::Result<thread::ScopedJoinHandle<_>>| {
            worker
                .expect("a thread can be started")
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        workers.into_iter().flat_map::<Vec<_>, _>(finish).collect()
    });
    progress.finish_and_clear();
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}
