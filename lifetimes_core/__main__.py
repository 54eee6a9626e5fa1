"""`python -m lifetimes_core` is the `hazard-lab` command."""

import sys

from lifetimes_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
