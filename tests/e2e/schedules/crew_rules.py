"""The rules of a schedule, apart from the product.

A rule that is left out forbids and costs nothing here, whatever the product's default is. Times
have offsets, and become minutes since 1970. Legs are pairs of a flight's id and whether it is a
deadhead. A pairing is a crew with its legs, of which the first are the crew's past.
"""
import functools
import math
import re
from collections import Counter, namedtuple
from datetime import datetime
from pathlib import Path
from zoneinfo import TZPATH, ZoneInfo

DAY = 1440

Flight = namedtuple("Flight", "origin destination departs arrives members")
Duty = namedtuple("Duty", "first end starts ends length flown flying credit fdp")
Pairing = namedtuple("Pairing", "crew legs")
# What is fact at now: `legs` have left, and each of `duties` is a report, a release and a number of
# legs. The last release is None while the crew is on duty. `called` is the next report that it was
# told, and `is_done` says that it flies no more. A fresh crew has no id.
Crew = namedtuple("Crew", "id base legs duties called is_done is_removed",
                  defaults=((), (), math.inf, False, False))


def table(hours):
    return [{"from": start, "minutes": [60 * h for h in row]} for start, row in hours.items()]


REGULATIONS = {
    "far117": {
        "min_rest": 600, "clock": "base", "night": ["02:00", "06:00"], "max_night_duties": 3,
        "max_pairing_duty": 3600, "max_away": 8280, "max_longitude_shift": 60,
        "flying_table": table({"05:00": [9], "20:00": [8]}),
        "fdp_table": table({
            "00:00": [9], "04:00": [10, 10, 10, 10, 9], "05:00": [12, 12, 12, 12, 11.5, 11, 10.5],
            "06:00": [13, 13, 12, 12, 11.5, 11, 10.5], "07:00": [14, 14, 13, 13, 12.5, 12, 11.5],
            "12:00": [13, 13, 13, 13, 12.5, 12, 11.5], "13:00": [12, 12, 12, 12, 11.5, 11, 10.5],
            "17:00": [12, 12, 11, 11, 10, 9], "22:00": [11, 11, 10, 10, 9],
            "23:00": [10, 10, 10, 9]})},
    "easa": {
        "min_rest": 600, "base_layovers": False, "rest_per_duty": 1, "night": ["02:00", "05:00"],
        "max_night_legs": 4, "max_pairing_duty": 3600, "max_away": 10080, "max_zone_shift": 120,
        "fdp_table": table({
            start: [max(9, hours - max(0, legs - 2) / 2) for legs in range(1, 11)] + [0]
            for start, hours in {
                "05:00": 12, "05:15": 12.25, "05:30": 12.5, "05:45": 12.75, "06:00": 13,
                "13:30": 12.75, "14:00": 12.5, "14:30": 12.25, "15:00": 12, "15:30": 11.75,
                "16:00": 11.5, "16:30": 11.25, "17:00": 11}.items()})}}


def minutes_of(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp() / 60


@functools.cache
def minute_of_day(text):
    return 60 * int(text[:2]) + int(text[3:])


def legs_of(pairing):
    return tuple((leg, False) if isinstance(leg, str) else (leg["id"], leg["deadhead"])
                 for leg in pairing["legs"])


@functools.cache
def city_longitudes():
    path = next(path for folder in TZPATH if (path := Path(folder, "zone.tab")).exists())
    places = re.findall(r"^\w+\t[-+]\d+([-+])(\d{3})(\d\d)\d*\t(\S+)", path.read_text(), re.M)
    return {zone: int(sign + "1") * (int(degrees) + int(minutes) / 60)
            for sign, degrees, minutes, zone in places}


def entry(rows, minute, legs):
    """The last row also holds before the first, and a row's last entry for any more legs."""
    if not rows:
        return math.inf
    row = next((row for row in reversed(rows) if minute_of_day(row["from"]) <= minute), rows[-1])
    return row["minutes"][:max(legs, 1)][-1]


def touches(window, minute, length):
    opens, closes = map(minute_of_day, window)
    into = (minute - opens) % DAY
    return into < (closes - opens) % DAY or into + length > DAY


class Rules:
    """Judges and prices one pairing. It passes over the member `ignored`, as in
    ("airports", "min_rest") or ("easa", "max_away"), to show what that member decides."""

    def __init__(self, schedule, ignored=None):
        def kept(owner, members):
            return {name: value for name, value in members.items()
                    if value is not None and (owner, name) != ignored}

        self.schedule, self.rules = kept("schedule", schedule), kept("rules", schedule["rules"])
        self.airports, self.bases = ({item["id"]: kept(owner, item) for item in schedule[owner]}
                                     for owner in ("airports", "bases"))
        self.flights = {f["id"]: Flight(f["from"], f["to"], minutes_of(f["departs"]),
                                        minutes_of(f["arrives"]), kept("flights", f))
                        for f in schedule["flights"]}
        self.now = minutes_of(schedule["now"]) if "now" in schedule else -math.inf
        self.limits = {"": self.rules}
        if regulation := self.rules.get("regulation"):
            self.limits[f" of {regulation}"] = kept(regulation, REGULATIONS[regulation])
        self.min_rest = max(limits.get("min_rest", 0) for limits in self.limits.values())
        self.briefing, self.debriefing = self.rule("briefing"), self.rule("debriefing")
        self.clocks_stand = ignored == ("clocks", "change")
        self.offset, self.duty = functools.cache(self.offset), functools.cache(self.duty)

    def rule(self, name, airport=None):
        return self.airports.get(airport, {}).get(name, self.rules.get(name, 0))

    def zone(self, airport):
        return self.airports.get(airport, {}).get("zone", self.schedule.get("zone"))

    def offset(self, airport, time):
        if self.clocks_stand:
            time = min(flight.departs for flight in self.flights.values())
        if zone := self.zone(airport):
            moment = datetime.fromtimestamp(60 * time, ZoneInfo(zone))
        else:
            written = [datetime.fromisoformat(flight[end]) for flight in self.schedule["flights"]
                       for place, end in (("from", "departs"), ("to", "arrives"))
                       if flight[place] == airport]
            moment = min(sorted(written, reverse=True),
                         key=lambda moment: abs(moment.timestamp() - 60 * time))
        return moment.utcoffset().total_seconds() / 60

    def longitude(self, airport):
        return self.airports.get(airport, {}).get("longitude",
                                                  city_longitudes().get(self.zone(airport)))

    def fresh(self, legs):
        return Pairing(Crew(None, self.flights[legs[0][0]].origin), legs)

    def place(self, pairing, count):
        """Where the crew is after so many legs."""
        return self.flights[pairing.legs[count - 1][0]].destination if count else pairing.crew.base

    def is_home(self, pairing):
        return self.place(pairing, len(pairing.legs)) == pairing.crew.base

    def is_stranded(self, pairing):
        return not (self.is_home(pairing) or pairing.crew.is_removed)

    def changes_aircraft(self, before, after):
        tails = [self.flights[name].members.get("aircraft") for name, _ in (before, after)]
        return tails[0] is None or tails[0] != tails[1]

    def duty(self, legs, first, starts, ends):
        flown, ridden = ([self.flights[name] for name, rides in legs if rides == deadhead]
                         for deadhead in (False, True))
        flying, riding = (sum(f.arrives - f.departs for f in some) for some in (flown, ridden))
        return Duty(first, first + len(legs), starts, ends, ends - starts, len(flown), flying,
                    flying + self.rule("deadhead_credit") * riding,
                    flown[-1].arrives - starts if flown else 0)

    def duties(self, pairing):
        (crew, legs), spans, first = pairing, [], 0
        for starts, ends, count in crew.duties:
            spans.append([first, first + count, starts, ends])
            first += count
        is_on_duty = spans and spans[-1][3] is None
        if is_on_duty:
            spans[-1][3] = self.now
            if crew.duties[-1][2]:
                landed = self.flights[crew.legs[-1][0]].arrives
                spans[-1][3] = max(self.now, landed + self.debriefing)
        for k in range(first, len(legs)):
            flight = self.flights[legs[k][0]]
            report = flight.departs - self.briefing
            if not is_on_duty or report - spans[-1][3] >= self.min_rest:
                spans.append([k, None, report, None])
            spans[-1][1], spans[-1][3], is_on_duty = k + 1, flight.arrives + self.debriefing, True
        return [self.duty(legs[first:end], first, starts, ends)
                for first, end, starts, ends in spans]

    def leg_breaches(self, pairing, duty, k):
        legs, airport = pairing.legs, self.place(pairing, k)
        flight = self.flights[legs[k][0]]
        yield "deadhead_only", not legs[k][1] and flight.members.get("deadhead_only")
        yield "changes airport", airport != flight.origin
        yield "briefing", k == duty.first and flight.departs - self.briefing < duty.starts
        # A regulation's min_rest may exceed max_rest, which then limits the waits within a duty.
        if k > duty.first or k == len(pairing.crew.legs) and duty.starts <= self.now:
            free = self.flights[legs[k - 1][0]].arrives + self.debriefing if k else self.now
            yield "max_rest", (flight.departs - self.briefing - max(free, self.now)
                               > self.rules.get("max_rest", math.inf))
        if k:
            gap = flight.departs - self.flights[legs[k - 1][0]].arrives
            yield "min_connection", gap < self.rule("min_connection", airport)
            if k > duty.first and self.changes_aircraft(legs[k - 1], legs[k]):
                least = self.rule("aircraft_change", airport)
                yield "aircraft_change", least and gap < least

    def rest_breaches(self, airport, rest, is_past):
        own = self.airports.get(airport, {})
        yield "min_rest", rest < max(self.min_rest, own.get("min_rest", 0))
        if not is_past:
            yield "max_rest", rest > self.rules.get("max_rest", math.inf)
            yield "layovers", not own.get("layovers", True)

    def report_minute(self, limits, pairing, duty):
        clock = (pairing.crew.base if limits.get("clock") == "base"
                 else self.origin(pairing, duty))
        return (duty.starts + self.offset(clock, duty.starts)) % DAY

    def origin(self, pairing, duty):
        if duty.first == duty.end:
            return self.place(pairing, duty.first)
        return self.flights[pairing.legs[duty.first][0]].origin

    def limit_breaches(self, limits, pairing, duties):
        """Of the user's own limits, or the regulation's."""
        def over(name, value):
            return name, value > limits.get(name, math.inf)

        (crew, legs), nights = pairing, 0
        for number, (duty, after) in enumerate(zip(duties, duties[1:] + [None]), 1):
            minute = self.report_minute(limits, pairing, duty)
            max_fdp = entry(limits.get("fdp_table"), minute, duty.flown)
            if duty.flown:
                is_night = "night" in limits and touches(limits["night"], minute, duty.length)
                nights = nights + 1 if is_night else 0
            if duty.end > len(crew.legs):
                yield "fdp_table", duty.fdp > max_fdp
                yield "flying_table", duty.flying > entry(limits.get("flying_table"), minute,
                                                          duty.flown)
                yield over("max_duty", duty.length)
                yield over("max_duty_flying", duty.flying)
                yield over("max_duty_legs", duty.end - duty.first)
                if duty.flown and nights:
                    yield over("max_night_duties", nights)
                    yield over("max_night_legs", duty.flown)
            if not after or after.end <= len(crew.legs):
                continue
            rest, here = after.starts - duty.ends, self.place(pairing, duty.end)
            landed = (self.flights[legs[duty.end - 1][0]].arrives if duty.end > duty.first
                      else duty.starts)
            yield "rest_per_duty", rest < limits.get("rest_per_duty", 0) * duty.length
            yield "fdp_table", landed - duty.starts > max_fdp and rest < duty.length
            if number < len(crew.duties):
                continue
            yield "base_layovers", here == crew.base and not limits.get("base_layovers", True)
            for there in crew.base, self.origin(pairing, duty):
                yield over("max_zone_shift",
                           abs(self.offset(here, landed) - self.offset(there, landed)))
                if "max_longitude_shift" in limits:
                    degrees = self.longitude(here) - self.longitude(there)
                    yield over("max_longitude_shift", abs((degrees + 180) % 360 - 180))
        yield over("max_pairing_duty", sum(duty.length for duty in duties))
        yield over("max_duties", len(duties))
        yield over("max_away", duties[-1].ends - duties[0].starts)

    def verdicts(self, pairing):
        """Pairs of a rule and whether it is broken."""
        (crew, legs), duties = pairing, self.duties(pairing)
        for number, duty in reversed(list(enumerate(duties))):
            for k in reversed(range(max(duty.first, len(crew.legs)), duty.end)):
                yield from self.leg_breaches(pairing, duty, k)
            if number and duty.end > len(crew.legs):
                yield from self.rest_breaches(self.place(pairing, duty.first),
                                              duty.starts - duties[number - 1].ends,
                                              number < len(crew.duties))
        for whose, limits in self.limits.items():
            for name, broken in self.limit_breaches(limits, pairing, duties):
                yield name + whose, broken
        yield "ends at", not self.is_home(pairing)
        yield "has only deadheads", not crew.legs and all(rides for _, rides in legs)

    def breaches(self, pairing):
        """The rules that it breaks, in the words of `isud check`. The past is not judged."""
        if pairing.crew.base not in self.bases:
            yield "starts at"
        if pairing.legs != pairing.crew.legs:
            yield from (name for name, broken in self.verdicts(pairing) if broken)

    def max_fdp(self, pairing, duty):
        return min(entry(limits.get("fdp_table"), self.report_minute(limits, pairing, duty),
                         duty.flown) for limits in self.limits.values())

    def days(self, pairing):
        """On which it is away, by its base's clock."""
        if not (duties := self.duties(pairing)):
            return range(0)
        first, last = (int((time + self.offset(pairing.crew.base, time)) // DAY)
                       for time in (duties[0].starts, duties[-1].ends - 0.5))
        return range(first, last + 1)

    def figures(self, pairing):
        """Its part of a plan's totals."""
        legs, duties = pairing.legs, self.duties(pairing)
        away = duties[-1].ends - duties[0].starts
        pay = sum(max(self.rule("min_duty_pay"), duty.credit, self.rule("duty_pay") * duty.length)
                  for duty in duties)
        return {"pairings": 1, "duties": len(duties), "layovers": len(duties) - 1,
                "crew_days": len(self.days(pairing)), "deadheads": sum(rides for _, rides in legs),
                "aircraft_changes": sum(self.changes_aircraft(legs[k - 1], legs[k])
                                        for duty in duties
                                        for k in range(duty.first + 1, duty.end)),
                "flying": sum(duty.flying for duty in duties),
                "credit": sum(duty.credit for duty in duties),
                "pay": max(pay, self.rule("away_pay") * away), "away": away}

    def price(self, pairing):
        figures = self.figures(pairing)
        return (self.rule("minute_cost") * figures["pay"] + self.rule("away_cost") * figures["away"]
                + self.rule("aircraft_change_cost") * figures["aircraft_changes"]
                + sum(self.rule("layover_cost", self.place(pairing, duty.end))
                      for duty in self.duties(pairing)[:-1])
                + sum(self.flights[name].members.get("deadhead_cost", self.rule("deadhead_cost"))
                      for name, rides in pairing.legs if rides))

    def cost(self, pairing):
        return self.price(pairing) + self.is_stranded(pairing) * self.schedule["uncovered_cost"]

    def crews_away(self, plan):
        return Counter((pairing.crew.base, day) for pairing in plan for day in self.days(pairing))
