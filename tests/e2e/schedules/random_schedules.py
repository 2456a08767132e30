"""Tiny timetables across a change of the clocks, with random rules."""
import copy
from datetime import datetime
from zoneinfo import ZoneInfo

from tests.e2e.schedules.crew_rules import DAY, REGULATIONS, minutes_of

AMERICA = ["America/New_York", "America/Chicago", "America/Los_Angeles", "America/Phoenix",
           "America/St_Johns", "America/Havana", "Europe/London"]
EUROPE = ["Europe/London", "Europe/Paris", "Europe/Helsinki", "Europe/Istanbul", "Asia/Kolkata"]
PACIFIC = ["Australia/Adelaide", "Australia/Lord_Howe", "Australia/Brisbane", "Pacific/Auckland",
           "Pacific/Honolulu"]
# About when their clocks change.
SEASONS = [("2027-03-14T07:00Z", AMERICA), ("2027-11-07T06:00Z", AMERICA),
           ("2027-03-28T01:00Z", EUROPE), ("2027-10-31T01:00Z", EUROPE),
           ("2027-04-03T16:00Z", PACIFIC), ("2027-10-02T16:00Z", PACIFIC)]

# The lengths of flights, the gaps between them, and by how much the limits on time grow.
SHAPES = {"hops": (range(30, 130, 10), [10, 30, 40, 60, 200, 300], 1),
          "shuttle": (range(30, 130, 10), [30, 40, 50], 2),
          "days": (range(100, 560, 20), [30, 60, 120, 620, 700, 780, 900], 3),
          "hauls": (range(480, 760, 10), [650, 700, 760, 900], 4),
          "week": (range(400, 490, 10), [960, 1000, 1040], 8),
          "weeks": (range(60, 400, 20), [900, 2000, 2800], 8)}
# Where a regulation's limit can be reached, if not in "days".
SHAPE_FOR = {"max_night_legs": "shuttle", ("easa", "night"): "shuttle", "rest_per_duty": "hauls",
             "max_night_duties": "week", "night": "week", "max_pairing_duty": "week",
             "max_away": "weeks"}


def stamp(minutes, zone="UTC"):
    return datetime.fromtimestamp(60 * minutes, ZoneInfo(zone)).isoformat(timespec="minutes")


def time_of_day(minutes):
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


class Draw:
    """`focus` is a member, as in ("airports", "min_rest"), that should have a say. It is then
    always given, and the others seldom."""

    def __init__(self, rng, focus=None):
        self.rng, self.focus = rng, focus or (None, None)
        owner, name = self.focus
        self.share = 0.08 if focus else rng.choice([0.1, 0.2, 0.4])
        shapes = ["hops", "hops", "hops", "shuttle", "days", "days", "hauls", "week", "weeks"]
        if owner in REGULATIONS:
            shapes = [SHAPE_FOR.get(focus) or SHAPE_FOR.get(name, "days")]
        self.shape = rng.choice(shapes[:3] if focus else shapes)
        self.lengths, self.gaps, self.scale = SHAPES[self.shape]
        change, zones = rng.choice(SEASONS)
        self.change = minutes_of(change)
        airports = "ABCD"[:rng.randint(2, 4)]
        if owner in REGULATIONS and self.shape != "days":
            zones, airports = [rng.choice(zones)], "ABCDEFGH"
        self.zones = {airport: rng.choice(zones) for airport in airports}
        self.usual_zone = rng.choice([None, rng.choice(zones), self.zones["A"]])
        # Otherwise an airport's clock is known only from the offsets of its times.
        self.has_zones = focus or rng.random() < 0.8

    def some(self, owner, choices, share=None, wanted=None):
        return {name: self.rng.choice(values) for name, values in choices.items()
                if (owner, name) == self.focus or name == wanted
                or self.rng.random() < (share or self.share)}

    def scaled(self, *minutes):
        return [self.scale * value for value in minutes]

    def table(self, least, most):
        """Its rows may rise."""
        rng = self.rng
        return [{"from": time_of_day(start),
                 "minutes": self.scaled(*rng.choices(range(least, most, 10), k=rng.randint(1, 4)))}
                for start in sorted(rng.sample(range(0, DAY, 30), rng.choice([1, 2, 4, 24])))]

    def rules(self):
        """Gives every rule, and None for one that is to forbid and cost nothing."""
        rng, (owner, name) = self.rng, self.focus
        loose = {"min_connection": 0, "min_rest": rng.choice([60, 150, 240]), "max_rest": 9000,
                 "max_duty": 2000, "max_duty_flying": 2000, "max_duty_legs": 9, "max_duties": 9,
                 "max_away": 20000, "briefing": 20, "debriefing": rng.choice([0, 10]), "callout": 0,
                 "deadhead_credit": 0, "min_duty_pay": 0, "away_pay": 0, "layover_cost": 0,
                 "minute_cost": rng.choice([1, 4]), "deadhead_cost": 0}
        if self.shape.startswith("week"):
            loose |= {"briefing": rng.choice([60, 120]), "debriefing": rng.choice([30, 150])}
        limits = {
            "min_connection": [20, 40], "min_rest": self.scaled(30, 100),
            "max_rest": self.scaled(170, 280), "max_duty": self.scaled(130, 200, 300),
            "max_duty_flying": self.scaled(110, 200), "max_duty_legs": [1, 2, 3],
            "max_duties": [1, 2, 3], "max_away": self.scaled(400, 900), "briefing": [5, 45],
            "aircraft_change": [35, 60], "rest_per_duty": [0.5, 1, 1.5], "clock": ["base"],
            "fdp_table": [self.table(60, 400)], "flying_table": [self.table(40, 260)],
            "max_night_duties": [0, 1, 1, 2], "max_night_legs": [0, 1, 2], "base_layovers": [False],
            "max_pairing_duty": self.scaled(250, 450), "max_zone_shift": [0, 30, 60, 120, 180],
            "max_longitude_shift": [10, 25, 50]}
        prices = {"deadhead_credit": [0.5, 1], "min_duty_pay": self.scaled(100, 200),
                  "away_pay": [0.25, 0.75], "duty_pay": [0.5, 0.75], "away_cost": [0.125, 1],
                  "layover_cost": [70], "deadhead_cost": [50], "aircraft_change_cost": [15, 200],
                  "callout": [60, 200]}
        rules = (dict.fromkeys(limits | prices) | loose | self.some("rules", limits)
                 | self.some("rules", prices, 0.5))
        if self.focus in [("rules", "clock"), ("clocks", "change")]:
            rules["fdp_table"] = self.table(60, 400)
        opens = rng.randrange(0, DAY, 30)
        rules["night"] = [time_of_day(opens), time_of_day(opens + rng.choice([60, 240, 600]))]
        rules["regulation"] = owner if owner in REGULATIONS else None
        if not self.has_zones:
            rules["max_longitude_shift"] = None
        elif not owner and rng.random() < (0.1 if self.shape == "hops" else 0.6):
            rules["regulation"] = rng.choice(list(REGULATIONS))
        elif not owner and rng.random() < 0.2:
            rules["briefing"] = 0
        if self.focus == ("rules", "night"):
            rules["max_night_legs"] = 1
        if name == "longitude":
            rules["max_longitude_shift"] = 40
        return rules

    def airports(self):
        choices = {"min_connection": [0, 40, 60], "aircraft_change": [0, 45, 70],
                   "layover_cost": [0, 300], "min_rest": self.scaled(200, 280), "layovers": [False],
                   "longitude": [-170, -75, -15, 10, 175]}
        return [{"id": airport, **self.some("airports", choices),
                 **({"zone": zone} if self.has_zones and zone != self.usual_zone else {})}
                for airport, zone in self.zones.items()]

    def bases(self, names):
        rng, focus = self.rng, self.focus[1]
        dates = {stamp(self.change + DAY * day)[:10]: rng.randint(0, 2)
                 for day in rng.sample(range(-2, 3), 3)}
        bases = []
        priced = {"extra_crew_cost": "crews", "under_cost": "min_credit", "over_cost": "max_credit"}
        for name in names:
            base = {"id": name, **self.some("bases", {
                "crews": [0, 1, 1, 2, dates, dates], "reserves": [0, 0, 1],
                "min_credit": self.scaled(60, 150, 300), "max_credit": self.scaled(300, 400)},
                wanted=priced.get(focus))}
            for bound, price, values in [("crews", "extra_crew_cost", [100, 900]),
                                         ("reserves", "extra_crew_cost", [100, 900]),
                                         ("min_credit", "under_cost", [2, 40]),
                                         ("max_credit", "over_cost", [1, 8])]:
                if bound in base and focus != bound and rng.random() < 0.6:
                    base[price] = rng.choice(values)
            if focus == "base_layovers":  # two pairings could otherwise do the work of one
                base["crews"] = 1
            bases.append(base)
        return bases

    def times(self, flight, departs, arrives):
        return {"departs": stamp(departs, self.zones[flight["from"]]),
                "arrives": stamp(arrives, self.zones[flight["to"]])}

    def flight(self, name, origin, destination, departs, arrives):
        flight = {"id": name, "from": origin, "to": destination}
        share = 0.3 if self.focus[0] == "flights" else self.share / 2
        return (flight | self.times(flight, departs, arrives)
                | self.some("", {"aircraft": ["N1", "N1", "N2"]}, 0.7)
                | self.some("", {"deadhead_only": [True], "deadhead_cost": [0, 400],
                                 "uncovered_cost": [0, 150, 9000]}, share))

    def routes(self):
        """Mostly one chain, which ends where it began."""
        rng, here, time = self.rng, "A", 0
        count = rng.randint(5, 6 if self.focus[0] else 8)
        for number in range(count):
            if self.shape in ("hops", "days") and rng.random() < 0.2:
                here, time = rng.choice(list(self.zones)), 10 * rng.randint(0, time // 10)
            there = rng.choice([airport for airport in self.zones if airport != here])
            there = "A" if number == count - 1 and here != "A" else there
            length = rng.choice(self.lengths)
            yield here, there, time, time + length
            here, time = there, time + length + rng.choice(self.gaps)

    def schedule(self):
        rng, routes = self.rng, list(self.routes())
        # With rivals for a flight, the generator must choose which partial pairings to keep.
        if not self.focus[0] and len(routes) <= 6:
            for here, there, departs, arrives in rng.sample(routes, rng.randint(2, 4)):
                shift = 10 * rng.randint(-6, 6)
                routes.append((here, there, departs + shift, arrives + shift + rng.choice([0, 20])))
        start = self.change - 10 * rng.randint(0, max(route[3] for route in routes) // 10)
        flights = [self.flight(f"F{number}", here, there, start + departs, start + arrives)
                   for number, (here, there, departs, arrives) in enumerate(routes)]
        schedule = {"flights": flights, "rules": self.rules(), "airports": self.airports(),
                    "bases": self.bases(sorted({"A", rng.choice(["A", routes[0][1]])})),
                    "uncovered_cost": self.scale * rng.choice([600, 5000, 5000])}
        if self.has_zones and self.usual_zone:
            schedule["zone"] = self.usual_zone
        ends = sorted(minutes_of(flight["departs"]) for flight in rng.sample(flights, 2))
        period = {"from": stamp(ends[0] - rng.choice([0, DAY])), "until": stamp(ends[1] + 10)}
        if ends[0] < ends[1] and rng.random() < 0.5:
            period["until"] = stamp(ends[1])
        return schedule | self.some("schedule", {"period": [period]})

    def written(self, members):
        """A copy of a schedule or of edits, in which about half the times are local."""
        def local(text, zone):
            moment = datetime.fromisoformat(text).astimezone(ZoneInfo(zone or "UTC"))
            twin = moment.replace(fold=1 - moment.fold)
            if not (self.has_zones and zone) or twin.utcoffset() != moment.utcoffset():
                return text
            return self.rng.choice([text, moment.replace(tzinfo=None).isoformat()])

        members = copy.deepcopy(members)
        for flight in members.get("flights", []) + members.get("add_flights", []):
            for place, end in ("from", "departs"), ("to", "arrives"):
                flight[end] = local(flight[end], self.zones[flight[place]])
        for owner, names in (members, ["now"]), (members.get("period", {}), ["from", "until"]):
            owner.update({name: local(owner[name], self.usual_zone) for name in names
                          if name in owner})
        return members

    def pairing(self, model):
        """Any legs, which mostly follow each other."""
        rng = self.rng
        names = [rng.choice([min(model.flights), rng.choice(list(model.flights))])]
        while rng.random() < 0.85:
            last = model.flights[names[-1]]
            later = sorted((flight.departs, name) for name, flight in model.flights.items()
                           if flight.departs > last.departs
                           and (flight.origin == last.destination or rng.random() < 0.03))
            if later:
                names.append(rng.choice(later[:1] * 3 + later)[1])
        return model.fresh(tuple((name, rng.random() < 0.25) for name in names))

    def onward(self, model, crew):
        """Its past, and mostly legs that take it home, whatever the rules and now allow."""
        rng, legs, here = self.rng, crew.legs, crew.base
        landed = model.now - rng.choice([0, 0, 0, 100])
        if legs:
            _, here, _, landed, _ = model.flights[legs[-1][0]]
        for name, flight in sorted(model.flights.items(), key=lambda item: item[1].departs):
            if flight.origin == here and flight.departs >= landed and rng.random() < 0.7:
                legs += ((name, rng.random() < 0.4),)
                here, landed = flight.destination, flight.arrives
                if here == crew.base and rng.random() < 0.7:
                    break
        return legs
