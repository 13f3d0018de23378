"""`python -m gbssn.parameters.page FILE`: bring the tables of the reference page up to date."""

import re
import sys
from pathlib import Path

from ..kernels.catalogue import shipped_pages
from .keys import Key, keys
from .presets import PRESETS
from .sections import SECTIONS
from .writing import meaning, toml_value


def _row(key: str, about: Key) -> str:
    default = about.default
    defaults = ["unset" if default is None else f"`{toml_value(default)}`"]
    defaults += [f"{name}: `{toml_value(p[key])}`" for name, p in PRESETS.items() if key in p]
    cells = (f"`{key.partition('.')[2]}`", "; ".join(defaults), meaning(about).replace("|", "\\|"))
    return f"| {' | '.join(cells)} |"


def updated(page: str) -> str:
    lines = []
    for section in SECTIONS:
        lines += ["", f"### [{section}]", "", "| Key | Default | Meaning |", "|---|---|---|"]
        lines += [
            _row(key, about)
            for key, about in keys(shipped_pages()).items()
            if key.startswith(f"{section}.")
        ]
    tables = "\n".join(lines)
    return re.sub(r"(?s)(?<=-->\n).*(?=<!-- end)", lambda _: f"{tables}\n\n", page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(updated(path.read_text(encoding="utf-8")), encoding="utf-8")
