"""The diff page: its layout, and the answer to its URL."""

from functools import partial
from typing import Any

from dash import Output, html
from flask import Flask

from spulviz.app.shell import new_page
from spulviz.app.site import Site
from spulviz.app.survey.diff_tables import TABLES, Changes, count_tiles, find_changes, headline
from spulviz.app.survey.frame import (
    Request,
    edge_choice,
    job_bar,
    job_state,
    joined,
    merge_choice,
    message,
    set_up,
)
from spulviz.app.survey.grid import grid_panel, read_grid
from spulviz.app.survey.jobs import Jobs, Task, is_large
from spulviz.app.survey.slots import read_two, slot_picker
from spulviz.app.view import View
from spulviz.app.widgets import go_button, labelled

_OUTPUTS = {"message": Output("message", "children"), "summary": Output("summary", "children")}


def add_diff_page(server: Flask, site: Site, jobs: Jobs) -> None:
    page = new_page(server, site, "diff", "diff/", "Diff", with_grid=True)
    slots = [
        slot_picker("network", "Old version"),
        html.Button("⇄", id="swap", title="Swap", **labelled("Swap the versions")),
        slot_picker("new", "New version"),
    ]
    set_up(
        page,
        site,
        "diff/",
        tools=[edge_choice(), merge_choice(), job_bar()],
        content=[
            html.Div(slots, className="slots"),
            html.Div(id="summary"),
            html.Div(id="message"),
            html.Div(grid_panel(TABLES), className="results"),
        ],
        outputs=_OUTPUTS,
        stores=["table"],
        show=partial(show_diff, site, jobs),
    )


def show_diff(site: Site, jobs: Jobs, request: Request) -> dict[str, Any]:
    two = read_two(site, request, "new", ("old version", "new version"))
    table, kept = read_grid(request.parameters, TABLES)
    old, new = two.first.network, two.second.network
    views = [
        View(slot.view.network, slot.view.options, present=slot.view.present)
        for slot in (two.first, two.second)
    ]
    key = "diff", *(view.network_query() for view in views)
    tasks, obstacle = [], two.obstacle()
    if old and new and obstacle is None:
        large = is_large(old, new, old, new)  # the changed pairs are searched once more
        tasks.append(Task(key, partial(find_changes, old, new, large), large))
    stopped = request.parameters.flag("stopped") and bool(tasks) and not jobs.outcome(key)
    status = jobs.watch(request.watcher, [] if stopped else tasks)
    outcome = jobs.outcome(key) if tasks else None
    changes: Changes | None = outcome.result if outcome else None

    if outcome and outcome.error:
        obstacle = message("The versions could not be compared.", outcome.error, kind="warning")
    elif obstacle is None and changes is None:
        obstacle = _invitation() if not tasks else _under_way(stopped)
    query = joined(views[0].query(), two.parameters() + kept + [("stopped", "1")] * stopped)
    state = two.state(request, query) | {
        "job": job_state(status, "Comparing every pair…", stopped),
        "hasResults": changes is not None,
        "bases": [view.query() for view in views],
    }
    version = key, changes is not None
    file_name = f"{old.model.name} to {new.model.name} {table}" if old and new else ""
    return {
        "state": state,
        "message": obstacle,
        "summary": request.part("summary", version, lambda: changes and _summary(changes)),
        "table": request.part(
            "table", (version, table), lambda: changes and TABLES[table].data(changes, file_name)
        ),
    }


def _summary(changes: Changes) -> list[Any]:
    return [
        html.P(headline(changes.diff), id="headline", role="status"),
        *(html.P(note, className="callout warning") for note in changes.diff.notes),
        html.Div(count_tiles(changes.diff), className="tiles"),
    ]


def _invitation() -> Any:
    example = {"network": "ecoli-core", "new": "ecoli"}
    return message(
        "What did an update change?",
        "Choose or open two versions of a network above, or drop both files on the page. You will "
        "see which pairs gained, lost, shortened or lengthened their feasible path, and which "
        "reactions did it.",
        go_button("Try it: from E. coli core to iJO1366", example, id="try", className="primary"),
    )


def _under_way(stopped: bool) -> Any:
    if stopped:
        return message("The comparison was cancelled.", "Press “Start again” to run it.")
    return message(
        "The changes appear here when every pair is settled.",
        "Each pair is searched in both versions.",
    )
