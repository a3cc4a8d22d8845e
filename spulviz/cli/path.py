"""`spulviz path`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from spulviz.analysis.results import Comparison, Verdict
from spulviz.cli import files, terminal
from spulviz.cli.options import (
    Algorithm,
    Alternatives,
    Budget,
    Json,
    NetworkName,
    Reading,
    Weight,
    Without,
    mention_notes,
    output_option,
)
from spulviz.cli.steps import print_steps, route_of
from spulviz.errors import OptionError
from spulviz.network import Network
from spulviz.search.budget import DEFAULT_BUDGET

if TYPE_CHECKING:
    from spulviz.analysis.knockouts import Removed

_OF_COMPARISON = (".svg", ".png", ".csv", ".json")
_OUTPUT_HELP = (
    "Write the figure (.svg, .png), the steps (.csv), the result (.json) or the network with both "
    "paths marked (.cyjs, .graphml, .net, .tsv). With --pairs: .csv, .tsv, .xlsx or .json."
)
_MOST_EXPLAINED = 10
_END_HELP = "A metabolite's id, or its name in any letter case."


def path(
    reading: Reading,
    name: NetworkName,
    source: Annotated[str | None, Argument(metavar="SOURCE", help=_END_HELP)] = None,
    target: Annotated[str | None, Argument(metavar="TARGET", help=_END_HELP)] = None,
    pairs: Annotated[
        str | None,
        Option(metavar="FILE", help="A table of sources and targets (- is standard input)."),
    ] = None,
    output: Annotated[list[str] | None, output_option(_OUTPUT_HELP)] = None,
    weight: Weight = "steps",
    without: Without = None,
    alternatives: Alternatives = 0,
    budget: Budget = DEFAULT_BUDGET,
    algorithm: Algorithm = "exact",
    json: Json = False,
) -> None:
    """Show the shortest path (BFS) beside the feasible one (SPUL)."""
    from spulviz.formats.writers import EXTENSIONS

    search: dict[str, Any] = {
        "weight": weight,
        "without": without or (),
        "alternatives": alternatives,
        "budget": budget,
        "algorithm": algorithm,
    }
    if pairs is not None and source is None:
        from spulviz.cli.pairs import many_pairs

        tables = files.outputs(output, files.TABLE_SUFFIXES, name, pairs)
        network = reading.load(name)
        many_pairs(network, pairs, search, tables, json)
    elif pairs is None and source is not None and target is not None:
        wanted = files.outputs(output, (*_OF_COMPARISON, *EXTENSIONS), name)
        network = reading.load(name)
        _one_pair(network, source, target, search, wanted, json)
    else:
        raise OptionError("Give either a SOURCE and a TARGET, or --pairs FILE.")
    if not json:
        mention_notes(name, network)


def _one_pair(
    network: Network, source: str, target: str, search: dict[str, Any], out: list[Path], json: bool
) -> None:
    with terminal.working("Searching"):
        from spulviz import compare
        from spulviz.analysis.knockouts import find_removed

        result = compare(network, source, target, **search)
        removed = find_removed(search["without"], network)
    for file in out:
        with terminal.working(f"Writing {file.name}"):
            from spulviz.report.exports import export

            files.save(file, export(network, result, file.suffix.lower()[1:], removed))
    if json:
        terminal.write(terminal.as_json(result.to_dict()))
    else:
        _print_comparison(network, result, search, removed)
        files.report_saved(out)


def _print_comparison(
    network: Network, result: Comparison, search: dict[str, Any], removed: "Removed"
) -> None:
    from spulviz.lessons.satisfiability import about_formula
    from spulviz.report.caveats import caveats
    from spulviz.report.sentences import cheats, panel_titles, size_of, verdict_sentence

    terminal.say(f"{result.verdict}: {verdict_sentence(network, result)}", "bold")
    if formula := about_formula(network, result, removed):
        terminal.say(formula)
    plain_title, feasible_title = panel_titles(result.weight)
    if result.bfs is None:
        terminal.say(_why_no_path(network, result, search["without"], removed))
    elif result.verdict is not Verdict.FEASIBLE:
        title = f"{plain_title}: {size_of(result.bfs, result.weight)}"
        print_steps(network, title, result.bfs, result.repeated, "repeated")
    for cheat in cheats(network, result, _MOST_EXPLAINED):
        terminal.say()
        for line in filter(None, [cheat.heading, cheat.equation, cheat.why]):
            terminal.say(line, "yellow")
    if result.spul:
        print_steps(
            network, f"{feasible_title}: {size_of(result.spul, result.weight)}", result.spul
        )
    for doubt in caveats(network, result.spul):
        terminal.say(doubt, "yellow")
    if result.alternatives:
        rows = [
            (rank, each.length, each.cost, route_of(each))
            for rank, each in enumerate(result.alternatives, 1)
        ]
        terminal.table("The best feasible paths", ("rank", "steps", "cost", "path"), rows)
    if result.verdict is Verdict.UNDECIDED or not result.alternatives_complete:
        terminal.say()
        what = "The pair" if result.verdict is Verdict.UNDECIDED else "The list of paths"
        remedy = "A larger --budget" if search["algorithm"] == "exact" else "--algorithm exact"
        terminal.say(f"{what} is not settled. {remedy} may settle it.")


def _why_no_path(
    network: Network, result: Comparison, without: list[str], removed: "Removed"
) -> str:
    from spulviz import compare
    from spulviz.analysis.reach import verdicts_from
    from spulviz.report.sentences import why_unreachable

    # Only plain paths matter here, and those take no budget.
    reach = verdicts_from(network, result.source, without=without, budget=0.01)
    back = compare(network, result.target, result.source, without=without, budget=0.01)
    reached = sum(each.verdict is not Verdict.UNREACHABLE for each in reach.values())
    return why_unreachable(network, result, removed, reached, back.bfs is not None)
