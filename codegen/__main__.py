"""`python -m codegen [ROOT]` writes generated/ and docs/equations.md under ROOT."""

import hashlib
import json
import sys
from pathlib import Path

from .closed_forms import maps_source, relations_source
from .errors import SpecError
from .pipeline import cython_source
from .specs import catalogue
from .specs.manual import equations_page


def emitted_files() -> dict[str, str]:
    here = Path(__file__).parent
    sources = sorted(path for suffix in ("py", "h") for path in here.rglob(f"*.{suffix}"))
    files = {
        "generated/__init__.py": '"""Emitted by `make codegen`. Do not edit."""\n',
        "generated/maps.py": maps_source(),
        "generated/relations.py": relations_source(),
        "docs/equations.md": equations_page(),
    }
    kernels = {}
    for name, description in catalogue.SHIPPED.items():
        source = files[f"generated/{name}.pyx"] = cython_source(catalogue.system(**description))
        kernels[name] = {"description": description, "source": source.split('"')[-2]}
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    pages = [page.declared() for page in catalogue.shipped_pages()]
    manifest = json.dumps({"compiler": digest, "kernels": kernels, "pages": pages}, indent=1)
    return files | {"generated/manifest.json": manifest + "\n"}


def main(root: Path) -> None:
    try:
        files = {root / name: text for name, text in emitted_files().items()}
    except SpecError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    for obsolete in set(root.glob("generated/*.pyx")) - set(files):
        obsolete.unlink()
    for path, text in files.items():
        # An unchanged file is not rewritten, so that it is not compiled again.
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
            print(f"wrote {path}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
