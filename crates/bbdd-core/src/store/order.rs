//! Handing the nodes over for reordering, and taking them back.

use super::{Full, Level, Store};
use crate::Error;
use crate::reorder::Levels;

impl Store {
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
}
