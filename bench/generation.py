#!/usr/bin/env python3
"""Measures column generation through isudd. See docs/performance.md.

A client holds the pool of each OR-Library FILE, and starts an open job with only the columns of a
plan: NAME.plan beside the file. If that is the optimum, --perturb first replaces its columns.
  rounds FILE...   it sends what the prices ask for; beside that, the whole pool is solved at once
  trip FILE...     the daemon's cost for a round of 1,000 new columns, apart from its solving

The daemon's time is its CPU time. Where a time limit ends the runs, both take all of it, so the
wall time until the whole pool's cost is matched within 0.3% is given too.
"""
from __future__ import annotations

import argparse
import ctypes
import json
import math
import subprocess
import sys
import tempfile
import time
from array import array
from itertools import accumulate
from pathlib import Path
from statistics import median
from typing import Any, Callable, NamedTuple

import spp
from daemons import Daemon, running

Options = argparse.Namespace
Json = dict[str, Any]

HERE = Path(__file__).resolve().parent
TRIP_COLUMNS, TRIPS, NEAR = 1000, 9, 1.003


def address(items: Any) -> ctypes.c_void_p:
    return ctypes.c_void_p(items.buffer_info()[0])


class Pool:
    """A problem whose columns are handed out as the prices ask for them. They count from 1."""

    def __init__(self, problem: spp.Problem, plan: list[int]) -> None:
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", f"{folder}/price.so",
                            HERE / "price_pool.c"], check=True)
            self.library = ctypes.CDLL(f"{folder}/price.so")
        self.problem, self.plan = problem, plan
        self.costs = array("d", (c.cost for c in problem.columns))
        self.starts = array("i", accumulate((len(c.tasks) for c in problem.columns), initial=0))
        self.tasks = array("i", (task - 1 for c in problem.columns for task in c.tasks))
        self.chosen = array("i", [0]) * len(problem.columns)
        self.sent = array("b", [0]) * len(problem.columns)
        for j in plan:
            self.sent[j - 1] = 1

    def columns(self, numbers: list[int]) -> list[Json]:
        return [{"id": j, **self.problem.columns[j - 1]._asdict()} for j in numbers]

    def submission(self, seconds: float) -> Json:
        return {"open": True, "initial_solution": self.plan, "options": {"time_limit": seconds},
                "problem": {"tasks": self.problem.task_count, "columns": self.columns(self.plan)}}

    def answer(self, prices: Json, most: int) -> Json:
        """All that a round within the gap asks for; of another, the best `most`."""
        duals = array("d", prices["tasks"].values())
        for task in prices["closed"]:
            duals[int(task) - 1] = -math.inf
        in_gap = prices["below"] > 0 and not prices["closed"]
        costs, starts, tasks, values, sent, chosen = map(
            address, (self.costs, self.starts, self.tasks, duals, self.sent, self.chosen))
        count = self.library.price_pool(
            len(duals), len(self.costs), costs, starts, tasks, values,
            ctypes.c_double(prices["below"] - 1e-6), 0 if in_gap else most, sent, chosen)
        if count < 0:
            raise MemoryError
        return {"round": prices["round"], "last": in_gap and not count,
                "columns": self.columns([j + 1 for j in self.chosen[:count]])}


class Outcome(NamedTuple):
    view: Json
    cpu: float
    costs: list[tuple[float, float]]  # (seconds of solving, objective)

    def describe(self, target: float) -> str:
        near = next((at for at, cost in self.costs if cost <= target), math.inf)
        return (f"{self.view['objective']:.0f} ({self.view['outcome']}), {self.cpu:.2f} s of CPU, "
                f"within 0.3% at {near:.2f} s")


def cpu_seconds(daemon: Daemon) -> float:
    return daemon.metric("process_cpu_seconds_total")


def while_open(daemon: Daemon, path: str, body: Json | None = None) -> Any:
    """None once the pool has closed, and "" for no round."""
    try:
        return daemon.call("POST" if body else "GET", path,
                           json.dumps(body).encode() if body else None)
    except RuntimeError as error:
        if "pool_closed" not in str(error):
            raise
        return None


def finish(daemon: Daemon, job: str, problem: spp.Problem, cpu_before: float) -> Outcome:
    """Exits on any false claim."""
    while not (view := daemon.call("GET", f"{job}?wait=60"))["ended_at"]:
        pass
    cpu = cpu_seconds(daemon) - cpu_before
    solutions = daemon.call("GET", f"{job}/solutions?limit=10000")["solutions"]
    best = daemon.call("GET", f"{job}/solution")
    if view["error"] or spp.plan_cost(problem, [*map(int, best["columns"])]) != view["objective"]:
        sys.exit(f"the job failed, or misreports its plan: {view}")
    return Outcome(view, cpu, [(one["elapsed"], one["objective"]) for one in solutions])


def rounds(daemon: Daemon, pool: Pool, options: Options) -> str:
    problem = pool.problem
    before = cpu_seconds(daemon)
    job = daemon.submit(json.dumps(pool.submission(options.seconds)).encode())
    latest, pricing = 0, 0.0
    while (prices := while_open(daemon, f"{job}/prices?after={latest}&wait=60")) is not None:
        if prices:
            latest, began = prices["round"], time.monotonic()
            answer = pool.answer(prices, options.columns)
            pricing += time.monotonic() - began
            while_open(daemon, f"{job}/columns", answer)
    grown = finish(daemon, job, problem, before)
    body = spp.job_body(problem, pool.plan)
    body["options"] = {"time_limit": options.seconds}
    before = cpu_seconds(daemon)
    whole = finish(daemon, daemon.submit(json.dumps(body).encode()), problem, before)
    cost = whole.view["objective"]
    return (f"{latest} rounds sent {sum(pool.sent) / len(pool.sent):.1%} of the pool, with "
            f"{pricing:.2f} s of the client's pricing\n"
            f"  in rounds: {grown.describe(NEAR * cost)}\n"
            f"  at once:   {whole.describe(NEAR * cost)}\n"
            f"  {grown.view['objective'] / cost - 1:+.2%} in cost, and "
            f"{grown.cpu / max(whole.cpu, 0.01):.2f} times the CPU")


def trip(daemon: Daemon, pool: Pool, options: Options) -> str:
    """Wall times of the two requests, on a job that has nearly all of the pool already."""
    problem, plan = pool.problem, set(pool.plan)
    others = [j for j in range(1, len(problem.columns) + 1) if j not in plan]
    if len(others) < TRIPS * TRIP_COLUMNS:
        return "the pool is too small"
    body = pool.submission(3600)
    body["problem"]["columns"] += pool.columns(others[TRIPS * TRIP_COLUMNS:])
    job = daemon.submit(json.dumps(body).encode())
    latest, times = 0, []
    for start in range(0, TRIPS * TRIP_COLUMNS, TRIP_COLUMNS):
        latest = daemon.call("GET", f"{job}/prices?after={latest}&wait=100")["round"]
        columns = pool.columns(others[start:start + TRIP_COLUMNS])
        requests = (("GET", "prices", None),
                    ("POST", "columns", json.dumps({"round": latest, "columns": columns})))
        began = time.monotonic()
        for method, route, text in requests:
            daemon.connection.request(method, f"{job}/{route}", text)
            response = daemon.connection.getresponse()
            if not response.read() or response.status != 200:
                sys.exit(f"{route} answered {response.status}")
        times.append(1000 * (time.monotonic() - began))
    daemon.call("DELETE", job)
    return (f"fetching the prices and storing {TRIP_COLUMNS} columns takes {median(times[1:]):.1f}"
            f" ms, and {max(times[1:]):.1f} at most; the first, which indexes the pool, "
            f"{times[0]:.1f}")


SUITES: dict[str, Callable[[Daemon, Pool, Options], str]] = {"rounds": rounds, "trip": trip}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--isudd", type=Path, default=HERE.parent / "build/isudd")
    parser.add_argument("--seconds", type=float, default=30, help="each job's time limit")
    parser.add_argument("--columns", type=int, default=1000, help="the most to send in a round")
    parser.add_argument("--perturb", action="store_true", help="as `spp.py harden` does")
    options = parser.parse_args()
    for path in options.files:
        name, problem = path.name.partition(".")[0], spp.read_problem(path)
        plan = spp.read_plan(path.with_name(f"{name}.plan"))
        if options.perturb:
            problem, plan = spp.perturb(problem, plan, 0, 1, hard=True)
        with (tempfile.TemporaryDirectory() as folder,
              running("--state-dir", folder, isudd=options.isudd) as daemon):
            report = SUITES[options.suite](daemon, Pool(problem, plan), options)
            print(f"{name}, from {spp.plan_cost(problem, plan):.0f}: {report}", flush=True)


if __name__ == "__main__":
    main()
