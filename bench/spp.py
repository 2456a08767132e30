#!/usr/bin/env python3
"""Set partitioning files for tests and benchmarks. Standard library only.

  spp.py check   PROBLEM PLAN                  the plan's cost, or why it is no partition
  spp.py perturb PROBLEM PLAN KEEP SEED OUT    the ISUD paper's start: OUT.txt and OUT.plan
  spp.py harden  PROBLEM PLAN KEEP SEED OUT    the same start without the columns made on the way
  spp.py mps     PROBLEM OUT [PLAN]            OUT.mps, and OUT.cbcstart for `cbc -mipstart`
  spp.py json    PROBLEM [PLAN]                a POST /v1/jobs body on standard output

PROBLEM is an OR-Library file, gzipped or not. PLAN lists 1-based column numbers.
"""
from __future__ import annotations

import gzip
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Iterable, NamedTuple


class Column(NamedTuple):
    cost: float
    tasks: tuple[int, ...]


class Problem(NamedTuple):
    task_count: int
    columns: list[Column]


def read_bytes(path: str | Path) -> bytes:
    data = Path(path).read_bytes()
    return gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data


def read_problem(path: str | Path) -> Problem:
    numbers = map(int, read_bytes(path).split())
    task_count, column_count = next(numbers), next(numbers)
    columns = []
    for _ in range(column_count):
        cost, size = next(numbers), next(numbers)
        columns.append(Column(cost, tuple(next(numbers) for _ in range(size))))
    return Problem(task_count, columns)


def read_mps(path: str | Path) -> Problem:
    """Only pure set partitioning: every row but the objective is a task, and every weight is 1."""
    tasks: dict[str, int] = {}
    entries: dict[str, dict[str, float]] = {}
    section, objective = "", ""
    for line in read_bytes(path).decode().splitlines():
        words = line.split()
        if not words or line[0] == "*" or "'MARKER'" in words:
            continue
        if line[0] != " ":
            section = words[0]
        elif section == "ROWS" and words[0] == "N":
            objective = words[1]
        elif section == "ROWS":
            tasks[words[1]] = len(tasks) + 1
        elif section == "COLUMNS":
            entries.setdefault(words[0], {}).update(zip(words[1::2], map(float, words[2::2])))
    return Problem(len(tasks), [
        Column(rows.get(objective, 0), tuple(tasks[row] for row in rows if row != objective))
        for rows in entries.values()])


def shuffled(
    problem: Problem, plan: list[int] | None, seed: int
) -> tuple[Problem, list[int] | None]:
    """The same problem and plan, with the tasks and the columns numbered at random."""
    rng = random.Random(seed)
    task = rng.sample(range(1, problem.task_count + 1), problem.task_count)
    order = rng.sample(range(len(problem.columns)), len(problem.columns))
    number = {old + 1: new for new, old in enumerate(order, 1)}
    columns = [Column(c.cost, tuple(task[t - 1] for t in c.tasks))
               for c in map(problem.columns.__getitem__, order)]
    return Problem(problem.task_count, columns), plan and [number[j] for j in plan]


def read_plan(path: str | Path) -> list[int]:
    return [int(word) for word in Path(path).read_text().split()]


def orlib_text(problem: Problem) -> str:
    lines = (f"{c.cost} {len(c.tasks)} {' '.join(map(str, c.tasks))}\n" for c in problem.columns)
    return f"{problem.task_count} {len(problem.columns)}\n" + "".join(lines)


def plan_text(plan: Iterable[int]) -> str:
    return "".join(f"{j}\n" for j in sorted(plan))


def plan_cost(problem: Problem, plan: list[int]) -> float:
    """Raises ValueError unless the plan covers every task exactly once."""
    if not all(1 <= j <= len(problem.columns) for j in plan):
        raise ValueError("the plan names a column that does not exist")
    covered = Counter(task for j in plan for task in problem.columns[j - 1].tasks)
    for task in range(1, problem.task_count + 1):
        if covered[task] != 1:
            raise ValueError(f"task {task} is covered {covered[task]} times")
    return sum(problem.columns[j - 1].cost for j in plan)


def perturb(
    problem: Problem, plan: list[int], keep_percent: int, seed: int, hard: bool = False
) -> tuple[Problem, list[int]]:
    """Swaps tails of random pairs until keep_percent of the plan's columns are left unchanged.

    Every column made on the way joins the problem at its highest cost (Zaghrouti et al. 2014,
    section 6.1). A hard start adds only the final ones, so no trail of small exchanges leads back.
    """
    rng = random.Random(seed)
    original = {tuple(sorted(problem.columns[j - 1].tasks)): j for j in plan}
    paths = list(original)
    made: dict[tuple[int, ...], int] = {}
    for _ in range(1000 * len(paths)):
        if 100 * sum(path in original for path in paths) <= keep_percent * len(paths):
            break
        a, b = rng.sample(range(len(paths)), 2)
        first, second = paths[a], paths[b]
        last_kept = rng.choice(first)
        later = [k for k, task in enumerate(second) if task > last_kept]
        if not later:
            continue
        cut_first, cut_second = first.index(last_kept) + 1, rng.choice(later)
        rest = second[:cut_second] + first[cut_first:]
        if rest:
            paths[a], paths[b] = first[:cut_first] + second[cut_second:], tuple(sorted(rest))
            for path in paths[a], paths[b]:
                made.setdefault(path, len(problem.columns) + len(made) + 1)
    if hard:
        final = sorted(set(paths) - set(original))
        made = {path: j for j, path in enumerate(final, len(problem.columns) + 1)}
    highest = max(c.cost for c in problem.columns)
    grown = Problem(problem.task_count, problem.columns + [Column(highest, path) for path in made])
    return grown, [original.get(path) or made[path] for path in paths]


def write_mps(problem: Problem, path: str | Path) -> None:
    rows = range(1, problem.task_count + 1)
    with open(path, "w") as out:
        out.write("NAME          SPP\nROWS\n N  COST\n")
        out.writelines(f" E  R{i}\n" for i in rows)
        out.write("COLUMNS\n    MARKER    'MARKER'                 'INTORG'\n")
        for j, column in enumerate(problem.columns, 1):
            out.write(f"    C{j:<8} COST      {column.cost}\n")
            out.writelines(f"    C{j:<8} R{i:<8} 1\n" for i in column.tasks)
        out.write("    MARKER    'MARKER'                 'INTEND'\nRHS\n")
        out.writelines(f"    RHS       R{i:<8} 1\n" for i in rows)
        out.write("BOUNDS\n")
        out.writelines(f" UP BND       C{j:<8} 1\n" for j in range(1, len(problem.columns) + 1))
        out.write("ENDATA\n")


def write_cbc_start(problem: Problem, plan: list[int], path: str | Path) -> None:
    chosen = set(plan)
    lines = (f"{j - 1} C{j} {int(j in chosen)}\n" for j in range(1, len(problem.columns) + 1))
    Path(path).write_text("".join(lines))


def job_body(problem: Problem, plan: list[int] | None = None) -> dict[str, object]:
    columns = [{"cost": c.cost, "tasks": c.tasks} for c in problem.columns]
    body: dict[str, object] = {"problem": {"tasks": problem.task_count, "columns": columns}}
    if plan is not None:
        body["initial_solution"] = plan
    return body


def main(arguments: list[str]) -> None:
    match arguments:
        case ["check", problem, plan]:
            try:
                print(plan_cost(read_problem(problem), read_plan(plan)))
            except ValueError as error:
                sys.exit(f"not a partition: {error}")
        case ["perturb" | "harden" as how, problem, plan, keep, seed, out]:
            grown, start = perturb(
                read_problem(problem), read_plan(plan), int(keep), int(seed), how == "harden"
            )
            Path(f"{out}.txt").write_text(orlib_text(grown))
            Path(f"{out}.plan").write_text(plan_text(start))
            print(f"start cost {plan_cost(grown, start)}")
        case ["mps", problem, out, *plans] if len(plans) <= 1:
            loaded = read_problem(problem)
            write_mps(loaded, f"{out}.mps")
            for plan in plans:
                write_cbc_start(loaded, read_plan(plan), f"{out}.cbcstart")
        case ["json", problem, *plans] if len(plans) <= 1:
            body = job_body(read_problem(problem), read_plan(plans[0]) if plans else None)
            print(json.dumps(body, separators=(",", ":")))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
