"""What a crew was told, and what of that is fact at now, as docs/repairs.md has it."""
import math
from collections import namedtuple

from tests.e2e.schedules.crew_rules import Crew, Pairing

# Each of `duties` is a report, a release and a number of legs. `is_cut` says that a further leg was
# cancelled. `missed` has legs that had left without the crew, each with the time at which they had.
Told = namedtuple("Told", "id base legs duties is_removed is_cut missed is_sent_home",
                  defaults=(False, False, (), False))


def tell(rules, name, pairing):
    duties = tuple((duty.starts, duty.ends, duty.end - duty.first)
                   for duty in rules.duties(pairing))
    return Told(name, pairing.crew.base, pairing.legs, duties, pairing.crew.is_removed)


def reached(rules, told):
    """The number of its legs that have left with the crew on board."""
    here, landed = told.base, -math.inf
    called = sum(legs for starts, _, legs in told.duties if starts <= rules.now)
    for count, leg in enumerate(told.legs[:called]):
        flight = rules.flights.get(leg[0])
        ready = max(landed, dict(told.missed).get(leg, landed))
        if not (flight and flight.origin == here and ready <= flight.departs < rules.now):
            return count
        here, landed = flight.destination, flight.arrives
    return len(told.legs[:called])


def follow(rules, told):
    """The crew at now, after it has kept to what it was told as far as it could."""
    now, flown = rules.now, reached(rules, told)
    flights = [rules.flights.get(name) for name, _ in told.legs] + [None]
    duties, first, called = [], 0, math.inf
    for number, (starts, ends, count) in enumerate(told.duties):
        own = flights[first:min(first + count, flown)]
        first += count
        if starts > now:
            called = starts
            break
        free = own[-1].arrives + rules.debriefing if own else -math.inf
        report = told.duties[number + 1][0] if number + 1 < len(told.duties) else math.inf
        misses_report = flown <= first and free > report
        is_last = report > now or misses_report
        awaits = flown < first and flights[flown] and flights[flown].departs >= now
        is_on_duty = (is_last and (ends >= now or awaits)) or (flown <= first and free >= now)
        duties.append((min([starts] + [flight.departs for flight in own]),
                       None if is_on_duty else max(ends, free), len(own)))
        if is_on_duty or misses_report:
            called = report
            break
    is_home = not flown or flights[flown - 1].destination == told.base
    is_over = len(duties) == len(told.duties) and all(ends is not None for _, ends, _ in duties)
    return Crew(told.id, told.base, told.legs[:flown], tuple(duties), called,
                told.is_removed or is_over and is_home, told.is_removed)


def with_removal(rules, told):
    """Its orders end with its past."""
    crew = follow(rules, told)
    past = tell(rules, told.id, Pairing(crew, crew.legs))
    return past._replace(is_removed=True, is_cut=told.is_cut or crew.legs != told.legs)
