//! What goes wrong around the work: destinations, full disks, signals, memory, and the terminal.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::{folder_with, run, run_in};

const BINARY: &str = env!("CARGO_BIN_EXE_nanosyn");

fn nanosyn(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).args(line.split(' ')).stdout(Stdio::null()).stderr(Stdio::piped());
    command
}

fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn every_command_refuses_a_bad_destination_before_it_reads_the_circuit() {
    let folder = folder_with("in.blif", "not a circuit");
    let path = |name| folder.path().join(name);
    fs::write(path("cells.genlib"), "not a library").unwrap();
    fs::write(path("mine.toml"), run("targets cmos").out).unwrap();
    fs::create_dir(path("folder.v")).unwrap();
    fs::hard_link(path("in.blif"), path("hard.v")).unwrap();
    let links = [
        ("soft.v", "in.blif"),
        ("library.v", "cells.genlib"),
        ("target.v", "mine.toml"),
        ("loop.v", "loop.v"),
        ("lost.v", "missing/out.v"),
        ("chain.v", "lost.v"),
        ("twin.blif", "out.v"),
    ];
    links.iter().for_each(|(link, target)| symlink(target, path(link)).unwrap());
    let (before, long) = (files_in(folder.path()), format!("{}.v", "x".repeat(300)));
    let refuses = |command: &str, output: &str, cause: &str| {
        let line = format!("{command} in.blif --library cells.genlib -o {output}");
        let ran = run_in(folder.path(), &line);
        assert_eq!(ran.status, 2, "{line}");
        assert!(ran.error.contains("cannot write") && ran.error.contains(cause), "{}", ran.error);
    };
    for command in ["map -t mine.toml", "diagram", "convert"] {
        for output in ["in.blif", "folder.v/../in.blif", "soft.v", "hard.v", "library.v"] {
            refuses(command, output, "it is an input");
        }
        for output in ["missing/out.v", "lost.v", "chain.v"] {
            refuses(command, output, "its folder does not exist");
        }
        refuses(command, "folder.v", "not an ordinary file");
        refuses(command, "new.v/", "not an ordinary file");
        refuses(command, "loop.v", "symbolic links");
        refuses(command, &long, "too long");
        refuses(command, "out.v -o twin.blif", "another `-o`");
    }
    refuses("map -t mine.toml", "target.v", "it is an input");
    let mut redirected = nanosyn(folder.path(), "convert - -o in.blif");
    let error = redirected.stdin(File::open(path("in.blif")).unwrap()).output().unwrap().stderr;
    assert!(String::from_utf8(error).unwrap().contains("it is an input"));
    assert_eq!(files_in(folder.path()), before);
}

#[test]
fn a_file_that_does_not_fit_leaves_every_file_as_it_was() {
    let folder = folder_with("old.aig", "old");
    // The first file fits within the limit, and the second does not.
    let script = "ulimit -f 8; exec \"$0\" convert adder:64 -o old.aig -o new.v";
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", script, BINARY]).current_dir(&folder).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(error.starts_with("error: cannot write `new.v`: file too large"), "{error}");
    assert_eq!(files_in(folder.path()), ["old.aig"]);
    assert_eq!(fs::read(folder.path().join("old.aig")).unwrap(), b"old");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for verbosity in ["-v", "-vv"] {
        let folder = folder_with("out.sp", "old");
        let (_, pipe) = std::io::pipe().unwrap();
        let line = format!("map adder:2 -t cmos --effort 0 -o out.sp {verbosity}");
        let mut command = nanosyn(folder.path(), &line);
        assert!(command.stdout(pipe.try_clone().unwrap()).stderr(pipe).status().unwrap().success());
        assert!(fs::read(folder.path().join("out.sp")).unwrap().len() > 100);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let mut command = nanosyn(Path::new("."), "stats adder:2 -v");
    let output = command.stdout(full()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot write to standard output"));
    assert_eq!(command.stderr(full()).status().unwrap().code(), Some(2));
}

#[test]
fn a_signal_stops_the_search_and_leaves_the_old_file() {
    let folder = folder_with("out.v", "old");
    let line = "map multiplier:6 -t finfet --effort 1000 -o out.v -v";
    let mut child = nanosyn(folder.path(), line).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().ends_with("read")));
    kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGTERM as i32));
    assert_eq!(files_in(folder.path()), ["out.v"]);
    assert_eq!(fs::read(folder.path().join("out.v")).unwrap(), b"old");
}

#[test]
fn a_signal_while_writing_leaves_whole_files_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    let outputs: String = (0..20).map(|index| format!(" -o {index}.v")).collect();
    let mut child = nanosyn(folder.path(), &format!("convert adder:999{outputs}")).spawn().unwrap();
    // Each destination is tried with one temporary file, so two mean that writing has begun.
    while files_in(folder.path()).len() < 2 {
        assert!(child.try_wait().unwrap().is_none_or(|status| status.success()));
    }
    let _ = kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM);
    child.wait().unwrap();
    let files = files_in(folder.path());
    assert_eq!(files.len(), 20);
    for file in files {
        assert!(fs::read_to_string(folder.path().join(file)).unwrap().ends_with("endmodule\n"));
    }
}

#[test]
fn a_terminal_shows_the_progress_of_long_work() {
    let size = nix::pty::Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
    let terminal = nix::pty::openpty(&size, None).unwrap();
    let mut child = nanosyn(Path::new("."), "map multiplier:4 -t finfet --effort 100")
        .env("TERM", "xterm")
        .stderr(terminal.slave)
        .spawn()
        .unwrap();
    let mut screen = String::new();
    let shown =
        BufReader::new(File::from(terminal.master)).bytes().map_while(Result::ok).any(|b| {
            screen.push(b.into());
            screen.ends_with("% synthesise > anneal")
        });
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(shown, "{screen}");
}

#[test]
fn verbose_gives_a_time_for_each_step() {
    let log = run("map adder:2 -t finfet --effort 0 -v").error;
    let steps = log.lines().map(|line| line.split_once(" s  ").unwrap());
    let (times, names): (Vec<f64>, Vec<_>) =
        steps.map(|(time, name)| (time.trim().parse::<f64>().unwrap(), name)).unzip();
    assert!(times.iter().all(|time| time <= times.last().unwrap()), "{log}");
    let (parts, steps): (Vec<&str>, Vec<&str>) = names.iter().partition(|n| n.starts_with(' '));
    assert_eq!(steps, ["target", "read", "synthesise", "extract", "prove", "write", "total"]);
    assert!(!parts.is_empty(), "{log}");
}

#[test]
fn the_memory_budget_stops_a_run_by_name() {
    for (line, cause) in [
        ("multiplier:64 -t threshold", "needs more than 20 MB"),
        ("multiplier:12 -t cmos --method paper", "nodes"),
        ("parity:16 -t graphene --method paper", "cubes"),
    ] {
        let ran = run(&format!("map {line} --effort 0 --set memory_mb=20"));
        assert_eq!((ran.status, ran.out.as_str()), (3, ""), "{line}");
        assert!(ran.error.contains(cause), "{}", ran.error);
        assert!(ran.error.contains("--set budget.memory_mb=N"), "{}", ran.error);
    }
    assert_eq!(run("map adder:4 -t cmos --effort 0 --set memory_mb=20").status, 0);
}
