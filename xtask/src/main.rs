//! `cargo xtask`: tables and benchmarks.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Parser, Subcommand, ValueEnum};
use xtask::lab::{Lab, fetched_folder};
use xtask::selection::Selection;
use xtask::sweep::Sweep;
use xtask::{bench, fetch, markdown, plot, table};

/// The project's tables and benchmarks.
#[derive(Parser)]
#[command(name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    /// The folder of public circuits [default: the fetched ones, or ../shared/benchmarks]
    #[arg(long, global = true, value_name = "FOLDER")]
    benchmarks: Option<PathBuf>,
    /// Measure this `nanosyn` [default: build the release binary]
    #[arg(long, global = true, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Also replace each table in its page under docs/results
    #[arg(long, global = true)]
    write: bool,
}

#[derive(Subcommand)]
enum Task {
    /// Print a paper's table beside our figures, each row checked by outside tools
    Table {
        name: table::Name,
        #[command(flatten)]
        part: table::Part,
    },
    /// Measure speed as a ratio to a peer; without a name, run every benchmark
    Bench {
        name: Option<bench::Name>,
        #[command(flatten)]
        selection: Selection,
    },
    /// Run every benchmark on every target, with a CSV row for each run
    Sweep(Sweep),
    /// Regenerate every table, benchmark and picture of docs/, which takes several hours
    Tables(Sweep),
    /// Get the public circuits at their pinned commits; this needs git and ABC
    FetchBenchmarks,
    /// Draw the pictures of docs/images
    Plots,
    /// Measure ABC's figures for a table again, which takes about ten minutes
    Peers {
        #[arg(default_value = "finfet")]
        table: Peers,
    },
}

/// The tables that read stored figures of ABC.
#[derive(Clone, Copy, ValueEnum)]
enum Peers {
    Finfet,
    Front,
    Liberty,
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    let writes = cli.write || matches!(cli.task, Task::Tables(_));
    let lab = || Lab::with_binary(cli.benchmarks.clone(), cli.binary.clone());
    let publish = |marker: String, text: String| -> Result<()> {
        std::io::stdout().write_all(text.as_bytes())?;
        if writes {
            markdown::replace_in_docs(&marker, &text)?;
        }
        Ok(())
    };
    match cli.task {
        Task::Table { name, part } => {
            ensure!(!writes || part.is_whole(), "--write needs the whole table");
            publish(format!("table {name}"), name.render(&lab()?, &part)?)
        }
        Task::Tables(sweep) => {
            let lab = lab()?;
            plot::write(&lab)?;
            for name in table::Name::value_variants() {
                publish(format!("table {name}"), name.render(&lab, &table::Part::default())?)?;
            }
            for name in bench::Name::value_variants() {
                publish(format!("bench {name}"), name.render(&lab, &sweep.selection)?)?;
            }
            publish("sweep".to_owned(), sweep.run(&lab)?)
        }
        Task::FetchBenchmarks => fetch::fetch(
            &cli.benchmarks.clone().unwrap_or_else(fetched_folder),
            &fetch::SOURCES,
            &fetch::COLLAPSED,
        ),
        Task::Plots => plot::write(&lab()?),
        Task::Peers { table: Peers::Finfet } => table::finfet::write_peers(&lab()?),
        Task::Peers { table: Peers::Front } => table::front::write_peers(&lab()?),
        Task::Peers { table: Peers::Liberty } => table::liberty::write_peers(&lab()?),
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
