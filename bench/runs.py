"""Runs the generator, isud and CBC from outside, and checks every plan that isud prints."""
from __future__ import annotations

import json
import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any, NamedTuple, Sequence

import spp

Event = dict[str, Any]


class Run(NamedTuple):
    costs: list[tuple[float, float]]  # (seconds since launch, objective)
    plan: list[int]  # the last one
    end: Event
    seconds: float
    megabytes: float  # peak resident memory, as last seen

    def time_to(self, cost: float) -> float:
        return next((at for at, found in self.costs if found <= cost), math.inf)

    def time_to_proof(self) -> float:
        return self.seconds if self.end["outcome"] == "optimal" else math.inf

    def percent_above(self, cost: float) -> float:
        return 100 * (self.costs[-1][1] / cost - 1) if self.costs else math.inf


def generate(
    kind: str, tasks: int, columns: int, seed: int, with_start: bool = False
) -> tuple[spp.Problem, list[int], list[int]]:
    """A problem from crewgen.c, its reference plan, and its start if one is asked for."""
    with tempfile.TemporaryDirectory() as folder:
        program, stem = f"{folder}/crewgen", f"{folder}/instance"
        source = Path(__file__).with_name("crewgen.c")
        subprocess.run(["cc", "-O2", "-o", program, source, "-lm"], check=True)
        arguments = [*map(str, (kind, tasks, columns, seed, stem)), *["start"] * with_start]
        subprocess.run([program, *arguments], check=True, capture_output=True)
        start = spp.read_plan(f"{stem}.start") if with_start else []
        return spp.read_problem(f"{stem}.txt"), spp.read_plan(f"{stem}.plan"), start


def peak_megabytes(pid: int) -> float:
    try:
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    except OSError:
        return 0
    return int(found[1]) * 1024 / 1e6 if found else 0


def follow(command: Sequence[str], stop_at: float) -> tuple[list[tuple[float, Event]], float]:
    """The events with their times, and the peak memory. Interrupts the solver at `stop_at`."""
    events, peaks, ended = [], [0.0], threading.Event()
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        def sample() -> None:
            while not ended.wait(0.05):
                peaks.append(peak_megabytes(process.pid))

        sampler = threading.Thread(target=sample)
        sampler.start()
        for line in process.stdout or ():
            events.append((time.monotonic() - began, event := json.loads(line)))
            if event["event"] == "solution" and event["objective"] <= stop_at:
                peaks.append(peak_megabytes(process.pid))
                os.kill(process.pid, signal.SIGINT)
                stop_at = -math.inf
        ended.set()
        sampler.join()
    if not events or events[-1][1]["event"] != "end":
        sys.exit(f"isud stopped without an end event, status {process.returncode}")
    return events, max(peaks)


def run_isud(
    isud: Sequence[str],
    problem: spp.Problem,
    start: list[int] | None = None,
    *,
    known: float = math.inf,
    stop_at: float = -math.inf,
    flags: Sequence[str] = (),
) -> Run:
    """`isud` is the command, and `known` the cost of some plan. Exits on any false claim."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "problem.txt").write_text(spp.orlib_text(problem))
        command = [*isud, f"{folder}/problem.txt", "--json"]
        if start:
            Path(folder, "start.plan").write_text(spp.plan_text(start))
            command += ["--initial", f"{folder}/start.plan"]
        events, megabytes = follow([*command, *flags], stop_at)
    costs: list[tuple[float, float]] = []
    plan: list[int] = []
    for at, event in events:
        if event["event"] == "solution":
            plan = [int(name) for name in event["columns"]]
            cost = spp.plan_cost(problem, plan)
            wrong = not math.isclose(cost, event["objective"], rel_tol=1e-13)
            if wrong or (costs and cost >= costs[-1][1]):
                sys.exit(f"solution {event['seq']} costs {cost}: misreported, or no improvement")
            costs.append((at, cost))
    seconds, end = events[-1]
    if end["bound"] is not None and end["bound"] > known + 1e-6:
        sys.exit(f"the bound {end['bound']} is above a known plan's cost, {known}")
    if end["outcome"] == "infeasible" and known < math.inf:
        sys.exit(f"called infeasible, but a plan of cost {known} exists")
    return Run(costs, plan, end, seconds, megabytes)


def cbc_seconds(
    problem: spp.Problem, start: list[int] | None, until: float = -math.inf, limit: float = 1e9
) -> float:
    """Seconds from the end of its reading until CBC logs a cost of `until`, else until it ends."""
    with tempfile.TemporaryDirectory() as folder:
        spp.write_mps(problem, f"{folder}/p.mps")
        command = ["stdbuf", "-oL", "cbc", f"{folder}/p.mps"]
        command += ["-timeMode", "elapsed", "-seconds", str(limit)] * (limit < 1e9)
        if start:
            spp.write_cbc_start(problem, start, f"{folder}/p.start")
            command += ["-mipstart", f"{folder}/p.start"]
        began = None
        with subprocess.Popen([*command, "-solve"], stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                if "read with 0 errors" in line:
                    began = time.monotonic()
                found = re.search(r"Integer solution of (\S+)", line)
                if found and float(found[1]) <= until:
                    process.kill()
                    break
            if began is None:
                sys.exit("cbc did not read the problem")
            return min(time.monotonic() - began, limit)


def cbc_read_seconds(problem: spp.Problem) -> float:
    """The yardstick on large instances, where CBC improves nothing within the time limit."""
    with tempfile.TemporaryDirectory() as folder:
        spp.write_mps(problem, f"{folder}/p.mps")
        began = time.monotonic()
        subprocess.run(["cbc", f"{folder}/p.mps", "-quit"], check=True, capture_output=True)
        return time.monotonic() - began
