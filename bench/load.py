#!/usr/bin/env python3
"""Measures a daemon of its own, with two workers, under load. It needs wrk."""
from __future__ import annotations

import argparse
import concurrent.futures
import contextlib
import json
import re
import resource
import selectors
import socket
import subprocess
import tempfile
import threading
import time
from typing import Iterator

import spp
from bench import generated
from daemons import TINY, Daemon, endless_problem, running, until
from runs import peak_megabytes

STREAMS, DEAF_STREAMS, CONNECTIONS, JOBS, CLIENTS = 1000, 10, 32, 10000, 4


@contextlib.contextmanager
def streaming(daemon: Daemon, jobs: list[str]) -> Iterator[None]:
    """Keeps streams open on these jobs, and reads all but a few of them."""
    over = threading.Event()
    with contextlib.ExitStack() as stack, selectors.DefaultSelector() as selector:
        for number in range(STREAMS + DEAF_STREAMS):
            stream = stack.enter_context(socket.create_connection(("127.0.0.1", daemon.port)))
            stream.sendall(f"GET {jobs[number % len(jobs)]}/events HTTP/1.1\r\n"
                           "Host: localhost\r\n\r\n".encode())
            if number < STREAMS:
                selector.register(stream, selectors.EVENT_READ, stream)

        def read() -> None:
            while not over.is_set():
                for key, _ in selector.select(0.1):
                    key.data.recv(1 << 20)

        reader = threading.Thread(target=read)
        reader.start()
        try:
            until(lambda: daemon.metric("isud_http_streams") == STREAMS + DEAF_STREAMS)
            yield
        finally:
            over.set()
            reader.join()


def hammer(daemon: Daemon, path: str, seconds: int) -> float:
    """Prints wrk's figures, and returns the rate."""
    report = subprocess.run(
        ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}", "--latency",
         f"http://127.0.0.1:{daemon.port}{path}"],
        check=True, capture_output=True, text=True).stdout
    assert "Non-2xx" not in report and "errors" not in report, report
    figures = dict(re.findall(r"^\s*(50%|99%|Requests/sec:)\s+(\S+)", report, re.M))
    rate = float(figures["Requests/sec:"])
    print(f"{path:26} {rate:7.0f} a second, median {figures['50%']}, p99 {figures['99%']}")
    return rate


def polls(daemon: Daemon, seconds: int) -> None:
    jobs = [daemon.submit(endless_problem()) for _ in range(2)]
    until(lambda: daemon.metric("isud_workers_busy") == 2)
    with streaming(daemon, jobs):
        before = daemon.metric("isud_solutions_total")
        rate = hammer(daemon, jobs[0], seconds)
        found = daemon.metric("isud_solutions_total") - before
        bare = hammer(daemon, "/healthz", seconds)
        assert daemon.metric("isud_workers_busy") == 2
    print(f"a poll runs at {rate / bare:.2f} of the rate of /healthz; {found:.0f} solutions came")
    began = time.monotonic()
    urgent = daemon.call("POST", "/v1/jobs?priority=1", TINY)["id"]
    assert daemon.call("GET", f"/v1/jobs/{urgent}?wait=100")["objective"] == 8
    print(f"an urgent job displaced one and ended in {time.monotonic() - began:.3f} s")


def idle(daemon: Daemon, seconds: int) -> None:
    daemon.solve_tiny(10)
    before = daemon.metric("process_cpu_seconds_total")
    time.sleep(seconds)
    used = daemon.metric("process_cpu_seconds_total") - before
    print(f"idle for {seconds} s: {1000 * used:.1f} ms of CPU, with the reading of the metric")


def churn(daemon: Daemon, _seconds: int) -> None:
    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        for done in range(JOBS // 5, JOBS + 1, JOBS // 5):
            began = time.monotonic()
            list(pool.map(daemon.solve_tiny, [JOBS // 5 // CLIENTS] * CLIENTS))
            rate = JOBS // 5 / (time.monotonic() - began)
            print(f"after {done:5} jobs: {daemon.metric('process_resident_memory_bytes') / 1e6:.1f}"
                  f" MB, {daemon.metric('process_open_fds'):.0f} descriptors, {rate:.0f} a second")


def upload(daemon: Daemon, _seconds: int) -> None:
    body = spp.job_body(generated("bus", 1600, 500_000, 1).problem)
    sent, waits = json.dumps(body, separators=(",", ":")).encode(), []
    # With both workers taken, the new job is only read and stored.
    job, _ = (daemon.submit(endless_problem()) for _ in range(2))
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        began = time.monotonic()
        posting = pool.submit(daemon.submit, sent, daemon.connect())
        while not posting.done():
            asked = time.monotonic()
            daemon.call("GET", job)
            waits.append(time.monotonic() - asked)
            time.sleep(0.005)
    assert posting.result()
    print(f"{len(sent) / 1e6:.0f} MB of JSON: 202 after {time.monotonic() - began:.1f} s, peak "
          f"{peak_megabytes(daemon.process.pid):.0f} MB, slowest poll {1000 * max(waits):.0f} ms")


def main() -> None:
    suites = {"polls": polls, "idle": idle, "churn": churn, "upload": upload}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", choices=suites, help="default: all")
    parser.add_argument("--seconds", type=int, default=10)
    arguments = parser.parse_args()
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    for name in [arguments.suite] if arguments.suite else suites:
        with tempfile.TemporaryDirectory() as folder:
            with running("--state-dir", folder, "--workers", "2") as daemon:
                suites[name](daemon, arguments.seconds)


if __name__ == "__main__":
    main()
