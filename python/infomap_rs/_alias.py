"""Lets this module stand in for the C++ package, when another package imports that one."""

import sys
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec

from ._errors import warn

# Some packages choose their calls by the version, so the alias reports the C++ version whose interface it has.
INTERFACE_VERSION = "2.16.0"


def install_as_infomap() -> None:
    """Makes every later `import infomap` in this process give this module's classes and functions.

    Call it before importing the package that is to use them.
    """
    own = sys.modules["infomap_rs"]
    earlier = sys.modules.get("infomap")
    if earlier is not None and getattr(earlier, "Infomap", None) is not own.Infomap:
        warn("another infomap is imported already, and packages that have imported it keep it")
    alias = module_from_spec(ModuleSpec("infomap", loader=None))
    vars(alias).update({name: getattr(own, name) for name in own.__all__})
    vars(alias).update(__all__=own.__all__, __doc__=own.__doc__, __version__=INTERFACE_VERSION)
    sys.modules["infomap"] = alias
