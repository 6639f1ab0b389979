"""Shows HTML pages in notebooks."""

import html
from collections.abc import Mapping


def framed(title: str, page: str) -> str:
    """Wraps a page in an iframe, so that its styles and scripts do not affect the notebook."""
    return (
        f'<iframe title="{title}" sandbox="allow-scripts allow-downloads" '
        f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
    )


def tabulated(figures: Mapping[str, float], caption: str) -> str:
    shown = {name: f"{value:,}" if isinstance(value, int) else f"{value:.6g}" for name, value in figures.items()}
    rows = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in shown.items())
    return f"<table><caption>{caption}</caption>{rows}</table>"
