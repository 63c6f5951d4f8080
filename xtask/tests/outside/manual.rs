//! The commands of the README and the tutorial, as a shell runs them.

use std::fs;
use std::path::Path;

use xtask::lab::root;

use crate::LAB;

fn holds(file: &Path, text: &str) -> bool {
    fs::read_to_string(file).unwrap().contains(text)
}

#[test]
fn the_readme_gives_a_report() {
    assert!(holds(&LAB.follow("README.md").unwrap().path().join("report.html"), "<svg"));
}

#[test]
fn the_tutorial_goes_from_curves_to_a_plot() {
    assert!(holds(&LAB.follow("docs/tutorial.md").unwrap().path().join("plot.svg"), "my-device"));
}

#[test]
fn headline_ratios_are_those_of_the_full_tables() {
    for entry in fs::read_dir(root().join("docs/results")).unwrap() {
        let path = entry.unwrap().path();
        let page = fs::read_to_string(root().join("docs").join(path.file_name().unwrap())).unwrap();
        let (_, headlines) = page.split_once("| Ratio | Geometric mean |").unwrap();
        for row in headlines.lines().skip(2).take_while(|line| line.starts_with('|')) {
            // The mean, the wins and the ties.
            let figures = row.split('|').skip(2).take(3).collect::<Vec<_>>().join("|");
            assert!(holds(&path, &figures), "{} lacks {row}", path.display());
        }
    }
}
