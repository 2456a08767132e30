#!/usr/bin/env python3
"""Plans delivery routes on an isud daemon, generating only those that its prices ask for.

Usage: routes.py [CUSTOMERS]

The customers are made up, and there are 18 by default. ISUD_SERVER names the daemon, and
ISUD_TOKEN holds its token if it needs one. docs/generation.md walks through this program.
"""
import json
import math
import os
import random
import sys
import urllib.error
import urllib.request
from typing import Any, NamedTuple

Json = dict[str, Any]

SERVER = (os.environ.get("ISUD_SERVER") or "http://127.0.0.1:8780").rstrip("/")
TOKEN = os.environ.get("ISUD_TOKEN", "").strip()
CAPACITY = 12  # of a van
ROUTES_A_ROUND = 100


class Stop(NamedTuple):
    name: str
    place: tuple[int, int]
    load: int


Paths = dict[tuple[frozenset[Stop], Stop], tuple[int, list[Stop]]]  # each with its length

DEPOT = Stop("depot", (50, 50), 0)


def make_customers(count: int) -> list[Stop]:
    rng = random.Random(1)
    return [Stop(f"C{i + 1}", (rng.randrange(100), rng.randrange(100)), rng.randint(2, 5))
            for i in range(count)]


def distance(a: Stop, b: Stop) -> int:
    return math.ceil(math.dist(a.place, b.place))


def wanted_routes(customers: list[Stop], prices: Json) -> list[Json]:
    """Every set of customers whose best tour has a reduced cost under `below`, the best first."""
    dual, below = prices["tasks"], prices["below"] - 1e-6
    stops = [stop for stop in customers if stop.name not in prices["closed"]]
    best_rate = max([0, *(dual[stop.name] / stop.load for stop in stops)])
    found: dict[frozenset[Stop], tuple[float, int, list[Stop]]] = {}
    # Of the paths from the depot through the same stops to the same end, the shortest is kept.
    paths: Paths = {(frozenset(), DEPOT): (0, [])}
    while paths:
        longer: Paths = {}
        for (seen, end), (length, path) in paths.items():
            room, cost = CAPACITY - sum(stop.load for stop in path), length + distance(end, DEPOT)
            reduced = cost - sum(dual[stop.name] for stop in path) - prices["limits"]["vans"]
            if path and reduced < (found[seen][0] if seen in found else below):
                found[seen] = reduced, cost, path
            if reduced - room * best_rate >= below:
                continue  # even a full van of the best prices would not be enough
            for stop in stops:
                key, further = (seen | {stop}, stop), length + distance(end, stop)
                if stop not in seen and stop.load <= room and (
                        key not in longer or further < longer[key][0]):
                    longer[key] = further, [*path, stop]
        paths = longer
    return [{"id": "+".join(sorted(stop.name for stop in path)), "cost": cost,
             "tasks": [stop.name for stop in path], "uses": {"vans": 1}}
            for _, cost, path in sorted(found.values())]


def call(path: str, body: Json | None = None) -> tuple[int, Any]:
    request = urllib.request.Request(SERVER + path, json.dumps(body).encode() if body else None,
                                     {"Authorization": f"Bearer {TOKEN}"} if TOKEN else {})
    try:
        with urllib.request.urlopen(request, timeout=120) as answer:
            return answer.status, json.loads(answer.read() or "null")
    except urllib.error.HTTPError as refusal:
        if refusal.code != 410:
            sys.exit(f"HTTP {refusal.code}: {refusal.read().decode().strip()}")
        return 410, None
    except OSError as error:
        sys.exit(f"no answer from {SERVER}: {error}")


def answer_rounds(job: str, customers: list[Stop]) -> None:
    sent: set[str] = set()
    after = 0
    while True:
        status, prices = call(f"{job}/prices?after={after}&wait=30")
        if status == 410:
            return
        if status == 204:
            continue
        after = prices["round"]
        routes = [route for route in wanted_routes(customers, prices) if route["id"] not in sent]
        if prices["below"] <= 0:
            routes = routes[:ROUTES_A_ROUND]
        sent.update(route["id"] for route in routes)
        last = not routes and prices["below"] > 0 and not prices["closed"]
        call(f"{job}/columns", {"round": after, "columns": routes, "last": last})
        print(f"round {after}: {len(routes)} new routes", file=sys.stderr)


def main() -> None:
    if len(sys.argv) > 2 or not all(word.isdigit() for word in sys.argv[1:]):
        sys.exit(__doc__)
    customers = make_customers(int(sys.argv[1]) if sys.argv[1:] else 18)
    vans = math.ceil(sum(stop.load for stop in customers) / CAPACITY) + 1
    problem = {"tasks": [stop.name for stop in customers], "columns": [],
               "limits": [{"id": "vans", "max": vans}], "uncovered_cost": 1000}
    job = "/v1/jobs/" + call("/v1/jobs", {"open": True, "problem": problem})[1]["id"]
    answer_rounds(job, customers)
    view = call(f"{job}?wait=100")[1]
    for route in call(f"{job}/plan")[1]["columns"]:
        print(f"{route['cost']:4}  {' '.join(route['tasks'])}")
    print(f"{view['outcome']}: {view['objective']}, from {view['size']['columns']} routes")


if __name__ == "__main__":
    main()
