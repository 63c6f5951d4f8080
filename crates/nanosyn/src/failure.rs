//! Why a command failed, as a diagnostic and an exit status.

use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use logic_core::Circuit;
use logic_io::Location;

use crate::terminal;

/// The exit status, from the mildest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done = 0,
    Different = 1,
    BadInput = 2,
    Limit = 3,
    Internal = 4,
}

#[derive(Debug)]
pub(crate) struct Failure {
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
    pub(crate) fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string(), place: None, in_macro: None, help: None }
    }

    pub(crate) fn usage(message: impl ToString) -> Self {
        Self::new(Status::BadInput, message)
    }

    pub(crate) fn internal(message: impl ToString) -> Self {
        Self::new(Status::Internal, message)
            .help("this is a bug in nanosyn, and nothing was written; please report the command")
    }

    /// The failure of a flow on `circuit`.
    pub(crate) fn of_flow(error: &flows::Error, circuit: &Circuit) -> Self {
        match error {
            flows::Error::Budget { key, .. } => Self::new(Status::Limit, error)
                .help(format!("raise the limit with `--set {key}=N`")),
            flows::Error::Bound { .. } => Self::new(Status::Limit, error),
            flows::Error::Unplaced { .. } => Self::new(Status::Limit, error)
                .help("a wider `fabric_width` or a higher `--effort` may find one"),
            flows::Error::Wrong { inputs, .. } => {
                let vector = inputs.as_ref().map(|inputs| terminal::vector(circuit, inputs));
                let at = vector.map(|vector| format!(", at {vector}")).unwrap_or_default();
                Self::internal(format!("the result failed its proof: {error}{at}"))
            }
            _ => Self::usage(error),
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Says which of several runs failed.
    pub(crate) fn about(self, run: &str) -> Self {
        Self { message: format!("{run}: {}", self.message), ..self }
    }

    /// The diagnostic in one line, without its file.
    pub(crate) fn cause(&self) -> String {
        let line = self.place.as_ref().map(|place| format!("line {}: ", place.line));
        line.unwrap_or_default() + &self.message
    }

    /// Points at the bytes `span` of `text`, which lie on `line` of `file`.
    pub(crate) fn at(self, file: &str, line: usize, text: &str, span: Range<usize>) -> Self {
        let place = Place { file: file.to_owned(), line, excerpt: excerpt(text, span) };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Points into the body of a macro as well.
    pub(crate) fn in_macro(self, body: &Location) -> Self {
        let (file, line) = (body.path.display().to_string(), body.line);
        let place = Place { file, line, excerpt: excerpt(&body.text, body.span.clone()) };
        Self { in_macro: Some(Box::new(place)), ..self }
    }

    /// Prints the diagnostic.
    pub(crate) fn report(&self) -> Status {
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
        let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        terminal::note(&renderer.render(&[group]));
        self.status
    }
}

/// The line on which `span` starts, and the span's part of it.
fn excerpt(text: &str, span: Range<usize>) -> Option<(String, Range<usize>)> {
    let marked = text.get(span.clone()).filter(|marked| !marked.is_empty())?;
    let start = text[..span.start].rfind(['\n', '\r']).map_or(0, |newline| newline + 1);
    let line = text[start..].split(['\n', '\r']).next()?;
    let column = span.start - start;
    Some((line.to_owned(), column..(column + marked.len()).min(line.len())))
}
