#!/usr/bin/env python3
"""Draw the demo's pictures into assets/samples/scans. Needs Pillow."""
import math
import random
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT, HORIZON = 540, 360, 235
OVERSAMPLE = 3
PAPER, INK, WOOD, RUST, CREAM, SAND = "#f3ead3", "#2e2623", "#7a5238", "#a8472f", "#f0dfb4", "#c9a56a"
DAY, DUSK, STORM = ("#6fa3bd", "#f4e3b8"), ("#4b4370", "#f6a55a"), ("#66788a", "#d9d6c3")
Point = tuple[float, float]


class Card:
    """A postcard, drawn larger than it is saved so that its edges are smooth."""

    def __init__(self) -> None:
        self.image = Image.new("RGB", (WIDTH * OVERSAMPLE, HEIGHT * OVERSAMPLE), PAPER)
        self.pen = ImageDraw.Draw(self.image)
        self.random = random.Random(1)

    def box(self, x: float, y: float, width: float, height: float, color: str) -> None:
        self.shape(color, (x, y), (x + width, y), (x + width, y + height), (x, y + height))

    def shape(self, color: str, *points: Point) -> None:
        self.pen.polygon([(x * OVERSAMPLE, y * OVERSAMPLE) for x, y in points], color)

    def line(self, color: str, width: float, *points: Point) -> None:
        self.pen.line([(x * OVERSAMPLE, y * OVERSAMPLE) for x, y in points], color, round(width * OVERSAMPLE))

    def oval(self, x: float, y: float, across: float, down: float, color: str | None, rim: str | None = None) -> None:
        corners = [side * OVERSAMPLE for side in (x - across, y - down, x + across, y + down)]
        self.pen.ellipse(corners, color, rim, 2 * OVERSAMPLE)

    def text(self, x: float, y: float, size: int, words: str, color: str = INK) -> None:
        self.pen.text((x * OVERSAMPLE, y * OVERSAMPLE), words, color, ImageFont.load_default(size * OVERSAMPLE), "mm")

    def land(self, sky: tuple[str, str], ground: str, hills: str = "#8fa08a", sun: Point = (440, 75)) -> None:
        size = (WIDTH * OVERSAMPLE, HORIZON * OVERSAMPLE)
        high, low = (Image.new("RGB", size, color) for color in sky)
        self.image.paste(Image.composite(low, high, Image.linear_gradient("L").resize(size)))
        self.oval(*sun, 24, 24, "#fff3cf")
        for x, y in [(90, 62), (300, 44)]:
            for dx, dy, across in [(0, 0, 46), (20, -9, 26), (-16, -6, 20)]:
                self.oval(x + dx, y + dy, across, 10, sky[1])
        ridge = [(x, HORIZON - 18 - 12 * math.sin(x / 70) - 6 * math.sin(x / 31)) for x in range(0, WIDTH + 1, 6)]
        self.shape(hills, (0, HORIZON), *ridge, (WIDTH, HORIZON))
        self.box(0, HORIZON, WIDTH, HEIGHT, ground)

    def house(self, x: float, base: float, width: float, height: float, wall: str, sign: str = "", eaves: float = 0) -> None:
        top = base - height
        self.box(x, top, width, height, wall)
        if eaves:
            self.shape("#4d3a33", (x - eaves, top + 4), (x + 20, top - 32), (x + width - 20, top - 32), (x + width + eaves, top + 4))
        else:
            self.box(x - 3, top - 5, width + 6, 7, "#4d3a33")
        count = max(int(width // 36), 1)
        for n in range(count):
            for y in range(int(top + 32), int(base - 26), 38):
                self.box(x + (n + 0.5) * width / count - 7, y, 14, 24, "#39434d")
        if sign:
            self.box(x + width / 2 - 4.4 * len(sign) - 4, top + 9, 8.8 * len(sign) + 8, 16, PAPER)
            self.text(x + width / 2, top + 17, 12, sign)

    def wheel(self, x: float, y: float, radius: float, spokes: int = 10) -> None:
        self.oval(x, y, radius, radius, None, INK)
        for n in range(spokes):
            angle = n * math.tau / spokes
            self.line(INK, 1.2, (x, y), (x + radius * math.cos(angle), y + radius * math.sin(angle)))

    def person(self, x: float, base: float, coat: str) -> None:
        self.shape(coat, (x - 8, base), (x - 4, base - 30), (x + 4, base - 30), (x + 8, base))
        self.oval(x, base - 35, 4.5, 5, "#d9a77c")
        self.oval(x, base - 40, 8, 2.2, INK)

    def animal(self, x: float, base: float, coat: str, neck: float) -> None:
        for leg in (-16, -10, 11, 17):
            self.line(coat, 4, (x + leg, base - 24), (x + leg, base))
        self.oval(x, base - 28, 23, 11, coat)
        self.line(coat, 10, (x - 15, base - 30), (x - 28, base - 32 - neck))
        self.line(coat, 8, (x - 25, base - 35 - neck), (x - 39, base - 26 - neck))

    def wagon(self, x: float, base: float) -> None:
        for n in range(5):
            self.oval(x + 12 + n * 16, base - 52 - n % 2 * 5, 14, 12, "#fffaf0")
        self.box(x, base - 50, 88, 28, WOOD)
        self.line(INK, 2, (x, base - 26), (x - 30, base - 28))
        self.wheel(x + 16, base - 15, 15)
        self.wheel(x + 70, base - 18, 18)
        self.animal(x - 40, base, "#4a3228", 16)

    def tower(self, x: float, base: float, height: float, color: str = INK) -> None:
        levels = [(base - height * n / 6, height * (0.16 - 0.023 * n)) for n in range(7)]
        for (y, half), (above, less) in zip(levels, levels[1:]):
            for side in (-1, 1):
                self.line(color, 2.2, (x + side * half, y), (x + side * less, above), (x, above))
                self.line(color, 1, (x + side * half, y), (x - side * less, above))

    def smoke(self, x: float, y: float) -> None:
        for n in range(5):
            self.oval(x + n * n * 3.5, y - n * 13, 7 + n * 4, 6 + n * 2.5, "#e9e4da")

    def ripples(self, top: int) -> None:
        for _ in range(26):
            x, y = self.random.uniform(0, WIDTH), self.random.uniform(top, HEIGHT)
            self.line("#cfdcd6", 1.2, (x, y), (x + self.random.uniform(14, 44), y))

    def caption(self, words: str) -> None:
        for edge in [(0, 0, WIDTH, 12), (0, 0, 12, HEIGHT), (WIDTH - 12, 0, 12, HEIGHT), (0, HEIGHT - 30, WIDTH, 30)]:
            self.box(*edge, PAPER)
        self.text(WIDTH / 2, HEIGHT - 15, 13, words, RUST)


def gin(card: Card) -> None:
    card.land(DAY, SAND)
    card.smoke(388, 84)
    card.box(382, 90, 12, 90, INK)
    card.house(270, 250, 200, 85, "#9aa3a0", "FARMERS GIN", 12)
    card.wagon(120, 300)
    card.wagon(340, 315)
    card.person(240, 296, "#35506b")
    card.caption("Cotton wagons, Waco, Texas")


def depot(card: Card) -> None:
    card.land(DAY, SAND, sun=(210, 95))
    card.house(50, 265, 210, 90, RUST, "MARSHALL", 26)
    card.box(0, 265, 300, 14, CREAM)
    card.smoke(344, 178)
    card.shape(INK, (340, 230), (334, 186), (356, 186), (350, 230))
    card.box(325, 226, 120, 42, "#2f3b3a")
    card.oval(390, 226, 11, 13, "#d9a441")
    card.house(440, 272, 52, 76, "#2f4a3f")
    card.box(498, 232, 50, 42, "#2f3b3a")
    card.shape(RUST, (328, 268), (302, 298), (334, 298))
    for x, radius in [(352, 13), (400, 22), (452, 22), (515, 13)]:
        card.oval(x, 300 - radius, radius, radius, RUST)
        card.wheel(x, 300 - radius, radius)
    card.line(INK, 3, (0, 301), (WIDTH, 301))
    for x in range(0, WIDTH, 20):
        card.box(x, 303, 11, 4, WOOD)
    for x, coat in [(70, CREAM), (108, "#35506b"), (190, INK), (212, CREAM), (282, "#35506b")]:
        card.person(x, 274, coat)
    card.caption("The depot, Marshall, Texas")


def depot_back(card: Card) -> None:
    card.text(WIDTH / 2, 42, 26, "POST CARD", RUST)
    card.line(RUST, 1, (290, 80), (290, 325))
    card.box(455, 24, 58, 70, "#5d8a62")
    card.text(484, 59, 13, "1 CENT", PAPER)
    card.oval(430, 84, 34, 34, None, "#66605a")
    card.text(430, 84, 13, "1906", "#66605a")
    for n, words in enumerate(["Marshall, 1906.", "The train was on time.", "Home on Sunday."]):
        card.text(150, 140 + 44 * n, 20, words, "#35406b")
        card.line(SAND, 1, (315, 190 + 44 * n), (510, 190 + 44 * n))


def street(card: Card) -> None:
    card.land(DAY, SAND)
    shops = [(RUST, "HARDWARE", 125), (CREAM, "BANK", 150), ("#6f8a7a", "DRY GOODS", 110), (WOOD, "HOTEL", 145), ("#c58a52", "SADDLES", 105)]
    for n, (wall, sign, height) in enumerate(shops):
        card.house(14 + n * 103, 255, 100, height, wall, sign)
    card.wagon(300, 315)
    card.person(90, 280, INK)
    card.person(112, 282, CREAM)
    card.caption("Elm Street, Dallas, Texas")


def trestle(card: Card) -> None:
    card.land(STORM, "#7d8f8a", "#5f7566")
    for x in range(-30, WIDTH, 60):
        card.line(INK, 3, (x, 262), (x + 30, 180), (x + 60, 262))
        card.line(INK, 3, (x + 30, 180), (x + 90, 180))
    card.box(0, 258, WIDTH, 9, WOOD)
    card.ripples(272)
    card.caption("High water on the Trinity, 1908")


def cattle(card: Card) -> None:
    card.land(DAY, "#b5a860", SAND)
    card.tower(150, 270, 175)
    card.wheel(150, 92, 32, 24)
    card.shape(RUST, (150, 92), (215, 78), (215, 106))
    card.box(185, 258, 110, 26, "#8a9294")
    card.oval(240, 258, 55, 7, "#6fa3bd")
    for x, base, coat in [(345, 282, WOOD), (450, 275, INK), (400, 318, RUST), (110, 316, WOOD)]:
        card.animal(x, base, coat, 0)
    card.caption("At the tank, Amarillo, Texas")


def cafe(card: Card) -> None:
    card.land(DAY, "#cdb08a")
    card.house(70, 255, 400, 115, CREAM, "CAFE DE LA PLAZA", 14)
    for n in range(16):
        card.box(70 + n * 25, 204, 25, 20, [RUST, PAPER][n % 2])
    for x in (120, 270, 420):
        card.person(x - 36, 312, "#35506b")
        card.person(x + 36, 312, RUST)
        card.line(INK, 3, (x, 290), (x, 314))
        card.oval(x, 290, 27, 6, "#fffaf0")
    card.caption("On the plaza, San Antonio, Texas")


def steamer(card: Card) -> None:
    card.land(DAY, "#4f8593", sun=(70, 130))
    card.ripples(245)
    for x in (190, 222):
        card.smoke(x + 5, 104)
        card.box(x, 110, 11, 110, INK)
    card.house(150, 272, 230, 70, "#fffaf0", "ALICE")
    card.shape(INK, (100, 268), (420, 268), (410, 290), (130, 290))
    card.oval(400, 256, 32, 32, RUST)
    card.wheel(400, 256, 32)
    card.box(0, 300, 190, 30, WOOD)
    for x, y in [(24, 278), (58, 278), (40, 255)]:
        card.box(x, y, 31, 22, CREAM)
    card.caption("At the wharf, Galveston, Texas")


def oil_field(card: Card) -> None:
    card.land(DUSK, "#3d2f33", "#6b4a55", (300, 195))
    for x, base, height in [(200, 240, 90), (365, 240, 75), (490, 245, 110), (100, 290, 210), (420, 300, 180)]:
        card.tower(x, base, height, "#1d1719")
    card.caption("The oil field, Ranger, Texas")


SCENES: dict[str, Callable[[Card], None]] = {
    "01_gin": gin, "02": depot, "02_back": depot_back, "03": street, "04": trestle,
    "05": cattle, "06": cafe, "07": steamer, "08": oil_field,
}

if __name__ == "__main__":
    folder = Path(__file__).resolve().parent.parent / "samples/scans"
    index = ["// Written by assets/scripts/demo_scans.py.", "&["]
    for number, draw in SCENES.items():
        card, name = Card(), f"ag2017_0042_{number}_opt.jpg"
        draw(card)
        card.image.reduce(OVERSAMPLE).save(folder / name, quality=60, optimize=True, dpi=(100, 100))
        index.append(f'    ("{name}", include_bytes!("{name}")),')
    (folder / "index.rs").write_text("\n".join([*index, "]\n"]))
