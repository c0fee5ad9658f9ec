"""`python -m lns_yard` is the `lns-yard` command."""

from lns_yard.cli.process import lns_yard

if __name__ == "__main__":
    lns_yard()
