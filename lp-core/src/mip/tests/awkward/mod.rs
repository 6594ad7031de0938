//! Small integer programs with numbers as people have them, and their exact answers.
//!
//! Nothing here uses the solver. The tests make a short run, and the benchmarks a long one.

mod draw;
mod families;
mod judge;
mod program;

use draw::Draw;
pub(crate) use families::{FAMILIES, Family};
pub(crate) use judge::Truth;
pub(crate) use program::Program;

/// A program, and what is true of it.
pub(crate) struct Case {
    pub(crate) program: Program,
    pub(crate) truth: Truth,
}

/// What a solver said.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Claim {
    Optimal { objective: f64, bound: f64 },
    Infeasible,
    Unbounded,
}

impl Case {
    /// One in four has unrelated parts, the first of this family.
    pub(crate) fn new(family: &Family, seed: u64) -> Self {
        let mut draw = Draw::new(family.name, seed, 1);
        let mut case = Self::draw(family, &mut draw);
        for _ in 0..draw.pick(&[0, 0, 0, 0, 0, 0, 1, 2]) {
            let family = &FAMILIES[draw.below(FAMILIES.len())];
            let part = Self::draw(family, &mut draw);
            case.program.append(part.program);
            case.truth = case.truth.beside(part.truth);
        }
        draw.disguise(&mut case.program);
        case
    }

    /// Draws until a program is small enough for the judge.
    fn draw(family: &Family, draw: &mut Draw) -> Self {
        loop {
            let program = (family.build)(draw).within_fifteen_digits();
            if let Some(truth) = judge::truth(&program) {
                return Self { program, truth };
            }
        }
    }

    pub(crate) fn agrees_with(&self, claim: Claim) -> bool {
        match (self.truth.optimum(), claim) {
            (Some(optimum), Claim::Optimal { objective, bound }) => {
                let tolerance = self.program.tolerance(optimum);
                (objective - optimum).abs() <= tolerance
                    && bound - optimum <= tolerance.min(1e-11 * optimum.abs() + 1e-8)
            }
            (_, Claim::Infeasible) => self.truth == Truth::Infeasible,
            (_, Claim::Unbounded) => self.truth == Truth::Unbounded,
            _ => false,
        }
    }
}

impl Family {
    /// A program with `size` times the usual columns, whose answer is not known.
    pub(crate) fn large(&self, size: i64, seed: u64) -> Program {
        (self.build)(&mut Draw::new(self.name, seed, size)).within_fifteen_digits()
    }
}

impl Program {
    /// An objective is right to within 1e-9 of itself plus 1e-7, and to its last digits if only
    /// integers have costs.
    fn tolerance(&self, optimum: f64) -> f64 {
        match self.has_continuous_cost() {
            true => 1e-9 * optimum.abs() + 1e-7,
            false => 4.0 * f64::EPSILON * optimum.abs() + 1e-10,
        }
    }

    /// Whether several answers to this program could all be right.
    pub(crate) fn is_consistent(&self, claims: &[Claim]) -> bool {
        claims.windows(2).all(|pair| match *pair {
            [
                Claim::Optimal { objective: a, .. },
                Claim::Optimal { objective: b, .. },
            ] => (a - b).abs() <= self.tolerance(a),
            _ => pair[0] == pair[1],
        })
    }

    /// The same program with its rows and columns in another order.
    pub(crate) fn permuted(mut self, seed: u64) -> Self {
        Draw::new("", seed, 1).permute(&mut self);
        self
    }
}
