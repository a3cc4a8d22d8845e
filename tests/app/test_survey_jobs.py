import gc
import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
import weakref
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from spulviz.app.survey import jobs as module
from spulviz.app.survey.findings import survey
from spulviz.app.survey.jobs import Jobs, Task
from spulviz.app.workload import Busy, Workload
from spulviz.errors import OptionError
from tests.app.surveys import Gate, edge_table, wait_for
from tests.networks import PAPER, formula_edges, network_of, random_formula


@pytest.fixture
def workload():
    return Workload(places=2)


@pytest.fixture
def jobs(workload):
    jobs = Jobs(workload)
    yield jobs
    jobs.stop_all()


def held(key, large=True):
    gate = Gate(lambda progress: key)
    return gate, Task(key, lambda threads, progress: gate(progress=progress), large)


def result_of(jobs, task, watcher="tab"):
    wait_for(lambda: jobs.watch(watcher, [task]) is None)
    return jobs.outcome(task.key)


def test_thirty_watchers_share_one_computation_and_its_result(jobs):
    gate, task = held("a")
    tabs = [threading.Thread(target=jobs.watch, args=[str(n), [task], 0]) for n in range(30)]
    for tab in tabs:
        tab.start()
    for tab in tabs:
        tab.join()
    wait_for(lambda: jobs.watch("0", [task]).fraction == 0.4)
    gate.let_through()
    assert result_of(jobs, task).result == "a"
    assert jobs.watch("latecomer", [task]) is None
    assert gate.calls == 1


def test_a_job_stops_only_when_its_last_watcher_leaves_and_can_start_again(jobs):
    gate, task = held("a")
    for watcher in "xy":
        jobs.watch(watcher, [task], 0)
    wait_for(lambda: gate.waiting)
    jobs.leave("x")
    time.sleep(0.1)
    assert gate.waiting == 1
    jobs.leave("y")
    wait_for(lambda: not gate.waiting)
    assert jobs.outcome("a") is None
    gate.let_through()
    assert result_of(jobs, task).result == "a"
    assert gate.calls == 2


def test_a_job_that_nobody_asks_about_stops(jobs, monkeypatch):
    gate, task = held("a")
    jobs.watch("x", [task], 0)
    wait_for(lambda: gate.waiting)
    monkeypatch.setattr(module, "UNWATCHED_SECONDS", 0.05)
    wait_for(lambda: not gate.waiting, 10)
    assert jobs.outcome("a") is None


def test_an_unwatched_job_gives_way_sooner_to_one_that_waits(jobs, monkeypatch):
    monkeypatch.setattr(module, "UNWATCHED_SECONDS_IN_DEMAND", 0.3)
    (first, forgotten), (second, wanted) = held("a"), held("b")
    jobs.watch("x", [forgotten], 0)
    time.sleep(0.5)
    assert wait_for(lambda: first.waiting)
    wait_for(lambda: jobs.watch("y", [wanted], 0) and second.waiting, 10)
    assert not first.waiting


def test_large_jobs_queue_in_order_and_leave_room_for_other_work(jobs, workload):
    gates, tasks = zip(*map(held, "abc"), strict=True)

    def places():
        return [jobs.watch(task.key, [task], 0) for task in tasks]

    assert [status.ahead for status in places()] == [None, 0, 1]
    assert workload.run(lambda: "upload", patience=0) == "upload"
    assert result_of(jobs, Task("small", lambda *_: 7, large=False)).result == 7
    gates[0].let_through()
    wait_for(lambda: places() and gates[1].waiting)
    assert [status and status.ahead for status in places()] == [None, None, 0]
    assert gates[2].calls == 0


def test_small_jobs_and_the_queue_are_limited(jobs, monkeypatch):
    monkeypatch.setattr(module, "MOST_JOBS", 3)
    tasks = [held(key, large=False)[1] for key in "abcd"]
    assert [jobs.watch(task.key, [task], 0).ahead for task in tasks[:3]] == [None, None, 0]
    with pytest.raises(Busy):
        jobs.watch("d", [tasks[3]], 0)
    assert jobs.watch("c", [tasks[3]], 0).key == "d"  # in place of its own


def test_a_change_of_order_keeps_a_job_that_is_half_done(jobs):
    def nearly_done(threads, progress):
        while True:
            progress(9, 10)
            time.sleep(0.01)

    first, second = Task("a", nearly_done, True), held("b")[1]
    wait_for(lambda: jobs.watch("x", [first, second], 0).fraction)
    assert jobs.watch("x", [second, first], 0).key == "a"
    assert jobs.watch("x", [second], 0).key == "b"


def test_failures_are_worded_for_the_user_and_tried_again_later(jobs, monkeypatch, caplog):
    def fail(error):
        def work(threads, progress):
            raise error

        return Task(repr(error), work, True)

    assert result_of(jobs, fail(OptionError("Too many edges."))).error == "Too many edges."
    crash = fail(KeyError("internal detail"))
    assert "internal" not in result_of(jobs, crash).error
    assert "internal detail" in caplog.text
    later = time.monotonic() + 3600
    monkeypatch.setattr(module.time, "monotonic", lambda: later)
    assert jobs.outcome(crash.key) is None


def test_results_are_kept_within_a_bound(workload, monkeypatch):
    monkeypatch.setattr(module, "RESULT_BYTES", 10_000)
    jobs = Jobs(workload)
    for key in range(5):
        result_of(jobs, Task(key, lambda *_: bytes(1000), False))
    assert [key for key in range(5) if jobs.outcome(key)] == [3, 4]


def test_findings_do_not_keep_their_network_alive():
    network = network_of(PAPER)
    findings, alive = survey(network, 1, lambda *_: None, False), weakref.ref(network)
    del network
    wait_for(lambda: gc.collect() is not None and alive() is None, 10)
    assert findings.paper_table["Infeasible SP"] == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has priorities by thread")
def test_jobs_run_at_low_priority(jobs):
    task = Task("a", lambda *_: os.getpriority(os.PRIO_PROCESS, threading.get_native_id()), False)
    assert result_of(jobs, task).result >= 10


def many_pairs():
    chance = random.Random(1)
    ends = ([f"m{chance.randrange(30_000)}" for _ in "st"] for _ in range(90_000))
    return [(source, target, f"r{number}") for number, (source, target) in enumerate(ends)]


def hard_pairs():
    return formula_edges(60, random_formula(60, 258, seed=1))


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@pytest.mark.parametrize("edges", [many_pairs, hard_pairs])
def test_ctrl_c_ends_the_server_during_a_census(tmp_path, edges):
    (file := tmp_path / "slow.tsv").write_bytes(edge_table(edges()))
    command = [sys.executable, "-m", "spulviz", file, "--port", "0", "--no-browser", "--json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            greeting = ""
            while not greeting.rstrip().endswith("}"):
                greeting += server.stdout.readline() or pytest.fail(server.stderr.read())
            page = f"{json.loads(greeting)['url']}survey/"
            since = time.monotonic()
            wait_for(lambda: job_of(page).get("fraction") or time.monotonic() > since + 4)
            assert job_of(page)["state"] == "running"
            server.send_signal(signal.SIGINT)
            _, errors = server.communicate(timeout=8)
            assert server.returncode == 0
            assert "Traceback" not in errors
        finally:
            server.kill()


def job_of(page):
    """Asks about the census as the browser does."""
    opener = build_opener(ProxyHandler({}))
    with opener.open(f"{page}_dash-dependencies") as response:
        callback = next(each for each in json.load(response) if each["state"])
    outputs = [each.split(".") for each in callback["output"].strip(".").split("...")]
    body = {
        "output": callback["output"],
        "outputs": [{"id": name, "property": prop} for name, prop in outputs],
        "changedPropIds": ["query.data"],
    } | {kind: [each | {"value": ""} for each in callback[kind]] for kind in ("inputs", "state")}
    headers = {"Content-Type": "application/json"}
    request = Request(f"{page}_dash-update-component", json.dumps(body).encode(), headers)
    with opener.open(request) as response:
        time.sleep(0.1)
        return json.load(response)["response"]["state"]["data"]["job"]
