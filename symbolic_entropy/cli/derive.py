"""`derive`: the balanced coefficients for the user's own functional."""

import argparse

from symbolic_entropy.cli.pages import add_page_arguments, write_page
from symbolic_entropy.cli.terminal import print_json
from symbolic_entropy.errors import InputError

EXAMPLE = "derive --h 'p*ln(p)^2' --weight 1/2,1/2"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--h", metavar="EXPR", help="the summand, in p (default: -p*ln(p))")
    add("--weight", metavar="A,B", help="the weight p^(A-1) (1-p)^(B-1) (default: 1,1)")
    add("--json", action="store_true", help="print the formula as JSON")
    add_page_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.json and (args.format or args.output):
        raise InputError("--json prints to standard output, and takes no --format or -o")
    from symbolic_entropy.theory.derive import derive

    derivation = derive(args.h, weight=args.weight)
    if args.json:
        print_json(derivation.to_json())
    else:
        write_page(derivation.page(), args)
    return 0
