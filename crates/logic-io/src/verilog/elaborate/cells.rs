//! The cells that an instance may be of: a library's, and those that Yosys and ABC take as known.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use techlib::{Cell, Library, RegisterCell};

use crate::cell_names::CellNames;
use crate::verilog::identifier::{INLINE_CELLS, LINKED_CELLS};

/// The cells, by their own names and by those that we write for them.
pub(super) struct Cells<'a> {
    names: FxHashMap<String, usize>,
    known: Vec<KnownCell<'a>>,
    registers: FxHashMap<&'a str, &'a RegisterCell>,
}

pub(super) struct KnownCell<'a> {
    pub(super) cell: &'a Cell,
    /// Its position in the library, if it is of that.
    pub(super) position: Option<usize>,
    /// The pins that we write under other names, by those.
    renamed: FxHashMap<String, &'a str>,
}

impl<'a> Cells<'a> {
    /// The cells for a file whose top module is `design`.
    pub(super) fn new(library: Option<&'a Library>, design: &str) -> Self {
        let own = library.iter().flat_map(|library| library.cells()).zip((0..).map(Some));
        let known = |(cell, position)| KnownCell { cell, position, renamed: FxHashMap::default() };
        let mut known = Vec::from_iter(own.chain(BUILT_IN.iter().map(|it| (it, None))).map(known));
        let mut names = FxHashMap::default();
        for (at, entry) in known.iter().enumerate() {
            names.entry(entry.cell.name.clone()).or_insert(at);
        }
        for (rules, taken) in [(&LINKED_CELLS, &[][..]), (&INLINE_CELLS, &[design])] {
            let written = library.map(|library| CellNames::of(library, rules, taken));
            for (at, written) in written.into_iter().flatten().enumerate() {
                names.entry(written.cell).or_insert(at);
                let KnownCell { cell, renamed, .. } = &mut known[at];
                let pins = written.pins.into_iter().zip(cell.pin_names());
                renamed.extend(pins.filter(|(written, own)| written != own));
            }
        }
        let registers = library.into_iter().flat_map(Library::registers);
        Self { names, known, registers: registers.map(|cell| (&*cell.name, cell)).collect() }
    }

    /// The library's flip-flop or latch of this name.
    pub(super) fn register(&self, name: &str) -> Option<&'a RegisterCell> {
        self.registers.get(name).copied()
    }

    pub(super) fn find(&self, name: &str) -> Option<&KnownCell<'a>> {
        Some(&self.known[*self.names.get(name)?])
    }
}

impl KnownCell<'_> {
    /// The cell's own name for the pin that a file calls `name`.
    pub(super) fn pin<'n>(&'n self, name: &'n str) -> &'n str {
        self.renamed.get(name).copied().unwrap_or(name)
    }
}

/// The gates of Yosys's `write_verilog -noexpr`, and the constants that ABC adds to a library.
static BUILT_IN: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let formulas = [
        ("$_BUF_", "A"),
        ("$_NOT_", "!A"),
        ("$_AND_", "A & B"),
        ("$_NAND_", "!(A & B)"),
        ("$_OR_", "A | B"),
        ("$_NOR_", "!(A | B)"),
        ("$_XOR_", "A ^ B"),
        ("$_XNOR_", "!(A ^ B)"),
        ("$_ANDNOT_", "A & !B"),
        ("$_ORNOT_", "A | !B"),
        ("$_MUX_", "S & B | !S & A"),
        ("$_NMUX_", "!(S & B | !S & A)"),
        ("$_AOI3_", "!(A & B | C)"),
        ("$_OAI3_", "!((A | B) & C)"),
        ("$_AOI4_", "!(A & B | C & D)"),
        ("$_OAI4_", "!((A | B) & (C | D))"),
    ];
    let cell = |(name, formula)| Cell::new(name, 1.0, formula, 0.0).expect("the formula is sound");
    let mut constants = [("_const0_", "0"), ("_const1_", "1")].map(cell);
    constants.iter_mut().for_each(|constant| constant.output = "z".to_owned());
    formulas.map(cell).into_iter().chain(constants).collect()
});
