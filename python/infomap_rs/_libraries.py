"""Recognizes the objects of other libraries. A library is imported only once one of its objects has been passed in."""

import sys


def is_instance(value: object, module: str, name: str) -> bool:
    """Works like `isinstance`, but does not import the class's module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_array(value: object) -> bool:
    return is_instance(value, "numpy", "ndarray")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))
