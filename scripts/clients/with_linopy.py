"""Solves models with known answers through linopy, with inline-lp-cbc on the PATH as cbc."""

import logging
import pathlib
import unittest

import linopy
import pandas as pd

WORTHS = [63, 71, 43, 79, 88, 45, 40, 36, 27, 86, 99, 66, 35, 55]
WEIGHTS = [51, 59, 34, 71, 82, 40, 32, 29, 23, 72, 91, 58, 28, 49]

logging.disable(logging.WARNING)


def solve(model, **options):
    return model.solve("cbc", progress=False, **options)[1]


def shop(unit=1):
    model = linopy.Model()
    chairs, tables = (model.add_variables(lower=0, name=name) for name in ["chairs", "tables"])
    model.add_constraints(5 * chairs + 20 * tables <= 400, name="wood")
    model.add_constraints(10 * chairs + 15 * tables <= 450, name="labour")
    model.add_objective(45 * unit * chairs + 80 * unit * tables, sense="max")
    return model


def knapsack():
    """Its optimum is 348, and that of its relaxation 352.5."""
    model, things = linopy.Model(), pd.RangeIndex(len(WORTHS), name="thing")
    take = model.add_variables(coords=[things], binary=True)
    model.add_constraints((take * pd.Series(WEIGHTS, things)).sum() <= 287)
    model.add_objective((take * pd.Series(WORTHS, things)).sum(), sense="max")
    return model


class WithLinopy(unittest.TestCase):
    def test_values_duals_and_run_time(self):
        model = shop()
        self.assertEqual(solve(model), "optimal")
        found = [model.variables["chairs"].solution, model.constraints["labour"].dual]
        for value, expected in zip(found, [24, 4]):
            self.assertAlmostEqual(float(value), expected)
        self.assertGreaterEqual(model.solver_model.runtime, 0)

    def test_an_objective_of_any_size(self):
        for unit in [1e-9, 1, 1e14]:
            model = shop(unit)
            solve(model)
            self.assertAlmostEqual(model.objective.value / unit, 2200)

    def test_integers_and_a_gap(self):
        model = knapsack()
        self.assertEqual((solve(model), model.objective.value), ("optimal", 348))
        self.assertEqual(solve(model, ratioGap=0.1), "optimal")
        self.assertTrue(0 < model.solver_model.mip_gap <= 0.1)

    def test_a_basis_is_written_and_read(self):
        solve(shop(), basis_fn="shop.bas")
        self.assertEqual(solve(shop(), warmstart_fn="shop.bas", log_fn="shop.log"), "optimal")
        log = pathlib.Path("shop.log").read_text()
        self.assertTrue("took 0 iterations" in log and "warning" not in log, log)

    def test_infeasible(self):
        model = shop()
        model.add_constraints(model.variables["chairs"] >= 100)
        self.assertEqual(solve(model), "infeasible")


unittest.main(warnings="ignore")
