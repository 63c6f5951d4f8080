//! The linear delay model, which genlib and target files give: a pin's delay is its block delay,
//! plus a delay for each femtofarad on the output. Transition times play no part.

use crate::{Cell, CellTables, InternalPower, LookupTable, Sense, TimingArc};

/// The most pins of a cell whose truth tables give the senses of its arcs.
const MOST_TABLE_PINS: usize = 12;

/// The figures of a cell in the linear model. A pair has that of a rising edge first.
///
/// ```
/// use techlib::{Cell, LinearModel};
///
/// let inverter = Cell::new("INV", 1.0, "!a", 4.0)?;
/// let mut model = LinearModel::of(&inverter);
/// model.delay_ps_per_ff[0][0] = [2.0, 1.5];
/// let tables = inverter.with_linear_model(&model).tables.expect("the model gives them");
/// assert_eq!(tables.arcs[0].delay_ps.at(0.0, 3.0), 10.0);
/// # Ok::<(), techlib::CellError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinearModel {
    /// By pin, its capacitance.
    pub pins_ff: Vec<[f64; 2]>,
    /// By output and pin, the delay without load.
    pub delay_ps: Vec<Vec<[f64; 2]>>,
    /// By output and pin, what each femtofarad of load adds.
    pub delay_ps_per_ff: Vec<Vec<[f64; 2]>>,
    /// By output and pin, the energy of a transition beside the charge of the load.
    pub internal_fj: Option<Vec<Vec<[f64; 2]>>>,
    /// The static power.
    pub leakage_nw: Option<f64>,
}

impl LinearModel {
    /// The model of a cell [that has one](Self::is_of). Any other has its fixed delays alone.
    pub fn of(cell: &Cell) -> Self {
        let (pins, outputs) = (cell.pins().len(), cell.output_count());
        let fixed = |output| (0..pins).map(|pin| [cell.delay_ps(pin, output); 2]).collect();
        let zeros = vec![vec![[0.0; 2]; pins]; outputs];
        let mut model = Self {
            pins_ff: vec![[0.0; 2]; pins],
            delay_ps: (0..outputs).map(fixed).collect(),
            delay_ps_per_ff: zeros.clone(),
            internal_fj: None,
            leakage_nw: None,
        };
        let Some(tables) = cell.tables.as_ref().filter(|_| Self::is_of(cell)) else { return model };
        model.pins_ff.clone_from(&tables.pins_ff);
        for TimingArc { pin, output, falls, delay_ps, .. } in &tables.arcs {
            let edge = usize::from(*falls);
            model.delay_ps[*output][*pin][edge] = delay_ps.at(0.0, 0.0);
            model.delay_ps_per_ff[*output][*pin][edge] = slope(delay_ps);
        }
        for InternalPower { pin, output, energy_fj, .. } in &tables.internal_power {
            let all = model.internal_fj.get_or_insert_with(|| zeros.clone());
            all[output.unwrap_or(0)][*pin] = energy_fj.each_ref().map(|it| it.at(0.0, 0.0));
        }
        model.leakage_nw = tables.leakage_nw.first().copied();
        model
    }

    /// Whether the cell has tables, and they hold no more than this model does.
    pub fn is_of(cell: &Cell) -> bool {
        let is_line =
            |it: &LookupTable| it.transitions_ps() == [0.0] && it.loads_ff() == [0.0, 1.0];
        cell.tables.as_ref().is_some_and(|tables| {
            tables.arcs.iter().all(|arc| arc.when.is_none() && is_line(&arc.delay_ps))
                && tables.internal_power.iter().all(|it| it.energy_fj.iter().all(is_line))
                && tables.leakage_nw.len() <= 1
        })
    }

    /// An output has no arc from a pin that it does not depend on.
    fn tables(&self, cell: &Cell) -> CellTables {
        let functions = (cell.pins().len() <= MOST_TABLE_PINS).then(|| cell.truth_tables());
        let mut tables = CellTables {
            pins_ff: self.pins_ff.clone(),
            leakage_nw: Vec::from_iter(self.leakage_nw),
            ..CellTables::default()
        };
        let constant = |value| LookupTable::linear(value, 0.0);
        for output in 0..cell.output_count() {
            for pin in 0..cell.pins().len() {
                if let Some(energy_fj) = &self.internal_fj {
                    let energy_fj = energy_fj[output][pin].map(constant);
                    tables.internal_power.push(InternalPower::new(pin, Some(output), energy_fj));
                }
                let sense = match &functions {
                    Some(functions) => Sense::of(&functions[output], pin),
                    None => Some(Sense::NonUnate),
                };
                let Some(sense) = sense else { continue };
                let (block, per_ff) =
                    (self.delay_ps[output][pin], self.delay_ps_per_ff[output][pin]);
                tables.arcs.extend([0, 1].map(|edge| {
                    let times = [LookupTable::linear(block[edge], per_ff[edge]), constant(0.0)];
                    TimingArc::new((pin, output), sense, edge == 1, times)
                }));
            }
        }
        tables
    }
}

impl Cell {
    /// The cell with the tables of `model`. Its fixed delays are the longer of each pair of block
    /// delays.
    ///
    /// # Panics
    /// If `model` lacks a figure for a pin or an output.
    pub fn with_linear_model(mut self, model: &LinearModel) -> Self {
        self.set_delays(&model.delay_ps);
        self.tables = Some(model.tables(&self).into());
        self
    }
}

/// The number of the fewest digits that gives this line, so that 0.2 does not come back as
/// 0.20000000000000004.
fn slope(line: &LookupTable) -> f64 {
    let (unloaded, exact) = line.with_slope(0.0, 0.0);
    let mut rounded = (0..17).filter_map(|digits| format!("{exact:.digits$e}").parse().ok());
    rounded.find(|&slope| LookupTable::linear(unloaded, slope) == *line).unwrap_or(exact)
}
