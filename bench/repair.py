"""Times the repair of a plan after a disruption: isudd over HTTP, and CBC on the same problem."""
from __future__ import annotations

import contextlib
import http.client
import json
import math
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator, NamedTuple

import spp
from daemons import running
from runs import Event, Run

REMOVED_TASKS = 5
UNCOVERED_COST = 3000
PENALTIES = (0, 200)


class Disruption(NamedTuple):
    """The edited problem, worked out here as a plain one. Both solvers' plans are checked on it."""

    edits: dict[str, object]
    problem: spp.Problem
    columns: dict[str, int]  # by the parent's column id
    uncovered: dict[str, int]  # the column that leaves a task uncovered, by the parent's task id
    start: list[int]


def disrupt(problem: spp.Problem, plan: list[int], penalty: int, seed: int) -> Disruption:
    removed = set(random.Random(seed).sample(range(1, problem.task_count + 1), REMOVED_TASKS))
    return remove_tasks(problem, plan, removed, penalty, UNCOVERED_COST)


def remove_tasks(
    problem: spp.Problem, plan: list[int], removed: set[int], penalty: int, uncovered_cost: int
) -> Disruption:
    tasks, chosen = range(1, problem.task_count + 1), set(plan)
    number = {task: i for i, task in enumerate((t for t in tasks if t not in removed), 1)}
    left = [(j, c) for j, c in enumerate(problem.columns, 1) if removed.isdisjoint(c.tasks)]
    edited = [spp.Column(c.cost + (0 if j in chosen else penalty),
                         tuple(number[task] for task in c.tasks)) for j, c in left]
    edited += [spp.Column(uncovered_cost, (i,)) for i in number.values()]
    start = [k for k, (j, _) in enumerate(left, 1) if j in chosen]
    covered = {i for k in start for i in edited[k - 1].tasks}
    start += [len(left) + i for i in number.values() if i not in covered]
    return Disruption(
        {"remove_tasks": sorted(removed), "uncovered_cost": uncovered_cost,
         "change_penalty": penalty},
        spp.Problem(len(number), edited),
        {str(j): k for k, (j, _) in enumerate(left, 1)},
        {str(task): len(left) + i for task, i in number.items()},
        start,
    )


class Daemon(NamedTuple):
    address: str

    @contextlib.contextmanager
    def open(self, method: str, path: str, body: object = None) -> Iterator[Any]:
        with contextlib.closing(http.client.HTTPConnection(self.address)) as connection:
            connection.request(method, f"/v1/jobs{path}", json.dumps(body) if body else None)
            response = connection.getresponse()
            if response.status >= 300:
                sys.exit(f"isudd answered {response.status}: {response.read().decode()}")
            yield response

    def post(self, path: str, body: object) -> str:
        with self.open("POST", path, body) as response:
            return f"/{json.load(response)['id']}"

    def hold(self, problem: spp.Problem, plan: list[int]) -> str:
        """A finished job whose solution is the plan."""
        job = self.post("?time_limit=0", spp.job_body(problem, plan))
        with self.open("GET", f"{job}?wait=600") as response:
            if json.load(response)["objective"] != spp.plan_cost(problem, plan):
                sys.exit("the parent job does not hold the plan")
        return job

    def repair(self, parent: str, disruption: Disruption, limit: float) -> Run:
        """Times run from the request. Exits on any false claim."""
        body = dict(disruption.edits, options={"time_limit": limit})
        began = time.monotonic()
        child = self.post(f"{parent}/reoptimize", body)
        with self.open("GET", f"{child}/events") as response:
            lines = [(time.monotonic() - began, line) for line in response]
        return checked_run(disruption, [(at, json.loads(line.removeprefix(b"data:")))
                                        for at, line in lines if line.startswith(b"data:")])


@contextlib.contextmanager
def serve(isudd: Path) -> Iterator[Daemon]:
    with tempfile.TemporaryDirectory() as folder:
        with running("--state-dir", folder, isudd=isudd) as daemon:
            yield Daemon(f"127.0.0.1:{daemon.port}")


def checked_run(disruption: Disruption, events: list[tuple[float, Event]]) -> Run:
    costs: list[tuple[float, float]] = []
    plan: list[int] = []
    for at, event in events:
        if event["event"] != "solution":
            continue
        plan = [disruption.columns[name] for name in event["columns"]]
        plan += [disruption.uncovered[name] for name in event["uncovered"]]
        cost = spp.plan_cost(disruption.problem, plan)
        if cost != event["objective"] or (costs and cost >= costs[-1][1]):
            sys.exit(f"solution {event['seq']} costs {cost}: misreported, or no improvement")
        if not costs and sorted(plan) != disruption.start:
            sys.exit("solution 1 is not the surviving plan")
        costs.append((at, cost))
    seconds, end = events[-1]
    if end.get("status") != "finished" or not costs:
        sys.exit(f"the job did not finish with a plan: {end}")
    return Run(costs, plan, end, seconds, math.nan)


def run_cbc(disruption: Disruption, limit: float) -> Run:
    """Times run from the end of its reading. `end` has an outcome and a bound, as isud's does."""
    problem, began, bound = disruption.problem, math.nan, -math.inf
    costs = [(0.0, spp.plan_cost(problem, disruption.start))]
    with tempfile.TemporaryDirectory() as folder:
        spp.write_mps(problem, f"{folder}/p.mps")
        spp.write_cbc_start(problem, disruption.start, f"{folder}/p.start")
        command = ["stdbuf", "-oL", "cbc", f"{folder}/p.mps", "-mipstart", f"{folder}/p.start",
                   "-timeMode", "elapsed", "-seconds", str(limit), "-solve",
                   "-solution", f"{folder}/p.out"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                if "read with 0 errors" in line:
                    began = time.monotonic()
                elif found := re.search(r"Integer solution of (\S+)", line):
                    costs.append((time.monotonic() - began, float(found[1])))
                elif found := re.match(r"Lower bound:\s+(\S+)", line):
                    bound = float(found[1])
        seconds = time.monotonic() - began
        if math.isnan(began) or process.returncode:
            sys.exit("cbc did not read the problem, or failed")
        verdict, *rows = Path(folder, "p.out").read_text().splitlines()
    plan = [int(row.split()[-3][1:]) for row in rows if float(row.split()[-2]) > 0.5]
    if "no integer solution" in verdict:
        plan = disruption.start
    costs.append((seconds, spp.plan_cost(problem, plan)))
    proven = verdict.startswith("Optimal")
    end = {"outcome": "optimal" if proven else "time_limit",
           "bound": costs[-1][1] if proven else bound}
    return Run(costs, plan, end, seconds, math.nan)


def ending(run: Run) -> str:
    if run.end["outcome"] == "optimal":
        return f"proves {run.costs[-1][1]:.0f} at {run.seconds:.2f} s"
    return f"has {run.costs[-1][1]:.0f} at {run.seconds:.0f} s, not proven"


def compare(name: str, ours: Run, theirs: Run) -> tuple[str, float, float] | None:
    """Both times to within 1%, or None if the start is that good. Exits if the solvers disagree.
    Where CBC never gets there, its whole time counts, which understates the speedup."""
    best = min(ours.costs[-1][1], theirs.costs[-1][1])
    for solver, run in ("isud", ours), ("cbc", theirs):
        if (run.end["bound"] or -math.inf) > best + 1e-3:
            sys.exit(f"{name}: {solver}'s bound {run.end['bound']} is above a plan of cost {best}")
    target = 1.01 * best
    needless, late = ours.costs[0][1] <= target, theirs.time_to(target) == math.inf
    print(f"{name}: from {ours.costs[0][1]:.0f}, isud {ending(ours)}; cbc {ending(theirs)}"
          + "; the start is within 1%, so this case is left out" * needless
          + "; cbc never came within 1%" * late, flush=True)
    if needless:
        return None
    return name, ours.time_to(target), min(theirs.time_to(target), theirs.seconds)
