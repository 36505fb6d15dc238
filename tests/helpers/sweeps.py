"""The sweep that processes, a cluster and a resumed run must all reproduce."""

from functools import cache

import caissonopt
from support import numbers

BASE = {"kind": "optimize", "seas": ["busan", "gunsan"], "effort": 0.25, "targets": {"beta": 3, "first_passage": []}}
LONG = {"kind": "sweep", "base": BASE, "sobol": {"water.level_sd": [0.2, 3], "targets.beta": [2, 3.5]}, "samples": 16}


@cache
def serial_rows():
    return numbers(caissonopt.run(LONG, cache=False).rows)
