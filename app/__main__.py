"""`python -m batchcolor.app` is the command `batchcolor`."""

from .cli import main

main()
