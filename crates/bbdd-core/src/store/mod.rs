//! The node store: one array of nodes, children before parents, and one chained unique table.
//!
//! Nodes carry no reference counts. A collection marks from the roots and slides the survivors
//! down, which keeps the array in topological order. Hash chains run from new nodes to old, so a
//! lookup ends at the first node that is no newer than the children it looks for. Nodes name
//! levels rather than variables, so an operation never consults the order.

mod apply;
mod cache;
mod inspect;
mod record;
mod roots;
mod substitute;

pub(crate) use record::{Branch, Edge, Level, ONE, Record};
pub(crate) use roots::{Handle, Roots};

use crate::reorder::{Levels, Schedule};
use crate::{Error, Kind};
use cache::Cache;

/// An operation ran out of nodes or of steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full;

/// The nodes of one manager.
#[derive(Clone)]
pub(crate) struct Store {
    pub(crate) kind: Kind,
    pub(crate) roots: Roots,
    /// When to reorder without being asked.
    pub(crate) schedule: Schedule,
    /// The work so far: steps of a recursion, and nodes visited by a swap.
    pub(crate) steps: u64,
    /// The step count at which operations give up.
    pub(crate) step_limit: u64,
    /// The step count at which the running operation is interrupted.
    deadline: u64,
    /// The nodes that operations have made.
    pub(crate) nodes_made: u64,
    /// The most nodes that any collection has found stored.
    peak: usize,
    nodes: Vec<Record>,
    buckets: Vec<u32>,
    shift: u32,
    cache: Cache,
    /// The variable at each level.
    order: Vec<usize>,
    level_of: Vec<Level>,
    node_limit: usize,
    /// The length of `nodes` at which a table must grow or the limit is met.
    capacity: usize,
    collect_at: usize,
}

const MAX_VARIABLES: usize = ONE as usize;
/// Indices stay below 2^31 even while a swap overshoots the limit.
const MAX_NODES: usize = 1 << 28;
const MIN_BUCKETS: usize = 1 << 6;
const MIN_COLLECTION: usize = 1 << 14;

impl Store {
    /// An empty store whose variables lie in their own order.
    pub(crate) fn new(kind: Kind, variables: usize, node_limit: usize) -> Result<Self, Error> {
        if variables > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: variables, limit: MAX_VARIABLES });
        }
        Ok(Self {
            kind,
            roots: Roots::default(),
            schedule: Schedule::NEVER,
            steps: 0,
            nodes_made: 0,
            peak: 0,
            step_limit: u64::MAX,
            deadline: u64::MAX,
            nodes: vec![Record::TERMINAL],
            buckets: vec![0; MIN_BUCKETS],
            shift: 64 - MIN_BUCKETS.ilog2(),
            cache: Cache::new(),
            order: (0..variables).collect(),
            level_of: (0..variables as Level).collect(),
            node_limit: node_limit.min(MAX_NODES),
            capacity: 0,
            collect_at: 0,
        })
    }

    pub(crate) fn order(&self) -> &[usize] {
        &self.order
    }

    pub(crate) fn check_variable(&self, variable: usize) -> Result<(), Error> {
        let count = self.order.len();
        if variable < count { Ok(()) } else { Err(Error::UnknownVariable { variable, count }) }
    }

    pub(crate) fn level(&self, variable: usize) -> Level {
        self.level_of[variable]
    }

    /// The variable at `level`; none for [`ONE`].
    pub(crate) fn variable_at(&self, level: Level) -> Option<usize> {
        self.order.get(usize::from(level)).copied()
    }

    /// The number of stored nodes, with garbage and without the terminal.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(crate) fn peak(&self) -> usize {
        self.peak.max(self.len())
    }

    /// The bytes allocated for the nodes and the unique table.
    pub(crate) fn table_bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Record>() + self.buckets.capacity() * size_of::<u32>()
    }

    pub(crate) fn node_limit(&self) -> usize {
        self.node_limit
    }

    pub(crate) fn set_node_limit(&mut self, limit: usize) {
        self.node_limit = limit.min(MAX_NODES);
        self.capacity = 0;
    }

    pub(crate) fn limit_error(&self, output: Option<usize>) -> Error {
        Error::NodeLimit { limit: self.node_limit, output }
    }

    /// The top node of `edge`, with the complement pushed into its children.
    #[inline]
    pub(crate) fn branch(&self, edge: Edge) -> Branch {
        self.nodes[edge.index()].branch.signed_by(edge)
    }

    /// Runs `operation`, after a collection or reordering if one is due. These move the nodes, so
    /// only roots and the result are valid afterwards. An operation that meets the node limit, or
    /// that runs so long that the order is suspect, starts again after both.
    pub(crate) fn run<const N: usize, T>(
        &mut self,
        mut operands: [Edge; N],
        operation: impl Fn(&mut Self, [Edge; N]) -> Result<T, Full>,
    ) -> Result<T, Full> {
        if self.nodes.len() >= self.collect_at.max(self.schedule.threshold.min(MIN_COLLECTION)) {
            self.tidy(&mut operands, self.schedule.threshold);
        }
        let mut patience = self.schedule.patience();
        let mut tidied = false;
        loop {
            let reorders = self.steps < self.schedule.step_limit;
            self.deadline = self.step_limit;
            if reorders {
                self.deadline = self.deadline.min(self.steps.saturating_add(patience));
            }
            self.cache.start_operation();
            match with_stack(self.order.len(), || operation(self, operands)) {
                Ok(result) => return Ok(result),
                Err(Full) if self.steps > self.step_limit => return Err(Full),
                Err(Full) if self.steps > self.deadline => patience = patience.saturating_mul(8),
                Err(Full) if tidied => return Err(Full),
                Err(Full) => tidied = true,
            }
            self.tidy(&mut operands, 0);
        }
    }

    /// Collects, and reorders if the schedule allows it and `threshold` nodes are left.
    fn tidy(&mut self, operands: &mut [Edge], threshold: usize) {
        let base = self.roots.pinned.len();
        self.roots.pinned.extend_from_slice(operands);
        self.collect();
        if self.len() >= threshold && self.steps < self.schedule.step_limit {
            let mut schedule = self.schedule;
            self.reorder(|levels| schedule.run(levels));
            self.schedule = schedule;
        }
        operands.copy_from_slice(&self.roots.pinned[base..]);
        self.roots.pinned.truncate(base);
    }

    /// Frees the nodes that no root reaches.
    pub(crate) fn collect(&mut self) {
        self.cache.clear(self.nodes.len());
        self.compact();
        self.rebuild_tables();
    }

    /// Lets `change` swap levels. The functions of the roots stay the same.
    pub(crate) fn reorder<T>(&mut self, change: impl FnOnce(&mut Levels) -> T) -> T {
        self.cache.clear(self.nodes.len());
        self.compact();
        let nodes = std::mem::take(&mut self.nodes);
        let mut levels = Levels::new(self.kind, nodes, self.order.len(), &self.roots);
        (levels.steps, levels.node_limit) = (self.steps, self.node_limit);
        let result = change(&mut levels);
        self.steps = levels.steps;
        self.relabel(levels.order().iter().map(|&old| self.order[usize::from(old)]).collect());
        let (nodes, new_index) = levels.into_nodes();
        self.nodes = nodes;
        self.roots.relocate(&new_index);
        self.rebuild_tables();
        result
    }

    /// Brings the variables into `order`, or leaves them as they are.
    pub(crate) fn set_order(&mut self, order: &[usize]) -> Result<(), Error> {
        let count = self.order.len();
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..count) {
            return Err(Error::InvalidOrder { count });
        }
        if self.roots.edges().next().is_none() {
            self.collect();
            self.relabel(order.to_vec());
            return Ok(());
        }
        let target: Vec<Level> = order.iter().map(|&variable| self.level_of[variable]).collect();
        self.reorder(|levels| levels.permute(&target)).map_err(|Full| self.limit_error(None))
    }

    fn relabel(&mut self, order: Vec<usize>) {
        for (level, &variable) in order.iter().enumerate() {
            self.level_of[variable] = level as Level;
        }
        self.order = order;
    }

    /// The one edge for `branch`, which must be reduced.
    #[inline(always)]
    fn intern(&mut self, branch: Branch) -> Result<Edge, Full> {
        let sign = branch.equal;
        let branch = branch.signed_by(sign);
        let hash = branch.hash();
        let newest_child = branch.differ.max(branch.equal).index() as u32;
        let mut index = self.buckets[(hash >> self.shift) as usize];
        while index > newest_child {
            let record = &self.nodes[index as usize];
            if record.branch == branch {
                return Ok(Edge::to(index).signed_by(sign));
            }
            index = record.link;
        }
        if self.nodes.len() >= self.capacity {
            self.grow()?;
        }
        let index = self.nodes.len() as u32;
        let link = std::mem::replace(&mut self.buckets[(hash >> self.shift) as usize], index);
        self.nodes.push(Record { branch, link });
        self.nodes_made += 1;
        Ok(Edge::to(index).signed_by(sign))
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let len = self.nodes.len();
        if self.len() >= self.node_limit {
            return Err(Full);
        }
        if len >= self.buckets.len() {
            self.rehash(2 * self.buckets.len());
        }
        if len == self.nodes.capacity() {
            self.nodes.reserve_exact((len / 4).max(MIN_BUCKETS));
        }
        self.capacity = self.nodes.capacity().min(self.buckets.len()).min(self.node_limit + 1);
        Ok(())
    }

    fn rehash(&mut self, buckets: usize) {
        self.buckets.clear();
        self.buckets.reserve_exact(buckets);
        self.buckets.resize(buckets, 0);
        self.shift = 64 - buckets.ilog2();
        for (index, record) in self.nodes.iter_mut().enumerate().skip(1) {
            let head = &mut self.buckets[(record.branch.hash() >> self.shift) as usize];
            record.link = std::mem::replace(head, index as u32);
        }
        self.cache.grow_to((buckets / 4).min(1 << 14));
    }

    /// Drops the garbage and leaves the unique table stale.
    fn compact(&mut self) {
        self.peak = self.peak();
        let mut new_index = vec![0u32; self.nodes.len()];
        for root in self.roots.edges() {
            new_index[root.index()] = 1;
        }
        for (index, record) in self.nodes.iter().enumerate().rev() {
            let mark = new_index[index];
            new_index[record.branch.differ.index()] |= mark;
            new_index[record.branch.equal.index()] |= mark;
        }
        new_index[0] = 0;
        let mut kept = 1;
        for index in 1..self.nodes.len() {
            if new_index[index] != 0 {
                let Branch { primary, secondary, differ, equal } = self.nodes[index].branch;
                self.nodes[kept].branch = Branch::new(
                    primary,
                    secondary,
                    differ.moved(&new_index),
                    equal.moved(&new_index),
                );
                new_index[index] = kept as u32;
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.roots.relocate(&new_index);
    }

    fn rebuild_tables(&mut self) {
        let len = self.nodes.len();
        self.collect_at = 2 * len + self.roots.len();
        self.capacity = 0;
        self.rehash((len + 1).next_power_of_two().max(MIN_BUCKETS));
    }
}

/// Runs `work` with enough stack to recurse once through each of `levels` levels.
pub(crate) fn with_stack<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    const SHALLOW: usize = 300;
    const BYTES_PER_LEVEL: usize = 1024;
    if levels <= SHALLOW {
        return work();
    }
    // Twice the need, so that nested calls find enough and allocate nothing.
    stacker::maybe_grow(levels * BYTES_PER_LEVEL, 2 * levels * BYTES_PER_LEVEL, work)
}
