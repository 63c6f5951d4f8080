//! What the libraries' `tracing` spans show on standard error: a progress bar, and the times of
//! `-v`.
//!
//! A span at the level `INFO` is a step. One with a field `total` fills a bar, as the events inside
//! it report their shares in a field `done`.

mod bar;
mod steps;

use std::io::{IsTerminal, stderr};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use tracing::field::{Field, Visit};
use tracing::span::{Attributes, Id};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::util::SubscriberInitExt;

use self::bar::Bar;
use self::steps::Steps;
use crate::{signals, terminal};

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

/// Starts to follow the steps. At `verbosity` 2, a log of every span and event replaces the bar.
pub(crate) fn start(verbosity: u8) {
    if verbosity > 1 {
        return start_log();
    }
    let has_bar = stderr().is_terminal();
    if has_bar || verbosity > 0 {
        let follower = Follower { prints_times: verbosity > 0 };
        tracing_subscriber::registry().with(LevelFilter::INFO).with(follower).init();
    }
    if has_bar {
        // Without the thread there is no bar, and the work goes on.
        let _ = signals::deferred(|| thread::Builder::new().spawn(animate));
    }
}

/// Runs `print` with the bar off the screen.
pub(crate) fn hidden<T>(print: impl FnOnce() -> T) -> T {
    let mut state = state();
    state.bar.clear();
    print()
}

/// The last line of `-v`.
pub(crate) fn print_total(time: Duration) {
    terminal::note(&steps::line(time, 0, "total"));
}

fn start_log() {
    tracing_subscriber::fmt()
        .with_max_level(Level::DEBUG)
        .with_span_events(FmtSpan::CLOSE)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_target(false)
        .with_level(false)
        .with_writer(stderr)
        .log_internal_errors(false)
        .init();
}

fn animate() {
    let start = Instant::now();
    thread::sleep(PATIENCE);
    loop {
        {
            let State { steps, bar } = &mut *state();
            if !steps.is_idle() {
                bar.draw(&steps.running(), start.elapsed());
            }
        }
        thread::sleep(FRAME);
    }
}

#[derive(Default)]
struct State {
    steps: Steps,
    bar: Bar,
}

fn state() -> MutexGuard<'static, State> {
    static STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Follower {
    prints_times: bool,
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Follower {
    fn on_new_span(&self, span: &Attributes, id: &Id, context: Context<S>) {
        let mut total = Number::named("total");
        span.record(&mut total);
        let parent = context.span(id).and_then(|span| span.parent()).map(|parent| parent.name());
        let mut state = state();
        state.steps.open(span.metadata().name(), parent, Instant::now());
        if let Some(total) = total.value {
            state.bar.begin(id, total);
        }
    }

    fn on_event(&self, event: &Event, context: Context<S>) {
        let mut done = Number::named("done");
        event.record(&mut done);
        if let (Some(done), Some(span)) = (done.value, context.event_span(event)) {
            state().bar.advance(&span.id(), done);
        }
    }

    fn on_close(&self, id: Id, context: Context<S>) {
        let Some(span) = context.span(&id) else { return };
        let mut state = state();
        state.steps.close(span.name(), Instant::now());
        state.bar.end(&id);
        if state.steps.is_idle() {
            state.bar.clear();
            let steps = std::mem::take(&mut state.steps);
            drop(state);
            if self.prints_times {
                terminal::note(&steps.times());
            }
        }
    }
}

/// Picks one whole number out of the fields of a span or an event.
struct Number {
    name: &'static str,
    value: Option<u64>,
}

impl Number {
    fn named(name: &'static str) -> Self {
        Self { name, value: None }
    }
}

impl Visit for Number {
    fn record_u64(&mut self, field: &Field, value: u64) {
        if field.name() == self.name {
            self.value = Some(value);
        }
    }

    fn record_i64(&mut self, field: &Field, value: i64) {
        self.record_u64(field, value.unsigned_abs());
    }

    fn record_debug(&mut self, _: &Field, _: &dyn std::fmt::Debug) {}
}
