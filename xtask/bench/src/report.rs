//! The results as Markdown, aligned so that it also reads well on a terminal.

use std::env::consts::ARCH;

use sameshade_runtime::slices::{Width, width};

use crate::cases::Group;
use crate::foreign::Libraries;
use crate::goals::{Goal, Outcome};
use crate::race::Row;

/// The hardware, what was skipped, and how to read a cell.
pub fn setting(libraries: &Libraries) -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cpu = model.map_or("an unnamed CPU", |(_, name)| name);
    let slices = match width() {
        Width::Baseline => "the target's baseline instructions",
        Width::Avx2 => "AVX2",
        Width::Avx512 => "AVX-512",
    };
    let skips = String::from_iter(libraries.skips().iter().map(|line| format!("{line}\n")));
    format!(
        "## Times\n\nMeasured on {cpu} ({ARCH}), with slices on {slices}. A cell has the time, the \
         largest error in ULP on\nthe timed inputs, and our speed as a multiple of that column's: \
         under 1× we lose.\n{skips}"
    )
}

pub fn tables(rows: &[Row]) -> String {
    let mut text = String::new();
    for group in Group::ALL {
        let rows = Vec::from_iter(rows.iter().filter(|row| row.group == group));
        let mut header = vec![""];
        for score in rows.iter().flat_map(|row| &row.scores) {
            if !header.contains(&score.library) {
                header.push(score.library);
            }
        }
        let line = |row: &&Row| {
            let cells = header[1..].iter().map(|library| cell(row, library).unwrap_or_default());
            Vec::from_iter([format!("`{}`", row.name)].into_iter().chain(cells))
        };
        if !rows.is_empty() {
            let (name, unit) = group.heading();
            text += &format!("### {name}: {unit}\n\n{}\n", table(&header, rows.iter().map(line)));
        }
    }
    text
}

fn cell(row: &Row, library: &str) -> Option<String> {
    let position = row.scores.iter().position(|score| score.library == library)?;
    let score = &row.scores[position];
    let decimals = if score.ulps < 100.0 { 2 } else { 0 };
    let own = format!("{:.2} ({:.decimals$} ULP)", score.nanoseconds, score.ulps);
    Some(if position == 0 { own } else { format!("{own} {:.2}×", row.ratio(library)?) })
}

pub fn goals(goals: &[(Goal, Option<Outcome>)]) -> String {
    let line = |(goal, outcome): &(Goal, Option<Outcome>)| {
        let aims = [("mean", goal.mean), ("each", goal.each)];
        let aims =
            aims.iter().filter_map(|(what, least)| Some(format!("{what} {:.2}×", (*least)?)));
        let mut cells = vec![goal.title.into(), goal.peer.into(), Vec::from_iter(aims).join(", ")];
        cells.extend(match outcome {
            None => [String::new(), String::new(), "skipped".into()],
            Some(Outcome { mean, lowest: (name, lowest), is_met }) => [
                format!("{mean:.2}×"),
                format!("{lowest:.2}× `{name}`"),
                if *is_met { "met" } else { "NOT MET" }.into(),
            ],
        });
        cells
    };
    let header = ["Ours", "Against", "At least", "Geometric mean", "Lowest", "Goal"];
    format!("## Goals\n\n{}", table(&header, goals.iter().map(line)))
}

pub fn table(header: &[&str], body: impl Iterator<Item = Vec<String>>) -> String {
    let mut lines = vec![Vec::from_iter(header.iter().map(|title| title.to_string()))];
    lines.extend(body);
    let widest = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths = Vec::from_iter((0..header.len()).filter_map(widest));
    lines.insert(1, widths.iter().map(|width| "-".repeat(*width)).collect());
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, width)| format!("| {cell:width$} "));
        String::from_iter(padded) + "|\n"
    };
    lines.iter().map(line).collect()
}
