"""Pairs up the nodes of a weighted graph, in parallel.

>>> import pairup
>>> pairup.match((["a", "b", "c"], ["b", "c", "d"], [3, 4, 3])).pairs.tolist()
[['b', 'c']]
"""

from . import _core
from ._match import InputWarning, Result, match

__all__ = ["InputWarning", "Result", "match"]
__version__: str = _core.version
