#!/usr/bin/env python3
"""Rebuilds misspellings.txt.zst: common misspellings of the dictionary's usual words and names.

    misspellings.py typos-dict-VERSION/src/word_codegen.rs

README.md says how to fetch the package, and describes the format.
"""
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from rebuild import HERE, compress

# A shorter one is too often an abbreviation or a name.
MIN_LENGTH = 6
RARE, USUAL = 1, 2


def read_dictionary() -> dict[str, int]:
    """The bits of each word, as dictionary.py writes them."""
    text = subprocess.run(["zstd", "-dc", HERE / "dictionary.txt.zst"], capture_output=True, check=True).stdout
    entries: dict[str, int] = {}
    word = ""
    for line in text.decode().splitlines():
        word = word[: len(word) - (ord(line[0]) - 48)] + line[1:-1]
        entries[word] = ord(line[-1]) - 48
    return entries


def lines(source: Path) -> Iterator[str]:
    entries = read_dictionary()
    # Only those with one correction: the others need a person to choose.
    pairs = re.findall(r'Ascii\("([a-z]+)"\),\s*&\["([a-z]+)"\]', source.read_text("utf-8"))
    for typed, meant in sorted(pairs):
        bits = entries.get(typed, 0)
        is_word = bits & 3 > RARE or bits >> 2 & 3 > USUAL or bits >> 4
        is_usual = entries.get(meant, 0) & 3 >= USUAL or entries.get(meant, 0) >> 2 & 3 > USUAL
        if len(typed) >= MIN_LENGTH and not is_word and is_usual:
            yield f"{typed}\t{meant}"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    compress("misspellings.txt.zst", "\n".join(lines(Path(sys.argv[1]))).encode())
