"""The thickness of the foot blocks on a breakwater's trunk.

    t = 0.18 Hs (h'/h)^−0.787        for h'/h from 0.4 to 1; the exponent is unverified

Reference: KDS 64 45 20:2024, 4.7.2, which is reference text. It was read in a machine conversion.
"""

from limitstates import Values

ON_A_TRUNK, EXPONENT = 0.18, -0.787
LEAST_RELATIVE_DEPTH = 0.4
IN_FRONT, BEHIND = 2, 1  # blocks in a section


def thickness(hs: Values, relative_depth: Values) -> Values:
    """In metres, for the depth of the base over that at the toe."""
    return ON_A_TRUNK * hs * relative_depth**EXPONENT
