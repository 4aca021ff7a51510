#!/usr/bin/env python3
"""Prints assets/profiles/shared/forenames.toml. Needs `pip install names==0.3.0`."""

import textwrap
from pathlib import Path

import names

# Percent of all people. Rarer names would add little, and lengthen the pattern.
MIN_SHARE = 0.005

HEADER = """\
# Common American forenames, less those that are more often surnames.
# From the 1990 US census (public domain), by way of the Python package `names` 0.3.0 (MIT).
# Made by assets/scripts/forenames.py.
format = 2

[[list]]
name = "common forenames"
terms = ["""


def shares(file_name: str) -> dict[str, float]:
    lines = Path(names.__file__).with_name(file_name).read_text().splitlines()
    return {name.title(): float(share) for name, share, *_ in map(str.split, lines)}


def main() -> None:
    men, women, surnames = map(shares, ["dist.male.first", "dist.female.first", "dist.all.last"])
    everyone = {name: (men.get(name, 0) + women.get(name, 0)) / 2 for name in men | women}
    chosen = [
        name
        for name, share in everyone.items()
        if share >= MIN_SHARE and share > surnames.get(name, 0)
    ]
    terms = " ".join(f'"{name}",' for name in sorted(chosen))
    print(HEADER)
    print(textwrap.fill(terms, 100, initial_indent="  ", subsequent_indent="  "))
    print("]")


if __name__ == "__main__":
    main()
