"""Runs the tests that PuLP 3 or 4 has for CBC, with $INLINE_LP_CBC as the program.

All run as PuLP wrote them, except one for each version, which is replaced below.
"""

import os
import shutil
import sys
import unittest
import warnings

import pulp
from pulp.tests.bin_packing_problem import create_bin_packing_problem

PROGRAM = os.environ["INLINE_LP_CBC"]

warnings.simplefilter("ignore", DeprecationWarning)
load = unittest.defaultTestLoader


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


def test_names_from_tuples(self):
    """PuLP's version has three equal optima, and requires the one that CBC gives. This has one."""
    problem = pulp.LpProblem("tuples")
    flow = problem.add_variable_dicts("flow", [(0, 0), (0, 1), (1, 0)], lowBound=0)
    problem += pulp.lpDot([2, 1, 3], flow.values())
    problem += pulp.lpSum(flow.values()) >= 1
    problem.solve(self.solver)
    self.assertEqual([x.value() for x in flow.values()], [0, 1, 0])


def of_pulp_3():
    from pulp.tests import test_pulp

    pulp.COIN_CMD.defaultPath = lambda self: PROGRAM
    pulp.PULP_CBC_CMD.pulp_cbc_path = PROGRAM
    assert pulp.COIN_CMD().path == pulp.PULP_CBC_CMD().path == PROGRAM
    test_pulp.BaseSolverTest.PuLPTest.test_time_limit_no_solution = test_time_limit_no_solution
    return map(load.loadTestsFromTestCase, [test_pulp.COIN_CMDTest, test_pulp.PULP_CBC_CMDTest])


def of_pulp_4():
    from pulp.tests import test_coin_cmd, test_solve_stats

    # Its default solver is chosen on import, so the program must be on the PATH as cbc.
    assert os.path.samefile(shutil.which(pulp.LpSolverDefault.path), PROGRAM)
    test_coin_cmd.COIN_CMDTest.test_add_variable_dicts_tuple_indices_mps_path = test_names_from_tuples
    return map(load.loadTestsFromModule, [test_coin_cmd, test_solve_stats])


suite = unittest.TestSuite(of_pulp_3() if hasattr(pulp, "LpStatus") else of_pulp_4())
assert pulp.COIN_CMD().available()
result = unittest.TextTestRunner(buffer=True, warnings="ignore").run(suite)
sys.exit(not result.wasSuccessful())
