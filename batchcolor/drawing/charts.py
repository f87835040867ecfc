"""What Matplotlib's figures share. They use its object interface, so no screen is needed."""

import io
import os
from pathlib import PurePath

from ..base.errors import InputError

try:
    from matplotlib.backend_bases import FigureCanvasBase
    from matplotlib.figure import Figure
except ImportError:
    raise InputError('plots need Matplotlib; install the extra "plot"') from None

MARKERS = "osD^vP*X"


class Chart(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a figure by itself only if pyplot made it."""
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


def check_format(path: str | os.PathLike[str]) -> None:
    """Matplotlib would add .png to a name that has no ending."""
    endings = FigureCanvasBase.get_supported_filetypes()
    if PurePath(path).suffix[1:].lower() not in endings:
        raise InputError(f"cannot save {path}: its name must end in one of {', '.join(endings)}")


def literal(text: str) -> str:
    """Matplotlib would typeset what stands between dollar signs."""
    return text.replace("$", r"\$")


def saved(figure: Chart, path: str | os.PathLike[str] | None) -> Chart:
    if path is not None:
        check_format(path)
        try:
            figure.savefig(path, dpi=150)
        except ValueError as error:
            raise InputError(f"cannot save {path}: {error}") from None
    return figure
