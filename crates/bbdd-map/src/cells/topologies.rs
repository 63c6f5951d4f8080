//! The cells of each family. Each is proved, device by device, whenever it is made.
//!
//! The pass cells are nodes of decision diagrams, and the smallest sets of branches that give each
//! row of a function of two or three inputs its level at full swing.

use techlib::Family;

use super::cell::Cell;

/// What the static gates invert. The plain inverter comes first.
const STATIC: [&str; 17] = [
    "a",
    "a*b",
    "a+b",
    "a*b*c",
    "a+b+c",
    "(a*b)+c",
    "(a+b)*c",
    "a*b*c*d",
    "a+b+c+d",
    "(a*b)+(c*d)",
    "(a+b)*(c+d)",
    "(a*b)+c+d",
    "(a+b)*c*d",
    "(a*b*c)+d",
    "(a+b+c)*d",
    "((a*b)+c)*d",
    "((a+b)*c)+d",
];

/// Functions and their branches. An ambipolar device with a gate on a rail serves as a MOSFET.
const MOSFET: [(&str, &str); 12] = [
    // Shannon nodes
    ("s*a + !s*b", "a * (nmos(s) + pmos(s')) + b * (nmos(s') + pmos(s))"),
    ("s*a", "a * (nmos(s) + pmos(s')) + vss * nmos(s')"),
    ("!s + a", "a * (nmos(s) + pmos(s')) + vdd * pmos(s)"),
    ("a ^ b", "a * (nmos(b') + pmos(b)) + a' * (nmos(b) + pmos(b'))"),
    // Gates in which a signal stands in for a device and its rail
    ("a ^ b", "a * (nmos(b') + pmos(b)) + b * pmos(a) + b' * nmos(a)"),
    ("!(a*b)", "vdd * (pmos(a) + pmos(b)) + a' * nmos(b)"),
    ("!(a+b)", "vss * (nmos(a) + nmos(b)) + a' * pmos(b)"),
    ("!(a*b*c)", "vdd * (pmos(a) + pmos(b) + pmos(c)) + a' * nmos(b) * nmos(c)"),
    ("!(a+b+c)", "vss * (nmos(a) + nmos(b) + nmos(c)) + a' * pmos(b) * pmos(c)"),
    ("!(a*b + c)", "vss * (nmos(a) * nmos(b) + nmos(c)) + c' * (pmos(a) + pmos(b))"),
    ("!((a+b) * c)", "vdd * (pmos(a) * pmos(b) + pmos(c)) + c' * (nmos(a) + nmos(b))"),
    // The one XOR that restores its level
    (
        "a ^ b",
        "vdd * (pmos(a) * pmos(b') + pmos(a') * pmos(b)) + vss * (nmos(a) * nmos(b) + nmos(a') * nmos(b'))",
    ),
];

/// `same` passes its source when `v` and `w` are equal, and `differ` when they are not.
const AMBIPOLAR: [(&str, &str); 10] = [
    // Biconditional nodes
    ("(v^w)*b + !(v^w)*a", "a * same + b * differ"),
    ("(v^w) * a", "vss * same + a * differ"),
    ("(v^w) + a", "a * same + vdd * differ"),
    ("v ^ w", "vss * same + vdd * differ"),
    ("v ^ w ^ a", "a * same + a' * differ"),
    // The same with fewer complements, or fewer devices
    ("!(a^b)", "a * (nmos(b) + pmos(b')) + vdd * ambipolar(a, b) + vss * ambipolar(a, b')"),
    ("v ^ w ^ a", "a * same + v * ambipolar(w, a) + v' * ambipolar(w', a)"),
    ("!(a*b + a*c + b*c)", "a' * (ambipolar(a, b) + ambipolar(a, c)) + b' * ambipolar(b, c)"),
    ("a*!v + a*!w + !v*!w", "a * differ + v' * ambipolar(v, w)"),
    (
        "!(a*b + a*c + b*c)",
        "a' * (ambipolar(a, b) + ambipolar(a, c)) + a * ambipolar(b, c) * ambipolar(a', b)",
    ),
];
const SAME: &str = "(ambipolar(v, w) + ambipolar(v', w'))";
const DIFFER: &str = "(ambipolar(v, w') + ambipolar(v', w))";

/// The mirror majority gate. Other cells build it from fewer devices, but none as fast.
const MAJORITY: (&str, &str) = (
    "!(a*b + a*c + b*c)",
    "vdd * (pmos(a) * pmos(b) + (pmos(a) + pmos(b)) * pmos(c)) + vss * (nmos(a) * nmos(b) + (nmos(a) + nmos(b)) * nmos(c))",
);

pub(super) fn of(family: Family, minds_speed: bool) -> Vec<Cell> {
    let ambipolar = if family == Family::Ambipolar { &AMBIPOLAR[..] } else { &[] };
    let passing = MOSFET.iter().chain(ambipolar).chain(minds_speed.then_some(&MAJORITY)).map(
        |(formula, branches)| {
            Cell::new(formula, &branches.replace("same", SAME).replace("differ", DIFFER))
        },
    );
    STATIC.into_iter().map(Cell::inverting).chain(passing).collect()
}
