//! The ways a solve can end without an optimum.

use std::fmt;

use super::{Infeasible, Limit, Solution, Unbounded};
use crate::control::Stats;
use crate::model::InvalidModel;

/// Why a solve returned no optimum, with the evidence.
#[derive(Clone)]
#[non_exhaustive]
pub enum SolveError {
    /// No point satisfies the constraints and bounds.
    Infeasible(Box<Infeasible>),
    /// The model is feasible, and its objective improves without end.
    Unbounded(Box<Unbounded>),
    /// The solve was stopped early.
    Limit(Box<Limit>),
    /// No answer could be made to pass the check against the model.
    Numerical(Box<Numerical>),
    /// The model's data has a mistake.
    InvalidModel(InvalidModel),
}

impl SolveError {
    /// The work done before the solve ended, unless it never began.
    pub fn stats(&self) -> Option<&Stats> {
        match self {
            Self::Infeasible(evidence) => Some(&evidence.stats),
            Self::Unbounded(evidence) => Some(&evidence.stats),
            Self::Limit(evidence) => Some(&evidence.stats),
            Self::Numerical(evidence) => Some(&evidence.stats),
            Self::InvalidModel(_) => None,
        }
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(evidence) => write!(f, "{evidence}"),
            Self::Unbounded(evidence) => write!(f, "{evidence}"),
            Self::Limit(evidence) => write!(f, "{evidence}"),
            Self::Numerical(evidence) => write!(f, "{evidence}"),
            Self::InvalidModel(mistake) => write!(f, "{mistake}"),
        }
    }
}

impl std::error::Error for SolveError {}

impl From<InvalidModel> for SolveError {
    fn from(mistake: InvalidModel) -> Self {
        Self::InvalidModel(mistake)
    }
}

/// `unwrap` and `?` in `main` print this form, so it gives the message and not the arrays.
impl fmt::Debug for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variant = match self {
            Self::Infeasible(_) => "Infeasible",
            Self::Unbounded(_) => "Unbounded",
            Self::Limit(_) => "Limit",
            Self::Numerical(_) => "Numerical",
            Self::InvalidModel(_) => "InvalidModel",
        };
        write!(f, "{variant}({self})")
    }
}

/// A solve that rounding defeated. The message says which check failed.
#[derive(Clone, Debug)]
pub struct Numerical {
    pub(crate) cause: String,
    pub(crate) stats: Stats,
    pub(crate) best: Option<Solution>,
}

impl Numerical {
    /// The best point of an integer search, checked like any other, if it found one. Only its
    /// optimality is in doubt, and its [`bound`](Solution::bound) says by how much.
    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }
}

impl fmt::Display for Numerical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.best {
            None => write!(
                f,
                "no answer passed the check against the model: {}",
                self.cause
            ),
            Some(best) => write!(
                f,
                "a feasible point with objective {} could not be shown to be the best: {}",
                best.objective, self.cause
            ),
        }
    }
}
