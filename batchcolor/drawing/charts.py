"""What all plots share. They use Matplotlib's objects, so that no screen is needed."""

import io
import os
import pathlib
from typing import Any, TypeAlias

from ..base.errors import InputError
from ..base.writing import write_whole

try:
    import matplotlib.figure
    from matplotlib.backend_bases import FigureCanvasBase
except ImportError:
    raise InputError('plots need Matplotlib; install the extra "plot"') from None

Path: TypeAlias = str | os.PathLike[str]

#: Matplotlib's default is Type 3 fonts, which many publishers refuse.
_TRUETYPE: Any = {"pdf.fonttype": 42, "ps.fonttype": 42}


class Figure(matplotlib.figure.Figure):
    def savefig(self, *args: Any, **options: Any) -> None:
        with matplotlib.rc_context(_TRUETYPE):
            super().savefig(*args, **options)

    def _repr_png_(self) -> bytes:
        """A notebook shows a figure by itself only if pyplot made it."""
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


def check_format(path: Path) -> None:
    """Matplotlib would add .png to a name that has no ending."""
    endings = FigureCanvasBase.get_supported_filetypes()
    if pathlib.Path(path).suffix[1:].lower() not in endings:
        raise InputError(f"cannot save {path}: its name must end in one of {', '.join(endings)}")


def literal(text: str) -> str:
    """Matplotlib would typeset what stands between dollar signs."""
    return text.replace("$", r"\$")


def saved(figure: Figure, path: Path | None) -> Figure:
    if path is not None:
        check_format(path)
        try:
            figure.savefig(
                image := io.BytesIO(), format=pathlib.Path(path).suffix[1:].lower(), dpi=150
            )
        except ValueError as error:
            raise InputError(f"cannot save {path}: {error}") from None
        write_whole(pathlib.Path(path), [image.getvalue()])
    return figure
