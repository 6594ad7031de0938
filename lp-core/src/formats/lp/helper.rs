//! The helper variables that we write for what tools cannot all say, and fold away on reading.
//!
//! A row with two limits is written as an equation with a bounded slack. The objective's constant
//! is written as the cost of a variable that is fixed at 1.

use std::iter::repeat_n;

use crate::formats::draft::Draft;
use crate::formats::draft::size::try_collect;
use crate::formats::text::parse_error::Parsed;

/// Starts the name of a slack. No variable of a model is written with it.
pub(super) const SLACK: &str = "~range";

/// The name of the variable that carries the constant.
pub(super) const CONSTANT: &str = "~constant";

/// The comment that marks [`CONSTANT`] as a helper. Without it, the name may be a model's own.
pub(super) const CONSTANT_COMMENT: &str = "~constant carries the objective's constant term";

/// Folds away each helper that has no other use. `has_comment` tells of [`CONSTANT_COMMENT`].
pub(super) fn fold(draft: &mut Draft<'_>, has_comment: bool) -> Parsed<()> {
    let is_slack = |name: &&str| name.starts_with(SLACK);
    if !has_comment && !draft.columns.keys().any(is_slack) {
        return Ok(());
    }
    let mut uses = try_collect(repeat_n(0_u32, draft.columns.len()))?;
    for entry in &draft.entries {
        uses[entry.column as usize] += 1;
    }
    let mut folded = try_collect(repeat_n(false, draft.columns.len()))?;
    draft.entries.retain(|entry| {
        let (row, index) = (entry.row as usize, entry.column as usize);
        let (name, column) = draft.columns.get_index(index).expect("a known column");
        let limits = &mut draft.rows[row].limits;
        let folds = is_slack(name)
            && !column.integer
            && (uses[index], entry.value, column.cost) == (1, -1.0, 0.0)
            && (limits.lower, limits.upper) == (0.0, 0.0);
        if folds {
            (*limits, folded[index]) = (column.bounds(), true);
        }
        !folds
    });
    if let Some((index, _, column)) = draft.columns.get_full(CONSTANT).filter(|_| has_comment) {
        let (bounds, constant) = (column.bounds(), draft.constant + column.cost);
        if uses[index] == 0 && (bounds.lower, bounds.upper) == (1.0, 1.0) && constant.is_finite() {
            (draft.constant, folded[index]) = (constant, true);
        }
    }
    remove_columns(draft, &folded)
}

/// Removes the marked columns, which have no entries.
fn remove_columns(draft: &mut Draft<'_>, marked: &[bool]) -> Parsed<()> {
    let mut kept = 0;
    let places = try_collect(marked.iter().map(|&is_marked| {
        let place = kept;
        kept += u32::from(!is_marked);
        place
    }))?;
    for entry in &mut draft.entries {
        entry.column = places[entry.column as usize];
    }
    let mut marks = marked.iter();
    draft.columns.retain(|_, _| marks.next() == Some(&false));
    Ok(())
}
