//! An array for a fabric with defects.
//!
//! The array of the perfect fabric is first slid and mirrored, which keeps its width. If it works
//! nowhere, beam searches build others on strips of the fabric, with other orders, polarities and spare
//! rows. An array that is too large for a beam is annealed anew instead, and each result is slid.
//! Whatever a defect touches is proved from its edges before it is taken.

use logic_core::{Network, Rng};
use logic_proof::Verdict;

use super::beam::{self, Clusters, Goal, Strip};
use super::budget::Work;
use super::cofactors::{Cofactors, Shape};
use super::search::{SETTINGS, Search};
use super::{Params, renamed};
use crate::{Array, Fabric, Fault, Placement};

/// The steps and the beams for one fabric at each unit of effort, past which it is given up.
const STEPS: u64 = 80_000_000;
const MOST_BEAMS: u64 = 600;
/// The beams that seek a narrower array after the first that works.
const NARROWING_BEAMS: u64 = 12;
/// The columns that one beam after another gets beyond the perfect array's. A narrow strip fails soon.
const SLACKS: [usize; 7] = [0, 1, 2, 4, 8, 16, 32];
/// The variables among which a row chooses, for one round of the slacks after another.
const WINDOWS: [usize; 3] = [3, 1, usize::MAX];
/// The annealing runs for each unit of effort, where beams cannot be used.
const RUNS: usize = 16;

/// Places the function of one array on fabrics with defects.
///
/// ```
/// use set_mapper::best::{Params, Router, synthesise};
/// use set_mapper::Fabric;
///
/// let (circuit, params) = (logic_core::generate::majority(3), Params::default());
/// let perfect = synthesise(circuit.network(), &params)?.remove(0);
/// let fabric = Fabric::random(20, 3, [0.1, 0.1], 0);
/// let placed = Router::new(&perfect, &params)?.place(&fabric).expect("a way round");
///
/// let conduction = placed.extract(3, &Default::default())?;
/// assert_eq!(conduction.network.truth_tables(), circuit.network().truth_tables());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Router<'a> {
    /// The perfect array, and its mirror image.
    arrays: [Array; 2],
    function: Network,
    /// Its diagram and the input behind each variable, unless that is too large.
    shape: Option<(Shape, Vec<usize>)>,
    params: &'a Params,
}

impl<'a> Router<'a> {
    /// For the function that `array` has on a perfect fabric.
    pub fn new(array: &Array, params: &'a Params) -> Result<Self, Fault> {
        let function = array.extract(array.rows.len(), &Default::default())?.network;
        let shape = Shape::of(&function, function.outputs()[0], params.node_limit);
        Ok(Self { arrays: [array.clone(), array.mirrored()], function, shape, params })
    }

    /// The array as it is or mirrored, on a column where it happens to work.
    pub fn slide(&self, fabric: &Fabric) -> Option<Placement> {
        self.slide_any(&self.arrays, fabric)
    }

    /// An array that works on `fabric`: the [slid](Self::slide) one, or else the narrowest found.
    pub fn place(&self, fabric: &Fabric) -> Option<Placement> {
        self.slide(fabric).or_else(|| {
            let (shape, support) = self.shape.as_ref()?;
            if beam::takes(self.arrays[0].width(), shape.variables) {
                self.route(shape, support, fabric)
            } else {
                self.anneal_anew(shape, support, fabric)
            }
        })
    }

    fn slide_any(&self, arrays: &[Array; 2], fabric: &Fabric) -> Option<Placement> {
        // Past the last defect, one column is as good as another.
        let last = fabric.defects.keys().map(|edge| edge.x.abs()).max().unwrap_or(0);
        let reach = fabric.reach().min(last + 2 * arrays[0].width() as i32 + 4);
        let spans = arrays.each_ref().map(Array::span);
        let columns = (0..=reach).step_by(2).flat_map(|x| [x, -x]).skip(1);
        let places = columns.flat_map(|detector| [0, 1].map(|image| (image, detector)));
        let fits =
            |&(image, x): &(usize, i32)| (-spans[image].0 - x).max(spans[image].1 + x) <= reach;
        let mut places = places.filter(fits).map(|(image, x)| (&arrays[image], x));
        let is_untouched = |&(array, detector): &(&Array, i32)| {
            let edges = fabric.edges(array, detector);
            let own = array.edges().map(|(edge, conducts)| (edge.x + detector, edge.y, conducts));
            own.eq(edges.into_iter().map(|(edge, conducts)| (edge.x, edge.y, conducts)))
        };
        let placed = |(array, x): (&Array, i32)| Placement::new(array.clone(), x, fabric.clone());
        let untouched = places.clone().find(is_untouched).map(placed);
        untouched.or_else(|| places.find_map(|it| Some(placed(it)).filter(|it| self.works(it))))
    }

    fn works(&self, placement: &Placement) -> bool {
        let params = &logic_proof::Params::default();
        placement.extract(self.height(), params).is_ok_and(|found| {
            found.proved
                && logic_proof::equivalent(&self.function, &found.network, params)
                    == Verdict::Proved
        })
    }

    fn route(&self, shape: &Shape, support: &[usize], fabric: &Fabric) -> Option<Placement> {
        let (own, height, spares) =
            (self.arrays[0].width(), self.height(), self.height() - shape.variables);
        let variable = |input| support.iter().position(|&it| it == input);
        let order =
            Vec::from_iter(self.arrays[0].rows.iter().filter_map(|row| variable(row.input)));
        let (effort, rng) = (u64::from(self.params.effort.max(1)), &mut Rng::new(self.params.seed));
        let (from, clusters) = (&mut Cofactors::new(shape), Clusters::of(fabric));
        let columns = 2 * fabric.reach() as usize;
        let (mut best, mut most_width) = (None, columns.min(beam::MOST_WIDTH));
        let mut beams = 0..MOST_BEAMS * effort;
        while let Some(number) = beams.next().filter(|_| from.work < STEPS * effort) {
            let width = (own + SLACKS[number as usize % SLACKS.len()]).min(most_width);
            let window = WINDOWS[number as usize / SLACKS.len() % WINDOWS.len()];
            let (net_score, breadth) = SETTINGS[rng.below(SETTINGS.len())];
            let goal = Goal { width, height, order: order.clone(), window, net_score, breadth };
            let first = rng.below(columns - width + 1) as i32 - fabric.reach();
            let strip = Strip::new(fabric, &clusters, first, height);
            // Most spare rows go above the logic, where there is one net to lead round the defects.
            let kept = if rng.coin() { spares } else { spares.min(shape.variables + 2) };
            let work = Work::wanted(shape.variables, width).beam;
            let found = beam::search_on(from, &goal, work, &strip, spares - rng.below(kept + 1));
            let placed = found.map(|(array, column)| {
                Placement::new(renamed(&array, support), first + i32::from(column), fabric.clone())
            });
            if let Some(placed) = placed.filter(|it| self.works(it)) {
                most_width = placed.array.width().saturating_sub(1);
                let left = if most_width < own { 0 } else { NARROWING_BEAMS * effort };
                (best, beams.end) = (Some(placed), beams.end.min(beams.start + left));
            }
        }
        best
    }

    fn anneal_anew(&self, shape: &Shape, support: &[usize], fabric: &Fabric) -> Option<Placement> {
        let search = Search { shape, height: self.height(), item_limit: self.params.node_limit };
        let work = Work::wanted(shape.variables, self.arrays[0].width()).scouting();
        let mut start = search.quick()?;
        (0..RUNS * self.params.effort.max(1) as usize).find_map(|run| {
            let found =
                search.anneal(&start, work, &mut Rng::stream(self.params.seed, run as u64))?;
            let array = renamed(&found.array, support);
            if found.size() < start.size() {
                start = found;
            }
            self.slide_any(&[array.mirrored(), array], fabric)
        })
    }

    fn height(&self) -> usize {
        self.arrays[0].rows.len()
    }
}
