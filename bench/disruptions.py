#!/usr/bin/env python3
"""Repairs a day of disruptions through the daemon, with default settings.

  disruptions.py day SCHEDULE...      six disruptions in a row, in the middle of the timetable
  disruptions.py length SCHEDULE...   the same day, with ever more of the timetable after it

Each SCHEDULE is a JSON submission, which is first solved for --parent-seconds.
"""
from __future__ import annotations

import argparse
import json
import random
import statistics
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import spp
from daemons import ISUDD
from repair import Daemon, serve
from schedules import follow, moment

Json = dict[str, Any]

KINDS = ("delays", "cancellations", "closure", "delays", "sick crew", "delays")
BETWEEN, SOON = timedelta(minutes=75), timedelta(hours=3)
UNRESTRICTED = {"change_penalty": 0, "change_until": None}
SHARE = 0.98  # of a repair's gain


class Outcome(NamedTuple):
    job: str
    plan: Json
    first_plan: float  # seconds from the request
    near: float  # the same, to SHARE of the gain
    is_optimal: bool


def run(daemon: Daemon, path: str, body: Json, seconds: float) -> Outcome:
    end, solutions = follow(daemon, path, body | {"options": {"time_limit": seconds}})
    first, last = solutions[0][1]["objective"], solutions[-1][1]["objective"]
    near = next(at for at, found in solutions
                if found["objective"] - last <= (1 - SHARE) * (first - last))
    with daemon.open("GET", f"/{end['id']}/plan") as response:
        plan = json.load(response)
    return Outcome(end["id"], plan, solutions[0][0], near, end["outcome"] == "optimal")


def busy_morning(flights: list[Json], rng: random.Random) -> datetime:
    """The start of the busiest ten hours, on a day near the middle."""
    hours = Counter(moment(f["departs"]).replace(minute=0) for f in flights)
    day = sorted(hours)[len(hours) // 2] + timedelta(days=rng.randint(-5, 0))
    return max((day + timedelta(hours=k) for k in range(24)),
               key=lambda start: sum(hours[start + timedelta(hours=k)] for k in range(10)))


def disrupt(kind: str, plan: Json, now: datetime, rng: random.Random) -> Json:
    later = sorted((leg for pairing in plan["columns"] for leg in pairing["legs"]
                    if not leg["deadhead"] and now < moment(leg["departs"])),
                   key=lambda leg: (moment(leg["departs"]), leg["id"]))
    soon = [leg for k, leg in enumerate(later) if k < 5 or moment(leg["departs"]) < now + SOON]
    if kind == "delays":
        return {"retime": {leg["id"]: {"departs": (moment(leg["departs"]) + timedelta(
            minutes=rng.randrange(30, 181, 5))).isoformat()} for leg in rng.sample(soon, 5)}}
    if kind == "cancellations":
        return {"remove_tasks": [leg["id"] for leg in rng.sample(soon, 2)]}
    if kind == "closure":
        return {"close_airports": [{
            "airport": Counter(leg["from"] for leg in soon).most_common(1)[0][0],
            "from": (now + timedelta(minutes=30)).isoformat(),
            "until": (now + timedelta(minutes=150)).isoformat()}]}
    crews = {leg["id"]: pairing["id"] for pairing in plan["columns"] for leg in pairing["legs"]
             if not leg["deadhead"]}
    return {"remove_crews": [crews[rng.choice(soon)["id"]]]}


def still_to_leave(plan: Json, now: datetime, until: datetime) -> int:
    return sum(now <= moment(flight["departs"]) <= until for flight in plan["uncovered"])


def run_day(daemon: Daemon, options: argparse.Namespace, parent: Outcome, now: datetime,
            seed: int) -> str:
    rng, repairs, uncovered = random.Random(seed), [], Counter[str]()
    for kind in KINDS:
        now += BETWEEN
        edits = disrupt(kind, parent.plan, now, rng) | {"now": now.isoformat()}
        path = f"/{parent.job}/reoptimize"
        parent = run(daemon, path, edits, options.seconds)
        repairs.append(parent)
        if options.unrestricted_seconds:
            free = run(daemon, path, edits | UNRESTRICTED, options.unrestricted_seconds)
            until = moment(parent.plan["schedule"]["change_until"])
            uncovered.update(default=still_to_leave(parent.plan, now, until),
                             free=still_to_leave(free.plan, now, until),
                             removed=len(free.plan["removed"]))
    broken, removed = (sum(len(r.plan[name]) for r in repairs) for name in ("broken", "removed"))
    text = (f"{removed} removed for {broken} broken; first plan within "
            f"{1000 * max(r.first_plan for r in repairs):.0f} ms; {SHARE:.0%} of the gain at "
            f"{statistics.median(r.near for r in repairs):.2f} s, at worst "
            f"{max(r.near for r in repairs):.2f} s; {sum(r.is_optimal for r in repairs)} optimal")
    return text + (f"; {uncovered['default']} uncovered, and unrestricted {uncovered['free']} with "
                   f"{uncovered['removed']} removed" if uncovered else "")


def shortened(body: Json, plan: Json, end: datetime) -> Json:
    """The pairings that start before `end`, with their flights and the uncovered ones till then."""
    pairings = [p for p in plan["columns"] if moment(p["legs"][0]["departs"]) < end]
    flown = {leg["id"] for p in pairings for leg in p["legs"]}
    flown |= {f["id"] for f in plan["uncovered"] if moment(f["departs"]) < end}
    flights = [f for f in body["schedule"]["flights"] if f["id"] in flown]
    return {"schedule": body["schedule"] | {"flights": flights}, "initial_solution": pairings}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", choices=["day", "length"])
    parser.add_argument("schedules", type=Path, nargs="+")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--parent-seconds", type=float, default=15)
    parser.add_argument("--unrestricted-seconds", type=float, default=0,
                        help="also repairs each disruption with no penalty and no change_until")
    parser.add_argument("--build", type=Path, default=ISUDD.parent)
    options = parser.parse_args()
    with serve(options.build / "isudd") as daemon:
        for path in options.schedules:
            body, name = json.loads(spp.read_bytes(path)), path.name.partition(".")[0]
            whole = run(daemon, "", body, options.parent_seconds)
            for seed in range(options.seeds):
                now = busy_morning(body["schedule"]["flights"], random.Random(seed))
                if options.suite == "day":
                    result = run_day(daemon, options, whole, now, seed)
                    print(f"{name} {seed}: {result}", flush=True)
                for days in (5, 10, 100) if options.suite == "length" else ():
                    part = shortened(body, whole.plan, now + timedelta(days=days))
                    later = sum(moment(f["departs"]) >= now for f in part["schedule"]["flights"])
                    result = run_day(daemon, options, run(daemon, "", part, 0), now, seed)
                    print(f"{name} {seed}, {later} flights to come: {result}", flush=True)


if __name__ == "__main__":
    main()
