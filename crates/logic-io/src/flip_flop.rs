//! The flip-flops and latches of Yosys's gate library, such as `$_SDFFE_PN0P_`.
//!
//! The letters after the family give the active level of each pin, and a digit the value of a reset.

use logic_core::{Clock, Network, Register, Signal};

/// By family, the pins that its letters stand for; `v` is the value of the reset. A latch has its
/// clock on `E`.
const FAMILIES: [(&str, &[&str]); 10] = [
    ("FF", &[""]),
    ("DFF", &["C", "CRv"]),
    ("DFFE", &["CE", "CRvE"]),
    ("DFFSR", &["CSR"]),
    ("DFFSRE", &["CSRE"]),
    ("SDFF", &["CRv"]),
    ("SDFFE", &["CRvE"]),
    ("SDFFCE", &["CRvE"]),
    ("DLATCH", &["E", "ERv"]),
    ("DLATCHSR", &["ESR"]),
];

/// A kind of register cell. Its data is on `D`, and its output on `Q`.
#[derive(Clone, Copy)]
pub(crate) struct FlipFlop {
    family: &'static str,
    pins: &'static str,
    /// By the place in `pins`: whether the letter is `P` or `1`.
    levels: [bool; 4],
}

impl FlipFlop {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let inner = name.strip_prefix("$_")?.strip_suffix('_')?;
        let (family, letters) = inner.split_once('_').unwrap_or((inner, ""));
        let &(family, forms) = FAMILIES.iter().find(|(known, _)| *known == family)?;
        let pins = *forms.iter().find(|pins| pins.len() == letters.len())?;
        let mut levels = [false; 4];
        for ((level, letter), pin) in levels.iter_mut().zip(letters.chars()).zip(pins.chars()) {
            *level = if pin == 'v' { "01" } else { "NP" }.find(letter)? == 1;
        }
        Some(Self { family, pins, levels })
    }

    /// The pins that [`data`](Self::data) reads.
    pub(crate) fn data_pins(self) -> impl Iterator<Item = char> + Clone {
        ['D'].into_iter().chain(self.pins.chars().filter(move |&pin| self.is_data(pin)))
    }

    /// The pins that [`register`](Self::register) reads, the clock first.
    pub(crate) fn control_pins(self) -> impl Iterator<Item = char> + Clone {
        self.pins.chars().filter(move |&pin| pin != 'v' && !self.is_data(pin))
    }

    /// The next state, given the present `state` and the signal on each of the data pins.
    pub(crate) fn data(self, network: &mut Network, pins: &[Signal], state: Signal) -> Signal {
        let active = |pin| self.active(pin, self.data_pins(), pins);
        let (reset, enable) =
            (active('R').unwrap_or(Signal::FALSE), active('E').unwrap_or(Signal::TRUE));
        let value = Signal::constant(self.level('v'));
        if self.family == "SDFFCE" {
            let loaded = network.mux(reset, value, pins[0]);
            network.mux(enable, loaded, state)
        } else {
            let held = network.mux(enable, pins[0], state);
            network.mux(reset, value, held)
        }
    }

    /// The register, given the signal on each of the control pins. A reset goes before a set.
    pub(crate) fn register(self, controls: &mut Network, pins: &[Signal]) -> Register {
        let active = |pin| self.active(pin, self.control_pins(), pins);
        let clock = active('C').map(Clock::Edge).or(active('E').map(Clock::Level));
        let [set, reset] = ['S', 'R'].map(|pin| active(pin).unwrap_or(Signal::FALSE));
        let (set, clear) = if self.level('v') {
            (reset, Signal::FALSE)
        } else {
            (controls.and(set, !reset), reset)
        };
        Register::new(clock.unwrap_or(Clock::Implicit)).with_set(set).with_clear(clear)
    }

    fn is_data(self, pin: char) -> bool {
        pin == 'R' && self.family.starts_with('S') || pin == 'E' && self.pins.starts_with('C')
    }

    fn level(self, pin: char) -> bool {
        self.pins.find(pin).is_some_and(|place| self.levels[place])
    }

    /// The signal that is 1 while `pin` is active, if that is among `names`.
    fn active(
        self,
        pin: char,
        mut names: impl Iterator<Item = char>,
        signals: &[Signal],
    ) -> Option<Signal> {
        Some(signals[names.position(|name| name == pin)?] ^ !self.level(pin))
    }
}
