"""Solves models with known answers through PuLP 3 or 4, with $INLINE_LP_CBC in CBC's place."""

import math
import os
import random
import unittest

import pulp

WORTHS = [63, 71, 43, 79, 88, 45, 40, 36, 27, 86, 99, 66, 35, 55]
WEIGHTS = [51, 59, 34, 71, 82, 40, 32, 29, 23, 72, 91, 58, 28, 49]
IS_PULP_3 = hasattr(pulp, "LpStatus")


def run(problem, **options):
    return problem.solve(pulp.COIN_CMD(path=os.environ["INLINE_LP_CBC"], msg=False, **options))


def solve(problem, **options):
    """The status in PuLP 3's words, which call any point optimal."""
    ending = run(problem, **options)
    if IS_PULP_3:
        return pulp.LpStatus[ending]
    if ending.status_str in ["Infeasible", "Unbounded"]:
        return ending.status_str
    return "Optimal" if ending.has_solution else "Not Solved"


def knapsack():
    """Its optimum is 348, and that of its relaxation 352.5."""
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    take = [problem.add_variable(f"take{i}", cat="Binary") for i in range(len(WORTHS))]
    problem += pulp.lpDot(WORTHS, take)
    problem += pulp.lpDot(WEIGHTS, take) <= 287
    return problem, take


class WithPulp(unittest.TestCase):
    def test_duals_and_reduced_costs_of_a_maximum(self):
        shop = pulp.LpProblem("shop", pulp.LpMaximize)
        chairs, tables, stools = (shop.add_variable(name, 0) for name in ["c", "t", "s"])
        shop += 45 * chairs + 80 * tables + 3 * stools
        shop += 5 * chairs + 20 * tables + stools <= 400, "wood"
        shop += 10 * chairs + 15 * tables + 9 * stools <= 450, "labour"
        self.assertEqual(solve(shop), "Optimal")
        wood, labour = map(shop.get_constraint_by_name, ["wood", "labour"])
        found = [chairs.value(), tables.value(), wood.pi, labour.pi, stools.dj]
        # PuLP 4 passes on the prices of the minimisation that it wrote.
        sign = 1 if IS_PULP_3 else -1
        for value, expected in zip(found, [24, 14, sign, 4 * sign, -34 * sign]):
            self.assertAlmostEqual(value, expected)

    def test_integers_under_every_option(self):
        tuning = dict(cuts=True, strong=5, presolve=False, options=["heur off", "RandomS 7"])
        for options in [{}, dict(timeLimit=60, threads=2, maxNodes=10**6), tuning]:
            problem, _ = knapsack()
            self.assertEqual(solve(problem, **options), "Optimal")
            self.assertEqual(problem.objective.value(), 348)

    def test_gaps(self):
        for options in [dict(gapRel=0.1), dict(gapAbs=30)]:
            problem, _ = knapsack()
            self.assertEqual(solve(problem, **options), "Optimal")
            self.assertTrue(313 <= problem.objective.value() <= 348)

    def test_relaxation(self):
        problem, _ = knapsack()
        self.assertEqual(solve(problem, mip=False), "Optimal")
        self.assertAlmostEqual(problem.objective.value(), 352.5)

    def test_a_start_is_used(self):
        problem, _ = knapsack()
        solve(problem)
        self.assertEqual(solve(problem, warmStart=True, maxNodes=1), "Optimal")
        self.assertEqual(problem.objective.value(), 348)

    def test_a_stop_with_no_point_is_not_solved(self):
        problem, take = knapsack()
        problem += pulp.lpSum(take) >= 3
        self.assertEqual(solve(problem, timeLimit=0), "Not Solved")

    def test_infeasible_and_unbounded(self):
        problem, take = knapsack()
        problem += 2 * pulp.lpSum(take) == 7
        self.assertEqual(solve(problem), "Infeasible")
        problem, _ = knapsack()
        problem.objective += problem.add_variable("spare", 0)
        self.assertEqual(solve(problem), "Unbounded")

    def test_an_unknown_flag_is_an_error(self):
        with self.assertRaises(pulp.PulpSolverError):
            solve(knapsack()[0], options=["secnods 5"])


@unittest.skipIf(IS_PULP_3, "PuLP 3 does not read the log")
class WithPulpsStatistics(unittest.TestCase):
    def hard(self, unit=1):
        """A maximum whose bound stays far from its best point for many nodes."""
        problem, draw = pulp.LpProblem("hard", pulp.LpMaximize), random.Random(1).randint
        take = [problem.add_variable(f"take{i}", cat="Binary") for i in range(100)]
        problem += pulp.lpSum(unit * draw(500, 999) * x for x in take)
        for _ in range(15):
            problem += pulp.lpSum(draw(1, 999) * x for x in take) <= 15000
        return problem

    def test_an_optimum(self):
        stats = run(knapsack()[0])
        self.assertEqual((stats.status_str, stats.objective, stats.best_bound), ("Optimal", 348, 348))
        self.assertEqual((stats.solver_version, stats.gap_rel), ("2.10.8", 0))
        self.assertEqual(stats.matrix, dict(constraints=1, variables=14, nonzeros=14))
        self.assertGreaterEqual(stats.solver_time, 0)

    def test_a_node_limit_comes_with_its_bound_in_any_units(self):
        for unit in [1, 1e-10]:
            stats = run(self.hard(unit), maxNodes=5)
            self.assertEqual((stats.status_str, stats.nodes), ("NodeLimit", 5))
            self.assertTrue(0 < stats.objective < stats.best_bound and 0 < stats.gap_rel < 0.2)

    def test_a_solution_limit(self):
        stats = run(self.hard(), options=["maxSolutions 1"])
        self.assertEqual((stats.status_str, stats.has_solution), ("SolutionLimit", True))

    def test_no_bound_is_claimed_before_there_is_one(self):
        self.assertIsNone(run(self.hard(), maxNodes=0).best_bound)
        stats = run(self.hard(), maxNodes=0, warmStart=True)
        self.assertEqual((stats.objective, stats.best_bound), (0, math.inf))


unittest.main()
