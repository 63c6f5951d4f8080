//! The least solution of a growing set of difference constraints, with undo.
//!
//! A new constraint pushes columns to the right along the older ones. These had a solution, so
//! there is none now just when the push comes back to the new constraint's own source.

/// A column at a fixed distance from an unknown one.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) unknown: u32,
    pub(super) offset: i32,
}

/// Unknown columns, each as far left as the constraints allow.
#[derive(Default)]
pub(super) struct Columns {
    unknowns: Vec<Unknown>,
    constraints: Vec<Constraint>,
    /// Each unknown that was pushed, with its value before.
    trail: Vec<(u32, i32)>,
    rightmost: i32,
    /// The steps taken so far.
    pub(super) work: u64,
}

/// A state that [`Columns::undo`] can return to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    constraints: usize,
    trail: usize,
    rightmost: i32,
}

struct Unknown {
    value: i32,
    /// The newest constraint that it is the source of.
    first: u32,
}

/// `target ≥ source + gap`, linked to the next older constraint of the same source.
#[derive(Clone, Copy)]
struct Constraint {
    source: u32,
    target: u32,
    gap: i32,
    next: u32,
}

const END: u32 = u32::MAX;

impl Columns {
    pub(super) fn clear(&mut self) {
        self.unknowns.clear();
        self.constraints.clear();
        self.trail.clear();
        self.rightmost = 0;
    }

    /// A new unknown that is at least `floor`.
    #[inline]
    pub(super) fn add(&mut self, floor: i32) -> Column {
        self.unknowns.push(Unknown { value: floor, first: END });
        self.rightmost = self.rightmost.max(floor);
        Column { unknown: self.unknowns.len() as u32 - 1, offset: 0 }
    }

    #[inline]
    pub(super) fn value(&self, column: Column) -> i32 {
        self.unknowns[column.unknown as usize].value + column.offset
    }

    pub(super) fn leftmost(&self) -> i32 {
        self.unknowns.iter().map(|unknown| unknown.value).min().unwrap_or(0)
    }

    pub(super) fn rightmost(&self) -> i32 {
        self.rightmost
    }

    /// Demands `left + gap ≤ right`. If that cannot be, the caller must undo or clear.
    #[inline]
    #[must_use]
    pub(super) fn order(&mut self, left: Column, gap: i32, right: Column) -> bool {
        let (source, target) = (left.unknown, right.unknown);
        let gap = gap + left.offset - right.offset;
        if source == target {
            return gap <= 0;
        }
        self.work += 1;
        let from = &mut self.unknowns[source as usize];
        self.constraints.push(Constraint { source, target, gap, next: from.first });
        from.first = self.constraints.len() as u32 - 1;
        let least = from.value + gap;
        least <= self.unknowns[target as usize].value || self.propagate(source, target, least)
    }

    fn propagate(&mut self, source: u32, target: u32, least: i32) -> bool {
        // The new end of the trail is also the queue of unknowns whose constraints are to be
        // checked.
        let mut head = self.trail.len();
        self.raise(target, least);
        while let Some(&(unknown, _)) = self.trail.get(head) {
            head += 1;
            let Unknown { value, first: mut link } = self.unknowns[unknown as usize];
            while let Some(&Constraint { target, gap, next, .. }) =
                self.constraints.get(link as usize)
            {
                if self.unknowns[target as usize].value < value + gap {
                    if target == source {
                        return false;
                    }
                    self.raise(target, value + gap);
                }
                link = next;
            }
        }
        true
    }

    #[inline]
    fn raise(&mut self, unknown: u32, value: i32) {
        self.work += 2;
        let before = std::mem::replace(&mut self.unknowns[unknown as usize].value, value);
        self.trail.push((unknown, before));
        self.rightmost = self.rightmost.max(value);
    }

    /// Frees the trail, which ends every [`Mark`].
    pub(super) fn commit(&mut self) {
        self.trail.clear();
    }

    pub(super) fn mark(&self) -> Mark {
        let (constraints, trail) = (self.constraints.len(), self.trail.len());
        Mark { constraints, trail, rightmost: self.rightmost }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for (unknown, before) in self.trail.drain(mark.trail..).rev() {
            self.unknowns[unknown as usize].value = before;
        }
        for constraint in self.constraints.drain(mark.constraints..).rev() {
            self.unknowns[constraint.source as usize].first = constraint.next;
        }
        self.rightmost = mark.rightmost;
    }
}
