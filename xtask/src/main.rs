//! `cargo xtask`: tables and benchmarks.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand, ValueEnum};
use xtask::lab::Lab;
use xtask::selection::Selection;
use xtask::sweep::Sweep;
use xtask::{bench, markdown, plot, table};

/// The project's tables and benchmarks.
#[derive(Parser)]
#[command(name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    /// The folder of public circuits [default: ../shared/benchmarks]
    #[arg(long, global = true, value_name = "FOLDER")]
    benchmarks: Option<PathBuf>,
    /// Measure this `nanosyn` [default: build the release binary]
    #[arg(long, global = true, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Also replace each table in its page under docs/
    #[arg(long, global = true)]
    write: bool,
}

#[derive(Subcommand)]
enum Task {
    /// Print a paper's table beside our figures, each row checked by outside tools
    Table { name: table::Name },
    /// Measure speed as a ratio to a peer; without a name, run every benchmark
    Bench {
        name: Option<bench::Name>,
        #[command(flatten)]
        selection: Selection,
    },
    /// Run every benchmark on every target, with a CSV row for each run
    Sweep(Sweep),
    /// Draw the plots of docs/images; `table mfpd --write` does so too
    Plots,
    /// Measure ABC's figures for `table finfet` again, which takes about ten minutes
    Peers,
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    if let (Task::Plots, _) | (Task::Table { name: table::Name::Mfpd }, true) =
        (&cli.task, cli.write)
    {
        plot::write(cli.benchmarks.as_deref())?;
    }
    let lab = || Lab::with_binary(cli.benchmarks.clone(), cli.binary.clone());
    let publish = |marker: String, text: String| -> Result<()> {
        std::io::stdout().write_all(text.as_bytes())?;
        if cli.write {
            markdown::replace_in_docs(&marker, &text)?;
        }
        Ok(())
    };
    match cli.task {
        Task::Table { name } => publish(format!("table {name}"), name.render(&lab()?)?),
        Task::Plots => Ok(()),
        Task::Peers => table::finfet::write_peers(&lab()?),
        Task::Sweep(sweep) => publish("sweep".to_owned(), sweep.run(&lab()?)?),
        Task::Bench { name, selection } => {
            let lab = lab()?;
            let names =
                name.map_or_else(|| bench::Name::value_variants().to_vec(), |name| vec![name]);
            names.into_iter().try_for_each(|name| {
                publish(format!("bench {name}"), name.render(&lab, &selection)?)
            })
        }
    }
}
