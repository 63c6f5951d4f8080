//! The public benchmark circuits, which are not part of the repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::judge;
use crate::lab::{root, stdout_of};

/// Some files of a git repository, at one commit.
pub struct Source<'a> {
    /// The folder that they go into, with the repository's own layout.
    pub folder: &'a str,
    /// The repository.
    pub url: &'a str,
    /// The commit.
    pub commit: &'a str,
    /// The files, as patterns of `git sparse-checkout`.
    pub patterns: &'a [&'a str],
}

/// The suites that the tables use. Each comes with its licence.
pub const SOURCES: [Source; 6] = [
    Source {
        folder: "hdl-benchmarks",
        url: "https://github.com/ispras/hdl-benchmarks",
        commit: "a0c4cfa1",
        patterns: &[
            "/lgsynth91/blif/*.blif",
            "/lgsynth91/pla/*.pla",
            "/iscas85/bench/*.bench",
            "/iscas85/verilog/*.v",
        ],
    },
    Source {
        folder: DESIGNS,
        url: "https://github.com/ispras/hdl-benchmarks",
        commit: "a0c4cfa1",
        patterns: &[
            "/iwls05/opencores/rtl/aes_core/*.v",
            "/iwls05/opencores/rtl/i2c/*.v",
            "/iwls05/opencores/rtl/sasc/*.v",
            "/iwls05/opencores/rtl/simple_spi/*.v",
            "/iwls05/opencores/rtl/ss_pcm/*.v",
            "/iwls05/opencores/rtl/usb_phy/*.v",
            "/iscas89/verilog/s27.v",
            "/iscas89/verilog/s382.v",
            "/iscas89/verilog/s1423.v",
        ],
    },
    Source {
        folder: "epfl",
        url: "https://github.com/lsils/benchmarks",
        commit: "94e25f33",
        patterns: &[
            "/arithmetic/*.aig",
            "/arithmetic/adder.v",
            "/random_control/*.aig",
            "/random_control/ctrl.v",
            "/random_control/int2float.v",
            "/random_control/router.v",
        ],
    },
    Source {
        folder: CONTEST,
        url: "https://github.com/alanminko/iwls2022-ls-contest",
        commit: "ee93f7ca",
        patterns: &["/benchmarks/*.truth"],
    },
    Source {
        folder: "mockturtle",
        url: "https://github.com/lsils/mockturtle",
        commit: "b2ce7f03",
        patterns: &[
            "/experiments/benchmarks/aes_core.aig",
            "/experiments/benchmarks/iwls05_i2c.aig",
            "/experiments/benchmarks/sasc.aig",
            "/experiments/benchmarks/simple_spi.aig",
            "/experiments/benchmarks/usb_phy.aig",
            "/experiments/benchmarks/vga_lcd.aig",
            "/experiments/cell_libraries/asap7.genlib",
            "/experiments/cell_libraries/mcnc.genlib",
            "/experiments/cell_libraries/multioutput.genlib",
            "/experiments/cell_libraries/sky130.genlib",
        ],
    },
    Source {
        folder: "opensta",
        url: "https://github.com/parallaxsw/OpenSTA",
        commit: "737b52f3",
        patterns: &[
            "/examples/sky130hd_tt.lib.gz",
            "/test/asap7_invbuf.lib.gz",
            "/test/asap7_simple.lib.gz",
            "/test/asap7_seq.lib.gz",
        ],
    },
];

/// The folder of the designs of several files, which are no circuits one by one.
pub(crate) const DESIGNS: &str = "designs";

/// The folder of the IWLS 2022 contest, which only its own table reads.
pub(crate) const CONTEST: &str = "iwls2022";

/// The names of the designs.
pub const CORES: [&str; 7] =
    ["aes_core", "i2c", "iscas89", "sasc", "simple_spi", "ss_pcm", "usb_phy"];

/// The Liberty libraries among them: SkyWater 130, and the three files of ASAP7.
pub const LIBERTY: [&str; 4] = ["sky130hd_tt", "asap7_invbuf", "asap7_simple", "asap7_seq"];

/// The LGSynth91 circuits that the MFPD paper uses in two levels.
pub const COLLAPSED: [&str; 4] = ["bigkey", "c8", "k2", "s13207.1"];

/// Fills `folder` with `sources`, our generated circuits, and a PLA of each of `collapsed`. A part
/// appears only once it is whole, and one that is there already is kept.
pub fn fetch(folder: &Path, sources: &[Source], collapsed: &[&str]) -> Result<()> {
    fs::create_dir_all(folder)?;
    let part = |name: &str, fill: &dyn Fn(&Path) -> Result<()>| -> Result<()> {
        if folder.join(name).exists() {
            return Ok(());
        }
        let (scratch, failed) = (tempfile::tempdir_in(folder)?, || format!("cannot get {name}"));
        let draft = scratch.path().join(name);
        fs::create_dir(&draft)?;
        fill(&draft).with_context(failed)?;
        Ok(fs::rename(draft, folder.join(name))?)
    };
    sources.iter().try_for_each(|source| part(source.folder, &|draft| check_out(source, draft)))?;
    part("generated", &|draft| {
        for entry in fs::read_dir(root().join("xtask/reference/generated"))? {
            let entry = entry?;
            fs::copy(entry.path(), draft.join(entry.file_name()))?;
        }
        Ok(())
    })?;
    part("collapsed", &|draft| collapsed.iter().try_for_each(|name| collapse(name, folder, draft)))
}

fn check_out(source: &Source, into: &Path) -> Result<()> {
    let git = |arguments: &[&str]| stdout_of(Command::new("git").current_dir(into).args(arguments));
    git(&["clone", "--quiet", "--filter=blob:none", "--no-checkout", source.url, "."])?;
    git(&[&["sparse-checkout", "set", "--no-cone", "/LICENSE*"], source.patterns].concat())?;
    git(&["checkout", "--quiet", source.commit])?;
    Ok(fs::remove_dir_all(into.join(".git"))?)
}

fn collapse(name: &str, benchmarks: &Path, into: &Path) -> Result<()> {
    let blif = benchmarks.join(format!("hdl-benchmarks/lgsynth91/blif/{name}.blif"));
    let pla = into.join(format!("{name}.pla"));
    let said = judge::abc(&format!(
        "read \"{}\"; comb; collapse; write_pla \"{}\"",
        blif.display(),
        pla.display()
    ))?;
    ensure!(pla.exists(), "ABC did not collapse {name}:\n{said}");
    Ok(())
}
