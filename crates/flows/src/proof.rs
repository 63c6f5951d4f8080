//! The proof that extracted logic equals its circuit.

use bbdd_core::{Kind, Manager};
use logic_core::Network;
use logic_proof::Verdict;
use techlib::Budget;

use crate::Error;
use crate::styles::Job;

/// What synthesis knows that can speed a proof. None of it is trusted.
#[derive(Default)]
pub(crate) struct Hints {
    /// An order of the inputs under which the circuit has a small decision diagram.
    pub(crate) order: Option<Vec<usize>>,
}

/// The conflicts that SAT sweeping gets before a known order is tried.
const QUICK_CONFLICTS: u64 = 2_000;

/// Whether `logic` was proved equal to the job's circuit within the budget.
pub(crate) fn prove(job: &Job, logic: &Network, hints: &Hints) -> Result<bool, Error> {
    let (circuit, budget) = (job.circuit.network(), &job.target.budget);
    let mut params = params(budget);
    let mut verdict = Verdict::Undecided;
    if let Some(order) = &hints.order {
        params.conflicts = budget.conflicts.min(QUICK_CONFLICTS);
        verdict = logic_proof::equivalent(circuit, logic, &params);
        if matches!(verdict, Verdict::Undecided)
            && same_bdds(circuit, logic, order, budget) == Ok(true)
        {
            verdict = Verdict::Proved;
        }
    }
    if matches!(verdict, Verdict::Undecided) {
        params.conflicts = budget.conflicts;
        verdict = logic_proof::equivalent(circuit, logic, &params);
    }
    match verdict {
        Verdict::Proved => Ok(true),
        Verdict::Undecided => Ok(false),
        Verdict::Refuted(example) => Err(Error::Wrong {
            cause: format!(
                "output `{}` differs from the circuit",
                job.circuit.outputs()[example.output]
            ),
            inputs: Some(example.inputs),
        }),
    }
}

pub(crate) fn params(budget: &Budget) -> logic_proof::Params {
    let mut params = logic_proof::Params::default();
    params.conflicts = budget.conflicts;
    params
}

/// A netlist shaped like a large diagram shares no inner signal with its circuit, which is the
/// worst case for SAT and the best for a canonical form.
fn same_bdds(
    a: &Network,
    b: &Network,
    order: &[usize],
    budget: &Budget,
) -> Result<bool, bbdd_core::Error> {
    let manager = Manager::new(Kind::Bdd, order.len())?;
    manager.set_node_limit(budget.nodes.saturating_mul(4));
    manager.set_order(order)?;
    let inputs = manager.variables()?;
    Ok(manager.build(a, &inputs)? == manager.build(b, &inputs)?)
}
