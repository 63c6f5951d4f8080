//! `cargo xtask`: tables and benchmarks.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};
use xtask::lab::Lab;
use xtask::{markdown, table};

/// The project's tables and benchmarks.
#[derive(Parser)]
#[command(name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    /// The folder of public circuits [default: ../shared/benchmarks]
    #[arg(long, global = true, value_name = "FOLDER")]
    benchmarks: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Task {
    /// Print a paper's table beside our figures, each row checked by outside tools
    Table {
        name: table::Name,
        /// Also replace the table in its page under docs/
        #[arg(long)]
        write: bool,
    },
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    let lab = Lab::new(cli.benchmarks)?;
    let text = match cli.task {
        Task::Table { name, write } => {
            let text = name.render(&lab)?;
            if write {
                markdown::replace_in_docs(&format!("table {name}"), &text)?;
            }
            text
        }
    };
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}
