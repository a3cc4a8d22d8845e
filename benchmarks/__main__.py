"""The ratios for single pairs and for the census, in one run. docs/benchmarks.md has the rest."""

from benchmarks import census, single_pairs
from benchmarks.common import argument_parser, require

if __name__ == "__main__":
    cases = require(argument_parser(__doc__).parse_args().cases)
    single_pairs.report(cases)
    census.report(cases)
