//! The options of the Verilog and BLIF writers.

/// Writes Verilog and BLIF. The default does what functions such as
/// [`write_verilog`](crate::write_verilog) do.
///
/// ```
/// use logic_core::{Circuit, Clock, Network, Register};
///
/// let mut logic = Network::with_inputs(1);
/// logic.add_output(!logic.input(0));
/// let toggle = Circuit::new("toggle", vec!["q".into()], vec!["q_in".into()], logic)
///     .with_registers(vec![Register::new(Clock::Implicit)], Network::with_inputs(1));
/// let blif = logic_io::Writer::default().with_keeps_registers(true).blif(&toggle);
/// assert!(String::from_utf8_lossy(&blif.bytes).contains(".latch q_in q 3"));
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Writer {
    /// Whether the registers stand around the logic. Otherwise each is an input and an output.
    pub keeps_registers: bool,
}

logic_core::setters! { Writer: with_keeps_registers(keeps_registers: bool) }

impl Writer {
    /// The number of registers of `circuit` that are written as such.
    pub(crate) fn kept(self, circuit: &logic_core::Circuit) -> usize {
        if self.keeps_registers { circuit.registers().len() } else { 0 }
    }
}
