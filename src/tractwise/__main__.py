"""`python -m tractwise`, for where the command is not on the path."""

import sys

from tractwise.cli import main

sys.exit(main())
