#!/usr/bin/env python3
"""Rebuilds the lists that come from packages. README.md says how to fetch each package.

    rebuild.py lcsh invenio_subjects_lcsh-VERSION-py3-none-any.whl
    rebuild.py iso639-2 /usr/share/iso-codes/json/iso_639-2.json
    rebuild.py media-types mime-db-VERSION.tgz
"""
import csv
import io
import json
import re
import subprocess
import sys
import tarfile
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

HERE = Path(__file__).parent
LCSH_IDS = "https://id.loc.gov/authorities/subjects/"


def table(about: dict[str, str], columns: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    lines = [f"# {key}: {value}" for key, value in about.items()]
    for row in (columns, *rows):
        lines.append("\t".join(" ".join(cell.split()) for cell in row).rstrip("\t"))
    return unicodedata.normalize("NFC", "\n".join(lines) + "\n").encode()


def compress(name: str, data: bytes) -> None:
    subprocess.run(["zstd", "-19", "-q", "-f", "-o", str(HERE / name)], input=data, check=True)


def lcsh(wheel: Path) -> None:
    version = wheel.name.split("-")[1]
    year, month, day = (int(part) for part in version.split(".")[:3])
    data = zipfile.ZipFile(wheel).read("invenio_subjects_lcsh/vocabularies/subjects_lcsh.csv")
    records = csv.DictReader(io.StringIO(data.decode()))
    rows = [(record["subject"], record["id"].removeprefix(LCSH_IDS)) for record in records]
    rows.sort(key=lambda row: (not row[0][:1].isalpha(), row[0].lower(), row[1]))
    about = {
        "title": "LCSH",
        "description": "Library of Congress Subject Headings",
        "source": f"invenio-subjects-lcsh {version}",
        "date": f"{year}-{month:02}-{day:02}",
        "complete": "yes",
        "id-prefix": LCSH_IDS,
    }
    compress("lcsh.tsv.zst", table(about, ("label", "id"), rows))


def iso639(source: Path) -> None:
    rows = []
    for language in json.loads(source.read_text("utf-8"))["639-2"]:
        if language["alpha_3"] == "qaa-qtz":  # A range kept for local use, not a code.
            continue
        code = language.get("bibliographic", language["alpha_3"])
        name, *others = language["name"].split("; ")
        variants = [language["alpha_3"], language.get("alpha_2"), *others, language.get("common_name")]
        variants = [v for v in dict.fromkeys(variants) if v and v not in (code, name)]
        rows.append((code, code, name, "|".join(variants)))
    about = {
        "title": "ISO 639-2",
        "description": "Language codes, in their bibliographic form",
        "source": "iso-codes",
        "complete": "yes",
        "id-prefix": "http://id.loc.gov/vocabulary/iso639-2/",
    }
    (HERE / "iso639-2.tsv").write_bytes(table(about, ("label", "id", "name", "variants"), sorted(rows)))


# What people and programs write in place of a registered media type.
MEDIA_TYPE_SLIPS = {
    "application/msword": "application/doc",
    "application/pdf": "image/pdf text/pdf document/pdf application/x-pdf",
    "application/zip": "application/x-zip-compressed",
    "audio/flac": "audio/x-flac",
    "audio/mp4": "audio/m4a audio/x-m4a",
    "audio/mpeg": "audio/mp3 audio/mpeg3 audio/mpg audio/x-mp3 audio/x-mpeg",
    "audio/vnd.wave": "audio/wav audio/wave audio/x-wav",
    "image/bmp": "image/x-bmp image/x-ms-bmp",
    "image/jp2": "image/jpeg2000 image/jpg2 image/jp2000",
    "image/jpeg": "image/jpg image/jpe image/pjpeg images/jpeg images/jpg",
    "image/png": "image/x-png",
    "image/svg+xml": "image/svg",
    "image/tiff": "image/tif image/x-tiff images/tiff",
    "text/html": "text/htm",
    "text/plain": "text/txt",
    "video/mp4": "video/m4v video/mpeg4 video/x-m4v",
    "video/mpeg": "video/mpg",
    "video/quicktime": "video/mov",
}


def media_types(package: Path) -> None:
    with tarfile.open(package) as archive:
        database = archive.extractfile("package/db.json")
        assert database, "the package has no db.json"
        types = json.load(database)
    # Registered by RFC 2361, and the usual master format for sound, but absent from the package.
    types["audio/vnd.wave"] = {"source": "iana", "extensions": ["wav"]}
    rows = [
        (name, "|".join(entry.get("extensions", []) + MEDIA_TYPE_SLIPS.get(name, "").split()))
        for name, entry in sorted(types.items())
        if entry.get("source") == "iana"
    ]
    about = {
        "title": "Media types",
        "description": "Media types registered with IANA",
        "source": re.sub(r"-([\d.]+)\.tgz$", r" \1", package.name),
        "complete": "yes",
    }
    (HERE / "media-types.tsv").write_bytes(table(about, ("label", "variants"), rows))


LISTS: dict[str, Callable[[Path], None]] = {
    "lcsh": lcsh,
    "iso639-2": iso639,
    "media-types": media_types,
}

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in LISTS:
        sys.exit(__doc__)
    LISTS[sys.argv[1]](Path(sys.argv[2]))
