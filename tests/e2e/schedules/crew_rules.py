"""The rules of a schedule, apart from the product.

A rule that is left out forbids and costs nothing here, whatever the product's default is. Times
have offsets, and become minutes since 1970. Legs are pairs of a flight's id and whether it is a
deadhead.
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

    def base(self, legs):
        return self.flights[legs[0][0]].origin

    def is_home(self, legs):
        return self.base(legs) == self.flights[legs[-1][0]].destination

    def flown(self, legs):
        """Its first legs that left before now. It may name flights that are cancelled."""
        count = 0
        while (count < len(legs) and legs[count][0] in self.flights
               and self.flights[legs[count][0]].departs < self.now):
            count += 1
        return legs[:count]

    def rest(self, before, after):
        return (self.flights[after[0]].departs - self.briefing
                - self.flights[before[0]].arrives - self.debriefing)

    def changes_aircraft(self, before, after):
        tails = [self.flights[name].members.get("aircraft") for name, _ in (before, after)]
        return tails[0] is None or tails[0] != tails[1]

    def duty(self, legs, first):
        starts = self.flights[legs[0][0]].departs - self.briefing
        ends = self.flights[legs[-1][0]].arrives + self.debriefing
        flown, ridden = ([self.flights[name] for name, rides in legs if rides == deadhead]
                         for deadhead in (False, True))
        flying, riding = (sum(f.arrives - f.departs for f in some) for some in (flown, ridden))
        return Duty(first, first + len(legs), starts, ends, ends - starts, len(flown), flying,
                    flying + self.rule("deadhead_credit") * riding,
                    flown[-1].arrives - starts if flown else 0)

    def duties(self, legs):
        cuts = [k for k in range(1, len(legs)) if self.rest(legs[k - 1], legs[k]) >= self.min_rest]
        return [self.duty(legs[first:end], first)
                for first, end in zip([0] + cuts, cuts + [len(legs)])]

    def gap_breaches(self, before, after):
        airport, rest = self.flights[before[0]].destination, self.rest(before, after)
        gap, own = rest + self.briefing + self.debriefing, self.airports.get(airport, {})
        yield "changes airport", airport != self.flights[after[0]].origin
        yield "min_connection", gap < self.rule("min_connection", airport)
        yield "max_rest", rest > self.rules.get("max_rest", math.inf)
        if rest >= self.min_rest:
            yield "layovers", not own.get("layovers", True)
            yield "min_rest", rest < own.get("min_rest", 0)
        elif self.changes_aircraft(before, after) and self.rule("aircraft_change", airport):
            yield "aircraft_change", gap < self.rule("aircraft_change", airport)

    def limit_breaches(self, limits, legs, duties, past):
        """Of the user's own limits, or the regulation's."""
        def over(name, value):
            return name, value > limits.get(name, math.inf)

        base, nights = self.base(legs), 0
        for duty in duties:
            origin = self.flights[legs[duty.first][0]].origin
            last = self.flights[legs[duty.end - 1][0]]
            clock = base if limits.get("clock") == "base" else origin
            minute = (duty.starts + self.offset(clock, duty.starts)) % DAY
            max_fdp = entry(limits.get("fdp_table"), minute, duty.flown)
            if duty.flown:
                is_night = "night" in limits and touches(limits["night"], minute, duty.length)
                nights = nights + 1 if is_night else 0
            if duty.end > past:
                yield "fdp_table", duty.fdp > max_fdp
                yield "flying_table", duty.flying > entry(limits.get("flying_table"), minute,
                                                          duty.flown)
                yield over("max_duty", duty.length)
                yield over("max_duty_flying", duty.flying)
                yield over("max_duty_legs", duty.end - duty.first)
                if duty.flown and nights:
                    yield over("max_night_duties", nights)
                    yield over("max_night_legs", duty.flown)
            if not past <= duty.end < len(legs):
                continue
            rest, here = self.rest(legs[duty.end - 1], legs[duty.end]), last.destination
            yield "rest_per_duty", rest < limits.get("rest_per_duty", 0) * duty.length
            yield "fdp_table", last.arrives - duty.starts > max_fdp and rest < duty.length
            yield "base_layovers", here == base and not limits.get("base_layovers", True)
            for there in base, origin:
                yield over("max_zone_shift",
                           abs(self.offset(here, last.arrives) - self.offset(there, last.arrives)))
                if "max_longitude_shift" in limits:
                    degrees = self.longitude(here) - self.longitude(there)
                    yield over("max_longitude_shift", abs((degrees + 180) % 360 - 180))
        yield over("max_pairing_duty", sum(duty.length for duty in duties))
        yield over("max_duties", len(duties))
        yield over("max_away", duties[-1].ends - duties[0].starts)

    def breaches(self, legs):
        """The rules that it breaks, in the words of `isud check`. The past is not judged."""
        past, duties = len(self.flown(legs)), self.duties(legs)
        if self.base(legs) not in self.bases:
            yield "starts at"
        if past == len(legs):
            return
        for k in reversed(range(past, len(legs))):
            if not legs[k][1] and self.flights[legs[k][0]].members.get("deadhead_only"):
                yield "deadhead_only"
            if k:
                yield from (name for name, broken in self.gap_breaches(*legs[k - 1:k + 1])
                            if broken)
        for whose, limits in self.limits.items():
            yield from (name + whose for name, broken
                        in self.limit_breaches(limits, legs, duties, past) if broken)
        if not self.is_home(legs):
            yield "ends at"
        if not past and all(rides for _, rides in legs):
            yield "has only deadheads"

    def max_fdp(self, legs, duty):
        origin, entries = self.flights[legs[duty.first][0]].origin, []
        for limits in self.limits.values():
            clock = self.base(legs) if limits.get("clock") == "base" else origin
            minute = (duty.starts + self.offset(clock, duty.starts)) % DAY
            entries.append(entry(limits.get("fdp_table"), minute, duty.flown))
        return min(entries)

    def days(self, legs):
        """On which it is away, by its base's clock."""
        duties = self.duties(legs)
        first, last = (int((time + self.offset(self.base(legs), time)) // DAY)
                       for time in (duties[0].starts, duties[-1].ends - 0.5))
        return range(first, last + 1)

    def figures(self, legs):
        """Its part of a plan's totals."""
        duties = self.duties(legs)
        away = duties[-1].ends - duties[0].starts
        pay = sum(max(self.rule("min_duty_pay"), duty.credit, self.rule("duty_pay") * duty.length)
                  for duty in duties)
        return {"pairings": 1, "duties": len(duties), "layovers": len(duties) - 1,
                "crew_days": len(self.days(legs)), "deadheads": sum(rides for _, rides in legs),
                "aircraft_changes": sum(self.changes_aircraft(legs[k - 1], legs[k])
                                        for duty in duties
                                        for k in range(duty.first + 1, duty.end)),
                "flying": sum(duty.flying for duty in duties),
                "credit": sum(duty.credit for duty in duties),
                "pay": max(pay, self.rule("away_pay") * away), "away": away}

    def price(self, legs):
        figures = self.figures(legs)
        return (self.rule("minute_cost") * figures["pay"] + self.rule("away_cost") * figures["away"]
                + self.rule("aircraft_change_cost") * figures["aircraft_changes"]
                + sum(self.rule("layover_cost", self.flights[legs[duty.end - 1][0]].destination)
                      for duty in self.duties(legs)[:-1])
                + sum(self.flights[name].members.get("deadhead_cost", self.rule("deadhead_cost"))
                      for name, rides in legs if rides))

    def cost(self, legs):
        return self.price(legs) + (0 if self.is_home(legs) else self.schedule["uncovered_cost"])

    def crews_away(self, plan):
        return Counter((self.base(legs), day) for legs in plan for day in self.days(legs))
