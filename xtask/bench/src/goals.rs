//! The speed ratios that the project aims for, and whether a run meets them.

use sameshade_runtime::slices::{Width, width};

use crate::cases::transcendentals::COPY;
use crate::cases::{GLAM, Group, STD};
use crate::foreign::SLEEF;
use crate::race::Row;
use crate::scaling::SHORT;

pub struct Goal {
    pub title: &'static str,
    group: Group,
    /// Empty for all the group's rows.
    names: &'static [&'static str],
    pub peer: &'static str,
    /// The least geometric mean.
    pub mean: Option<f64>,
    /// The least ratio of any one row.
    pub each: Option<f64>,
}

pub struct Outcome {
    pub mean: f64,
    pub lowest: (&'static str, f64),
    pub is_met: bool,
}

fn goals() -> Vec<Goal> {
    use Group::*;
    const FIVE: &[&str] = &["sin", "cos", "exp", "log", "pow"];
    const THREE: &[&str] = &["sin", "exp", "log"];
    let over_std = if width() == Width::Avx512 { 5.0 } else { 3.0 };
    let goal =
        |title, group, names, peer, mean, each| Goal { title, group, names, peer, mean, each };
    vec![
        goal("float4 sin, cos, exp, log, pow", Float4, FIVE, GLAM, Some(2.0), Some(1.2)),
        goal("float3 of the same", Float3, FIVE, GLAM, Some(1.4), None),
        goal("vector and matrix algebra", Algebra, &[], GLAM, Some(1.0), Some(0.9)),
        goal("slices, all transcendentals", Slice, &[], STD, Some(over_std), None),
        goal("slices, all transcendentals", Slice, &[], SLEEF, Some(1.25), Some(0.8)),
        goal("scalar transcendentals", Scalar, &[], STD, Some(1.0), Some(0.6)),
        goal("the two workloads", Workload, &[], GLAM, None, Some(1.3)),
        goal("float4 sin, exp, log", Float4, THREE, GLAM, None, Some(1.75)),
        goal("slices of sin, exp, log", Slice, THREE, STD, None, Some(3.0)),
        goal("slices of 10 million", Scaling, &[], SHORT, None, Some(1.0 / 1.3)),
    ]
}

/// Each goal, with no outcome if its peer is missing from any row.
pub fn judge(rows: &[Row]) -> Vec<(Goal, Option<Outcome>)> {
    let judged = goals().into_iter().map(|goal| {
        let outcome = goal.outcome(rows);
        (goal, outcome)
    });
    judged.collect()
}

impl Goal {
    fn outcome(&self, rows: &[Row]) -> Option<Outcome> {
        let is_named = |name| name != COPY && (self.names.is_empty() || self.names.contains(&name));
        let rows = rows.iter().filter(|row| row.group == self.group && is_named(row.name));
        let ratios: Vec<(&str, f64)> =
            rows.map(|row| Some((row.name, row.ratio(self.peer)?))).collect::<Option<_>>()?;
        let lowest = *ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let logarithms: f64 = ratios.iter().map(|(_, ratio)| ratio.ln()).sum();
        let mean = (logarithms / ratios.len() as f64).exp();
        let is_met = self.mean.is_none_or(|least| mean >= least)
            && self.each.is_none_or(|least| lowest.1 >= least);
        Some(Outcome { mean, lowest, is_met })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::OURS;
    use crate::race::Score;

    fn scalar_goal(peer: &'static str, ratios: [f64; 2]) -> Option<Outcome> {
        let score = |library, nanoseconds| Score { library, nanoseconds, ulps: 0.0 };
        let rows = ratios.map(|ratio| Row {
            group: Group::Scalar,
            name: "sin",
            scores: vec![score(OURS, 1.0), score(peer, ratio)],
        });
        judge(&rows).into_iter().find(|(goal, _)| goal.group == Group::Scalar)?.1
    }

    #[test]
    fn a_goal_needs_both_its_mean_and_its_lowest_ratio() {
        assert!(scalar_goal(STD, [0.7, 1.5]).unwrap().is_met);
        assert!(!scalar_goal(STD, [0.7, 1.4]).unwrap().is_met);
        assert!(!scalar_goal(STD, [0.5, 9.0]).unwrap().is_met);
    }

    #[test]
    fn a_goal_without_its_peer_is_not_judged() {
        assert!(scalar_goal(GLAM, [2.0, 2.0]).is_none());
    }
}
