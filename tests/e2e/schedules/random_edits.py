"""Random disruptions and settings for the repair of a tiny schedule."""
import copy
import math

from tests.e2e.schedules.crew_rules import DAY, Rules, minutes_of
from tests.e2e.schedules.pairing_model import Model
from tests.e2e.schedules.random_schedules import stamp
from tests.e2e.schedules.repair_model import baseline_of, told_plan


def written_pairing(name, legs):
    return {"id": name, "legs": [{"id": flight, "deadhead": rides} for flight, rides in legs]}


def any_plan(rng, schedule):
    """Legs of legal pairings that share no flight, as they were before anything had left."""
    pairings = Model({name: value for name, value in schedule.items() if name != "now"}).pairings
    plan, taken = [], set()
    for _, legs in rng.sample(pairings, min(len(pairings), 8)):
        if taken.isdisjoint(legs) and len(plan) < 4:
            plan.append(legs)
            taken |= {leg for leg in legs if not leg[1]}
    return plan


def any_moment(rng, rules, baseline):
    """From now on: a report, a departure, an arrival or a release, or a time between two."""
    marks = {time for told in baseline for duty in told.duties for time in duty[:2]}
    marks |= {time for flight in rules.flights.values() for time in flight[2:4]}
    marks = sorted(marks | {min(marks) - 250, max(marks) + 250})
    marks = [rules.now] * (rules.now > -math.inf) + [time for time in marks if time > rules.now]
    k = min(int(rng.expovariate(1 / 4)), len(marks) - 1)
    start, end = int(marks[k]), int(marks[min(k + 1, len(marks) - 1)])
    return rng.choice([start, min(start + 1, end), max(end - 1, start),
                       *rng.choices(range(start, end + 1, 5), k=3)])


class Edits:
    """`members` are the edits of the job `parent`, and `schedule` is what they make of its own.
    `published` has the flights as they were at first."""

    def __init__(self, draw, parent, published):
        self.draw, self.rng, self.parent, self.published = draw, draw.rng, parent, published
        self.members, self.schedule = {}, copy.deepcopy(parent.model.schedule)
        self.now = parent.model.now
        self.maybe((0.25, self.keep_baseline), (0.1, self.initial_solution))
        self.baseline = baseline_of(parent, self.members)
        is_mendable = "keep_baseline" in self.members or self.schedule.get("closures")
        for share, edit in [(0.8, self.move_now), (0.5, self.retime), (0.25, self.retime),
                            (0.25, self.cancel), (0.35, self.add_flight), (0.1, self.close),
                            (0.6 if is_mendable else 0.1, self.undo),
                            (0.12, self.remove_crew), (0.15, self.change_rules),
                            (0.1, self.change_airports), (0.2, self.change_bases)]:
            self.maybe((share, edit))
        self.apply_closures()
        self.limit_changes()

    def maybe(self, *choices):
        """Makes at most one of the edits, each with its share."""
        roll = self.rng.random()
        for share, edit in choices:
            if 0 <= roll < share:
                edit()
            roll -= share

    def keep_baseline(self):
        self.members["keep_baseline"] = True

    def initial_solution(self):
        rng, told = self.rng, told_plan(self.parent)
        if rng.random() < 0.5:
            plan = [written_pairing(f"I{rng.getrandbits(32)}", legs)
                    for legs in any_plan(rng, self.schedule)]
        else:
            plan = [crew.id if crew.is_removed or rng.random() < 0.5
                    else written_pairing(crew.id, crew.legs) | {"duties": [
                        {"starts": stamp(starts), "ends": stamp(ends), "legs": legs}
                        for starts, ends, legs in crew.duties]}
                    for crew in told if rng.random() < 0.9]
        if plan:
            self.members["initial_solution"] = plan

    def move_now(self):
        self.now = any_moment(self.rng, self.parent.model, self.baseline)
        self.schedule["now"] = self.members["now"] = stamp(self.now, self.draw.usual_zone or "UTC")

    def untouched(self, earliest=-math.inf):
        """Some flight that is not yet edited, most often one that leaves near now."""
        edited = {*self.members.get("retime", ()),
                  *(flight["id"] for flight in self.members.get("add_flights", ()))}
        flights = sorted((f for f in self.schedule["flights"] if f["id"] not in edited
                          and minutes_of(f["departs"]) >= earliest),
                         key=lambda flight: abs(minutes_of(flight["departs"]) - self.now))
        return self.rng.choice(flights[:2] * 2 + flights) if flights else None

    def set_times(self, flight, departs, arrives, to=None):
        change = {"to": to} if to else {}
        change |= self.draw.times(flight | change, departs, arrives)
        self.members.setdefault("retime", {})[flight["id"]] = change
        flight.update(change)

    def retime(self):
        rng, flight = self.rng, self.untouched()
        if not flight:
            return
        departs, arrives = minutes_of(flight["departs"]), minutes_of(flight["arrives"])
        delay = rng.choice([10, 30, 60, 100 * self.draw.scale, 200 * self.draw.scale])
        others = [airport for airport in self.draw.zones if airport != flight["to"]]
        self.maybe((0.6, lambda: self.set_times(flight, departs + delay, arrives + delay)),
                   (0.2, lambda: self.set_times(flight, departs, arrives + delay)),
                   (0.1, lambda: self.set_times(flight, departs, arrives + 10, rng.choice(others))),
                   (0.1, lambda: self.set_times(flight, departs - min(delay, 60),
                                                arrives - min(delay, 60))))

    def cancel(self):
        flight = self.untouched(self.now)
        if flight and len(self.schedule["flights"]) > 3:
            self.members["remove_tasks"] = [flight["id"]]
            self.schedule["flights"].remove(flight)

    def add(self, flight):
        self.members.setdefault("add_flights", []).append(dict(flight))
        self.schedule["flights"].append(dict(flight))

    def add_flight(self):
        rng, draw, like = self.rng, self.draw, self.untouched()
        if like and like["from"] != like["to"] and len(self.schedule["flights"]) < 10:
            ends = rng.choice([(like["to"], like["from"]), (like["from"], like["to"])])
            departs = (self.now if self.now > -math.inf else minutes_of(like["arrives"])
                       ) + 10 * rng.choice([rng.randint(-2, 8), draw.scale * rng.randint(0, 40)])
            self.add(draw.flight(f"X{rng.getrandbits(32)}", *ends, departs,
                                 departs + rng.choice(draw.lengths)))

    def undo(self):
        """Puts the flights that earlier repairs moved or cancelled back as they were."""
        flights = {flight["id"]: flight for flight in self.schedule["flights"]}
        for old in self.published:
            name = old["id"]
            if name not in self.parent.model.flights:
                self.add(old)
            elif flights.get(name, old) != old and name not in self.members.get("retime", ()):
                self.set_times(flights[name], minutes_of(old["departs"]),
                               minutes_of(old["arrives"]), old["to"])

    def close(self):
        if flight := self.untouched(self.now):
            place, end = self.rng.choice([("from", "departs"), ("to", "arrives")])
            start = minutes_of(flight[end]) - self.rng.choice([0, 30, 60])
            self.members["close_airports"] = [{
                "airport": flight[place], "from": stamp(start),
                "until": stamp(start + self.rng.choice([60, 200 * self.draw.scale]))}]

    def apply_closures(self):
        closures = self.schedule.get("closures", []) + self.members.get("close_airports", [])
        self.schedule["closures"] = closures
        self.schedule["flights"] = [
            flight for flight in self.schedule["flights"]
            if minutes_of(flight["departs"]) < self.now or not any(
                flight[place] == closure["airport"]
                and minutes_of(closure["from"]) <= minutes_of(flight[end])
                < minutes_of(closure["until"])
                for closure in closures for place, end in (("from", "departs"), ("to", "arrives")))]

    def remove_crew(self):
        if self.baseline and self.now > -math.inf:
            self.members["remove_crews"] = [self.rng.choice(self.baseline).id]

    def change_rules(self):
        rules = self.draw.rules()
        # A regulation needs a briefing, so the two change together.
        names = [name for name in rules if name != "briefing" and self.rng.random() < 0.4]
        names += ["briefing"] * ("regulation" in names)
        self.members["rules"] = {name: rules[name] for name in names}
        self.schedule["rules"] |= self.members["rules"]

    def change_airports(self):
        self.schedule["airports"] = self.members["airports"] = self.draw.airports()

    def change_bases(self):
        names = {base["id"] for base in self.schedule["bases"]}
        names.add(self.rng.choice(self.schedule["flights"])["from"])
        self.schedule["bases"] = self.members["bases"] = self.draw.bases(sorted(names))

    def limit_changes(self):
        rng, flights = self.rng, Rules(self.schedule).flights.values()
        departs = rng.choice([flight.departs for flight in flights] or [0])
        until = stamp(max(self.now, departs - rng.choice([0, 1, 1, DAY])))
        names = [told.id for told in self.baseline]
        known = [name for name in names
                 if name in self.parent.plan or name in self.parent.model.intact]
        locks = rng.sample(known, min(len(known), rng.randint(1, 2)))
        is_locked = bool(self.parent.given.get("locked_columns"))
        if is_locked and (rng.random() < 0.5 or "initial_solution" in self.members):
            self.members["locked_columns"] = []
        if not names and "max_changes" in self.parent.given:
            self.members["max_changes"] = None
        for name, share, values in [
                ("change_penalty", 0.25, [0, 30, 400]), ("removal_penalty", 0.08, [0, 50, 700]),
                ("change_until", 0.3, [until, until, None]),
                ("max_changes", 0.15 * bool(names), [0, 1, 1, 2, None]),
                ("locked_columns", 0.12, [locks])]:
            if rng.random() < share:
                self.members[name] = rng.choice(values)
