//! Why a command failed, as a diagnostic and an exit status.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use logic_core::Circuit;
use logic_io::{Location, ParseError, TableError, Warning};

use crate::Warn;

/// The exit status, from the mildest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The command did its job.
    Done = 0,
    /// Circuits differ, or an implementation is wrong.
    Different = 1,
    /// An argument or a file cannot be used.
    BadInput = 2,
    /// A budget or a limit was reached.
    Limit = 3,
    /// A bug.
    Internal = 4,
}

/// A diagnostic, with its place in a file and its cure.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: String,
    place: Option<Box<Place>>,
    /// Where the fault is in the macro that `place` uses.
    in_macro: Option<Box<Place>>,
    help: Option<String>,
}

/// A line of a file, and the offending part of it if the line is text.
#[derive(Debug)]
struct Place {
    file: String,
    line: usize,
    excerpt: Option<(String, Range<usize>)>,
}

impl Failure {
    /// A failure without a place.
    pub fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string(), place: None, in_macro: None, help: None }
    }

    /// Bad input.
    pub fn usage(message: impl ToString) -> Self {
        Self::new(Status::BadInput, message)
    }

    /// A bug.
    pub fn internal(message: impl ToString) -> Self {
        Self::new(Status::Internal, message)
            .help("this is a bug in nanosyn, and nothing was written; please report the command")
    }

    /// A proof of equivalence that did not end.
    pub fn undecided() -> Self {
        Self::new(Status::Limit, "the proof found no difference but ran out of budget")
    }

    /// The refusal of `file`, which holds `bytes`, by its reader.
    pub(crate) fn of_parser(error: &ParseError, file: &str, bytes: &[u8]) -> Self {
        let (failure, span) = (Self::usage(&error.kind), error.span.clone());
        let mut failure = match &error.location {
            Some(other) => failure.at(&other.path.to_string_lossy(), error.line, &other.text, span),
            None => failure.at(file, error.line, &logic_io::decode(bytes), span),
        };
        if let Some(body) = &error.in_macro {
            failure = failure.in_macro(body);
        }
        error.kind.help().into_iter().fold(failure, Self::help)
    }

    /// The same for a table.
    pub fn of_table(error: TableError, file: &str, bytes: &[u8]) -> Self {
        Self::usage(error.cause).at(file, error.line, &logic_io::decode(bytes), error.span)
    }

    /// The failure of a flow on `circuit`.
    pub fn of_flow(error: &flows::Error, circuit: &Circuit) -> Self {
        match error {
            flows::Error::Budget { key, .. } => Self::new(Status::Limit, error)
                .help(format!("raise the limit with `--set {key}=N`")),
            flows::Error::Bound { .. } => Self::new(Status::Limit, error),
            flows::Error::Unplaced { .. } => Self::new(Status::Limit, error)
                .help("a wider `fabric_width` or a higher `--effort` may find one"),
            flows::Error::Wrong { inputs, .. } => {
                let at = inputs.as_ref().map(|inputs| format!(", at {}", vector(circuit, inputs)));
                let at = at.unwrap_or_default();
                Self::internal(format!("the result failed its proof: {error}{at}"))
            }
            _ => Self::usage(error),
        }
    }

    /// The exit status.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The file and the line, if there are any.
    pub fn place(&self) -> Option<(String, usize)> {
        self.place.as_ref().map(|place| (place.file.clone(), place.line))
    }

    /// Says what would cure it.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Says which of several runs failed.
    pub(crate) fn about(self, run: &str) -> Self {
        Self { message: format!("{run}: {}", self.message), ..self }
    }

    /// The diagnostic in one line, without its file.
    pub fn cause(&self) -> String {
        let line = self.place.as_ref().map(|place| format!("line {}: ", place.line));
        line.unwrap_or_default() + &self.message
    }

    /// Points at the bytes `span` of `text`, which lie on `line` of `file`.
    pub(crate) fn at(self, file: &str, line: usize, text: &str, span: Range<usize>) -> Self {
        let place = Place { file: file.to_owned(), line, excerpt: excerpt(text, span) };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Points into the body of a macro as well.
    fn in_macro(self, body: &Location) -> Self {
        let (file, line) = (body.path.display().to_string(), body.line);
        let place = Place { file, line, excerpt: excerpt(&body.text, body.span.clone()) };
        Self { in_macro: Some(Box::new(place)), ..self }
    }

    /// The diagnostic with its excerpt, in the colours of a terminal or without.
    pub fn render(&self, is_coloured: bool) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message));
        group = match self.place.as_deref() {
            Some(Place { file, line, excerpt: Some((text, span)) }) => {
                let marked = AnnotationKind::Primary.span(span.clone());
                group.element(Snippet::source(text).path(file).line_start(*line).annotation(marked))
            }
            Some(Place { file, line, .. }) => group.element(Origin::path(file).line(*line)),
            None => group,
        };
        if let Some(Place { file, line, excerpt: Some((text, span)) }) = self.in_macro.as_deref() {
            let marked = AnnotationKind::Context.span(span.clone()).label("in the macro");
            let snippet = Snippet::source(text).path(file).line_start(*line);
            group = group.element(snippet.annotation(marked));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        if is_coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// Gives the warnings of the reader of `file` to `warn`, and returns them too.
pub(crate) fn announce(warnings: &[Warning], file: &str, warn: Warn) -> Vec<String> {
    warnings.iter().for_each(|warning| warn(&format!("{file}: {warning}")));
    warnings.iter().map(ToString::to_string).collect()
}

/// An input vector, as `a=1 b=0`.
pub fn vector(circuit: &Circuit, values: &[bool]) -> String {
    let pairs = circuit.inputs().iter().zip(values);
    pairs.map(|(name, &value)| format!("{name}={}", u8::from(value))).collect::<Vec<_>>().join(" ")
}

/// The line on which `span` starts, and the span's part of it.
fn excerpt(text: &str, span: Range<usize>) -> Option<(String, Range<usize>)> {
    let marked = text.get(span.clone()).filter(|marked| !marked.is_empty())?;
    let start = text[..span.start].rfind(['\n', '\r']).map_or(0, |newline| newline + 1);
    let line = text[start..].split(['\n', '\r']).next()?;
    let column = span.start - start;
    Some((line.to_owned(), column..(column + marked.len()).min(line.len())))
}
