"""``python -m qring``."""

import sys

from qring.cli import main

if __name__ == "__main__":
    sys.exit(main())
