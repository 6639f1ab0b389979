#!/usr/bin/env python3
"""Prints made-up journeys as a *Paths file. Travellers keep to one circuit of cities, and circuits share hubs.

journeys.net is this script's output.
"""

from __future__ import annotations

import random
from collections import Counter

# The first cities of each circuit are its busiest.
CIRCUITS = [
    "London Dublin Edinburgh Manchester Glasgow Belfast Amsterdam Bristol",
    "Frankfurt Berlin Munich Vienna Zurich Hamburg Prague Amsterdam",
    "Paris Lyon Brussels Geneva London Nice Toulouse Amsterdam",
    "Madrid Barcelona Lisbon Porto Seville London Valencia Paris",
    "Stockholm Copenhagen Oslo Helsinki Umeå Bergen Amsterdam Frankfurt",
    "Rome Milan Venice Naples Palermo Paris Munich Zurich",
    "Warsaw Vienna Budapest Kraków Prague Riga Frankfurt",
    "Athens Istanbul Thessaloniki Sofia Rome Vienna Heraklion",
]
CHANGE_OF_CIRCUIT = 0.2


def journeys(count: int, seed: int) -> str:
    rng = random.Random(seed)
    circuits = [circuit.split() for circuit in CIRCUITS]
    ids = {city: number for number, city in enumerate(dict.fromkeys(" ".join(CIRCUITS).split()), 1)}

    def by_rank(options: list[str]) -> str:
        return rng.choices(options, [1 / rank for rank in range(1, len(options) + 1)])[0]

    found: Counter[tuple[int, ...]] = Counter()
    for circuit in rng.choices(circuits, range(len(circuits) + 2, 2, -1), k=count):
        path = [by_rank(circuit)]
        for _ in range(3):
            if rng.random() < CHANGE_OF_CIRCUIT:
                circuit = rng.choice([other for other in circuits if path[-1] in other])
            path.append(by_rank([city for city in circuit if city != path[-1]]))
        found[tuple(ids[city] for city in path)] += 1
    vertices = [f'{number} "{city}"' for city, number in ids.items()]
    paths = [" ".join(map(str, [*path, weight])) for path, weight in sorted(found.items())]
    return "\n".join(["# Made-up journeys, from journeys.py", "*Vertices", *vertices, "*Paths", *paths, ""])


if __name__ == "__main__":
    print(journeys(4000, 1), end="")
