"""The `infomap` command."""

import signal
import sys

from ._native import run_command_line


def main() -> int:
    """Runs the command with this process's arguments, and returns its exit status."""
    # The command handles Ctrl-C itself. Python's handler would add a traceback.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command_line(["infomap", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
