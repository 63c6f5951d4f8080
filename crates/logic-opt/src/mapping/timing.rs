//! Static timing: arrival times, required times and negative slack, in three measures at once.

use logic_core::Signal;

use super::{Gate, Realisation};

/// The longest paths to a signal (its arrival time), or a bound on them (its required time).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("arrival time", "required time"))]
pub struct Path {
    /// The sum of [`Gate::delay`].
    pub delay: i32,
    /// The sum of [`Gate::depth`].
    pub depth: i32,
    /// The sum of [`Gate::series`] back through channels to a rail or an input. A bound on it holds
    /// for every signal.
    pub series: i32,
}

logic_core::setters! { Path: with_delay(delay: i32), with_depth(depth: i32), with_series(series: i32) }

/// The delay that one level too many counts for.
const LEVEL: i32 = 256;
/// Stands for infinity, with room to add two without overflow.
const FAR: i32 = 1 << 29;

impl Path {
    /// The paths to an input.
    pub const ZERO: Self = Self { delay: 0, depth: 0, series: 0 };
    /// The bound that every netlist meets.
    pub const UNBOUNDED: Self = Self { delay: FAR, depth: FAR, series: FAR };

    /// The negative slack against the required time `bound`, in the unit of delay; 0 if it is met.
    #[doc(alias("negative slack", "slack"))]
    #[inline]
    pub fn lateness(self, bound: Self) -> u32 {
        let over = self.zip(bound, |length, most| (length - most).max(0));
        (over.delay as u32)
            .saturating_add(((over.depth + over.series) as u32).saturating_mul(LEVEL as u32))
    }

    /// What this bound on the outputs asks of every signal: the series holds at each.
    pub(super) fn everywhere(self) -> Self {
        Self { series: self.series, ..Self::UNBOUNDED }
    }

    /// The delay, or the depth in a technology whose `inverter` takes no time.
    pub(super) fn length(self, inverter: &Gate) -> i32 {
        if inverter.delay > 0 { self.delay } else { self.depth }
    }

    /// This bound with another [`length`](Self::length).
    pub(super) fn with_length(self, most: i32, inverter: &Gate) -> Self {
        if inverter.delay > 0 { self.with_delay(most) } else { self.with_depth(most) }
    }

    /// Whether some path could pass this bound. Half of an unbounded one is still unbounded.
    pub(super) fn is_bound(self) -> bool {
        self.delay.min(self.depth).min(self.series) < FAR / 4
    }

    #[inline]
    pub(super) fn max(self, other: Self) -> Self {
        self.zip(other, i32::max)
    }

    #[inline]
    pub(super) fn min(self, other: Self) -> Self {
        self.zip(other, i32::min)
    }

    /// Makes this required time no later than `other`.
    #[inline]
    pub(super) fn tighten(&mut self, other: Self) {
        *self = self.min(other);
    }

    /// This arrival time, scaled so that the `longest` one would just meet `bound`.
    pub(super) fn stretched(self, longest: Self, bound: Self) -> Self {
        let scale = |own: i32, longest: i32, most: i32| match most {
            FAR.. => FAR,
            _ => (i64::from(own) * i64::from(most.max(longest)) / i64::from(longest.max(1)))
                .min(FAR.into()) as i32,
        };
        let delay = scale(self.delay, longest.delay, bound.delay);
        Self { delay, depth: scale(self.depth, longest.depth, bound.depth), ..bound }
    }

    pub(super) fn midway(self, other: Self) -> Self {
        self.zip(other, |a, b| (a + b) >> 1)
    }

    /// The arrival at the output of `gate`.
    #[inline]
    pub(super) fn after(gate: &Gate, arrival: impl Fn(Signal) -> Self) -> Self {
        let mut latest = Self::ZERO;
        gate.for_each_need(|signal, pin, is_channel| {
            let Self { delay, depth, series } = arrival(signal);
            let delay = delay - i32::from(gate.pin_leads[pin]);
            latest = latest.max(Self { delay, depth, series: if is_channel { series } else { 0 } });
        });
        latest.zip(Self::of(gate), |a, b| (a + b).min(FAR))
    }

    /// The arrival after an inverter.
    #[inline]
    pub(super) fn inverted(self, inverter: &Gate) -> Self {
        Self { series: 0, ..self }.zip(Self::of(inverter), |a, b| a + b)
    }

    /// What this requirement on an inverter's output asks of its input.
    #[inline]
    pub(super) fn before_inverter(self, inverter: &Gate) -> Self {
        Self { series: FAR, ..self.zip(Self::of(inverter), |a, b| a - b) }
    }

    /// Tells `require` what this requirement on the output of `gate` asks of each signal it needs.
    #[inline]
    pub(super) fn before(self, gate: &Gate, mut require: impl FnMut(Signal, Self)) {
        let Self { delay, depth, series } = self.zip(Self::of(gate), |a, b| (a - b).max(-FAR));
        gate.for_each_need(|signal, pin, is_channel| {
            let delay = delay + i32::from(gate.pin_leads[pin]);
            require(signal, Self { delay, depth, series: if is_channel { series } else { FAR } });
        });
    }

    /// The same for the literals of the inputs of `realisation`.
    pub(super) fn before_realisation(
        self,
        realisation: &Realisation,
        inverter: &Gate,
        mut require: impl FnMut(Signal, Self),
    ) {
        let mut inner_time = Self::UNBOUNDED;
        self.before(&realisation.outer, |signal, time| match signal {
            Realisation::INNER => inner_time.tighten(time),
            _ if signal == !Realisation::INNER => {
                inner_time.tighten(time.before_inverter(inverter));
            }
            _ => require(signal, time),
        });
        realisation.inner.iter().for_each(|inner| inner_time.before(inner, &mut require));
    }

    #[inline]
    fn of(gate: &Gate) -> Self {
        let delay = gate.delay.min(1 << 24) as i32;
        Self { delay, depth: gate.depth.into(), series: gate.series.into() }
    }

    #[inline]
    fn zip(self, other: Self, join: impl Fn(i32, i32) -> i32) -> Self {
        Self {
            delay: join(self.delay, other.delay),
            depth: join(self.depth, other.depth),
            series: join(self.series, other.series),
        }
    }
}
