//! All 65,536 functions of four variables, against their truth tables.

use std::collections::HashSet;

use bbdd_core::{Error, Function, Kind, Manager};

/// Every function, indexed by its truth table.
fn all_functions(manager: &Manager) -> Result<Vec<Function>, Error> {
    let mut functions = vec![manager.constant(false), manager.constant(true)];
    for variable in manager.variables()? {
        let pairs = functions.iter().flat_map(|high| functions.iter().map(move |low| (high, low)));
        functions = pairs.map(|(high, low)| variable.ite(high, low)).collect::<Result<_, _>>()?;
    }
    Ok(functions)
}

/// The truth tables of the variables.
const VARIABLES: [u16; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

fn depends_on(table: u16, variable: usize) -> bool {
    (table ^ table >> (1 << variable)) & !VARIABLES[variable] != 0
}

/// Checks that each handle has the nodes that its truth table and the order dictate.
fn check_structure(manager: &Manager, functions: &[Function]) -> Result<(), Error> {
    let diagram = manager.diagram(functions)?;
    assert_eq!(diagram.nodes().len(), 32_767);
    let mut tables = vec![0u64];
    for node in diagram.nodes() {
        let differ =
            u64::from(VARIABLES[node.primary] ^ node.secondary.map_or(!0, |w| VARIABLES[w]));
        let table = differ & node.differ.word(&tables) | !differ & node.equal.word(&tables);
        let mut support = diagram.order().iter().copied().filter(|&v| depends_on(table as u16, v));
        assert_eq!(Some(node.primary), support.next());
        let secondary = match manager.kind() {
            Kind::Bbdd => support.next(),
            Kind::WeakBbdd => {
                diagram.order().iter().copied().skip_while(|&v| v != node.primary).nth(1)
            }
            _ => None,
        };
        assert_eq!(node.secondary, secondary);
        assert_eq!(table >> 15 & 1, 1, "a node is 1 when all inputs are");
        tables.push(table);
    }
    assert!(diagram.roots().iter().map(|root| root.word(&tables) as u16).eq(0..=u16::MAX));
    Ok(())
}

fn check_every_order(kind: Kind) -> Result<(), Error> {
    let manager = Manager::new(kind, 4)?;
    let functions = all_functions(&manager)?;
    let mut orders = HashSet::new();
    // Plain changes: these swaps, three times over, pass through all 24 orders.
    for level in [2, 1, 0, 2, 0, 1, 2, 0].repeat(3) {
        check_structure(&manager, &functions)?;
        orders.insert(manager.order());
        manager.swap(level)?;
        assert_eq!(manager.stored_nodes(), 32_767);
        if level == 1 {
            assert!(all_functions(&manager)? == functions);
        }
    }
    assert_eq!(orders.len(), 24);

    let kept: Vec<_> = functions.into_iter().step_by(97).collect();
    manager.collect_garbage();
    assert_eq!(manager.stored_nodes(), manager.diagram(&kept)?.nodes().len());
    manager.sift();
    let functions = all_functions(&manager)?;
    assert!(functions.iter().step_by(97).eq(&kept));
    check_structure(&manager, &functions)
}

#[test]
fn strong_bbdds_are_canonical() -> Result<(), Error> {
    check_every_order(Kind::Bbdd)
}

#[test]
fn weak_bbdds_are_canonical() -> Result<(), Error> {
    check_every_order(Kind::WeakBbdd)
}

#[test]
fn bdds_are_canonical() -> Result<(), Error> {
    check_every_order(Kind::Bdd)
}
