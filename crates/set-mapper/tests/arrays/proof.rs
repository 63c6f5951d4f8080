//! The proof of an array, against the enumeration of its paths.

use logic_core::Rng;
use logic_proof::{Params, Verdict, extract_switches, unique_paths};
use set_mapper::{Array, GeometryError, Row};

#[test]
fn random_arrays_are_judged_as_their_paths_say() {
    let mut ambiguous = 0;
    for seed in 0..3000 {
        let mut rng = Rng::new(seed);
        let mut array = empty(seed as usize % 7, &mut rng);
        let (active, short) = (rng.unit(), 0.4 * rng.unit());
        let height = array.rows.len();
        for (y, row) in array.rows.iter_mut().enumerate() {
            for x in columns(y) {
                if rng.unit() < short {
                    row.short.push(x);
                } else if rng.unit() < active.sqrt() {
                    row.active.push(x);
                }
            }
        }
        array.sources = columns(height).filter(|_| rng.below(3) == 0).collect();
        ambiguous += usize::from(!agrees_with_enumeration(&array));
    }
    assert!((300..2700).contains(&ambiguous), "{ambiguous}");
}

#[test]
fn a_short_in_a_full_triangle_is_caught_unless_it_is_harmless() {
    let mut caught = 0;
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let mut array = empty(5, &mut rng);
        for (y, row) in (0..).zip(&mut array.rows) {
            row.active = (-y..=y).step_by(2).collect();
        }
        array.sources = (-5..=5).step_by(2).filter(|_| rng.coin()).collect();
        assert!(agrees_with_enumeration(&array));
        let row = &mut array.rows[rng.below(5)];
        row.short.push(row.active.remove(rng.below(row.active.len())));
        caught += usize::from(!agrees_with_enumeration(&array));
    }
    assert!(caught > 100, "{caught}");
}

#[test]
fn loops_of_shorts_and_twin_sources_are_two_paths_only_on_the_way() {
    assert!(!agrees_with_enumeration(&shorts(&[&[0]], &[-1, 1])));
    assert!(!agrees_with_enumeration(&shorts(&[&[0], &[-1, 1]], &[0])));
    // This loop lies beside the path.
    assert!(agrees_with_enumeration(&shorts(&[&[0, 2, 4], &[-1, 3, 5]], &[-2])));
}

#[test]
fn an_array_off_the_fabric_is_refused() {
    let error = |array: Array, inputs| array.switch_graph(inputs).unwrap_err();
    assert_eq!(error(shorts(&[&[0]], &[1]), 2), GeometryError::Rows);
    assert_eq!(error(shorts(&[&[0]], &[2]), 1), GeometryError::Position(2, 1));
    assert_eq!(error(shorts(&[&[0, 0]], &[1]), 1), GeometryError::Repeated(0, 0));
    let mut array = shorts(&[&[0]], &[1]);
    array.rows[0].active.push(0);
    assert_eq!(error(array, 1), GeometryError::Repeated(0, 0));
}

/// Asserts that the proof finds the array's true function and paths. Returns whether it passes.
fn agrees_with_enumeration(array: &Array) -> bool {
    let (height, params) = (array.rows.len(), Params::default());
    let graph = array.switch_graph(height).unwrap();
    let logic = extract_switches(&graph, &params);
    assert!(logic.proved);
    let mut most = 0;
    for vector in 0..1 << height {
        let inputs: Vec<bool> = (0..height).map(|input| vector >> input & 1 == 1).collect();
        let count = paths(array, &inputs, &mut vec![(0, 0)]);
        assert_eq!(logic.network.evaluate(&inputs), [count > 0], "{array:?}");
        most = most.max(count);
    }
    match unique_paths(&graph, &params) {
        Verdict::Proved => assert!(most <= 1, "{array:?}"),
        Verdict::Refuted(found) => assert!(paths(array, &found.inputs, &mut vec![(0, 0)]) > 1),
        Verdict::Undecided => panic!("undecided: {array:?}"),
    }
    most <= 1
}

/// The ways in which `path` goes on to a source.
fn paths(array: &Array, inputs: &[bool], path: &mut Vec<(i32, usize)>) -> usize {
    let conducts = |x: i32, y: usize, step: i32| {
        array.rows.get(y).is_some_and(|row| {
            let is_chosen = (inputs[row.input] == row.left) == (step < 0);
            row.short.contains(&x) || row.active.contains(&x) && is_chosen
        })
    };
    let (x, y) = path[path.len() - 1];
    let mut count = usize::from(y == array.rows.len() && array.sources.contains(&x));
    for step in [-1, 1] {
        let down = conducts(x, y, step).then_some((x + step, y + 1));
        let up = y.checked_sub(1).map(|y| (x - step, y)).filter(|&(x, y)| conducts(x, y, step));
        for next in down.into_iter().chain(up) {
            if !path.contains(&next) {
                path.push(next);
                count += paths(array, inputs, path);
                path.pop();
            }
        }
    }
    count
}

fn columns(y: usize) -> impl Iterator<Item = i32> {
    (-4..=4).filter(move |x| (x + y as i32) % 2 == 0)
}

fn empty(height: usize, rng: &mut Rng) -> Array {
    let mut rows: Vec<_> =
        (0..height).map(|input| Row { input, left: rng.coin(), ..Row::default() }).collect();
    rng.shuffle(&mut rows);
    Array { rows, sources: Vec::new() }
}

fn shorts(rows: &[&[i32]], sources: &[i32]) -> Array {
    let row =
        |(input, short): (usize, &&[i32])| Row { input, short: short.to_vec(), ..Row::default() };
    Array { rows: rows.iter().enumerate().map(row).collect(), sources: sources.to_vec() }
}
