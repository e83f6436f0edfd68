"""The explorer: sources that learn from the judge, for graphs of up to 64 vertices.

Its kernels take a case as a *state*: an array of four rows. The first three have, for each vertex, its
neighbours as bits, its weight, and its image under the automorphism that a walk keeps. The vertices of an
orbit are numbered in a row, so only the last of them has an image that is not greater than itself.
"""

import numpy as np
from numpy.typing import NDArray

MOST_EXPLORED = 64
HEAVIEST = 10**6
MOST_TUNED = 256
"""The vertices of a given graph on which weights are searched. Past `MOST_EXPLORED`, a state has no bits."""

Table = NDArray[np.int64]
Reals = NDArray[np.float64]

AROUND, WEIGHT, TURN, HEAD = range(4)
SIZE, ORDER, MOVE, CHANGE, SEED = range(5)
"""In the row `HEAD`: the vertices, the automorphism's order, the first move, its effect, the random state."""
NOTHING, WEIGHTS, EDGES = range(3)

BIT = np.int64(1) << np.arange(MOST_EXPLORED)
BELOW = np.append(0, np.bitwise_or.accumulate(BIT))
