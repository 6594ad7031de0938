"""Runs the tests that PuLP has for its two CBC solvers, with $INLINE_LP_CBC as the program."""

import os
import sys
import unittest
import warnings

import pulp
from pulp.tests import test_pulp

PROGRAM = os.environ["INLINE_LP_CBC"]

warnings.simplefilter("ignore", DeprecationWarning)
pulp.COIN_CMD.defaultPath = lambda self: PROGRAM
pulp.PULP_CBC_CMD.pulp_cbc_path = PROGRAM
assert pulp.COIN_CMD().path == pulp.PULP_CBC_CMD().path == PROGRAM and pulp.COIN_CMD().available()

load = unittest.defaultTestLoader.loadTestsFromTestCase
suite = unittest.TestSuite(map(load, [test_pulp.COIN_CMDTest, test_pulp.PULP_CBC_CMDTest]))
result = unittest.TextTestRunner(buffer=True, warnings="ignore").run(suite)
sys.exit(not result.wasSuccessful())
