"""Shows HTML pages in notebooks."""

import html


def framed(title: str, page: str) -> str:
    """Wraps a page in an iframe, so that its styles and scripts do not affect the notebook."""
    return (
        f'<iframe title="{title}" sandbox="allow-scripts allow-downloads" '
        f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
    )
