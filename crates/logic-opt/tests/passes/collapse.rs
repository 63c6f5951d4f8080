//! Collapsed covers against truth tables.

use logic_core::{Circuit, Cube, Row, generate};
use logic_opt::{Error, Limits, collapse};

#[test]
fn rows_keep_the_function_and_are_prime_and_irredundant() {
    for seed in 0..60 {
        let circuit = generate::random(6, 30, 1 + seed as usize % 2, seed);
        let keeps_function = |rows: Vec<Row>| {
            let pla =
                Circuit::from_rows("pla", circuit.inputs().into(), circuit.outputs().into(), rows);
            pla.network().truth_tables() == circuit.network().truth_tables()
        };
        let rows = collapse(circuit.network(), &Limits::default()).unwrap();
        assert!(keeps_function(rows.clone()));
        for (index, row) in rows.iter().enumerate() {
            assert!(!keeps_function([&rows[..index], &rows[index + 1..]].concat()));
            for dropped in row.cube.literals() {
                let mut wider = rows.clone();
                let kept = row.cube.literals().iter().filter(|&literal| literal != dropped);
                wider[index].cube = Cube::new(kept.copied()).unwrap();
                assert!(!keeps_function(wider));
            }
        }
    }
}

#[test]
fn a_wide_parity_is_refused_without_listing_its_cubes() {
    assert_eq!(collapse(generate::parity(200).network(), &Limits::default()), Err(Error::Cubes(0)));
}
