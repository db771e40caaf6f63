"""Plain arrays from whatever sequence the caller has."""

from collections.abc import Collection, Mapping, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]


def contiguous(values: Array, dtype: DTypeLike) -> Array:
    """Copies only if the type or the layout is not what C++ reads."""
    return np.require(values, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def objects(values: Collection[Any]) -> Array:
    """Unlike np.array, leaves tuples whole, and numbers beside text or floats as they are."""
    return np.fromiter(values, object, len(values))


def as_column(given: Any, name: str) -> Array:
    """Returns a 1-D array of the same values. Raises ValueError if one is marked as missing."""
    if np.ma.is_masked(given) or (hasattr(given, "isna") and np.asarray(given.isna()).any()):
        raise ValueError(f"some {name} are missing or NaN")
    if hasattr(given, "__array__"):
        column = np.asarray(given)
        if column.ndim != 1:
            raise ValueError(f"{name} must have one dimension, not the shape {column.shape}")
        return column
    if not isinstance(given, Collection) or isinstance(given, (str, bytes, Set, Mapping)):
        raise ValueError(f"{name} must be a sequence or an array, not {type(given).__name__}")
    return objects(given)
