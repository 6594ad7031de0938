//! What a heuristic is handed, and the steps that several of them take.

use rand::rngs::Xoshiro256PlusPlus;

use super::one_opt::polish;
use crate::control::{Limited, Monitor};
use crate::mip::pools::{Incumbent, Pseudocosts};
use crate::mip::program::Program;
use crate::mip::relaxation::{LpStatus, Purpose};
use crate::mip::subproblem::Subproblem;
use crate::mip::task::{SearchResult, Task};

/// The most nodes of a search within a heuristic.
const SUB_NODES: u64 = 500;

/// The driver's way to search a task, which it lends to the heuristics.
pub(crate) type SubSearch = fn(Task<'_>, Pseudocosts, &mut Monitor<'_>) -> SearchResult;

/// One call of a heuristic. It looks for points and offers them to the incumbent until its work is
/// spent, and leaves the node as it found it.
pub(super) struct Call<'c, 'a, 'm> {
    pub(super) task: &'a Task<'a>,
    pub(super) program: &'a Program,
    pub(super) node: &'c mut Subproblem<'a>,
    pub(super) incumbent: &'c mut Incumbent<'a>,
    pub(super) pseudocosts: &'c Pseudocosts,
    pub(super) random: &'c mut Xoshiro256PlusPlus,
    pub(super) sub_search: SubSearch,
    pub(super) monitor: &'c mut Monitor<'m>,
    /// In the monitor's count.
    pub(super) work_limit: u64,
}

impl Call<'_, '_, '_> {
    pub(super) fn is_spent(&mut self) -> Limited<bool> {
        self.monitor.poll()?;
        Ok(self.monitor.work + self.node.domain.work > self.work_limit)
    }

    /// Polishes a feasible point, and offers it unless it is plainly no better than the best.
    pub(super) fn offer_if_better(&mut self, mut values: Vec<f64>) -> Limited<()> {
        polish(self.program, &self.node.domain, &mut values);
        self.monitor.work += 2 * self.program.size();
        if self.program.problem.objective(&values) <= self.incumbent.worthwhile {
            self.incumbent.offer(&values, self.monitor)?;
        }
        Ok(())
    }

    /// Runs `trip`, which may decide bounds and solve LPs, and then returns to the node.
    pub(super) fn excursion(&mut self, trip: impl FnOnce(&mut Self) -> Limited<()>) -> Limited<()> {
        self.node.mark(self.monitor)?.map_or(Ok(()), |mark| {
            let result = trip(self);
            self.node.return_to(mark, self.monitor);
            result
        })
    }

    /// Solves the LP, within one iteration for each row and this many more.
    pub(super) fn solve_lp(&mut self, iterations: u64) -> Limited<LpStatus> {
        let Subproblem { lp, domain, .. } = self.node;
        let purpose = Purpose::Estimate(iterations + lp.rows() as u64);
        lp.solve(domain, self.incumbent.cutoff, purpose, self.monitor)
    }

    /// A short search of the program within these limits of the views.
    pub(super) fn search_within(&mut self, limits: &[f64]) -> SearchResult {
        let task = Task {
            problem: &self.program.restricted(limits),
            integer: &self.program.integer,
            start: None,
            referee: None,
            cutoff: self.incumbent.worthwhile,
            node_limit: SUB_NODES,
            work_limit: self.work_limit,
            depth: self.task.depth + 1,
            ..*self.task
        };
        (self.sub_search)(task, self.pseudocosts.clone(), self.monitor)
    }
}
