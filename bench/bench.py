#!/usr/bin/env python3
"""Measures `isud solve`, beside CBC where that makes sense. See docs/performance.md.

On your OR-Library files, gzipped or not, with whole costs:
  warm FILE...      from the ISUD paper's starts: time until the optimum is reached
  hard FILE...      the same starts, without their trail of in-between columns
  prove FILE...     no start: time until optimality is proven
  threads FILE...   the same, with two threads against one
  methods FILE...   no start: each method's time to its proof, and CBC's
  paper FILE...     method isud from 30 starts, with the measures of the paper's table 2
  repair FILE...    5 tasks removed from the optimal plan, through isudd: time to within 1%

On generated instances:
  large             the paper's sizes: cost against the reference plan
  cold              the same instances with no start
  scale             memory and the first improvement, at ten times the columns
  repair-large      5 tasks removed at 500,000 columns: time to the first plan, and to 1%

An optimal plan is read from NAME.plan beside NAME.txt if it is there, and else found by isud.
"""
from __future__ import annotations

import argparse
import sys
from itertools import product
from pathlib import Path
from statistics import geometric_mean, mean, median
from typing import Callable, Iterator, NamedTuple

import repair
import spp
from runs import cbc_read_seconds, cbc_seconds, generate, run_isud

Options = argparse.Namespace

HERE = Path(__file__).resolve().parent
KEEPS = (50, 35, 20)
LARGE = (("bus", 1200, 130_000), ("bus", 1600, 500_000), ("air", 2000, 200_000))


class Instance(NamedTuple):
    name: str
    problem: spp.Problem
    plan: list[int]
    cost: float


def given(options: Options) -> Iterator[Instance]:
    if not options.files:
        sys.exit(f"the suite {options.suite} needs OR-Library files")
    for path in options.files:
        name, problem = path.name.partition(".")[0], spp.read_problem(path)
        if path.with_name(f"{name}.plan").exists():
            plan = spp.read_plan(path.with_name(f"{name}.plan"))
        elif (run := run_isud(options.solve, problem)).end["outcome"] == "optimal":
            plan = run.plan
        else:
            sys.exit(f"{path}: no optimum was proven; put an optimal plan in {name}.plan")
        yield Instance(name, problem, plan, spp.plan_cost(problem, plan))


def generated(kind: str, tasks: int, columns: int, seed: int) -> Instance:
    problem, plan, _ = generate(kind, tasks, columns, seed)
    return Instance(f"{kind} {tasks} x {columns}", problem, plan, spp.plan_cost(problem, plan))


def report_speedups(rows: Iterator[tuple[str, float, float]], peer: str) -> None:
    speedups = []
    for name, ours, theirs in rows:
        speedups.append(theirs / ours)
        print(f"{name:12} {ours:7.3f} s  {peer} {theirs:7.3f} s  {theirs / ours:7.1f}x", flush=True)
    reached = [speedup for speedup in speedups if speedup > 0]
    overall = geometric_mean(reached) if reached else 0
    print(f"{len(reached)} of {len(speedups)} reached; {overall:.1f}x (geometric mean), "
          f"least {min(speedups, default=0):.1f}x")


def from_starts(options: Options) -> None:
    hard = options.suite == "hard"

    def rows() -> Iterator[tuple[str, float, float]]:
        for name, problem, plan, optimum in given(options):
            for keep in KEEPS:
                grown, start = spp.perturb(problem, plan, keep, options.seed, hard)
                run = run_isud(options.solve, grown, start, known=optimum, stop_at=optimum)
                yield f"{name} {keep}", run.time_to(optimum), cbc_seconds(grown, start, optimum)

    report_speedups(rows(), "cbc")


def proof_seconds(options: Options, instance: Instance, threads: int, seed: int) -> float:
    flags = ["--threads", str(threads), "--seed", str(seed)]
    run = run_isud(options.solve, instance.problem, known=instance.cost, flags=flags)
    return run.time_to_proof()


def prove(options: Options) -> None:
    report_speedups(
        ((one.name, proof_seconds(options, one, 1, 0), cbc_seconds(one.problem, None))
         for one in given(options)),
        "cbc",
    )


def threads(options: Options) -> None:
    def typical(instance: Instance, count: int) -> float:
        return median(proof_seconds(options, instance, count, seed) for seed in range(7))

    rows = ((one.name, typical(one, 2), typical(one, 1)) for one in given(options))
    report_speedups(rows, "one thread")


def methods(options: Options) -> None:
    for name, problem, _, optimum in given(options):
        cells = [f"cbc {cbc_seconds(problem, None):.3f}"]
        for method in "auto", "isud", "glism", "mam", "michaud":
            run = run_isud(options.solve, problem, known=optimum, flags=["--method", method])
            if run.end["outcome"] == "optimal":
                cells.append(f"{method} {run.seconds:.3f}")
            else:
                above = f"{run.percent_above(optimum):+.1f}%" if run.costs else "none"
                cells.append(f"{method} {above}")
            if method == "mam":
                cells.append(f"eliminated {100 * run.end['statistics']['eliminated_share']:.1f}%")
        print(name, *cells, sep="  ", flush=True)


def paper(options: Options) -> None:
    measures = ("best_phase", "cp_solved", "cp_disjoint", "cp_size_max", "cp_size_mean")
    for name, problem, plan, optimum in given(options):
        for keep in KEEPS:
            runs = [
                run_isud(options.solve, *spp.perturb(problem, plan, keep, options.seed + k),
                         known=optimum, stop_at=optimum, flags=["--method", "isud"])
                for k in range(10)
            ]
            errors = [run.percent_above(optimum) for run in runs]
            means = (f"{m} {mean(run.end['statistics'][m] for run in runs):.1f}" for m in measures)
            print(f"{name} {keep}  optimal {errors.count(0)} of 10  error {mean(errors):.2f}%  "
                  f"best plan at {mean(run.costs[-1][0] for run in runs):.2f} s ",
                  *means, flush=True)


def large(options: Options) -> None:
    errors, waits = [], []
    for size in LARGE:
        name, problem, plan, reference = generated(*size, options.seed)
        yardstick = cbc_read_seconds(problem)
        for keep, hard in (50, False), (20, False), (50, True):
            grown, start = spp.perturb(problem, plan, keep, options.seed, hard)
            run = run_isud(options.solve, grown, start, known=reference, stop_at=reference)
            errors.append(run.percent_above(reference))
            waits.append(run.time_to(1.01 * reference) / yardstick)
            print(f"{name} {keep} {'hard' if hard else 'paper':5}  within 1% at "
                  f"{run.time_to(1.01 * reference):5.2f} s  ends {errors[-1]:+.2f}% at "
                  f"{run.seconds:.1f} s  (cbc reads it in {yardstick:.2f} s)", flush=True)
    print(f"worst {max(errors):+.2f}% against the reference; the median time to 1% is "
          f"{median(waits):.2f} of CBC's reading time")


def cold(options: Options) -> None:
    for size in LARGE:
        name, problem, _, reference = generated(*size, options.seed)
        run = run_isud(options.solve, problem, known=reference)
        found = "no plan"
        if run.costs:
            found = (f"first plan at {run.costs[0][0]:.1f} s, within 1% at "
                     f"{run.time_to(1.01 * reference):.1f} s, "
                     f"ends {run.percent_above(reference):+.2f}%")
        print(f"{name}  {found}, bound {100 * (run.end['bound'] / reference - 1):+.1f}%, "
              f"{run.megabytes:.0f} MB", flush=True)


def scale(options: Options) -> None:
    for columns in 50_000, 500_000:
        name, problem, plan, reference = generated("bus", 1600, columns, options.seed)
        grown, start = spp.perturb(problem, plan, 50, options.seed)
        run = run_isud(options.solve, grown, start, known=reference)
        print(f"{name}  first improvement at {run.costs[1][0]:.3f} s, "
              f"{run.megabytes:.0f} MB after {run.seconds:.0f} s", flush=True)


def disruptions(options: Options) -> Iterator[tuple[int, int]]:
    return product(range(options.seed, options.seed + options.seeds), repair.PENALTIES)


def repair_given(options: Options) -> None:
    def rows(daemon: repair.Daemon) -> Iterator[tuple[str, float, float]]:
        for name, problem, plan, _ in given(options):
            parent = daemon.hold(problem, plan)
            for seed, penalty in disruptions(options):
                disruption = repair.disrupt(problem, plan, penalty, seed)
                row = repair.compare(f"{name} seed {seed} penalty {penalty}",
                                     daemon.repair(parent, disruption, options.time_limit),
                                     repair.run_cbc(disruption, options.cbc_limit))
                if row:
                    yield row

    with repair.serve(Path(options.isud).with_name("isudd")) as daemon:
        report_speedups(rows(daemon), "cbc")


def repair_large(options: Options) -> None:
    name, problem, plan, _ = generated("bus", 1600, 500_000, options.seed)
    with repair.serve(Path(options.isud).with_name("isudd")) as daemon:
        parent = daemon.hold(problem, plan)
        for seed, penalty in disruptions(options):
            run = daemon.repair(parent, repair.disrupt(problem, plan, penalty, seed),
                                options.time_limit)
            print(f"{name} seed {seed} penalty {penalty}  first plan ({run.costs[0][1]:.0f}) at "
                  f"{run.costs[0][0]:.3f} s, within 1% of the last at "
                  f"{run.time_to(1.01 * run.costs[-1][1]):.3f} s; {repair.ending(run)}", flush=True)


SUITES: dict[str, Callable[[Options], None]] = {
    "warm": from_starts, "hard": from_starts, "prove": prove, "threads": threads, "paper": paper,
    "methods": methods,
    "large": large, "cold": cold, "scale": scale, "repair": repair_given,
    "repair-large": repair_large,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--isud", default=str(HERE.parent / "build" / "isud"))
    parser.add_argument("--seed", type=int, default=1, help="of the starts and the generator")
    parser.add_argument("--seeds", type=int, default=3, help="repair: disruptions of each instance")
    parser.add_argument("--time-limit", type=float, default=60, help="isud's seconds")
    parser.add_argument("--cbc-limit", type=float, default=60, help="repair: CBC's seconds")
    options = parser.parse_args()
    options.solve = [options.isud, "solve", "--time-limit", str(options.time_limit)]
    SUITES[options.suite](options)


if __name__ == "__main__":
    main()
