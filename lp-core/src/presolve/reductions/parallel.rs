//! Rows that are multiples of each other, and columns that are.

use crate::presolve::interval::oriented;
use crate::presolve::postsolve::stack::Step;
use crate::presolve::reducer::{NONE, Reducer};
use crate::presolve::tolerance::{PARALLEL, net};
use crate::problem::Status;
use crate::reduce::{
    Effort, Firsts, Interval, Lines, Reducing, Stop, look_alikes, mix_ratio, ratio,
};

/// A line that is `ratio` times the line `first`.
#[derive(Clone, Copy)]
struct Multiple {
    first: u32,
    line: u32,
    ratio: f64,
}

/// Every line that is a multiple of an earlier one. Lines have indices below `width`.
fn multiples(lines: &Lines, width: usize, effort: &mut Effort) -> Reducing<Vec<Multiple>> {
    let agrees = |own: f64, scaled: f64| (scaled - own).abs() <= PARALLEL * own.abs();
    let (mut dense, mut found) = (Vec::new(), Vec::new());
    for [first, line] in look_alikes(lines, effort)? {
        effort.spend(lines.length(line as usize))?;
        dense.resize(width, 0.0);
        let pair = [&lines[first as usize], &lines[line as usize]];
        found.extend(ratio(pair, &mut dense, agrees).map(|ratio| Multiple { first, line, ratio }));
    }
    Ok(found)
}

impl Reducer<'_> {
    /// Moves the bounds of each row that is a multiple of another to that one.
    pub(crate) fn merge_parallel_rows(&mut self) -> Reducing {
        for multiple in multiples(&self.matrix.rows, self.columns.len(), &mut self.effort)? {
            let (kept, row) = (multiple.first as usize, multiple.line as usize);
            let bounds = self.rows[row].bounds.over(multiple.ratio);
            let tightened = self.rows[kept].bounds.intersect(bounds, self.slack);
            let tightened = tightened.ok_or(Stop::Infeasible)?;
            self.effort.spend(self.matrix.rows.length(row))?;
            self.remove_row(row);
            if tightened.any() {
                self.stack.record(Step::ParallelRow {
                    row: multiple.line,
                    kept: multiple.first,
                    ratio: multiple.ratio,
                    tightened,
                });
                self.changed_rows.push(kept);
            }
        }
        Ok(())
    }

    /// Among columns that are multiples of each other, fixes those that a cheaper or dearer one
    /// can always stand in for, and merges those of equal cost.
    pub(crate) fn merge_parallel_columns(&mut self) -> Reducing {
        let (height, width) = (self.rows.len(), self.columns.len());
        let found = multiples(&self.matrix.columns, height, &mut self.effort)?;
        if found.is_empty() {
            return Ok(());
        }
        // Threads each family into a list, in place of a sort that could not be interrupted.
        let mut heads = self.effort.collect(width, |_| NONE)?;
        let next = self.effort.collect(found.len(), |place| {
            std::mem::replace(&mut heads[found[place].first as usize], place as u32)
        })?;
        let mut family = Vec::new();
        for (first, &head) in heads.iter().enumerate() {
            let mut place = head;
            family.clear();
            while place != NONE {
                let Multiple { line, ratio, .. } = found[place as usize];
                family.push(self.member(line as usize, ratio));
                place = next[place as usize];
                self.effort.spend(0)?;
            }
            if !family.is_empty() {
                family.push(self.member(first, 1.0));
                self.fix_dominated_members(&mut family)?;
                self.merge_members(&family)?;
            }
        }
        Ok(())
    }

    fn member(&self, column: usize, ratio: f64) -> Member {
        Member {
            column,
            ratio,
            price: self.columns[column].cost / ratio,
        }
    }

    /// A member that can grow without limit sends all dearer ones to their least, and one that
    /// can shrink without limit sends all cheaper ones to their greatest.
    fn fix_dominated_members(&mut self, family: &mut Vec<Member>) -> Reducing {
        let mut prices: Interval = Interval::free();
        for member in family.iter() {
            let bounds = self.bounds[member.column].times(member.ratio);
            if !bounds.blocks(1.0) {
                prices.upper = prices.upper.min(member.price);
            }
            if !bounds.blocks(-1.0) {
                prices.lower = prices.lower.max(member.price);
            }
        }
        for member in family.iter() {
            if net(member.price, -prices.upper) > 0.0 {
                self.fix_column(member.column, oriented(Status::Lower, member.ratio))?;
            } else if net(member.price, -prices.lower) < 0.0 {
                self.fix_column(member.column, oriented(Status::Upper, member.ratio))?;
            }
        }
        family.retain(|member| self.columns[member.column].alive);
        Ok(())
    }

    /// Merges the members of equal price.
    fn merge_members(&mut self, family: &[Member]) -> Reducing {
        if family.len() < 2 {
            return Ok(());
        }
        let mut firsts = Firsts::new(family.len());
        for (place, member) in family.iter().enumerate() {
            self.effort
                .spend(self.matrix.columns.length(member.column))?;
            // Adding zero gives the two zeros one fingerprint.
            if let Some(first) = firsts.earlier(mix_ratio(0, member.price + 0.0), place)
                && net(member.price, -family[first].price) == 0.0
            {
                let kept = family[first];
                self.merge_column(member.column, kept.column, member.ratio / kept.ratio);
            }
        }
        Ok(())
    }

    /// Lets `kept` stand for itself plus `ratio` times `column`.
    fn merge_column(&mut self, column: usize, kept: usize, ratio: f64) {
        let (own, other) = (self.bounds[column], self.bounds[kept]);
        let merged = other.plus(own.times(ratio));
        // The merged column may come to rest at zero, where both parts must then be able to rest.
        let rest = net(other.at(other.rest()), ratio * own.at(own.rest()));
        if merged.is_point() || (merged.straddles_zero() && rest != 0.0) {
            return;
        }
        self.stack.bounds.extend([other, own]);
        self.stack.record(Step::ParallelColumn {
            column: column as u32,
            kept: kept as u32,
            ratio,
        });
        self.remove_column(column);
        self.bounds[kept] = merged;
        self.columns[kept].priced = true;
        self.note_new_bounds(kept);
    }
}

/// A column that is `ratio` times the first of its family.
#[derive(Clone, Copy)]
struct Member {
    column: usize,
    ratio: f64,
    /// The cost of one unit of the first column, when made from this one.
    price: f64,
}
