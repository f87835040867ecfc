"""Text for LaTeX, and our own SVG figures as TikZ."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

_SPECIAL = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_SPECIAL |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "–": "--"}
_SPECIAL |= {"…": r"\dots{}", "≤": r"$\le$", "≥": r"$\ge$", "·": r"$\cdot$", "±": r"$\pm$"}
# At the start of a row, these would be taken as arguments of the \\ before them.
_SPECIAL |= {character: f"{{{character}}}" for character in "[]*"}
_SPECIAL |= {character: "\\" + character for character in "&%$#_{}"}

_FILE = r"""%% Compile this file, or \input it in a document that has \usepackage{tikz}.
\makeatletter
\ifx\@nodocument\relax \def\figureend{}\else
\documentclass{article}\usepackage[margin=2.5cm]{geometry}\usepackage{tikz}
\begin{document}\def\figureend{\end{document}}\fi
\makeatother
%s
\figureend
"""
#: In points: the room on a page, and a pixel.
_PAGE_WIDTH, _PAGE_HEIGHT, _PIXEL = 450, 620, 0.75


def escaped(text: str) -> str:
    pieces = [_SPECIAL.get(character, character) for character in " ".join(text.split())]
    # Two hyphens would be set as one dash.
    return "".join(
        "-{}" if piece == after == "-" else piece
        for piece, after in zip(pieces, [*pieces[1:], ""], strict=False)
    )


def as_file(body: str) -> str:
    """One that compiles alone, and that a document can include."""
    return _FILE % body


def tikz_of(svg: str, most_width: float = _PAGE_WIDTH) -> str:
    """It knows only the elements and attributes that `drawing` writes."""
    root = ElementTree.fromstring(svg)
    width, height = (float(root.attrib[side]) for side in ("width", "height"))
    unit = min(_PIXEL, most_width / width, _PAGE_HEIGHT / height)
    commands = [
        r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0, font=\fontsize{10}{12}\selectfont]",
        rf"\useasboundingbox (0,0) rectangle ({width * unit:.2f},{height * unit:.2f});",
        # The first element is the white background.
        *(line for part in root[1:] for line in _commands(part, root.attrib, 0j, unit)),
        r"\end{tikzpicture}",
    ]
    return "\n".join(commands)


def _commands(
    element: ElementTree.Element, inherited: dict[str, str], origin: complex, unit: float
) -> Iterator[str]:
    kind, own = element.tag.rpartition("}")[2], inherited | element.attrib

    def point(x: str, y: str) -> complex:
        return complex(float(own[x]), float(own[y]))

    def at(place: complex) -> str:
        return f"({(origin + place).real * unit:.2f},{(origin + place).imag * unit:.2f})"

    thickness = float(own.get("stroke-width", 1)) * unit
    style = f"draw={_color(own.get('stroke'))}, line width={thickness:.2f}pt"
    filled = rf"\path[{style}, fill={_color(own['fill'])}]"
    if kind == "g":
        shift = complex(*_numbers(element.get("transform", "")))
        for child in element:
            yield from _commands(child, own, origin + shift, unit)
    elif kind == "line":
        yield rf"\path[{style}] {at(point('x1', 'y1'))} -- {at(point('x2', 'y2'))};"
    elif kind == "path":
        numbers = _numbers(own["d"])
        start, via, end = map(complex, numbers[::2], numbers[1::2])
        controls = " and ".join(at((tip + 2 * via) / 3) for tip in (start, end))
        yield rf"\path[{style}] {at(start)} .. controls {controls} .. {at(end)};"
    elif kind == "circle":
        yield f"{filled} {at(point('cx', 'cy'))} circle ({float(own['r']) * unit:.2f}pt);"
    elif kind == "rect":
        corner = point("x", "y")
        yield f"{filled} {at(corner)} rectangle {at(corner + point('width', 'height'))};"
    elif kind == "text" and element.text:
        anchor = "base" if own.get("text-anchor") == "middle" else "base west"
        scale = max(float(own.get("font-size", 16)) * unit / 10, 0.01)
        font = r"\bfseries " * ("font-weight" in own) + r"\itshape " * ("font-style" in own)
        words = font + escaped(element.text)
        yield rf"\node[anchor={anchor}, scale={scale:.2f}] at {at(point('x', 'y'))} {{{words}}};"


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(r"-?[\d.]+", text)]


def _color(code: str | None) -> str:
    if code in (None, "none"):
        return "none"
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(str(code)[1:]))
