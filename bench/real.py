#!/usr/bin/env python3
"""Measures `isud solve` on real instances, and at scale. See docs/performance.md.

On the instances that FOLDER/index.tsv lists for the suite, as `name`, `suite` and `best`. Each is
NAME.txt.gz (OR-Library) or NAME.mps.gz, and NAME.plan is its start if it has one.
  months FOLDER     from the start: cost after 10 s, and how soon the gain comes
  tough FOLDER      cost after 30 s
  proofs FOLDER     time to a proof, beside CBC's (30 s at most)
  threads FOLDER    the months: how much sooner two threads reach the cost that one ends with
  cancel FOLDER     the months: 40 consecutive tasks removed from the best plan, 200 for a change

On generated pools, from a start that owes nothing to the best plan:
  scale             20,000 tasks by 2,000,000 columns, and a tenth of that: gap, time and memory
"""
from __future__ import annotations

import argparse
import csv
import math
import random
import sys
from pathlib import Path
from statistics import geometric_mean, median
from typing import Callable, Iterator, NamedTuple, Sequence

import repair
import spp
from runs import Run, cbc_seconds, generate, run_isud

Options = argparse.Namespace

SECONDS = {"months": 10, "tough": 30, "proofs": 30, "threads": 10, "cancel": 3, "scale": 60}
CANCELLED, CHANGE_PENALTY, UNCOVERED_COST = 40, 200, 12000


class Instance(NamedTuple):
    name: str
    problem: spp.Problem
    start: list[int] | None
    best: float


def listed(options: Options, suite: str) -> Iterator[Instance]:
    if not options.folder:
        sys.exit(f"the suite {options.suite} needs a folder")
    with open(options.folder / "index.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["suite"] == suite]
    for row in rows:
        if options.only and row["name"] not in options.only:
            continue
        path = next(options.folder.glob(f"{row['name']}.???.gz"))
        problem = spp.read_mps(path) if ".mps" in path.name else spp.read_problem(path)
        plan = options.folder / f"{row['name']}.plan"
        start = spp.read_plan(plan) if plan.exists() and not options.no_start else None
        if options.shuffle:
            problem, start = spp.shuffled(problem, start, options.seed)
        yield Instance(row["name"], problem, start, float(row["best"]))


def seeds(options: Options) -> range:
    return range(options.seed, options.seed + options.seeds)


def solve(options: Options, one: Instance, seed: int, flags: Sequence[str] = ()) -> Run:
    command = [options.isud, "solve", "--time-limit", str(options.seconds), "--seed", str(seed)]
    return run_isud(command, one.problem, one.start, known=one.best * (1 + 1e-6),
                    flags=["--method", options.method, *flags])


def costs(options: Options) -> None:
    for one in listed(options, options.suite):
        for seed in seeds(options):
            run = solve(options, one, seed)
            line = f"{one.name:10} seed {seed}  {run.percent_above(one.best):+.2f}%"
            if options.suite == "months":
                line += "".join(f"  within {percent}% at "
                                f"{run.time_to(one.best * (1 + percent / 100)):.2f} s"
                                for percent in (0.3, 0.1))
            if one.start and len(run.costs) > 1:
                half = (run.costs[0][1] + run.costs[-1][1]) / 2
                line += (f"  first gain {run.costs[1][0] - run.costs[0][0]:.2f} s after reading"
                         f"  half at {run.time_to(half):.2f} s")
            print(line, flush=True)


def proofs(options: Options) -> None:
    speedups = []
    for one in listed(options, "proofs"):
        ours = median(solve(options, one, seed).time_to_proof() for seed in seeds(options))
        theirs = cbc_seconds(one.problem, None, limit=options.seconds)
        speedups.append(theirs / min(ours, options.seconds))
        print(f"{one.name:10} {ours:7.3f} s  cbc {theirs:7.3f} s  {speedups[-1]:6.1f}x", flush=True)
    print(f"{geometric_mean(speedups):.1f}x (geometric mean), least {min(speedups):.1f}x")


def threads(options: Options) -> None:
    """Medians over the seeds, since the last gains come at random."""
    for one in listed(options, "months"):
        single, double = ([solve(options, one, seed, ["--threads", count])
                           for seed in seeds(options)] for count in "12")
        final = median(run.costs[-1][1] for run in single)
        for label, cost in ("one thread's last cost", final), ("0.1%", 1.001 * one.best):
            slow, fast = (median(run.time_to(cost) for run in runs) for runs in (single, double))
            print(f"{one.name:10} to {label} ({100 * (cost / one.best - 1):+.3f}%): one thread "
                  f"{slow:.2f} s, two {fast:.2f} s, {slow / fast:.1f}x", flush=True)


def cancel(options: Options) -> None:
    for one in listed(options, "months"):
        command = [options.isud, "solve", "--time-limit"]
        plan = run_isud([*command, "10"], one.problem, one.start).plan
        for seed in seeds(options):
            first = random.Random(seed).randint(1, one.problem.task_count - CANCELLED)
            edited = repair.remove_tasks(one.problem, plan, set(range(first, first + CANCELLED)),
                                         CHANGE_PENALTY, UNCOVERED_COST)
            run = run_isud([*command, str(options.seconds)], edited.problem, edited.start)
            print(f"{one.name:10} from task {first}: {run.costs[0][1]:.0f} to "
                  f"{run.costs[-1][1]:.0f}, {run.percent_above(run.end['bound']):.2f}% above the "
                  f"bound; within 1% of it at {run.time_to(1.01 * run.end['bound']):.2f} s",
                  flush=True)


def scale(options: Options) -> None:
    for tasks, columns in (2000, 200_000), (20_000, 2_000_000):
        problem, plan, start = generate("season", tasks, columns, options.seed, with_start=True)
        run = solve(options, Instance("", problem, start, spp.plan_cost(problem, plan)), 0)
        bound = run.end["bound"] or math.nan
        times = "".join(f", {percent}% at {run.time_to(bound * (1 + percent / 100)):.1f} s"
                        for percent in (5, 3, 2, 1))
        print(f"{tasks} x {columns}: from {100 * (run.costs[0][1] / bound - 1):.1f}% above the "
              f"bound{times}; ends at {run.percent_above(bound):.2f}%, and the reference is at "
              f"{100 * (spp.plan_cost(problem, plan) / bound - 1):.2f}%; {run.megabytes:.0f} MB",
              flush=True)


SUITES: dict[str, Callable[[Options], None]] = {
    "months": costs, "tough": costs, "proofs": proofs, "threads": threads, "cancel": cancel,
    "scale": scale,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--isud", default=str(Path(__file__).resolve().parents[1] / "build/isud"))
    parser.add_argument("--only", type=lambda names: names.split(","), metavar="NAME,...")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--no-start", action="store_true")
    parser.add_argument("--shuffle", action="store_true", help="renumber the tasks and columns")
    parser.add_argument("--seed", type=int, default=1, help="the first")
    parser.add_argument("--seeds", type=int, default=1, help="runs on each instance")
    parser.add_argument("--seconds", type=float, help="instead of the suite's own time limit")
    options = parser.parse_args()
    options.seconds = options.seconds or SECONDS[options.suite]
    SUITES[options.suite](options)


if __name__ == "__main__":
    main()
