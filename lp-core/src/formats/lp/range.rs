//! Rows with two limits.
//!
//! CPLEX, GLPK and HiGHS have no common way to write one, but all read an equation with a bounded
//! slack variable. We write that, and know the slack again by its name.

use crate::formats::draft::Draft;

/// Starts the name of a slack. No variable of a model is written with it.
pub(super) const SLACK: &str = "~range";

/// Turns each `… - slack = 0` back into limits on its row, if the slack has no other use.
pub(super) fn fold_slacks(draft: &mut Draft<'_>) {
    let is_slack = |name: &&str| name.starts_with(SLACK);
    if !draft.columns.keys().any(is_slack) {
        return;
    }
    let mut uses = vec![0_u32; draft.columns.len()];
    for entry in &draft.entries {
        uses[entry.column as usize] += 1;
    }
    let mut folded = vec![false; draft.columns.len()];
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
    let places = folded.iter().scan(0, |kept, &gone| {
        Some(std::mem::replace(kept, *kept + u32::from(!gone)))
    });
    let places: Vec<u32> = places.collect();
    for entry in &mut draft.entries {
        entry.column = places[entry.column as usize];
    }
    let mut folded = folded.into_iter();
    draft.columns.retain(|_, _| folded.next() == Some(false));
}
