"""Runs the tests that PuLP has for its two CBC solvers, with $INLINE_LP_CBC as the program.

All run as PuLP wrote them, except the one below.
"""

import os
import sys
import unittest
import warnings

import pulp
from pulp.tests import test_pulp
from pulp.tests.bin_packing_problem import create_bin_packing_problem

PROGRAM = os.environ["INLINE_LP_CBC"]

warnings.simplefilter("ignore", DeprecationWarning)
pulp.COIN_CMD.defaultPath = lambda self: PROGRAM
pulp.PULP_CBC_CMD.pulp_cbc_path = PROGRAM
assert pulp.COIN_CMD().path == pulp.PULP_CBC_CMD().path == PROGRAM and pulp.COIN_CMD().available()


def test_time_limit_no_solution(self):
    """PuLP's version requires that one second is too short to find any packing, as it is for CBC.

    inline-lp may find one, so here a point is allowed if it is feasible. with_pulp.py tests a stop
    that has no point.
    """
    problem = create_bin_packing_problem(bins=60, seed=99)
    self.solver.timeLimit = 1
    if problem.solve(self.solver) == pulp.LpStatusNotSolved:
        self.assertEqual(problem.sol_status, pulp.LpSolutionNoSolutionFound)
    else:
        self.assertTrue(problem.status == pulp.LpStatusOptimal and problem.valid(1e-9))


test_pulp.BaseSolverTest.PuLPTest.test_time_limit_no_solution = test_time_limit_no_solution

load = unittest.defaultTestLoader.loadTestsFromTestCase
suite = unittest.TestSuite(map(load, [test_pulp.COIN_CMDTest, test_pulp.PULP_CBC_CMDTest]))
result = unittest.TextTestRunner(buffer=True, warnings="ignore").run(suite)
sys.exit(not result.wasSuccessful())
