"""The plain shortest path beside the feasible one, for one pair."""

from spulviz.analysis.names import find_metabolite
from spulviz.analysis.results import Comparison, Path, Verdict
from spulviz.analysis.setting import VERDICTS, Setting, Without, prepare, whole_number
from spulviz.network import Network
from spulviz.search.alternatives import best_routes
from spulviz.search.budget import DEFAULT_BUDGET, Budget
from spulviz.search.kernel import FEASIBLE, UNREACHABLE
from spulviz.search.solver import Outcome, Solver

MAX_ALTERNATIVES = 1000


def compare(
    network: Network,
    source: str,
    target: str,
    *,
    weight: str = "steps",
    without: Without = (),
    alternatives: int = 0,
    budget: float = DEFAULT_BUDGET,
) -> Comparison:
    """Find the plain shortest path and the shortest one that uses no reaction twice.

    `source` and `target` are ids or names. `weight` is "steps", or "degree" to avoid hubs.
    `without` lists reactions and metabolites to knock out. `alternatives` asks for that many best
    feasible paths. A pair that is not settled within `budget` seconds is `undecided`.
    """
    alternatives = whole_number("The number of alternatives", alternatives, 0, MAX_ALTERNATIVES)
    clock = Budget(budget)
    source, target = find_metabolite(network, source), find_metabolite(network, target)
    setting = prepare(network, weight, without)
    outcome = _search(setting, source, target, clock)
    verdict = VERDICTS[outcome.verdict]
    undecided = verdict is Verdict.UNDECIDED

    bfs = None if outcome.plain is None else setting.path(outcome.plain)
    spul: Path | None = bfs
    if verdict is not Verdict.FEASIBLE:
        spul = None if outcome.route is None else setting.path(outcome.route)
    paths: tuple[Path, ...] = ()
    complete = not (alternatives and undecided)
    if alternatives and outcome.route is not None and not undecided:
        routes, complete = best_routes(setting.graph, outcome.route, alternatives, clock)
        paths = tuple(map(setting.path, routes))
    return Comparison(
        source=source,
        target=target,
        verdict=verdict,
        bfs=bfs,
        spul=spul,
        repeated=setting.repeated(outcome.plain or ()),
        alternatives=paths,
        alternatives_complete=complete,
        lower_bound=outcome.bound if undecided else None,
        weight=weight,
    )


def _search(setting: Setting, source: str, target: str, budget: Budget) -> Outcome:
    numbers = setting.names.node_number
    if source == target and source not in setting.removed:
        return Outcome(FEASIBLE, (), (), 0)
    if source == target or source not in numbers or target not in numbers:
        return Outcome(UNREACHABLE, None, None, 0)
    return Solver(setting.graph, budget).pair(numbers[source], numbers[target])
