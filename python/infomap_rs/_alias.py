"""Lets this module stand in for the C++ package, when another package imports that one."""

import importlib
import os
import sys

from ._errors import warn

# This folder holds a module named infomap, which offers this package under that name.
_STAND_IN_FOLDER = os.path.join(os.path.dirname(__file__), "_stand_in")


def install_as_infomap() -> None:
    """Makes every later `import infomap` give this module's classes and functions.

    Call it before importing the package that is to use them. It also holds in the workers that joblib and
    `multiprocessing` start afterwards, because they inherit `sys.path`.
    """
    earlier = sys.modules.get("infomap")
    if earlier is not None and getattr(earlier, "Infomap", None) is not sys.modules["infomap_rs"].Infomap:
        warn("another infomap is imported already, and packages that have imported it keep it")
        for name in [name for name in sys.modules if name.partition(".")[0] == "infomap"]:
            del sys.modules[name]
    sys.path[:] = [_STAND_IN_FOLDER, *(folder for folder in sys.path if folder != _STAND_IN_FOLDER)]
    importlib.import_module("infomap")
