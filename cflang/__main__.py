import sys

from cflang.cli import main

if __name__ == "__main__":
    sys.exit(main())
