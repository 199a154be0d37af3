"""The linear ordering problem: order items so that the weights pointing forward sum to the most.

>>> import lop_compare as lop
>>> lop.solve([[0, 1, 2], [5, 0, 7], [4, 3, 0]]).order
[1, 2, 0]
"""

from ._core import VERSION as __version__
from ._display import Picture
from ._graphs import from_arcs
from ._groups import Agreement, Groups
from ._instance import DataWarning, Instance
from ._progress import Progress
from ._readers import from_matches, from_rankings, read
from ._refusals import ReadError
from ._results import (
    Arc,
    Baseline,
    Check,
    Cycle,
    Diverse,
    Move,
    Optima,
    Ranges,
    Result,
    Standing,
    Upset,
    Verdict,
    Verified,
)
from ._search import check, compare, optima, ranges, solve, verify

__all__ = [
    "Agreement",
    "Arc",
    "Baseline",
    "Check",
    "Cycle",
    "DataWarning",
    "Diverse",
    "Groups",
    "Instance",
    "Move",
    "Optima",
    "Picture",
    "Progress",
    "Ranges",
    "ReadError",
    "Result",
    "Standing",
    "Upset",
    "Verdict",
    "Verified",
    "__version__",
    "check",
    "compare",
    "from_arcs",
    "from_matches",
    "from_rankings",
    "optima",
    "ranges",
    "read",
    "solve",
    "verify",
]
