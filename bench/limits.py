#!/usr/bin/env python3
"""Measures `isud solve` on airline instances with a seeded limit on the hours of three bases.

FOLDER has NAME.txt.gz (OR-Library) and NAME.plan. Each column gets a base at random, and from 1.5
to 2.5 hours for each of its tasks.
  proofs FOLDER     the four sppaa instances with no start: time to a proof, beside CBC's. The bases
                    get 28%, 33% and 42% of the hours of NAME.plan, which is optimal without limits.
  month FOLDER      month-d95 from its published plan, whose hours are the limits: per cent above
                    the bound after 20 s

The exit status is 1 if a target is missed.
"""
from __future__ import annotations

import argparse
import json
import math
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Iterator, NamedTuple

import spp
from runs import Run, follow

Options = argparse.Namespace

SHARES = (0.28, 0.33, 0.42)
TOLERANCE = 1e-9
TARGET_SPEEDUP, TARGET_PERCENT = 10, 0.5
NAMES = {"proofs": ["sppaa01", "sppaa02", "sppaa04", "sppaa05"], "month": ["month-d95"]}
SECONDS = {"proofs": 600, "month": 20}


class Instance(NamedTuple):
    name: str
    problem: spp.Problem
    plan: list[int]
    uses: list[tuple[int, float]]  # each column's base and hours
    limits: list[float]


def base_hours(uses: list[tuple[int, float]], plan: list[int]) -> list[float]:
    return [math.fsum(uses[j - 1][1] for j in plan if uses[j - 1][0] == base)
            for base in range(len(SHARES))]


def instances(options: Options) -> Iterator[Instance]:
    for name in options.only or NAMES[options.suite]:
        problem = spp.read_problem(options.folder / f"{name}.txt.gz")
        plan = spp.read_plan(options.folder / f"{name}.plan")
        rng = random.Random(options.seed)
        uses = [(rng.randrange(len(SHARES)), round(len(column.tasks) * rng.uniform(1.5, 2.5), 2))
                for column in problem.columns]
        hours = base_hours(uses, plan)
        if options.suite == "proofs":
            hours = [round(share * sum(hours), 1) for share in SHARES]
        yield Instance(name, problem, plan, uses, hours)


def submission(one: Instance, start: list[int] | None) -> dict[str, object]:
    limits = [{"id": f"base{base}", "max": most} for base, most in enumerate(one.limits)]
    columns = [{"cost": column.cost, "tasks": column.tasks, "uses": {f"base{base}": hours}}
               for column, (base, hours) in zip(one.problem.columns, one.uses)]
    return {"problem": {"tasks": one.problem.task_count, "limits": limits, "columns": columns},
            "initial_solution": start}


def solve(options: Options, one: Instance, start: list[int] | None) -> Run:
    """Exits on a solution that is infeasible, misreported or no improvement."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "p.json").write_text(json.dumps(submission(one, start)))
        events, megabytes = follow([options.isud, "solve", f"{folder}/p.json", "--json",
                                    "--time-limit", str(options.seconds)], -math.inf)
    costs: list[tuple[float, float]] = []
    plan: list[int] = []
    for at, event in events:
        if event["event"] != "solution":
            continue
        plan = [int(name) for name in event["columns"]]
        cost = spp.plan_cost(one.problem, plan)
        over = any(hours > most + TOLERANCE * max(1, most)
                   for hours, most in zip(base_hours(one.uses, plan), one.limits))
        if over or cost != event["objective"] or (costs and cost >= costs[-1][1]):
            sys.exit(f"{one.name}: solution {event['seq']} breaks a limit, is misreported, or is "
                     "no improvement")
        costs.append((at, cost))
    return Run(costs, plan, events[-1][1], events[-1][0], megabytes)


def mps_lines(one: Instance) -> Iterator[str]:
    tasks = range(1, one.problem.task_count + 1)
    yield "NAME limits FREE\nROWS\n N cost\n"
    yield from (f" E t{i}\n" for i in tasks)
    yield from (f" L base{base}\n" for base in range(len(one.limits)))
    yield "COLUMNS\n"
    for j, (column, (base, hours)) in enumerate(zip(one.problem.columns, one.uses)):
        yield f" x{j} cost {column.cost} base{base} {hours}\n"
        yield from (f" x{j} t{i} 1\n" for i in column.tasks)
    yield "RHS\n"
    yield from (f" rhs t{i} 1\n" for i in tasks)
    yield from (f" rhs base{base} {most}\n" for base, most in enumerate(one.limits))
    yield "BOUNDS\n"
    yield from (f" BV bound x{j}\n" for j in range(len(one.uses)))
    yield "ENDATA\n"


def cbc_proof(one: Instance, limit: float) -> tuple[float, float | None]:
    """Seconds from the end of CBC's reading, and the optimum if it proved one."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "p.mps").write_text("".join(mps_lines(one)))
        command = ["stdbuf", "-oL", "cbc", f"{folder}/p.mps", "-timeMode", "elapsed", "-seconds",
                   str(limit), "-solve"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            lines = iter(process.stdout or ())
            if not any("read with 0 errors" in line for line in lines):
                sys.exit("cbc did not read the problem")
            began = time.monotonic()
            log = "".join(lines)
            seconds = min(time.monotonic() - began, limit)
    found = re.search(r"^Result - Optimal.*?^Objective value: +(\S+)", log, re.M | re.S)
    return seconds, float(found[1]) if found else None


def proofs(options: Options) -> bool:
    speedups, agreed = [], True
    for one in instances(options):
        run = solve(options, one, None)
        theirs, optimum = cbc_proof(one, options.seconds)
        ours = run.end["objective"] if run.end["outcome"] == "optimal" else None
        agreed &= ours is not None and optimum is not None and abs(ours - optimum) < 1e-3
        speedups.append(theirs / run.seconds)
        print(f"{one.name:10} {run.seconds:7.3f} s  cbc {theirs:7.3f} s  {speedups[-1]:6.1f}x  "
              f"optimum {ours}, cbc {optimum}, without limits "
              f"{spp.plan_cost(one.problem, one.plan)}", flush=True)
    overall = geometric_mean(speedups)
    print(f"{overall:.1f}x (geometric mean; target {TARGET_SPEEDUP}x), least {min(speedups):.1f}x; "
          + ("the same optima" if agreed else "the optima differ or are not proven"))
    return agreed and overall >= TARGET_SPEEDUP


def month(options: Options) -> bool:
    met = True
    for one in instances(options):
        run = solve(options, one, one.plan)
        bound = run.end["bound"] or math.nan
        met &= run.percent_above(bound) <= TARGET_PERCENT
        print(f"{one.name:10} from {100 * (run.costs[0][1] / bound - 1):.2f}% to "
              f"{run.percent_above(bound):.2f}% above the bound after {run.seconds:.1f} s (target "
              f"{TARGET_PERCENT}%, reached at "
              f"{run.time_to(bound * (1 + TARGET_PERCENT / 100)):.1f} s)", flush=True)
    return met


SUITES = {"proofs": proofs, "month": month}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--isud", default=str(Path(__file__).resolve().parents[1] / "build/isud"))
    parser.add_argument("--only", type=lambda names: names.split(","), metavar="NAME,...",
                        help="instead of the suite's own instances")
    parser.add_argument("--seed", type=int, default=1, help="of the bases and the hours")
    parser.add_argument("--seconds", type=float, help="instead of the suite's own time limit")
    options = parser.parse_args()
    options.seconds = options.seconds or SECONDS[options.suite]
    sys.exit(0 if SUITES[options.suite](options) else 1)


if __name__ == "__main__":
    main()
