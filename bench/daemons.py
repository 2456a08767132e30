"""Starts isudd on a free loopback port, and talks to it."""
from __future__ import annotations

import contextlib
import http.client
import json
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterator

ISUDD = Path(__file__).resolve().parents[1] / "build" / "isudd"
TINY = b"2 3\n5 1 1\n5 1 2\n8 2 1 2\n"  # its optimum is 8


def endless_problem() -> bytes:
    """A generated one that keeps improving on its start, and that nothing can prove optimal."""
    rng, tasks = random.Random(1), range(1, 1001)
    columns = [{"cost": 1000, "tasks": [task]} for task in tasks]
    for _ in range(20000):
        chosen = rng.sample(tasks, rng.randint(8, 12))
        columns.append({"cost": rng.randint(50, 100) * len(chosen), "tasks": chosen})
    return json.dumps({"problem": {"columns": columns}, "initial_solution": list(tasks),
                       "options": {"time_limit": 600}}).encode()


def until(condition: Callable[[], object], seconds: float = 120) -> float:
    """Returns how long it took."""
    began = time.monotonic()
    while not condition():
        if time.monotonic() > began + seconds:
            raise TimeoutError
        time.sleep(0.005)
    return time.monotonic() - began


class Daemon:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stdout
        self.process = process
        greeting = process.stdout.readline()
        if not greeting:
            sys.exit("isudd did not start")
        self.port = int(greeting.rpartition(":")[2])
        self.connection = self.connect()

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def call(self, method: str, path: str, body: bytes | None = None,
             connection: http.client.HTTPConnection | None = None) -> Any:
        connection = connection or self.connection
        connection.request(method, path, body)
        response = connection.getresponse()
        text = response.read().decode()
        if response.status >= 300:
            raise RuntimeError(text)
        return json.loads(text) if text.startswith("{") else text

    def submit(self, body: bytes, connection: http.client.HTTPConnection | None = None) -> str:
        return f"/v1/jobs/{self.call('POST', '/v1/jobs', body, connection)['id']}"

    def solve_tiny(self, count: int) -> None:
        """One job after another, each checked."""
        with contextlib.closing(self.connect()) as connection:
            for _ in range(count):
                job = self.submit(TINY, connection)
                assert self.call("GET", f"{job}?wait=100", None, connection)["objective"] == 8

    def metric(self, name: str) -> float:
        lines = self.call("GET", "/metrics").splitlines()
        return next(float(line.split()[1]) for line in lines if line.startswith(f"{name} "))


@contextlib.contextmanager
def running(*flags: str, isudd: Path = ISUDD) -> Iterator[Daemon]:
    command = [str(isudd), "--listen", "127.0.0.1:0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        try:
            yield Daemon(process)
        finally:
            process.kill()
