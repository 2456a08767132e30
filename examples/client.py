#!/usr/bin/env python3
"""Solves a problem on an isud daemon, cancels a task, and repairs the plan.

Usage: client.py PROBLEM.json TASK
Example: client.py pairings.json XA101-YUL-YYZ-0700

ISUD_SERVER names the daemon, and ISUD_TOKEN holds its token if it needs one. SSL_CERT_FILE names
a private certificate authority.
"""
import http.client
import json
import os
import sys
import time
import uuid
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

Json = dict[str, Any]

SERVER = urlsplit(os.environ.get("ISUD_SERVER") or "http://127.0.0.1:8780")
TOKEN = os.environ.get("ISUD_TOKEN", "").strip()
PATIENCE = 60  # seconds to keep trying
SILENCE = 45  # seconds; an idle stream has a comment every 15


class Refused(Exception):
    """Trying again would not help."""


def fetch(path: str, headers: dict[str, str], body: bytes | None = None) -> Iterator[bytes]:
    """Yields the whole lines of an answer, and stops early if the connection is lost."""
    kind = http.client.HTTPSConnection if SERVER.scheme == "https" else http.client.HTTPConnection
    connection = kind(SERVER.netloc, timeout=SILENCE)
    if TOKEN:
        headers = {**headers, "Authorization": f"Bearer {TOKEN}"}
    try:
        connection.request("POST" if body else "GET", SERVER.path.rstrip("/") + path, body, headers)
        with connection.getresponse() as answer:
            if answer.status in (429, 502, 503, 504):
                seconds = answer.headers.get("Retry-After", "")
                time.sleep(min(int(seconds), PATIENCE) if seconds.isdigit() else 1)
            elif answer.status not in (200, 202):
                raise Refused(f"HTTP {answer.status}: {answer.read().decode().strip()}")
            else:
                yield from (line for line in answer if line.endswith(b"\n"))
    except (ConnectionError, TimeoutError, http.client.HTTPException) as error:
        print(f"trying again: {error}", file=sys.stderr)
    finally:
        connection.close()


def attempts() -> Iterator[None]:
    deadline, pause = time.monotonic() + PATIENCE, 0.05
    while time.monotonic() < deadline:
        yield
        time.sleep(pause)
        pause = min(2 * pause, 2)
    raise TimeoutError(f"no answer from {SERVER.hostname}; is isudd running there?")


def create(path: str, body: Json) -> str:
    """Returns the new job's id. With one key for all attempts, there is never a second job."""
    headers = {"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
    retries = attempts()
    while True:
        next(retries)
        for line in fetch(path, headers, json.dumps(body).encode()):
            return str(json.loads(line)["id"])


def events(job: str) -> Iterator[Json]:
    """Yields each of the job's events once, up to its end, even if the daemon restarts."""
    last_id, retries = "0", attempts()
    while True:
        next(retries)
        fields: dict[str, str] = {}
        for line in fetch(f"/v1/jobs/{job}/events", {"Last-Event-ID": last_id}):
            retries = attempts()
            if line.strip():
                name, _, value = line.decode().partition(":")
                fields[name] = value.strip()
            elif "data" in fields:
                last_id, event = fields["id"], json.loads(fields.pop("data"))
                yield event
                if event["event"] == "end":
                    return


def follow(job: str) -> Json:
    """Returns the job's best solution. Every one is a whole plan, so a caller may stop sooner."""
    print(f"job {job}", flush=True)
    best: Json = {}
    for event in events(job):
        if event["event"] == "solution":
            best = event
            print(f"  plan {best['seq']}: objective {best['objective']}", flush=True)
        elif event["event"] == "end":
            print(f"  {event['outcome'] or event['status']}")
            if event["error"] or not best:
                raise Refused(event["error"]["detail"] if event["error"] else "there is no plan")
    return best


def main(path: str, task: str) -> None:
    with open(path, "rb") as file:
        job = create("/v1/jobs", json.load(file))
    print("columns:", follow(job)["columns"])

    edits = {"remove_tasks": [task], "uncovered_cost": 5000, "change_penalty": 100}
    repaired = follow(create(f"/v1/jobs/{job}/reoptimize", edits))
    print("removed:", repaired["changes"]["removed"])
    print("added:", repaired["changes"]["added"])
    print("uncovered:", repaired["uncovered"])


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(sys.argv[1], sys.argv[2])
    except (Refused, OSError, ValueError) as error:
        sys.exit(f"client.py: {error}")
