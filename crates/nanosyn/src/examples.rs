//! The examples that close each command's help. A test runs them all.

pub(crate) const OVERVIEW: &str = "\
Examples:
  nanosyn compare adder:4 -o report.html
  nanosyn map adder:4 --target ambipolar -o adder.sp

A CIRCUIT is a file, `-` for standard input, or a generator:
  adder:8  multiplier:4  comparator:8  majority:11  parity:16  truth:e8  'expr:a ^ b & c'

Exit status: 0 done; 1 the circuits differ, or the implementation is wrong; 2 bad input or usage;
3 a budget or limit was reached; 4 internal error.";

pub(crate) const COMPARE: &str = "\
Examples:
  # Every built-in target, with drawings and netlists in one web page
  nanosyn compare my.v -o report.html
  # Means, wins and losses against CMOS, and energy against delay, for a paper
  nanosyn compare adder:2 parity:5 -t ambipolar,finfet --baseline static-cmos -o table.tex -o plot.svg
  # Each technology as a curve, from its smallest circuit to its fastest
  nanosyn compare adder:4 -t static-cmos,nanowire --front -o fronts.svg
  # A row for each value of a key, with the spread over three seeds
  nanosyn compare majority:5 -t threshold --set max_fanin=3,4,5 --seeds 3";

pub(crate) const MAP: &str = "\
Examples:
  # A SPICE netlist and its drawing
  nanosyn map my.v --target ambipolar -o my.sp -o my.svg
  # The published method, as figures for a script
  nanosyn map adder:4 --target graphene --method paper --json
  # A key of the target changed, and a longer search
  nanosyn map majority:5 --target threshold --set max_weight=2 --effort 3
  # Instances alone, with their library for a timer and their models for a simulator
  nanosyn map adder:2 --target static-cmos -o adder.v -o cells.lib -o adder.models.v";

pub(crate) const CHECK: &str = "\
Examples:
  # Prove and measure a netlist; this one comes from `map`
  nanosyn map my.v --target cmos -o netlist.sp
  nanosyn check netlist.sp my.v --target cmos -o netlist.svg";

pub(crate) const FIT: &str = "\
Examples:
  # The keys for a target file, and plots of the model beside the curves
  nanosyn fit nmos_iv.csv --device nmos -o fit.svg";

pub(crate) const DIAGRAM: &str = "\
Examples:
  nanosyn diagram adder:4 -o adder.svg
  nanosyn diagram 'expr:a ^ b & c' --kind bdd --order c,b,a --no-reorder --json";

pub(crate) const VERIFY: &str = "\
Examples:
  nanosyn verify truth:e8 majority:3
  # A circuit against its conversion
  nanosyn convert my.v -o my.aig
  nanosyn verify my.v my.aig";

pub(crate) const CONVERT: &str = "\
Examples:
  nanosyn convert my.v -o my.blif
  nanosyn convert comparator:4 -o comparator.pla -o comparator.aig";

pub(crate) const STATS: &str = "\
Examples:
  nanosyn stats my.v
  nanosyn stats multiplier:8 --json";

pub(crate) const TARGETS: &str = "\
Examples:
  nanosyn targets
  # Start a device of your own from a built-in
  nanosyn targets graphene > mine.toml";

pub(crate) const SCHEMA: &str = "\
Examples:
  nanosyn schema result > result.schema.json";

pub(crate) const COMPLETIONS: &str = "\
Examples:
  nanosyn completions bash > ~/.local/share/bash-completion/completions/nanosyn
  nanosyn completions zsh > ~/.zfunc/_nanosyn
  nanosyn completions fish > ~/.config/fish/completions/nanosyn.fish";
