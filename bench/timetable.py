#!/usr/bin/env python3
"""Writes a made-up timetable as CSV: aircraft that shuttle between hubs and their spokes.

  timetable.py FLIGHTS [--days 7] [--seed 1] [--airports FILE]

The first three airports are the hubs YUL, YYZ and YWG. A large timetable gets more, named H03 and
so on, which are printed on standard error. They make suitable crew bases. --airports writes the
airports with their zones as JSON.
"""
from __future__ import annotations

import argparse
import json
import math
import random
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

FIRST_DAY = datetime(2027, 2, 1, tzinfo=timezone(timedelta(hours=-5)))
FLIGHTS_A_DAY = 4.8  # of one aircraft, roughly
AIRCRAFT_PER_HUB, SPOKES_PER_HUB = 40, 12


class Airport(NamedTuple):
    code: str
    x: float  # in minutes of flying
    y: float
    zone: str = "America/Toronto"


HUBS = [Airport("YUL", 0, 0), Airport("YYZ", -35, -15),
        Airport("YWG", -130, 35, "America/Winnipeg")]
SPOKES = [Airport("YOW", -12, 0), Airport("YQB", 15, 12), Airport("YHZ", 60, -5, "America/Halifax"),
          Airport("BOS", 15, -28, "America/New_York"), Airport("LGA", 0, -42, "America/New_York"),
          Airport("DCA", -20, -58, "America/New_York"), Airport("ORD", -85, -32, "America/Chicago"),
          Airport("MSP", -115, -5, "America/Chicago"), Airport("YQT", -90, 25),
          Airport("YQR", -170, 42, "America/Regina"), Airport("YYC", -220, 48, "America/Edmonton"),
          Airport("YQM", 50, 5, "America/Moncton")]


class Flight(NamedTuple):
    departs: int  # minutes from the first day
    arrives: int
    origin: Airport
    destination: Airport
    aircraft: str


def distance(a: Airport, b: Airport) -> float:
    return math.hypot(a.x - b.x, a.y - b.y)


def rotation(rng: random.Random, aircraft: str, home: Airport, hubs: list[Airport],
             spokes: list[Airport], days: int) -> list[Flight]:
    """One aircraft's flights. It ends the last day at home."""
    flights, here = [], home
    near = sorted(spokes, key=lambda spoke: distance(home, spoke))[:SPOKES_PER_HUB * 2 // 3]
    others = sorted(hubs, key=lambda hub: distance(home, hub))[1:3]
    for day in range(days):
        time = 1440 * day + 5 * rng.randint(72, 100)
        while time < 1440 * day + 1170 or (day == days - 1 and here != home):
            there = home if here != home else rng.choice(near + 2 * others)
            minutes = 5 * round((35 + distance(here, there)) / 5)
            flights.append(Flight(time, time + minutes, here, there, aircraft))
            time, here = time + minutes + 5 * rng.randint(8, 20), there
    return flights


def generate(count: int, days: int, seed: int, fewest_hubs: int = 0
             ) -> tuple[list[Flight], list[Airport]]:
    """At least `count` flights, by departure, and the hubs."""
    rng = random.Random(seed)
    hubs, spokes = HUBS[:], SPOKES[:]
    while len(hubs) < max(fewest_hubs, count / (AIRCRAFT_PER_HUB * FLIGHTS_A_DAY * days)):
        hub = Airport(f"H{len(hubs):02}", rng.uniform(-220, 40), rng.uniform(-150, 40))
        hubs.append(hub)
        for _ in range(SPOKES_PER_HUB):
            spokes.append(Airport(f"S{len(spokes):03}", hub.x + rng.uniform(-80, 80),
                                  hub.y + rng.uniform(-80, 80)))
    flights: list[Flight] = []
    aircraft = 0
    while len(flights) < count:
        flights += rotation(rng, f"A{aircraft + 1:02}", hubs[aircraft % len(hubs)], hubs, spokes,
                            days)
        aircraft += 1
    return sorted(flights), hubs


def local_time(minutes: int, airport: Airport) -> str:
    zone = ZoneInfo(airport.zone)
    return (FIRST_DAY + timedelta(minutes=minutes)).astimezone(zone).isoformat(timespec="minutes")


def as_csv(flights: list[Flight]) -> str:
    return "id,from,to,departs,arrives,aircraft\n" + "".join(
        f"XA{number},{f.origin.code},{f.destination.code},{local_time(f.departs, f.origin)},"
        f"{local_time(f.arrives, f.destination)},{f.aircraft}\n"
        for number, f in enumerate(flights, 101))


def airports_as_json(flights: list[Flight]) -> str:
    airports = sorted({airport for f in flights for airport in (f.origin, f.destination)})
    return "[" + ",\n ".join(json.dumps({"id": a.code, "zone": a.zone}) for a in airports) + "]\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("flights", type=int)
    parser.add_argument("--days", type=int, default=7)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--airports", type=Path, metavar="FILE")
    options = parser.parse_args()
    flights, hubs = generate(options.flights, options.days, options.seed)
    print("bases:", ",".join(hub.code for hub in hubs), file=sys.stderr)
    sys.stdout.write(as_csv(flights))
    if options.airports:
        options.airports.write_text(airports_as_json(flights))


if __name__ == "__main__":
    main()
