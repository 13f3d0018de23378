"""`python -m gbssn.evolve`: the same as `gbssn evolve`. From Python, call `gbssn.run`."""

import sys

from .cli.main import main

if __name__ == "__main__":
    sys.argv.insert(1, "evolve")
    sys.exit(main())
