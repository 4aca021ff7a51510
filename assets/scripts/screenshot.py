#!/usr/bin/env python3
"""Draw assets/screenshot.svg from the running program: screenshot.py [PATH-TO-RECTO]. Needs tmux."""
import html
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

COLUMNS, ROWS = 124, 36
CELL_WIDTH, CELL_HEIGHT = 8.4, 18
KEYS = ["C-n"]


@dataclass(frozen=True)
class Pen:
    color: str = "#d8dee9"
    ground: str = "#1c2128"
    bold: bool = False
    underlined: bool = False


def capture(recto: Path) -> tuple[str, str]:
    """The text on screen, and all that the program wrote after the keys."""
    with tempfile.TemporaryDirectory() as home:
        (Path(home) / "recto").mkdir()
        (Path(home) / "recto/config.toml").write_text('theme = "dark"\ncolors = "all"\nascii = false\npictures = "iterm2"\n')
        environment = os.environ | {f"XDG_{kind}_HOME": home for kind in ("CONFIG", "DATA", "STATE")} | {"TMPDIR": home}

        def tmux(*arguments: str) -> str:
            command = ["tmux", "-u", "-f", os.devnull, "-S", f"{home}/tmux", *arguments]
            return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout

        tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), str(recto), "--demo")
        time.sleep(2)
        tmux("pipe-pane", f"cat > {home}/output")
        tmux("send-keys", *KEYS)
        time.sleep(3)
        screen = tmux("capture-pane", "-p", "-e", "-N")
        tmux("kill-server")
        return screen, (Path(home) / "output").read_text(encoding="utf-8")


def changed(pen: Pen, codes: list[int]) -> Pen:
    while codes:
        code = codes.pop(0)
        if code in (38, 48):
            color = "#{:02x}{:02x}{:02x}".format(*codes[1:4])
            pen, codes = replace(pen, **{"color" if code == 38 else "ground": color}), codes[4:]
        elif code in (1, 22):
            pen = replace(pen, bold=code == 1)
        elif code in (4, 24):
            pen = replace(pen, underlined=code == 4)
        elif code == 0:
            pen = Pen()
    return pen


def drawn(text: str, column: int, row: int, pen: Pen) -> str:
    x, y = column * CELL_WIDTH, row * CELL_HEIGHT
    ground = f'<rect x="{x:.1f}" y="{y}" width="{len(text) * CELL_WIDTH + 0.5:.1f}" height="{CELL_HEIGHT}" fill="{pen.ground}"/>'
    style = ' font-weight="bold"' * pen.bold + ' text-decoration="underline"' * pen.underlined
    # Each word is placed by itself, so that the columns line up in any font.
    words = [
        f'<text x="{x + word.start() * CELL_WIDTH:.1f}" y="{y + 14}" textLength="{len(word[0]) * CELL_WIDTH:.1f}" '
        f'fill="{pen.color}"{style}>{html.escape(word[0])}</text>'
        for word in re.finditer(r"\S+( \S+)*", text)
    ]
    return ground * (pen.ground != Pen().ground) + "".join(words)


def picture(output: str) -> str:
    """The last picture that was sent, where a terminal would put it."""
    sent = re.findall(r"\x1b7\x1b\[(\d+);(\d+)H[^\x07]*?width=(\d+);height=(\d+)[^:]*:([^\x07]*)", output)
    row, column, width, height, jpeg = sent[-1]
    place = f'x="{(int(column) - 1) * CELL_WIDTH:.1f}" y="{(int(row) - 1) * CELL_HEIGHT}"'
    size = f'width="{int(width) * CELL_WIDTH:.1f}" height="{int(height) * CELL_HEIGHT}"'
    return f'<image {place} {size} href="data:image/jpeg;base64,{jpeg}"/>'


def svg(screen: str, output: str) -> str:
    pen, lines = Pen(), []
    for row, line in enumerate(screen.splitlines()):
        column, parts = 0, []
        for codes, text in re.findall(r"\x1b\[([0-9;]*)m|([^\x1b]+)", line):
            if text:
                parts.append(drawn(text, column, row, pen))
                column += len(text)
            else:
                pen = changed(pen, [int(code or 0) for code in codes.split(";")])
        lines.append("".join(parts))
    size = f"0 0 {COLUMNS * CELL_WIDTH:.0f} {ROWS * CELL_HEIGHT}"
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{size}" {font}><rect width="100%" height="100%" fill="{Pen().ground}"/>'
    return "\n".join([head, *lines, picture(output), "</svg>\n"])


if __name__ == "__main__":
    assets = Path(__file__).resolve().parent.parent
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else assets.parent / "target/release/recto"
    (assets / "screenshot.svg").write_text(svg(*capture(program)), encoding="utf-8")
