"""Pages in notebooks."""

import html


def framed(title: str, page: str) -> str:
    """In a frame, the page's styles and scripts leave the notebook's alone."""
    return (
        f'<iframe title="{title}" sandbox="allow-scripts allow-downloads" '
        f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
    )
