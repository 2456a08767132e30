#!/usr/bin/env python3
"""Measures what flight schedules do beyond a plain solve.

  schedules.py closure DATA   closes each fleet's busiest base for four hours in mid-month, and
                              repairs its plan with generated pairings and on its fixed pool
  schedules.py threads DATA   the time to a given cost, with one thread and with two
  schedules.py size           time and peak memory on a generated timetable

DATA has schedules/FLEET.json.gz. For `closure` it also has real/month-FLEET.txt.gz and .plan: a
pool whose tasks are the same flights in the same order, and the same plan in it.
"""
from __future__ import annotations

import argparse
import json
import math
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Iterator

import spp
import timetable
from daemons import ISUDD
from repair import Daemon, serve
from runs import Event

CLOSURE, CALLOUT = timedelta(hours=4), timedelta(minutes=120)
CHANGE_PENALTY, UNCOVERED_COST = 200, 12000
EARLY = 2  # seconds
NEAR = 1.01  # times the worse of two runs' final costs


def moment(text: str) -> datetime:
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def fleets(options: argparse.Namespace) -> Iterator[tuple[str, Path]]:
    if not options.data:
        sys.exit(f"{options.suite} needs the folder DATA")
    for path in sorted((options.data / "schedules").glob("*.json.gz")):
        fleet = path.name.partition(".")[0]
        if fleet in (options.only or [fleet]):
            yield fleet, path


def follow(daemon: Daemon, path: str, body: object) -> tuple[Event, list[tuple[float, Event]]]:
    """The job's end, and its solutions with the seconds since the request."""
    began = time.monotonic()
    with daemon.open("GET", f"{daemon.post(path, body)}/events") as response:
        lines = [(time.monotonic() - began, line) for line in response if line.startswith(b"data:")]
    events = [(at, json.loads(line.removeprefix(b"data:"))) for at, line in lines]
    end = events[-1][1]
    if end["status"] != "finished":
        sys.exit(f"the job did not finish: {end}")
    return end, [(at, event) for at, event in events if event["event"] == "solution"]


def busiest_period(schedule: dict[str, Any]) -> tuple[str, datetime]:
    """The base with the most flights, and the full hour of the middle day when closing it hurts
    most."""
    flights = schedule["flights"]
    base = Counter(f["from"] for f in flights if f["from"] in schedule["bases"]).most_common()[0][0]
    times = sorted(moment(f["departs" if f["from"] == base else "arrives"]) for f in flights
                   if base in (f["from"], f["to"]))
    day = times[len(times) // 2].replace(hour=0, minute=0)
    return base, max((day + timedelta(hours=hour) for hour in range(24)),
                     key=lambda start: sum(start <= at < start + CLOSURE for at in times))


def repair_pool(daemon: Daemon, options: argparse.Namespace, fleet: str, schedule: dict[str, Any],
                cancelled: set[str], now: datetime) -> tuple[int, int]:
    """Returns how many later flights stay uncovered, and how many crews have no way home. A pool
    knows no `now`, so it keeps the columns that go on from what a crew has flown, and those that
    start after the callout. It does not show deadheads, so it may still ride cancelled flights."""
    pool = spp.read_problem(options.data / "real" / f"month-{fleet}.txt.gz")
    plan = set(spp.read_plan(options.data / "real" / f"month-{fleet}.plan"))
    departs = {task: moment(f["departs"]) for task, f in enumerate(schedule["flights"], 1)}
    gone = {task for task, f in enumerate(schedule["flights"], 1) if f["id"] in cancelled}
    real = {j: column for j, column in enumerate(pool.columns, 1)
            if len(column.tasks) > 1 or column.cost != schedule["uncovered_cost"]}
    past = {j: frozenset(task for task in column.tasks if departs[task] < now)
            for j, column in real.items()}
    crews = {past[j] for j in plan if past.get(j)}
    kept = {j: column for j, column in real.items() if gone.isdisjoint(column.tasks) and (
        j in plan or past[j] in crews or min(departs[t] for t in column.tasks) >= now + CALLOUT)}
    _, solutions = follow(daemon, "", {
        "problem": {"tasks": sorted(departs.keys() - gone),
                    "uncovered_cost": schedule["uncovered_cost"],
                    "columns": [{"id": j, "cost": c.cost, "tasks": c.tasks}
                                for j, c in kept.items()]},
        "initial_solution": sorted(plan & kept.keys()), "change_penalty": CHANGE_PENALTY,
        "options": {"time_limit": options.seconds}})
    uncovered = set(map(int, solutions[-1][1]["uncovered"]))
    return (sum(departs[task] >= now for task in uncovered),
            sum(not crew.isdisjoint(uncovered) for crew in crews))


def closure(options: argparse.Namespace) -> None:
    with serve(options.build / "isudd") as daemon:
        for fleet, path in fleets(options):
            body = json.loads(spp.read_bytes(path))
            schedule = body["schedule"]
            base, now = busiest_period(schedule)
            parent, _ = follow(daemon, f"?time_limit={options.parent_seconds}", body)
            end, solutions = follow(daemon, f"/{parent['id']}/reoptimize", {
                "now": now.isoformat(), "change_penalty": CHANGE_PENALTY,
                "close_airports": [{"airport": base, "from": now.isoformat(),
                                    "until": (now + CLOSURE).isoformat()}],
                "options": {"time_limit": options.seconds}})
            (first_at, first), best = solutions[0], solutions[-1][1]
            early = min((s["objective"] for at, s in solutions if at <= EARLY), default=math.inf)
            gain = first["objective"] - best["objective"]
            share = (first["objective"] - early) / gain if gain else 1
            later = {f["id"] for f in schedule["flights"] if moment(f["departs"]) >= now}
            cancelled = set(end["edits"]["close_airports"])
            uncovered, stranded = repair_pool(daemon, options, fleet, schedule, cancelled, now)
            print(f"{fleet}: {base} closed at {now:%d %H:%M}, {len(cancelled)} flights cancelled; "
                  f"first plan at {1000 * first_at:.0f} ms; {share:.1%} of the gain at {EARLY} s; "
                  f"gap {end['gap']}; uncovered {len(later & set(best['uncovered']))} and "
                  f"stranded {len(best['stranded'])}, on the fixed pool {uncovered} and {stranded}",
                  flush=True)


def solve(options: argparse.Namespace, *arguments: str) -> list[tuple[float, float]]:
    """The seconds and the objective of each solution."""
    command = [str(options.build / "isud"), "solve", *arguments, "--json", "--time-limit",
               str(options.seconds)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        costs = [(event["elapsed"], event["objective"])
                 for event in map(json.loads, process.stdout or ()) if event["event"] == "solution"]
    if process.returncode:
        sys.exit("isud failed")
    return costs


def time_to(costs: list[tuple[float, float]], target: float) -> float:
    return next(at for at, cost in costs if cost <= target)


def threads(options: argparse.Namespace) -> None:
    for fleet, path in fleets(options):
        runs = [solve(options, str(path), "--threads", count) for count in "12"]
        target = NEAR * max(costs[-1][1] for costs in runs)
        one, two = (time_to(costs, target) for costs in runs)
        print(f"{fleet}: {target:.0f} at {one:.2f} s with one thread and {two:.2f} s with two, "
              f"{one / two:.2f} times as fast", flush=True)


def size(options: argparse.Namespace) -> None:
    flights, hubs = timetable.generate(options.flights, options.days, options.seed, options.bases)
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.write(timetable.as_csv(flights))
        file.flush()
        costs = solve(options, file.name, "--bases", ",".join(hub.code for hub in hubs),
                      "--uncovered-cost", str(UNCOVERED_COST))
    last, peak = costs[-1][1], resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{len(flights)} flights, {len(hubs)} bases: {last:.0f} after {options.seconds} s; "
          f"within 25% of that at {time_to(costs, 1.25 * last):.2f} s, and within 1% at "
          f"{time_to(costs, 1.01 * last):.2f} s; peak memory {peak:.0f} MiB")


def main() -> None:
    suites = {"closure": closure, "threads": threads, "size": size}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", choices=suites)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--only", type=lambda names: names.split(","), help="fleets")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--parent-seconds", type=float, default=0,
                        help="improves the published plan for so long before the closure")
    parser.add_argument("--flights", type=int, default=50000)
    parser.add_argument("--days", type=int, default=28)
    parser.add_argument("--bases", type=int, default=0, help="the fewest")
    parser.add_argument("--seed", type=int, default=1, help="of the timetable")
    parser.add_argument("--build", type=Path, default=ISUDD.parent)
    options = parser.parse_args()
    suites[options.suite](options)


if __name__ == "__main__":
    main()
