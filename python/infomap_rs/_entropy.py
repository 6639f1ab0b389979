"""The entropy of a distribution, such as the flows of some modules."""

import math
from collections.abc import Iterable, Iterator


def plogp(p: Iterable[float]) -> Iterator[float]:
    """Yields each probability times its logarithm to the base 2, which is 0 for a probability of 0."""
    return (value * math.log2(value) if value > 0 else 0.0 for value in p)


def entropy(p: Iterable[float]) -> float:
    """Returns the entropy in bits of probabilities that sum to 1."""
    return -sum(plogp(p))


def perplexity(p: Iterable[float]) -> float:
    """Returns the effective number of outcomes, which is 2 to the power of the entropy."""
    return math.pow(2, entropy(p))
