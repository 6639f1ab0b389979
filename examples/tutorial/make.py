#!/usr/bin/env python3
"""Writes the made-up data of docs/tutorial.md into this folder."""

import csv
import random
import statistics
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import combinations
from pathlib import Path

rng = random.Random(1)


def write(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with Path(__file__).with_name(name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_ferries() -> None:
    """Four seas have twelve harbours each. Most ferries stay in one sea, which is mostly in one country."""
    seas = ["North", "East", "South", "West"]
    countries = ["Arland", "Belland", "Corland", "Corland"]
    harbours = []
    for index in range(48):
        country = countries[index // 12] if rng.random() < 0.75 else rng.choice(countries)
        harbours.append((index + 1, f"{seas[index // 12]} {index % 12 + 1}", country, rng.randint(1, 9)))
    write("harbours.csv", ["id", "name", "country", "berths"], harbours)
    pairs = [(a, b) for a, b in combinations(range(48), 2) if rng.random() < (0.5 if a // 12 == b // 12 else 0.025)]
    write("ferries.csv", ["from", "to", "count"], [(a + 1, b + 1, rng.randint(5, 30)) for a, b in pairs])


def write_later_ferries() -> None:
    """A year later, one harbour has closed, one sails to another sea, and a fifth sea has got ferries."""
    with Path(__file__).with_name("ferries.csv").open() as file:
        routes = [(int(a), int(b), int(count)) for a, b, count in list(csv.reader(file))[1:]]
    routes = [route for route in routes if not {5, 20} & {*route[:2]}]
    routes += [(20, harbour, rng.randint(5, 30)) for harbour in (25, 28, 31, 33)] + [(1, 49, 10)]
    routes += [(a, b, rng.randint(20, 40)) for a, b in combinations(range(49, 61), 2) if rng.random() < 0.6]
    write("ferries_later.csv", ["from", "to", "count"], routes)


def write_visits() -> None:
    """Each visit to a museum stays in one wing, apart from the hall and the cafe. Visitors come on two days."""
    wings = [
        ["Dinosaurs", "Fossils", "Minerals", "Meteorites"],
        ["Portraits", "Landscapes", "Sculpture", "Prints"],
        ["Engines", "Clocks", "Radios", "Ships"],
    ]
    events = []
    for visitor in range(1, 101):
        for day in rng.sample(range(1, 8), 2):
            wing, time, path = rng.choice(wings), datetime(2024, 3, day, rng.randint(9, 14)), ["Hall"]
            while len(path) < 9:
                rooms = wing if path[-1] in ("Hall", "Cafe") else [*wing, "Hall", "Cafe"]
                path.append(rng.choice([room for room in rooms if room != path[-1]]))
            for room in path:
                time += timedelta(minutes=rng.randint(3, 25))
                events.append((f"{time:%Y-%m-%d %H:%M}", visitor, room))
    write("visits.csv", ["when", "visitor", "room"], sorted(events))


def write_correlations(name: str) -> None:
    """Four groups of twelve genes are measured in 80 samples. One factor raises or lowers all genes together."""
    factors = [[rng.gauss() for _ in range(80)] for _ in range(5)]
    levels = [
        [common + 0.8 * own + rng.gauss() for common, own in zip(factors[4], factors[gene // 12], strict=True)]
        for gene in range(48)
    ]
    genes = [f"gene{gene + 1}" for gene in range(48)]
    rows = ([f"{statistics.correlation(a, b):.3f}" for b in levels] for a in levels)
    write(name, ["", *genes], ([gene, *row] for gene, row in zip(genes, rows, strict=True)))


def write_plots() -> None:
    """Three habitats have six plots and six plants each. A plant is seldom found outside its habitat."""
    habitats = {
        "bog": ["Sundew", "Cloudberry", "Cranberry", "Cottongrass", "Bog myrtle", "Bogbean"],
        "meadow": ["Oxeye daisy", "Yarrow", "Red clover", "Buttercup", "Harebell", "Timothy"],
        "shore": ["Sea kale", "Thrift", "Marram", "Glasswort", "Sea aster", "Sea holly"],
    }
    sites = [(f"Plot {index + 1}", habitat) for index, habitat in enumerate(rng.sample([*habitats] * 6, 18))]
    write("sites.csv", ["site", "habitat"], sites)
    finds = [
        (site, plant, rng.randint(3, 20) if home == habitat else rng.randint(1, 4))
        for site, habitat in sites
        for home, plants in habitats.items()
        for plant in plants
        if rng.random() < (0.85 if home == habitat else 0.06)
    ]
    write("plots.csv", ["site", "species", "count"], finds)


write_ferries()
write_visits()
write_correlations("correlations.csv")
write_correlations("correlations_again.csv")
write_plots()
write_later_ferries()
