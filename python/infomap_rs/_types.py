"""Names for the types of arguments."""

import os
from typing import SupportsFloat, SupportsIndex

# A whole number from 0 up: an int, a NumPy integer, or a whole float.
Id = SupportsIndex | SupportsFloat
Path = str | os.PathLike[str]
# An HTML page, and the files that were read to make it.
Page = tuple[str, list[Path]]
