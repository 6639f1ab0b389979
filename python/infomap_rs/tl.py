"""Clusters the cells of an AnnData object, in the manner of Scanpy's tools."""

from typing import Any

from ._errors import ArgumentError
from ._infomap import Infomap
from ._settings import Arguments

__all__ = ["infomap"]


def infomap(
    adata: Any,
    *,
    adjacency: Any = None,
    directed: bool = False,
    use_weights: bool = True,
    key_added: str = "infomap",
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    args: Arguments = None,
    **options: Any,
) -> Any:
    """Stores the top module of each cell in `adata.obs[key_added]`, and the figures in `adata.uns[key_added]`.

    The modules on each lower level are stored under that key with `_2`, `_3` and so on after it.

    The network is the matrix `adjacency`, or `adata.obsp[obsp]`, or that of the neighbours under `neighbors_key`. By
    default it is `adata.obsp["connectivities"]`. With `copy`, this returns a copy instead of changing `adata`.
    """
    import pandas

    if sum(source is not None for source in (adjacency, neighbors_key, obsp)) > 1:
        raise ArgumentError("give only one of adjacency, neighbors_key and obsp")
    if adjacency is None:
        neighbours = {} if neighbors_key is None else adata.uns[neighbors_key]
        obsp = obsp or neighbours.get("connectivities_key", "connectivities")
        if obsp not in adata.obsp:
            raise ArgumentError(f"adata.obsp has no {obsp!r}; compute the neighbours first, or give adjacency=")
        adjacency = adata.obsp[obsp]
    if adjacency.shape != (adata.n_obs, adata.n_obs):
        raise ArgumentError(f"{adata.n_obs} cells need a square matrix of that size, not the shape {adjacency.shape}")
    im = Infomap.from_scipy_sparse_matrix(adjacency, directed=directed, weighted=use_weights, args=args, **options)
    result = im.run()
    adata = adata.copy() if copy else adata
    counts = result.modules_by_level
    for level in range(1, len(counts) + 1):
        labels, key = result.labels(level), key_added if level == 1 else f"{key_added}_{level}"
        adata.obs[key] = pandas.Categorical(labels, sorted(set(labels) - {0})).rename_categories(str)
    # An earlier run under this key may have had more levels.
    for level in range(len(counts) + 1, len(adata.uns.get(key_added, {}).get("modules_by_level", ())) + 1):
        adata.obs.drop(columns=f"{key_added}_{level}", errors="ignore", inplace=True)
    parameters = {"directed": directed, "use_weights": use_weights, "neighbors_key": neighbors_key, "obsp": obsp}
    adata.uns[key_added] = {
        "params": {name: value for name, value in {**parameters, "args": args, **options}.items() if value is not None},
        "codelength": result.codelength,
        "n_modules": counts[0],
        "modules_by_level": counts,
    }
    return adata if copy else None
