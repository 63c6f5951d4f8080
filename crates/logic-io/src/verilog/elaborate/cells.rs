//! The combinational gates that Yosys writes as instances under `write_verilog -noexpr`.

use std::sync::LazyLock;

use techlib::Cell;

pub(super) static YOSYS: LazyLock<Vec<Cell>> = LazyLock::new(|| {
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
    formulas.map(cell).into()
});
