//! Fetching benchmarks, from a local git repository.

use std::fs;
use std::process::Command;

use xtask::fetch::{Source, fetch};
use xtask::judge;
use xtask::lab::{root, stdout_of};

#[test]
fn the_pinned_commit_is_fetched_and_collapsed_and_a_failure_leaves_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let (origin, folder) = (scratch.path().join("origin"), scratch.path().join("my benchmarks"));
    let git = |line: &str| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
        stdout_of(git.current_dir(&origin).args(line.split(' '))).unwrap()
    };
    let (adder, file) = (root().join("fixtures/adder4.blif"), "lgsynth91/blif/sum.blif");
    fs::create_dir_all(origin.join("lgsynth91/blif")).unwrap();
    fs::copy(&adder, origin.join(file)).unwrap();
    ["LICENSE", "unwanted.v"].iter().for_each(|name| fs::write(origin.join(name), "text").unwrap());
    for line in ["init -q", "add .", "commit -qm first"] {
        git(line);
    }
    let pinned = git("rev-parse --short=8 HEAD");
    fs::write(origin.join(file), "changed").unwrap();
    git("commit -qam second");

    let url = format!("file://{}", origin.display());
    let source = |commit| Source {
        folder: "hdl-benchmarks",
        url: &url,
        commit,
        patterns: &["/lgsynth91/blif/*.blif"],
    };
    assert!(fetch(&folder, &[source("00000000")], &[]).is_err());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    fetch(&folder, &[source(pinned.trim())], &["sum"]).unwrap();
    judge::equivalent(&adder, &folder.join("collapsed/sum.pla")).unwrap();
    assert!(
        folder.join("hdl-benchmarks/LICENSE").exists()
            && folder.join("generated/adder8.blif").exists()
    );
    assert!(!folder.join("hdl-benchmarks/unwanted.v").exists());
    // A second run needs no repository.
    fetch(&folder, &[source("00000000")], &["sum"]).unwrap();
}
