//! Every operation of a handle against truth tables, and the errors.

use std::collections::HashSet;

use bbdd_core::{Error, Function, Kind, Manager};
use logic_core::{Rng, generate};

const KINDS: [Kind; 3] = [Kind::Bbdd, Kind::WeakBbdd, Kind::Bdd];

/// The truth table of one of six variables.
fn literal(variable: usize) -> u64 {
    (0..64).filter(|row| row >> variable & 1 == 1).map(|row| 1 << row).sum()
}

fn cofactor(table: u64, variable: usize, value: bool) -> u64 {
    let shift = 1 << variable;
    let half = if value { table >> shift } else { table } & !literal(variable);
    half | half << shift
}

fn mux(select: u64, then: u64, otherwise: u64) -> u64 {
    select & then | !select & otherwise
}

fn table_of(function: &Function) -> Result<u64, Error> {
    let row = |row: u32| function.evaluate(&[0, 1, 2, 3, 4, 5].map(|bit| row >> bit & 1 == 1));
    (0..64).map(|index| Ok(u64::from(row(index)?) << index)).sum()
}

fn check(function: &Function, table: u64) -> Result<(), Error> {
    assert_eq!(table_of(function)?, table);
    assert_eq!(function.model_count(), Some(u128::from(table.count_ones())));
    assert_eq!(function.density(), f64::from(table.count_ones()) / 64.0);
    assert_eq!(function.is_complemented(), table >> 63 == 0);

    let mut support = function.manager().order();
    support.retain(|&v| cofactor(table, v, false) != cofactor(table, v, true));
    assert_eq!(function.support(), support);
    assert_eq!(function.top_variable(), support.first().copied());

    match function.satisfying_assignment() {
        Some(values) => assert!(function.evaluate(&values)?),
        None => assert_eq!(table, 0),
    }
    match function.expansion() {
        Some(top) => {
            let differ = literal(top.primary) ^ top.secondary.map_or(!0, literal);
            assert_eq!(mux(differ, table_of(&top.differ)?, table_of(&top.equal)?), table);
        }
        None => assert_eq!(function.as_constant(), Some(table != 0)),
    }
    Ok(())
}

#[test]
fn random_operations_agree_with_truth_tables() -> Result<(), Error> {
    for (kind, seed) in KINDS.into_iter().flat_map(|kind| (0..20).map(move |seed| (kind, seed))) {
        let (manager, mut rng) = (Manager::new(kind, 6)?, Rng::new(seed));
        let mut pool = (0..6)
            .map(|v| Ok((manager.variable(v)?, literal(v))))
            .collect::<Result<Vec<_>, _>>()?;
        for _ in 0..200 {
            let [(f, a), (g, b), (h, c)] = [(); 3].map(|()| pool[rng.below(pool.len())].clone());
            let (v, w, value) = (rng.below(6), rng.below(6), rng.coin());
            let exists = |table, v| cofactor(table, v, false) | cofactor(table, v, true);
            let (function, table) = match rng.below(9) {
                0 => (&f & !&g, a & !b),
                1 => (&f | (&g & &h), a | b & c),
                2 | 3 => (&f ^ &g ^ h, a ^ b ^ c),
                4 => (f.ite(&!g, &h), mux(a, !b, c)),
                5 => (f.restrict(v, value), cofactor(a, v, value)),
                6 => (f.compose(v, &g), mux(b, cofactor(a, v, true), cofactor(a, v, false))),
                7 => (f.exists(&[v, w]), exists(exists(a, v), w)),
                _ => (f.forall(&[v]), !exists(!a, v)),
            };
            let function = function?;
            match rng.below(12) {
                0 => manager.swap(rng.below(5))?,
                1 => manager.collect_garbage(),
                2 => manager.sift(),
                3 if pool.len() > 6 => drop(pool.swap_remove(6)),
                _ => {}
            }
            check(&function, table)?;
            assert!(pool.iter().all(|(other, its)| (*other == function) == (*its == table)));
            if function.as_constant().is_none() {
                pool.push((function, table));
            }
        }
    }
    Ok(())
}

#[test]
fn a_hash_outlasts_reordering() -> Result<(), Error> {
    let manager = Manager::new(Kind::Bbdd, 8)?;
    let build = || manager.build(generate::adder(4).network(), &manager.variables()?);
    let sums: HashSet<Function> = build()?.into_iter().collect();
    manager.sift();
    assert!(build()?.iter().all(|sum| sums.contains(sum)));
    Ok(())
}

#[test]
fn counts_survive_many_variables() -> Result<(), Error> {
    for kind in KINDS {
        let manager = Manager::new(kind, 200)?;
        let all = manager
            .variables()?
            .iter()
            .skip(1)
            .try_fold(manager.constant(true), |all, x| all & x)?;
        assert_eq!((all.model_count(), (!&all).model_count()), (Some(2), None));
        assert_eq!(all.density(), 0.5f64.powi(199));
    }
    Ok(())
}

#[test]
fn the_node_limit_is_an_error_that_leaves_the_manager_usable() -> Result<(), Error> {
    let interleaved: Vec<_> = (0..10).rev().flat_map(|bit| [bit, 10 + bit]).collect();
    let apart: Vec<_> = (0..20).collect();
    for kind in KINDS {
        let manager = Manager::new(kind, 20)?;
        manager.set_node_limit(300);
        let build = || manager.build(generate::adder(10).network(), &manager.variables()?);
        assert!(matches!(build(), Err(Error::NodeLimit { limit: 300, output: Some(_) })));
        assert!(manager.stored_nodes() <= 300);

        manager.set_order(&interleaved)?;
        let sums = build()?;
        assert_eq!(manager.set_order(&apart), Err(Error::NodeLimit { limit: 300, output: None }));
        assert_eq!((manager.order(), build()?), (interleaved.clone(), sums));

        manager.set_order(&apart)?;
        manager.set_auto_reorder(true);
        assert_eq!(build()?[10].model_count(), Some(1023 * 512));
    }
    Ok(())
}

#[test]
fn misuse_is_an_error() -> Result<(), Error> {
    let (manager, other) = (Manager::new(Kind::Bbdd, 2)?, Manager::new(Kind::Bbdd, 2)?);
    let (a, foreign) = (manager.variable(0)?, other.variable(0)?);
    assert_ne!(a, foreign);
    assert_eq!(&a & &foreign | &a, Err(Error::ForeignFunction));
    assert_eq!(manager.diagram(&[foreign]), Err(Error::ForeignFunction));
    assert_eq!(a.exists(&[2]), Err(Error::UnknownVariable { variable: 2, count: 2 }));
    assert_eq!(a.evaluate(&[true]), Err(Error::InputCount { expected: 2, found: 1 }));
    assert_eq!(manager.set_order(&[1, 1]), Err(Error::InvalidOrder { count: 2 }));
    assert_eq!(manager.swap(1), Err(Error::NoLevelBelow { level: 1 }));
    assert!(matches!(Manager::new(Kind::Bdd, 65_536), Err(Error::TooManyVariables { .. })));
    assert_eq!(Manager::new(Kind::Bbdd, 65_535)?.variable(65_534)?.support(), [65_534]);
    Ok(())
}
