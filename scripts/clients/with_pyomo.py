"""Solves models with known answers through Pyomo, with $INLINE_LP_CBC in CBC's place."""

import os
import random
import unittest

import pyomo.environ as pyo
from pyomo.opt import TerminationCondition as Ending

WORTHS = [63, 71, 43, 79, 88, 45, 40, 36, 27, 86, 99, 66, 35, 55]
WEIGHTS = [51, 59, 34, 71, 82, 40, 32, 29, 23, 72, 91, 58, 28, 49]


def solve(model, **keywords):
    solver = pyo.SolverFactory("cbc", executable=os.environ["INLINE_LP_CBC"])
    return solver.solve(model, **keywords)


def knapsack():
    """Its optimum is 348, and that of its relaxation 352.5."""
    model = pyo.ConcreteModel()
    model.take = pyo.Var(range(len(WORTHS)), domain=pyo.Binary)
    total = lambda factors: sum(factor * model.take[i] for i, factor in enumerate(factors))
    model.worth = pyo.Objective(expr=total(WORTHS), sense=pyo.maximize)
    model.weight = pyo.Constraint(expr=total(WEIGHTS) <= 287)
    return model


class WithPyomo(unittest.TestCase):
    def test_duals_and_reduced_costs_of_a_maximum(self):
        shop = pyo.ConcreteModel()
        shop.make = pyo.Var(["chairs", "tables", "stools"], domain=pyo.NonNegativeReals)
        chairs, tables, stools = shop.make.values()
        profit = 45 * chairs + 80 * tables + 3 * stools - 200
        shop.profit = pyo.Objective(expr=profit, sense=pyo.maximize)
        shop.wood = pyo.Constraint(expr=5 * chairs + 20 * tables + stools <= 400)
        shop.labour = pyo.Constraint(expr=(10, 10 * chairs + 15 * tables + 9 * stools, 450))
        shop.dual, shop.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
        results = solve(shop)
        self.assertEqual(results.solver.termination_condition, Ending.optimal)
        self.assertEqual(results.problem.sense, pyo.maximize)
        found = [chairs(), tables(), shop.dual[shop.wood], shop.dual[shop.labour], shop.rc[stools]]
        found += [results.problem.lower_bound, results.problem.upper_bound]
        for value, expected in zip(found, [24, 14, 1, 4, -34, 2000, 2000]):
            self.assertAlmostEqual(value, expected)

    def test_integers_under_every_option(self):
        options = dict(threads=2, sec=60, cuts="off", primalS="")
        for keywords in [{}, dict(timelimit=60), dict(options=options)]:
            model = knapsack()
            results = solve(model, **keywords)
            self.assertEqual(results.solver.termination_condition, Ending.optimal)
            self.assertEqual(model.worth(), 348)
            self.assertEqual(results.problem.number_of_binary_variables, 14)

    def test_a_gap_comes_with_its_bounds(self):
        model = knapsack()
        results = solve(model, options=dict(ratio=0.1))
        self.assertEqual(results.problem.lower_bound, model.worth())
        self.assertTrue(model.worth() <= 348 <= results.problem.upper_bound <= 1.1 * model.worth())

    def test_a_start_is_used(self):
        model = knapsack()
        solve(model)
        results = solve(model, warmstart=True, options=dict(maxNodes=1))
        self.assertIn(results.solver.termination_condition, [Ending.optimal, Ending.maxEvaluations])
        self.assertEqual(model.worth(), 348)

    def test_a_start_that_no_search_would_complete_is_used(self):
        model, draw = pyo.ConcreteModel(), random.Random(1).randint
        planted = [draw(0, 3) // 3 for _ in range(120)]
        model.x = pyo.Var(range(120), domain=pyo.Binary, initialize=dict(enumerate(planted)))
        model.count = pyo.Objective(expr=sum(model.x.values()), sense=pyo.maximize)
        model.rows = pyo.ConstraintList()
        for _ in range(8):
            total = sum(draw(-99, 99) * x for x in model.x.values())
            model.rows.add(total == pyo.value(total))
        results = solve(model, warmstart=True, options=dict(maxNodes=1), load_solutions=False)
        self.assertEqual(results.problem.lower_bound, sum(planted))

    def test_a_stop_with_no_point_says_so(self):
        model = knapsack()
        model.least = pyo.Constraint(expr=sum(model.take.values()) >= 3)
        results = solve(model, options=dict(sec=0), load_solutions=False)
        self.assertEqual(results.solver.termination_condition, Ending.intermediateNonInteger)

    def test_infeasible_and_unbounded(self):
        model = knapsack()
        model.odd = pyo.Constraint(expr=2 * sum(model.take.values()) == 7)
        results = solve(model, load_solutions=False)
        self.assertEqual(results.solver.termination_condition, Ending.infeasible)
        model = knapsack()
        model.spare = pyo.Var()
        model.worth.expr += model.spare
        results = solve(model, load_solutions=False)
        self.assertEqual(results.solver.termination_condition, Ending.unbounded)

    def test_pyomo_learns_that_the_nl_format_is_not_read(self):
        solver = pyo.SolverFactory("cbc", executable=os.environ["INLINE_LP_CBC"])
        self.assertFalse(solver._compiled_with_asl())


unittest.main()
