"""The greenfront command, with the HiGHS that came with this package."""

import os
import subprocess
import sys

from ._command import binary, environment


def main() -> None:
    arguments = [str(binary()), *sys.argv[1:]]
    if os.name == "nt":  # where exec does not wait
        sys.exit(subprocess.run(arguments, env=environment()).returncode)
    os.execve(arguments[0], arguments, environment())


if __name__ == "__main__":
    main()
