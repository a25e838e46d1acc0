"""`python -m clipmops` is the `clipmops` command."""

import sys

from clipmops.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
