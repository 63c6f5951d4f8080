//! `nanosyn compare`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::value_parser;
use flows::{Comparison, Contender, Error, Plan, Subject};
use techlib::Target;

use crate::failure::{Failure, Status};
use crate::output::{self, Outputs};
use crate::search::Search;
use crate::{input, invocation, terminal};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, folders or `.f` lists of Verilog, `-` for standard input, or generators such as `adder:8`
    #[arg(required = true, value_name = "CIRCUIT")]
    circuits: Vec<String>,
    /// Built-in targets, target files, or genlib or Liberty libraries, with commas or one to an
    /// option [default: every built-in]
    #[arg(long, short)]
    target: Vec<String>,
    /// Hold the other targets against this one; `static-cmos` answers "is it better than CMOS?"
    /// [default: static-cmos, if it is among the targets]
    #[arg(long, value_name = "TARGET")]
    baseline: Option<String>,
    /// Run N seeds, from --seed upwards, and show the spread of the cost
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1000))]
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
    #[arg(long, short, value_name = "FILE", help = output::help("a report", ENDINGS))]
    output: Vec<PathBuf>,
    /// Print a JSON array, with an object for each circuit, target and seed, or each point of a front
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: input::Reader,
}

type Writer = fn(&Comparison, &str) -> String;

const ENDINGS: &[(&str, Writer)] = &[
    ("html", report::comparison_html),
    ("htm", report::comparison_html),
    ("csv", |comparison, _| report::comparison_csv(comparison)),
    ("md", report::comparison_markdown),
    ("tex", report::comparison_latex),
    ("svg", |comparison, _| report::comparison_svg(comparison)),
    ("yield.svg", |comparison, _| report::comparison_yield_svg(comparison)),
];

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut targets = arguments.targets();
    let read = targets.iter().map(|argument| input::contender(argument));
    let mut contenders = read.collect::<Result<Vec<_>, _>>()?;
    let mut baseline = None;
    if let Some(name) = arguments.baseline.as_deref() {
        // The baseline is a target's argument, or its name, or one more target.
        let named = || contenders.iter().position(|contender| contender.label == name);
        baseline = targets.iter().position(|&argument| argument == name).or_else(named);
        if baseline.is_none() {
            baseline = Some(targets.len());
            targets.push(name);
            contenders.push(input::contender(name)?);
        }
    }
    tell_apart(&mut contenders, &targets);
    let baseline = baseline.map(|index| contenders[index].label.clone());
    contenders = arguments.swept(&contenders)?;
    let sources = Vec::from_iter(arguments.circuits.iter().map(String::as_str).chain(targets));
    let sources = arguments.reader.sources(&sources);
    let files = Outputs::plan(&arguments.output, &sources, ENDINGS)?;

    let subjects = Vec::from_iter(arguments.circuits.iter().map(|name| arguments.subject(name)));
    arguments.reader.protect(&files)?;
    if subjects.iter().all(|subject| subject.circuit.is_err()) {
        return Ok(Status::BadInput);
    }
    let mut plan = Plan::new(subjects, contenders);
    (plan.options, plan.seeds) = (arguments.search.options(), arguments.seeds);
    (plan.baseline, plan.with_paper) = (baseline, !arguments.no_paper && !arguments.front);
    plan.front = arguments.front;
    let comparison = flows::compare(plan);
    let status = diagnose(&comparison);

    // The files are written even if standard output fails, and the other way round.
    let command = invocation::repeatable();
    let written = files.write(|write| Ok(write(&comparison, &command).into()));
    terminal::print(&if arguments.json {
        flows::to_json_text(&comparison.to_json())
    } else {
        report::comparison_text(&comparison)
    })?;
    written.map(|_| status)
}

impl Arguments {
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

    fn swept(&self, contenders: &[Contender]) -> Result<Vec<Contender>, Failure> {
        flows::sweep_all(contenders, &input::keys_and_values(&self.settings)?)
            .map_err(|error| Failure::usage(format!("--set {error}")))
    }

    /// A circuit that cannot be read is reported at once, and keeps its place in the results.
    fn subject(&self, argument: &str) -> Subject {
        match self.reader.one_of_several(argument) {
            Ok((circuit, warnings)) => {
                let mut subject = Subject::new(argument, Ok(circuit));
                subject.warnings = warnings;
                subject
            }
            Err(failure) => {
                failure.report();
                Subject::new(argument, Err(failure.cause()))
            }
        }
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

/// Prints every warning and failure, and gives the gravest status. The paper's method is only a
/// yardstick here, so its giving up is no failure; a wrong result of it is.
fn diagnose(comparison: &Comparison) -> Status {
    let (plan, mut status) = (&comparison.plan, Status::Done);
    for (subject, entries) in plan.subjects.iter().zip(&comparison.entries) {
        let Ok(circuit) = &subject.circuit else {
            status = status.max(Status::BadInput);
            continue;
        };
        for (contender, entry) in plan.contenders.iter().zip(entries) {
            let target = [std::slice::from_ref(&contender.label), &contender.target.settings];
            let place = format!("{} on {}", subject.label, target.concat().join(" "));
            let mut said = HashSet::new();
            let warnings =
                entry.points().flat_map(|point| &point.summary.warnings[subject.warnings.len()..]);
            for warning in warnings.filter(|&warning| said.insert(warning)) {
                terminal::warn(format!("{place}: {warning}"));
            }
            let paper = entry.paper.as_ref().and_then(|paper| paper.as_ref().err());
            let mut errors = Vec::from_iter(entry.runs().filter_map(Result::err));
            errors.extend(paper.filter(|error| matches!(error, Error::Wrong { .. })));
            errors.dedup_by_key(|error| error.to_string());
            for error in errors {
                status = status.max(Failure::of_flow(error, circuit).about(&place).report());
            }
        }
    }
    status
}
