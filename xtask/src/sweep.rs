//! Every benchmark on every target, in a process each.
//!
//! A run is added to a CSV file as it ends, and one that is already there is not repeated.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::lab::{Lab, root};
use crate::markdown::{number, table};
use crate::process::limited;
use crate::selection::Selection;

/// The summary names this many of the runs that fall short, for each target.
const NAMED: usize = 12;

/// The options of `cargo xtask sweep`.
#[derive(clap::Args)]
pub struct Sweep {
    /// The file of results; delete it to start again [default: target/sweep.csv]
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// The effort of every run
    #[arg(long, value_name = "N", default_value_t = 0)]
    effort: u32,
    /// Repeat the runs that gave no proved result
    #[arg(long)]
    retry: bool,
    /// Run this many processes at once, on one thread each
    #[arg(long, value_name = "N", default_value_t = 1)]
    jobs: usize,
    /// The part to run.
    #[command(flatten)]
    pub selection: Selection,
}

/// A row of the CSV file.
#[derive(Deserialize, Serialize)]
struct Record {
    file: String,
    target: String,
    effort: u32,
    status: String,
    proof: Option<String>,
    cost: Option<f64>,
    seconds: f64,
    peak_mb: f64,
    message: String,
}

/// The latest record of each file and target.
type Records = HashMap<(String, String), Record>;

impl Sweep {
    /// Makes the runs that are missing, and returns a summary of all the selected ones as Markdown.
    pub fn run(&self, lab: &Lab) -> Result<String> {
        let names = lab.all_files()?.iter().map(|file| lab.source_of(file)).collect();
        let (files, how_many) = self.selection.circuits.among(names, String::as_str)?;
        let path = self.csv.clone().unwrap_or_else(|| root().join("target/sweep.csv"));
        let log = File::options().append(true).create(true).open(&path);
        let log = log.with_context(|| format!("cannot write {}", path.display()))?;
        let read = || self.read(File::open(&path)?).with_context(|| path.display().to_string());

        let known = read()?;
        let missing: Vec<_> = (files.iter())
            .flat_map(|file| self.selection.targets.iter().map(|t| (file.clone(), t.clone())))
            .filter(|key| known.get(key).is_none_or(|record| self.retry && !record.is_proved()))
            .collect();
        let is_new = log.metadata()?.len() == 0;
        let log = Mutex::new((csv::WriterBuilder::new().has_headers(is_new).from_writer(log), 0));
        let run = |(file, target): &(String, String)| -> Result<()> {
            let record = self.measure(lab, file, target)?;
            let (log, count) = &mut *log.lock().unwrap_or_else(PoisonError::into_inner);
            log.serialize(&record)?;
            log.flush()?;
            *count += 1;
            let (all, verdict, seconds) = (missing.len(), record.verdict(), record.seconds);
            let line = format!("{count}/{all} {file} on {target}: {verdict}, {seconds} s");
            Ok(writeln!(std::io::stderr(), "{line}")?)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        pool.install(|| missing.iter().par_bridge().try_for_each(run))?;
        Ok(self.summary(&files, &how_many, &read()?))
    }

    fn read(&self, file: File) -> Result<Records> {
        let records: Vec<Record> =
            csv::Reader::from_reader(file).deserialize().collect::<Result<_, _>>()?;
        let ours = records.into_iter().filter(|record| record.effort == self.effort);
        Ok(ours.map(|record| ((record.file.clone(), record.target.clone()), record)).collect())
    }

    fn measure(&self, lab: &Lab, file: &str, target: &str) -> Result<Record> {
        let run = limited(&lab.map_command(file, target, self.effort, 1), self.selection.timeout)?;
        let json = run.json();
        Ok(Record {
            file: file.to_owned(),
            target: target.to_owned(),
            effort: self.effort,
            status: run.status.to_string(),
            proof: json["proof"].as_str().map(String::from),
            cost: json["cost"].as_f64(),
            seconds: (run.seconds * 1e3).round() / 1e3,
            peak_mb: run.peak_mb.ceil(),
            message: run.complaint,
        })
    }

    fn summary(&self, files: &[String], how_many: &str, records: &Records) -> String {
        let row = |target: &String| {
            let record = |file: &String| records.get(&(file.clone(), target.clone()));
            let runs: Vec<&Record> = files.iter().filter_map(record).collect();
            let greatest = |figure: fn(&Record) -> f64| {
                let run = runs.iter().max_by(|a, b| figure(a).total_cmp(&figure(b)));
                run.map(|run| format!("{} ({})", number(figure(run)), run.name()))
            };
            let short: Vec<_> = runs.iter().filter(|run| !run.is_proved()).collect();
            let named = short.iter().map(|run| format!("{} ({})", run.name(), run.verdict()));
            let rest = (short.len() > NAMED).then(|| format!("{} more", short.len() - NAMED));
            vec![
                format!("`{target}`"),
                (runs.len() - short.len()).to_string(),
                number(runs.iter().map(|run| run.seconds).sum()),
                greatest(|run| run.seconds).unwrap_or_default(),
                greatest(|run| run.peak_mb).unwrap_or_default(),
                named.take(NAMED).chain(rest).collect::<Vec<_>>().join(", "),
            ]
        };
        let headings =
            ["Target", "Proved", "Seconds in all", "Most seconds", "Most MB", "Not proved"];
        format!(
            "On {how_many} files, at `--effort {}`, with a time-out of {} s:\n\n{}",
            self.effort,
            self.selection.timeout,
            table(&headings, self.selection.targets.iter().map(row)),
        )
    }
}

impl Record {
    fn is_proved(&self) -> bool {
        self.verdict() == "proved"
    }

    /// How far the proof got, or else why there is no result.
    fn verdict(&self) -> &str {
        self.proof.as_deref().unwrap_or(&self.status)
    }

    fn name(&self) -> &str {
        self.file.rsplit('/').next().unwrap_or_default()
    }
}
