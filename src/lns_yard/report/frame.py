"""Puts a page's data, its scripts and the plotting library into one file that works offline."""

import html
import json
from collections.abc import Mapping, Sequence
from importlib import resources, util
from pathlib import Path
from string import Template
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.file_names import note_format


def plotly_file() -> Path:
    """Plotly's script, from its Python package, which is not imported. Raises InputError without it."""
    package = util.find_spec("plotly")
    folders = (package and package.submodule_search_locations) or ()
    for folder in folders:
        if (path := Path(folder, "package_data", "plotly.min.js")).is_file():
            return path
    fix = "In the project's folder, run: pip install '.[report]'"
    raise InputError(Fault("a report needs the package plotly, which is not installed", fix=fix))


def write_html(path: Path, title: str, body: str, scripts: Sequence[str], data: Mapping[str, Any]) -> None:
    """`body` and `scripts` are names of assets. Users' text is in `title` and `data` alone."""
    page = Template(_asset("page.html")).substitute(
        title=html.escape(title.encode(errors="replace").decode()),
        style=_asset("page.css"),
        body=_asset(f"{body}.html"),
        # No "<" is left, so no name can end the element.
        data=json.dumps(data, separators=(",", ":"), allow_nan=False, default=dict).replace("<", "\\u003c"),
        library=plotly_file().read_text(encoding="utf-8").replace("</script", "<\\/script"),
        scripts="\n".join(_asset(f"{script}.js") for script in ("common", *scripts)),
    )
    write_atomically(path, page)
    note_format(path, "an HTML page", ".html", ".htm")


def _asset(name: str) -> str:
    return (resources.files(__package__) / "assets" / name).read_text(encoding="utf-8")
