//! The papers' and the peers' figures, from the CSV files in `xtask/reference`.

use std::collections::HashMap;

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::lab::root;

/// One circuit's figures, by column. An experiment adds its own to those of the file.
#[derive(Clone, Debug)]
pub struct Row(HashMap<String, String>);

/// The rows of `xtask/reference/NAME.csv`.
pub fn rows(name: &str) -> Result<Vec<Row>> {
    let mut reader = csv::Reader::from_path(root().join(format!("xtask/reference/{name}.csv")))?;
    reader.deserialize().map(|record| Ok(Row(record?))).collect()
}

/// Runs `experiment` on each row, in parallel.
pub fn measure(
    mut rows: Vec<Row>,
    experiment: impl Fn(&mut Row) -> Result<()> + Sync,
) -> Result<Vec<Row>> {
    rows.par_iter_mut()
        .with_max_len(1)
        .try_for_each(|row| experiment(row).with_context(|| row.text("circuit").to_owned()))?;
    Ok(rows)
}

impl Row {
    /// A row for `circuit` with no figures yet.
    pub fn named(circuit: &str) -> Self {
        Self(HashMap::from([("circuit".to_owned(), circuit.to_owned())]))
    }

    /// Records a figure, unless a lower one is there.
    pub fn keep_least(&mut self, column: &str, value: f64) {
        self.set(column, value.min(self.number(column)));
    }

    /// The text in `column`, which is empty if there is none.
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    /// The number in `column`. It is NaN if there is none, so that no comparison holds.
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or(f64::NAN)
    }

    /// Records a figure.
    pub fn set(&mut self, column: &str, value: impl ToString) {
        self.0.insert(column.to_owned(), value.to_string());
    }
}

/// The sum of a column.
pub fn total(rows: &[Row], column: &str) -> f64 {
    rows.iter().map(|row| row.number(column)).sum()
}

/// The geometric mean of the ratio of two columns.
pub fn mean_ratio(rows: &[Row], ours: &str, theirs: &str) -> f64 {
    let logarithms = rows.iter().map(|row| (row.number(ours) / row.number(theirs)).ln());
    (logarithms.sum::<f64>() / rows.len() as f64).exp()
}

/// The circuits on which `ours` is not at most `theirs`.
pub fn losses<'a>(rows: &'a [Row], ours: &str, theirs: &str) -> Vec<&'a str> {
    let holds = |row: &Row| row.number(ours) <= row.number(theirs);
    rows.iter().filter(|row| !holds(row)).map(|row| row.text("circuit")).collect()
}
