//! The cells that can stand in for each other: sizes of one function, and orders of its pins.

use std::collections::HashMap;

use itertools::Itertools;
use logic_core::truth;
use logic_opt::mapping::MOST_PINS;
use techlib::{Drive, Library};

use crate::scale::median;

/// The load at which sizes of equal cost are compared, in mean pins of the smallest cells.
const FANOUT: f64 = 3.0;

/// A cell in the place of another. Each of its pins takes the net of the other's pin in `order`.
#[derive(Clone)]
pub(crate) struct Substitute {
    pub(crate) cell: usize,
    pub(crate) order: Vec<usize>,
}

/// The sizes of a library.
pub(crate) struct Sizes {
    /// By cell: its other sizes, and the cell itself with pins exchanged.
    pub(crate) substitutes: Vec<Vec<Substitute>>,
    /// The cheapest size of each function, and of equally cheap ones that of least effort.
    pub(crate) smallest: Vec<usize>,
    /// The cheapest first.
    pub(crate) buffers: Vec<usize>,
    pub(crate) inverters: Vec<usize>,
}

impl Sizes {
    /// `costs` and `drives` are by cell. A size that another beats in every figure is left out.
    pub(crate) fn of(library: &Library, costs: &[f64], drives: &[Vec<Drive>]) -> Self {
        let cells = library.cells().iter().enumerate();
        let cells = Vec::from_iter(cells.filter(|(_, cell)| cell.pins().len() <= MOST_PINS));
        let mut by_function: HashMap<(usize, Vec<u64>), Vec<Substitute>> = HashMap::new();
        let mut functions = vec![None; library.cells().len()];
        for (index, cell) in cells {
            let (pins, tables) = (cell.pins().len(), cell.truth_tables());
            for order in (0..pins).permutations(pins) {
                let tables = tables.iter().map(|table| reordered(table.blocks()[0], &order));
                let function = (pins, tables.collect());
                functions[index].get_or_insert_with(|| function.clone());
                by_function.entry(function).or_default().push(Substitute { cell: index, order });
            }
        }
        let figures =
            Vec::from_iter(costs.iter().zip(drives).map(|(&cost, it)| Figures::of(cost, it)));
        let sizes = |function: &(usize, Vec<u64>)| {
            let all = Vec::from_iter(
                by_function.get(function).into_iter().flatten().dedup_by(|a, b| a.cell == b.cell),
            );
            let is_beaten =
                |it: &Substitute| all.iter().any(|by| figures[by.cell].beats(&figures[it.cell]));
            Vec::from_iter(all.iter().copied().filter(|it| !is_beaten(it)).cloned())
        };
        let substitutes = functions.iter().enumerate().map(|(index, function)| {
            let Some(function) = function else { return Vec::new() };
            let exchanges = |it: &&Substitute| {
                let moved = it.order.iter().enumerate().filter(|&(pin, &to)| pin != to);
                it.cell == index
                    && moved.clone().count() > 0
                    && moved.clone().all(|(pin, &to)| it.order[to] == pin)
            };
            let others = sizes(function).into_iter().filter(|it| it.cell != index);
            others.chain(by_function[function].iter().filter(exchanges).cloned()).collect()
        });
        let cells_of = |function: &_| Vec::from_iter(sizes(function).iter().map(|it| it.cell));
        let families = Vec::from_iter(functions.iter().flatten().map(cells_of).unique());
        let by_cost = |cells: Vec<usize>| {
            cells.into_iter().sorted_by(|&a, &b| costs[a].total_cmp(&costs[b])).collect()
        };
        Self {
            substitutes: substitutes.collect(),
            smallest: smallest(&families, &figures),
            buffers: by_cost(cells_of(&(1, vec![0b10]))),
            inverters: by_cost(cells_of(&(1, vec![0b01]))),
        }
    }
}

/// One cell of each family. Its effort is its delay with that which its pins cause before it.
fn smallest(families: &[Vec<usize>], figures: &[Figures]) -> Vec<usize> {
    let least = |family: &Vec<usize>, effort: &dyn Fn(&Figures) -> f64| {
        let rank = |&&cell: &&usize| (figures[cell].cost, effort(&figures[cell]));
        family.iter().min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(a.cmp(b))).copied()
    };
    let light = Vec::from_iter(families.iter().filter_map(|it| least(it, &|cell| cell.pin_ff)));
    let small = || light.iter().map(|&cell| &figures[cell]);
    let (kilohms, load_ff) =
        (median(small().map(|it| it.kilohms)), FANOUT * median(small().map(|it| it.pin_ff)));
    let effort = |it: &Figures| it.intrinsic_ps + it.kilohms * load_ff + kilohms * it.pin_ff;
    families.iter().filter_map(|family| least(family, &effort)).sorted().collect()
}

/// What tells the sizes of one function apart.
#[derive(PartialEq)]
struct Figures {
    cost: f64,
    pin_ff: f64,
    intrinsic_ps: f64,
    kilohms: f64,
}

impl Figures {
    fn of(cost: f64, outputs: &[Drive]) -> Self {
        let pins = &outputs[0].pins_ff;
        Self {
            cost,
            pin_ff: pins.as_flattened().iter().sum::<f64>() / pins.len().max(1) as f64,
            intrinsic_ps: outputs.iter().map(|it| it.intrinsic_ps).fold(0.0, f64::max),
            kilohms: outputs.iter().map(|it| it.kilohms).fold(0.0, f64::max),
        }
    }

    fn beats(&self, other: &Self) -> bool {
        self != other
            && self.cost <= other.cost
            && self.pin_ff <= other.pin_ff
            && self.intrinsic_ps <= other.intrinsic_ps
            && self.kilohms <= other.kilohms
    }
}

/// The function of a cell with this `table`, if each pin is on the variable in `order`.
fn reordered(mut table: u64, order: &[usize]) -> u64 {
    let mut order = order.to_vec();
    for pin in 0..order.len() {
        while order[pin] != pin {
            let other = order[pin];
            table = truth::swap(table, pin, other);
            order.swap(pin, other);
        }
    }
    table
}
