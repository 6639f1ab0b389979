"""The package infomap_rs under the name of the C++ package. `infomap_rs.install_as_infomap` puts it on the path."""

import sys

import infomap_rs

__all__ = infomap_rs.__all__
globals().update({name: getattr(infomap_rs, name) for name in __all__})

# Some packages choose their calls by the version, so this is the version of the C++ package whose interface we have.
__version__ = "2.16.0"

_SUBMODULES = {
    "datasets": infomap_rs.datasets,
    "errors": infomap_rs._errors,
    "export": infomap_rs.io,
    "io": infomap_rs.io,
    "io.export": infomap_rs.io,
    "tl": infomap_rs.tl,
}
__path__: list[str] = []
globals().update({name: module for name, module in _SUBMODULES.items() if "." not in name})
sys.modules.update({f"{__name__}.{name}": module for name, module in _SUBMODULES.items()})
