"""The rows of a calculation, as `uncertainty` numbers them."""

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.intp]

#: Every input at its central value.
CENTRAL: Rows = np.zeros(1, np.intp)
