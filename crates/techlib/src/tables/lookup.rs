//! Tables that are read by bilinear interpolation.

/// A figure at each transition time and load. Past its last points it goes on in a straight line.
#[derive(Clone, Debug, PartialEq)]
pub struct LookupTable {
    transitions_ps: Vec<f64>,
    loads_ff: Vec<f64>,
    /// A row for each transition time.
    values: Vec<f64>,
}

impl LookupTable {
    /// A table with a row of `values` for each transition time, if all numbers are finite and both
    /// axes rise. A figure that does not depend on an axis has one point there.
    pub fn new(transitions_ps: Vec<f64>, loads_ff: Vec<f64>, values: Vec<f64>) -> Option<Self> {
        let is_sound = !values.is_empty()
            && values.len() == transitions_ps.len() * loads_ff.len()
            && transitions_ps.iter().chain(&loads_ff).chain(&values).all(|it| it.is_finite())
            && [&transitions_ps, &loads_ff].iter().all(|axis| axis.is_sorted_by(|a, b| a < b));
        is_sound.then_some(Self { transitions_ps, loads_ff, values })
    }

    /// A figure that is `unloaded` without a load, and grows by `per_ff` with each femtofarad.
    pub fn linear(unloaded: f64, per_ff: f64) -> Self {
        let values = vec![unloaded, unloaded + per_ff];
        Self { transitions_ps: vec![0.0], loads_ff: vec![0.0, 1.0], values }
    }

    /// The transition times of its rows.
    pub fn transitions_ps(&self) -> &[f64] {
        &self.transitions_ps
    }

    /// The loads of its columns.
    pub fn loads_ff(&self) -> &[f64] {
        &self.loads_ff
    }

    /// Its figures, row after row.
    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The figure at any transition time and load.
    #[inline]
    pub fn at(&self, transition_ps: f64, load_ff: f64) -> f64 {
        self.with_slope(transition_ps, load_ff).0
    }

    /// The same, and what a femtofarad more adds to it there.
    #[inline]
    pub(crate) fn with_slope(&self, transition_ps: f64, load_ff: f64) -> (f64, f64) {
        let ([upper, lower], per_ps) = between(&self.transitions_ps, transition_ps);
        let ([left, right], per_ff) = between(&self.loads_ff, load_ff);
        let down = (transition_ps - self.transitions_ps[upper]) * per_ps;
        let [first, second] = [left, right].map(|column| {
            let [top, bottom] =
                [upper, lower].map(|row| self.values[row * self.loads_ff.len() + column]);
            top + down * (bottom - top)
        });
        let slope = (second - first) * per_ff;
        (first + slope * (load_ff - self.loads_ff[left]), slope)
    }
}

/// The two points of `axis` that give the figure at `value`, and the inverse of their distance.
#[inline]
fn between(axis: &[f64], value: f64) -> ([usize; 2], f64) {
    let [_, inner @ .., _] = axis else { return ([0, 0], 0.0) };
    let low = inner.iter().filter(|&&point| point <= value).count();
    ([low, low + 1], 1.0 / (axis[low + 1] - axis[low]))
}
