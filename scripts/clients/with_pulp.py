"""Solves models with known answers through PuLP, with $INLINE_LP_CBC in CBC's place."""

import os
import unittest

import pulp

WORTHS = [63, 71, 43, 79, 88, 45, 40, 36, 27, 86, 99, 66, 35, 55]
WEIGHTS = [51, 59, 34, 71, 82, 40, 32, 29, 23, 72, 91, 58, 28, 49]


def solve(problem, **options):
    problem.solve(pulp.COIN_CMD(path=os.environ["INLINE_LP_CBC"], msg=False, **options))
    return pulp.LpStatus[problem.status]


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
        wood = 5 * chairs + 20 * tables + stools <= 400
        labour = 10 * chairs + 15 * tables + 9 * stools <= 450
        shop += 45 * chairs + 80 * tables + 3 * stools
        shop += wood
        shop += labour
        self.assertEqual(solve(shop), "Optimal")
        found = [chairs.value(), tables.value(), wood.pi, labour.pi, stools.dj]
        for value, expected in zip(found, [24, 14, 1, 4, -34]):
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


unittest.main()
