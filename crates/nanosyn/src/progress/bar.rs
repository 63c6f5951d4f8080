//! The line at the foot of the terminal: the time so far, the running steps, and how far they are.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tracing::span::Id;

const COUNTED: &str = "{spinner} {prefix} [{bar:24}] {percent:>3}% {wide_msg}";
const UNCOUNTED: &str = "{spinner} {prefix} {wide_msg}";

#[derive(Default)]
pub(super) struct Bar {
    on_screen: Option<ProgressBar>,
    /// The open spans that know their work. The oldest, which holds the others, is shown.
    counts: Vec<Count>,
}

struct Count {
    span: Id,
    done: u64,
    total: u64,
}

impl Bar {
    pub(super) fn begin(&mut self, span: &Id, total: u64) {
        self.counts.push(Count { span: span.clone(), done: 0, total });
    }

    pub(super) fn advance(&mut self, span: &Id, done: u64) {
        if let Some(count) = self.counts.iter_mut().find(|count| count.span == *span) {
            count.done = count.done.saturating_add(done);
        }
    }

    pub(super) fn end(&mut self, span: &Id) {
        self.counts.retain(|count| count.span != *span);
    }

    pub(super) fn draw(&mut self, steps: &str, elapsed: Duration) {
        let bar = self.on_screen.get_or_insert_with(ProgressBar::new_spinner);
        let count = self.counts.first();
        let style = ProgressStyle::with_template(if count.is_some() { COUNTED } else { UNCOUNTED });
        bar.set_style(style.expect("the templates are valid").progress_chars("=> "));
        bar.update(|state| {
            state.set_len(count.map_or(0, |count| count.total));
            state.set_pos(count.map_or(0, |count| count.done));
        });
        bar.set_prefix(format!("{} s", elapsed.as_secs()));
        bar.set_message(steps.to_owned());
    }

    pub(super) fn clear(&mut self) {
        if let Some(bar) = self.on_screen.take() {
            bar.finish_and_clear();
        }
    }
}
