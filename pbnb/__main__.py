"""`python -m pbnb` is the same as `pbnb`."""

from pbnb.cli import main

raise SystemExit(main())
