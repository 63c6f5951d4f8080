//! A comparison: from its options to its plan, and from its results to diagnostics and files.

use std::collections::HashSet;
use std::path::Path;

use clap::value_parser;
use flows::{Comparison, Contender, Error, Plan, Subject};
use logic_core::Circuit;
use serde::Deserialize;
use techlib::Target;

use crate::failure::Failure;
use crate::output::Outputs;
use crate::search::Search;
use crate::{Warn, targets};

const MOST_SEEDS: u32 = 1000;

/// The targets of a comparison, and how each is searched.
#[derive(clap::Args, Deserialize)]
pub struct Contest {
    /// Built-in targets, target files, or genlib or Liberty libraries, with commas or one to an
    /// option [default: every built-in]
    #[arg(long, short)]
    target: Vec<String>,
    /// Hold the other targets against this one; `static-cmos` answers "is it better than CMOS?"
    /// [default: static-cmos, if it is among the targets]
    #[arg(long, value_name = "TARGET")]
    baseline: Option<String>,
    /// Run N seeds, from --seed upwards, and show the spread of the cost
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=i64::from(MOST_SEEDS)))]
    seeds: u32,
    /// Do not run the paper's method for the gain over it
    #[arg(long)]
    no_paper: bool,
    /// Show each target's Pareto front in area, delay and energy, in place of one result
    #[arg(long, conflicts_with = "objective")]
    front: bool,
    #[command(flatten)]
    search: Search,
    /// Override a key of the targets that have it; several values give a row each
    #[arg(long = "set", value_name = "KEY=A,B,...")]
    settings: Vec<String>,
}

/// A kind of file that a comparison is written as.
#[derive(Clone, Copy)]
pub enum Report {
    /// A text, given the command that made it.
    Text(fn(&Comparison, &str) -> String),
    /// A plot.
    Plot(fn(&Comparison) -> report::Drawing),
}

/// Each kind, with its ending.
pub const REPORTS: &[(&str, Report)] = &[
    ("html", Report::Text(report::comparison_html)),
    ("htm", Report::Text(report::comparison_html)),
    ("csv", Report::Text(|comparison, _| report::comparison_csv(comparison))),
    ("md", Report::Text(report::comparison_markdown)),
    ("tex", Report::Text(report::comparison_latex)),
    ("svg", Report::Plot(report::comparison_drawing)),
    ("yield.svg", Report::Plot(report::yield_drawing)),
];

impl Contest {
    /// The plan without its circuits, and the arguments that named its targets.
    pub fn plan(&self, warn: Warn) -> Result<(Plan, Vec<String>), Failure> {
        if !(1..=MOST_SEEDS).contains(&self.seeds) {
            return Err(Failure::usage(format!("the seeds are from 1 to {MOST_SEEDS}")));
        }
        let mut names = self.targets();
        let read = names.iter().map(|argument| targets::contender(argument, warn));
        let mut contenders = read.collect::<Result<Vec<_>, _>>()?;
        let mut baseline = None;
        if let Some(name) = self.baseline.as_deref() {
            // The baseline is a target's argument, or its name, or one more target.
            let named = || contenders.iter().position(|contender| contender.label == name);
            baseline = names.iter().position(|&argument| argument == name).or_else(named);
            if baseline.is_none() {
                baseline = Some(names.len());
                names.push(name);
                contenders.push(targets::contender(name, warn)?);
            }
        }
        tell_apart(&mut contenders, &names);
        let baseline = baseline.map(|index| contenders[index].label.clone());
        let sweeps = targets::keys_and_values(&self.settings)?;
        let contenders = flows::sweep_all(&contenders, &sweeps)
            .map_err(|error| Failure::usage(format!("--set {error}")))?;
        let libraries =
            contenders.iter().filter_map(|it| it.target.liberty()).flat_map(|it| &it.files);
        let sources = names.into_iter().map(String::from).chain(libraries.cloned()).collect();
        let mut plan = Plan::new(Vec::new(), contenders);
        (plan.options, plan.seeds) = (self.search.options(), self.seeds);
        (plan.baseline, plan.with_paper) = (baseline, !self.no_paper && !self.front);
        plan.front = self.front;
        plan.keys = sweeps.iter().map(|&(key, _)| key.trim().to_owned()).collect();
        Ok((plan, sources))
    }

    /// The arguments that name targets, each once.
    fn targets(&self) -> Vec<&str> {
        let mut named: Vec<&str> = Vec::new();
        for list in &self.target {
            let is_one = Path::new(list).exists();
            named.extend(list.split(|letter| letter == ',' && !is_one));
        }
        if named.is_empty() {
            Target::built_in_names().for_each(|name| named.push(name));
        }
        let mut distinct = Vec::new();
        for name in named {
            if !distinct.contains(&name) {
                distinct.push(name);
            }
        }
        distinct
    }
}

/// Targets that share a name, such as a built-in and an edited copy, go by their arguments.
fn tell_apart(contenders: &mut [Contender], arguments: &[&str]) {
    let names = Vec::from_iter(contenders.iter().map(|contender| contender.label.clone()));
    for (contender, &argument) in contenders.iter_mut().zip(arguments) {
        if names.iter().filter(|&name| *name == contender.label).count() > 1 {
            argument.clone_into(&mut contender.label);
        }
    }
}

/// A circuit with its reader's warnings. One that could not be read keeps its place in the results.
pub fn subject(label: &str, reading: Result<(Circuit, Vec<String>), Failure>) -> Subject {
    match reading {
        Ok((circuit, warnings)) => {
            let mut subject = Subject::new(label, Ok(circuit));
            subject.warnings = warnings;
            subject
        }
        Err(failure) => Subject::new(label, Err(failure.cause())),
    }
}

/// Gives each warning of the runs to `warn`, and each failure to `fail`. The paper's method is only a
/// yardstick here, so its giving up is no failure; a wrong result of it is.
pub fn diagnose(comparison: &Comparison, warn: Warn, mut fail: impl FnMut(Failure)) {
    let plan = &comparison.plan;
    for (subject, entries) in plan.subjects.iter().zip(&comparison.entries) {
        let Ok(circuit) = &subject.circuit else {
            continue;
        };
        for (contender, entry) in plan.contenders.iter().zip(entries) {
            let target = [std::slice::from_ref(&contender.label), &contender.target.settings];
            let place = format!("{} on {}", subject.label, target.concat().join(" "));
            let mut said = HashSet::new();
            let warnings =
                entry.points().flat_map(|point| &point.summary.warnings[subject.warnings.len()..]);
            for warning in warnings.filter(|&warning| said.insert(warning)) {
                warn(&format!("{place}: {warning}"));
            }
            let paper = entry.paper.as_ref().and_then(|paper| paper.as_ref().err());
            let mut errors = Vec::from_iter(entry.runs().filter_map(Result::err));
            errors.extend(paper.filter(|error| matches!(error, Error::Wrong { .. })));
            errors.dedup_by_key(|error| error.to_string());
            for error in errors {
                fail(Failure::of_flow(error, circuit).about(&place));
            }
        }
    }
}

/// Writes `files`. The texts quote `command`, and plots may be without their title and legend.
pub fn write_reports(
    comparison: &Comparison,
    files: &Outputs<Report>,
    command: &str,
    is_bare: bool,
    warn: Warn,
) -> Result<(), Failure> {
    let content = |report| match report {
        Report::Text(write) => write(comparison, command),
        Report::Plot(draw) => draw(comparison).into_svg(is_bare),
    };
    files.write(warn, |report| Ok(content(report).into())).map(drop)
}
