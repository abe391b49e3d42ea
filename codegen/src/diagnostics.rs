//! Errors in a spec: collected by every step, and shown together.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::Span;

/// Showing one error, or finding its suggestion, takes time in proportion to its file.
const MOST_ERRORS: usize = 500;

/// Proof that an error has been recorded, so that the caller can give up quietly.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

/// The errors found so far, with the decoded text of the files they point into.
#[derive(Default)]
pub struct Diagnostics {
    files: Vec<(String, String)>,
    /// The first for each place, since a body is checked once for each of its types.
    errors: RefCell<BTreeMap<(Span, String), (String, String)>>,
}

impl Diagnostics {
    /// Registers a file, and returns the number that spans use for it.
    pub fn add_file(&mut self, shown_path: String, text: String) -> usize {
        self.files.push((shown_path, text));
        self.files.len() - 1
    }

    pub fn text(&self, file: usize) -> &str {
        &self.files[file].1
    }

    /// `path:line` for a message that mentions a second place.
    pub fn place(&self, span: Span) -> String {
        let (path, text) = &self.files[span.file];
        let line = 1 + text.bytes().take(span.start).filter(|byte| *byte == b'\n').count();
        format!("{path}:{line}")
    }

    /// Records an error, unless one is already recorded there.
    pub fn error(
        &self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.error_about("", span, message, help)
    }

    /// Records one of several errors that may share a place, told apart by `topic`.
    pub fn error_about(
        &self,
        topic: &str,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        let mut errors = self.errors.borrow_mut();
        if errors.len() < MOST_ERRORS {
            errors.entry((span, topic.to_owned())).or_insert_with(|| (message.into(), help.into()));
        }
        Reported
    }

    /// Records that `word` is no known `kind`, and suggests the nearest of `known`.
    pub fn unknown<S: AsRef<str>>(
        &self,
        span: Span,
        kind: &str,
        word: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Reported {
        if self.is_full() || self.errors.borrow().contains_key(&(span, String::new())) {
            return Reported;
        }
        self.error(span, format!("unknown {kind} `{word}`"), suggestion(word, known))
    }

    fn is_full(&self) -> bool {
        self.errors.borrow().len() == MOST_ERRORS
    }

    pub fn finish(self) -> Result<(), SpecErrors> {
        self.report("the spec")
    }

    /// Fails if there are errors, which the last line says that `subject` has.
    pub fn report(self, subject: &str) -> Result<(), SpecErrors> {
        let render = |renderer: Renderer| -> String {
            let errors = self.errors.borrow();
            let blocks = errors.iter().map(|((span, _), (message, help))| {
                let (path, text) = &self.files[span.file];
                let boundary = |at: usize| (0..=at).rev().find(|at| text.is_char_boundary(*at));
                let range = boundary(span.start).unwrap_or(0)..boundary(span.end).unwrap_or(0);
                let snippet = Snippet::source(text).path(path);
                let report = Level::ERROR
                    .primary_title(message)
                    .element(snippet.annotation(AnnotationKind::Primary.span(range)))
                    .element(
                        Level::HELP
                            .message(help.replace(|c: char| c.is_control() && c != '\n', " ")),
                    );
                renderer.render(&[report]) + "\n\n"
            });
            let plural = if errors.len() == 1 { "" } else { "s" };
            let bound = if self.is_full() { "at least " } else { "" };
            format!(
                "{}{subject} has {bound}{} error{plural}",
                String::from_iter(blocks),
                errors.len()
            )
        };
        if self.errors.borrow().is_empty() {
            return Ok(());
        }
        Err(SpecErrors { plain: render(Renderer::plain()), coloured: render(Renderer::styled()) })
    }
}

pub fn suggestion<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> String {
    const MOST_LISTED: usize = 16;
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    let start = String::from_iter(word.chars().take(100)).to_lowercase();
    let distance = |name: &String| strsim::osa_distance(&start, &name.to_lowercase());
    let mut nearest = known.clone();
    nearest.sort_by_cached_key(distance);
    match nearest.first() {
        None => "nothing of that kind is defined here".to_owned(),
        Some(name) if distance(name) <= start.len() / 3 => format!("did you mean `{name}`?"),
        Some(_) if known.len() <= MOST_LISTED => format!("use one of {}", quoted(&known)),
        Some(_) => format!("the nearest are {}", quoted(&nearest[..3])),
    }
}

/// The items in backticks, separated by commas.
pub fn quoted<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ")
}

/// Everything that is wrong with a spec. It displays as a compiler's report.
#[derive(Clone, Debug)]
pub struct SpecErrors {
    plain: String,
    coloured: String,
}

impl SpecErrors {
    /// The report for standard error: in colour if that is a terminal and `NO_COLOR` is unset.
    pub fn for_stderr(&self) -> &str {
        use std::io::IsTerminal;
        let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        if is_wanted && std::io::stderr().is_terminal() { &self.coloured } else { &self.plain }
    }
}

impl fmt::Display for SpecErrors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

impl std::error::Error for SpecErrors {}
