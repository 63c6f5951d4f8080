//! The choice among a method's candidates, by the objective and within the bounds.

use crate::map::rounded;
use crate::styles::Assessment;
use crate::{Error, Objective, Options};

/// The first of the best candidates that meet the bounds.
pub(crate) fn choose<T>(
    candidates: Vec<(T, Assessment)>,
    options: &Options,
) -> Result<(T, Assessment), Error> {
    let rank = |found: &Assessment| {
        let excess = broken_bound(found, options).map_or(0.0, |(_, bound, value)| value - bound);
        let slowness = found.estimate.map_or(found.depth as f64, |estimate| estimate.delay_ps);
        match options.objective {
            Objective::Cost => [excess, found.cost, slowness],
            Objective::Balanced => [excess, found.cost * slowness, found.cost],
        }
    };
    let best = candidates
        .into_iter()
        .reduce(|best, next| if rank(&next.1) < rank(&best.1) { next } else { best })
        .expect("every method offers a candidate");
    if options.max_delay_ps.is_some() && best.1.estimate.is_none() {
        return Err(Error::no_delay_model());
    }
    match broken_bound(&best.1, options) {
        Some((quantity, bound, found)) => Err(Error::Bound { quantity, bound, found }),
        None => Ok(best),
    }
}

/// The quantity, its bound and its value.
fn broken_bound(found: &Assessment, options: &Options) -> Option<(&'static str, f64, f64)> {
    let depth = options.max_depth.map(|bound| ("depth", bound as f64, found.depth as f64));
    let delay = options.max_delay_ps.zip(found.estimate);
    let delay = delay.map(|(bound, estimate)| ("delay in ps", bound, rounded(estimate.delay_ps)));
    depth.into_iter().chain(delay).find(|(_, bound, value)| value > bound)
}
