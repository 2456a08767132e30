#!/usr/bin/env python3
"""Measures daemons that share a PostgreSQL server of its own, with fsync on, beside SQLite."""
from __future__ import annotations

import argparse
import concurrent.futures
import contextlib
import os
import signal
import tempfile
import time
from pathlib import Path

from daemons import Daemon, endless_problem, running, until
from postgres import Postgres

CLIENTS = 12


def cpu_seconds(pid: int) -> float:
    """Of a process, with its children, living or not."""
    try:
        ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return (sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
            + sum(cpu_seconds(int(child)) for child in children))


def jobs_a_second(daemons: list[Daemon], jobs: int) -> float:
    began = time.monotonic()
    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(Daemon.solve_tiny, daemons * CLIENTS, [jobs // CLIENTS] * CLIENTS))
    return jobs / (time.monotonic() - began)


def meter(postgres: Postgres) -> tuple[float, float]:
    """The server's CPU seconds, and the bytes of its log."""
    written = postgres.sql("SELECT pg_current_wal_lsn() - '0/0'")[0][0]
    return cpu_seconds(postgres.process.pid), float(written)


def throughput(postgres: Postgres) -> None:
    jobs = 300 * CLIENTS
    with tempfile.TemporaryDirectory() as folder:
        with running("--state-dir", folder, "--workers", "2") as daemon:
            alone = jobs_a_second([daemon], jobs)
    print(f"SQLite, 1 daemon: {alone:.0f} jobs a second")
    for count in 1, 3:
        with contextlib.ExitStack() as stack:
            daemons = [stack.enter_context(running("--database", postgres.url, "--workers", "2"))
                       for _ in range(count)]
            before = meter(postgres)
            rate = jobs_a_second(daemons, jobs)
            cpu, log = ((now - then) / jobs for now, then in zip(meter(postgres), before))
        print(f"PostgreSQL, {count} daemons: {rate:.0f} jobs a second, {rate / alone:.2f} of that; "
              f"a job costs the server {1000 * cpu:.1f} ms of CPU and {log / 1000:.0f} kB of log")


def takeover(postgres: Postgres) -> None:
    flags = "--database", postgres.url, "--workers", "1"
    for how in signal.SIGTERM, signal.SIGKILL, signal.SIGSTOP:
        with running(*flags) as first:
            job = first.submit(endless_problem())
            until(lambda: first.call("GET", job)["status"] == "running")
            with running(*flags) as second:
                time.sleep(2.5)  # so that the lease is a renewed one
                first.process.send_signal(how)
                seconds = until(lambda: second.metric("isud_workers_busy") == 1)
                second.call("DELETE", job)
        print(f"after {how.name}, another daemon ran the job in {seconds:.2f} s")
    with running(*flags) as daemon:
        postgres.crash()
        until(lambda: daemon.metric("isud_store_up") == 0)
        postgres.start()
        seconds = until(lambda: daemon.metric("isud_store_up") == 1)
        print(f"once the database was back, the daemon was ready in {seconds:.2f} s")


def largest(postgres: Postgres) -> None:
    """A generated problem at the default limits on tasks, columns and nonzeros, all at once."""
    tasks, columns, width, block = 100000, 5000000, 40, 1000
    lines = b"".join(
        b"%d %d %s\n" % (j + 1, width, b" ".join(b"%d" % (1 + (j + 23 * i) % 999)
                                                 for i in range(width)))
        for j in range(block))
    body = b"%d %d\n" % (tasks, columns) + lines * (columns // block)
    with running("--database", postgres.url, "--workers", "0") as front:
        began = time.monotonic()
        job = front.call("POST", "/v1/jobs?time_limit=0&uncovered_cost=1", body)
        stored = time.monotonic()
        with running("--database", postgres.url) as back:
            job = back.call("GET", f"/v1/jobs/{job['id']}?wait=100")
        assert (job["status"], job["size"]["nonzeros"]) == ("finished", columns * width), job
    size = float(postgres.sql("SELECT pg_total_relation_size('chunks')")[0][0])
    print(f"{len(body) / 1e6:.0f} MB were stored as {size / 1e6:.0f} MB in {stored - began:.1f} s; "
          f"another daemon loaded and ended the job in {time.monotonic() - stored:.1f} s")


def main() -> None:
    suites = {"throughput": throughput, "takeover": takeover, "largest": largest}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", choices=suites, help="default: all")
    chosen = parser.parse_args().suite
    for name in [chosen] if chosen else suites:
        with contextlib.closing(Postgres(durable=True)) as postgres:
            suites[name](postgres)


if __name__ == "__main__":
    main()
