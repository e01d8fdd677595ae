"""The network's map, drawn with matplotlib."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._codes import LF_OWNER, NodeType, Rows
from ._names import Names
from ._project import Project
from ._schema import JUNCTIONS, LINKS, NODES, PIPES, VERTICES, Schema
from .errors import InputWarning, warn
from .tables import Table

_PLAIN = "0.6"
_SOURCE_MARKERS = {NodeType.RESERVOIR: "s", NodeType.TANK: "D"}


def _values(project: Project, given: Any, whole: Schema, usual: Schema) -> pd.Series | None:
    """A value or NaN for every node or link, from a Series, a dict or a column's name."""
    if given is None:
        return None
    if isinstance(given, str):
        given = Table(project, whole if given in whole.columns else usual)[given]
    if not isinstance(given, (pd.Series, Mapping)):
        raise TypeError(
            f"{whole.name} are coloured by a Series by ID or a column's name, not by a {type(given).__name__}"
        )
    series, names = pd.Series(given), whole.names(project)
    series = series.rename(series.name if isinstance(series.name, str) else whole.name)
    names.find(series.index)
    return (series.astype(object) if series.dtype == bool else series).reindex(names.index)


def _places(project: Project, schema: Schema) -> NDArray[np.float64]:
    return np.asarray(Table(project, schema)[["x", "y"]], dtype=float)


def _paths(project: Project, places: NDArray[np.float64], links: Names) -> list[NDArray[np.float64]]:
    ends = Table(project, LINKS)[["start_node", "end_node"]]
    starts, stops = (places[project.names(Rows.NODES).find(ends[column])] for column in ends)
    owners = project.values(Rows.VERTICES, LF_OWNER, project.names(Rows.VERTICES).indices)
    bends = np.split(_places(project, VERTICES), np.searchsorted(owners, links.indices[1:]))
    return [np.vstack(parts) for parts in zip(starts, bends, stops, strict=False)]


def _colour(axes: Any, artist: Any, values: pd.Series, colormap: Any, limits: tuple[float, float] | None) -> None:
    """Numbers get a scale, and anything else a colour for each value."""
    from matplotlib import colormaps, colors

    if pd.api.types.is_numeric_dtype(values):
        artist.set_array(values.to_numpy(float))
        artist.set_cmap(colormap or ("viridis" if hasattr(artist, "get_sizes") else "plasma"))
        artist.set_clim(*(limits or (values.min(), values.max())))
        axes.figure.colorbar(artist, ax=axes, shrink=0.7, label=values.name, extend="both" if limits else "neither")
        return
    codes, words = pd.factorize(values.astype(str), sort=True)
    palette = colormaps[colormap or "tab10"]
    shades = palette(np.arange(len(words)) % palette.N if palette.N <= 20 else np.linspace(0, 1, len(words)))
    artist.set_array(codes)
    artist.set_cmap(colors.ListedColormap(shades))
    artist.set_clim(-0.5, len(words) - 0.5)
    scale = axes.figure.colorbar(artist, ax=axes, shrink=0.7, ticks=range(len(words)), label=values.name)
    scale.set_ticklabels(list(words))


def plot(project: Project, node: Any, link: Any, axes: Any, colormap: Any, limits: tuple[float, float] | None) -> Any:
    try:
        from matplotlib import pyplot
        from matplotlib.collections import LineCollection
    except ImportError:
        raise ImportError("plotting needs matplotlib: pip install matplotlib") from None

    of_nodes, of_links = _values(project, node, NODES, JUNCTIONS), _values(project, link, LINKS, PIPES)
    nodes, places = project.names(Rows.NODES), _places(project, NODES)
    if unplaced := np.count_nonzero(np.isnan(places[:, 0])):
        warn(InputWarning, [f"{unplaced} of {len(nodes)} nodes have no coordinates, and are not drawn"])
    if axes is None:
        axes = pyplot.subplots(figsize=(9, 7), layout="constrained")[1]
    # Marks shrink as they grow in number.
    size = float(np.clip(12_000 / max(len(nodes), 1), 2, 50))
    paths = _paths(project, places, project.names(Rows.LINKS))
    axes.add_collection(LineCollection(paths, colors=_PLAIN, linewidths=0.6, zorder=1))
    if of_links is not None and of_links.notna().any():
        shown = [path for path, has_value in zip(paths, of_links.notna(), strict=True) if has_value]
        lines = LineCollection(shown, linewidths=1 + size / 30, zorder=2)
        _colour(axes, axes.add_collection(lines), of_links.dropna(), colormap, limits)
    types = project.types(Rows.NODES, nodes.indices)
    for kind, marker in _SOURCE_MARKERS.items():
        axes.scatter(
            *places[types == kind].T, s=size * 2 + 25, marker=marker, facecolors="white", edgecolors="black", zorder=3
        )
    if of_nodes is not None and of_nodes.notna().any():
        dots = axes.scatter(*places[of_nodes.notna().to_numpy()].T, s=size, linewidths=0, zorder=4)
        _colour(axes, dots, of_nodes.dropna(), colormap, limits)
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.set_axis_off()
    return axes
