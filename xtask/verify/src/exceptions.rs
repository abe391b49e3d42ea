//! Failures that cannot be helped, each with its reason. One that stops failing is an error.

use std::path::Path;
use std::{fmt, fs};

use anyhow::{Context, Result};
use sameshade_values::Number;
use serde::Deserialize;

use crate::cases::{Case, Kind, Subject};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exceptions {
    #[serde(default, rename = "exception")]
    all: Vec<Exception>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exception {
    on: Vec<String>,
    operation: String,
    cases: Cases,
    args: Option<Vec<Vec<String>>>,
    reason: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Cases {
    All,
    Edges,
    Literals,
    Outside,
}

impl Exceptions {
    pub fn read(path: &Path) -> Result<Self> {
        let text =
            fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        toml::from_str(&text).context("exceptions.toml is malformed")
    }

    /// The exceptions for Rust or for one pair, with their indexes.
    pub fn at(&self, place: &str) -> impl Iterator<Item = (usize, &Exception)> {
        self.all
            .iter()
            .enumerate()
            .filter(move |(_, exception)| exception.on.iter().any(|name| name == place))
    }

    pub fn find(&self, place: &str, subject: &Subject, case: &Case) -> Option<usize> {
        self.at(place)
            .find(|(_, exception)| exception.covers(subject, case))
            .map(|(index, _)| index)
    }
}

impl Exception {
    fn covers(&self, subject: &Subject, case: &Case) -> bool {
        let is_kind = matches!(
            (self.cases, case.kind),
            (Cases::All, _)
                | (Cases::Edges, Kind::Edge | Kind::Literal)
                | (Cases::Literals, Kind::Literal)
                | (Cases::Outside, Kind::Outside)
        );
        // Each argument must hold the listed number in some component.
        let has_args = |texts: &Vec<String>| {
            texts.iter().zip(&case.trial.args).all(|(text, arg)| {
                arg.numbers.iter().any(|number| {
                    Number::parse(number.scalar(), text).is_ok_and(|listed| listed.same(*number))
                })
            })
        };
        is_kind
            && subject.operation.name == self.operation
            && self.args.as_ref().is_none_or(|calls| calls.iter().any(has_args))
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{}` ({})", self.operation, self.reason)
    }
}
