"""The optimum of a schedule, by listing every pairing."""
import functools
import math

from tests.e2e.schedules.crew_rules import DAY, Rules, minutes_of

# A further leg can mend these. The tables are among them, since their rows may rise.
MENDABLE = ("ends at", "has only deadheads", "fdp_table", "flying_table")


def join(a, b):
    """Of two footprints; None if they share a flight."""
    return (a[0] | b[0], tuple(map(sum, zip(a[1], b[1])))) if a[0].isdisjoint(b[0]) else None


class Model(Rules):
    """For a repair, `parent` is the parent's model and `plan` its plan, as a list of legs."""

    def __init__(self, schedule, parent=None, plan=(), penalty=0, ignored=None):
        super().__init__(schedule, ignored)
        self.plan, self.penalty = plan, penalty
        self.planned = parent.crews_away(plan) if parent else None
        # While now stands still, a crew that was under way stays so.
        waiting = parent.crews if parent and parent.now == self.now else []
        self.crews = [(flown, flown != legs or not self.is_home(legs) or (flown, True) in waiting)
                      for legs in plan if (flown := self.flown(legs))]
        self.new_pairings = [
            legs for legs in self.extensions(()) if legs in plan
            or self.flights[legs[0][0]].departs >= self.now + self.rule("callout")]
        self.crew_pairings = [[flown, *(self.extensions(flown) if is_under_way else [])]
                              for flown, is_under_way in self.crews]
        self.pairings = sum(self.crew_pairings, self.new_pairings)
        self.bounds = list(self.base_bounds())

    def extensions(self, legs):
        """Every legal pairing that adds legs to these."""
        last = self.flights[legs[-1][0]] if legs else None
        for name, flight in self.flights.items():
            if flight.departs < self.now or last and (flight.origin != last.destination
                                                      or flight.departs < last.arrives):
                continue
            for longer in legs + ((name, False),), legs + ((name, True),):
                is_legal = True
                for breach in self.breaches(longer):
                    is_legal = False
                    if not breach.startswith(MENDABLE):
                        break
                else:
                    if is_legal:
                        yield longer
                    yield from self.extensions(longer)

    def base_bounds(self):
        """The base, the day or None for credit, the min and the max, and their prices."""
        for name, base in self.bases.items():
            if base.keys() & {"min_credit", "max_credit"}:
                yield (name, None, base.get("min_credit", 0), base.get("max_credit", math.inf),
                       base.get("under_cost", math.inf), base.get("over_cost", math.inf))
            if not base.keys() & {"crews", "reserves"}:
                continue
            for day in {day for legs in self.pairings if self.base(legs) == name
                        for day in self.days(legs)}:
                most = base.get("crews", math.inf)
                if isinstance(most, dict):
                    most = {minutes_of(f"{date}T00:00Z") // DAY: crews
                            for date, crews in most.items()}.get(day, math.inf)
                if self.planned is not None:
                    most = min(most, self.planned[name, day] + base.get("reserves", math.inf))
                is_over = (self.now > -math.inf
                           and (self.now + self.offset(name, self.now)) // DAY > day)
                if most < math.inf and ("extra_crew_cost" in base or not is_over):
                    yield name, day, 0, most, math.inf, base.get("extra_crew_cost", math.inf)

    def footprint(self, legs):
        """The flights that it flies, and what it adds to each bound."""
        credit, days = sum(duty.credit for duty in self.duties(legs)), self.days(legs)
        return frozenset(name for name, rides in legs if not rides), tuple(
            base == self.base(legs) and (credit if day is None else day in days)
            for base, day, *_ in self.bounds)

    def charge(self, legs):
        return self.cost(legs) + (0 if legs in self.plan else self.penalty)

    def uncovered(self, covered):
        period = self.schedule.get("period")
        opens, closes = ((minutes_of(period["from"]), minutes_of(period["until"])) if period
                         else (-math.inf, math.inf))
        return [name for name, flight in self.flights.items() if name not in covered
                and opens <= flight.departs < closes and not flight.members.get("deadhead_only")]

    def closing_cost(self, covered, sums):
        total = sum(self.flights[name].members.get("uncovered_cost",
                                                   self.schedule["uncovered_cost"])
                    for name in self.uncovered(covered))
        for (_, _, least, most, under_cost, over_cost), value in zip(self.bounds, sums):
            if not least <= value <= most:
                total += max(under_cost * (least - value) if value < least else 0,
                             over_cost * (value - most) if value > most else 0)
        return total

    @functools.cached_property
    def optimum(self):
        """Takes one pairing of each crew, and at most one that starts to fly with each flight."""
        best = {(frozenset(), (0,) * len(self.bounds)): 0}
        steps = [(pairings, False) for pairings in self.crew_pairings]
        steps += [([legs for legs in self.new_pairings
                    if next(flight for flight, rides in legs if not rides) == name], True)
                  for name in self.flights]
        for pairings, is_optional in steps:
            after = dict(best) if is_optional else {}
            dearest_first = sorted(((self.charge(legs), legs) for legs in pairings), reverse=True)
            cheapest = {self.footprint(legs): charge for charge, legs in dearest_first}
            for footprint, charge in cheapest.items():
                for state, cost in best.items():
                    if grown := join(state, footprint):
                        after[grown] = min(after.get(grown, math.inf), cost + charge)
            best = after
        return min(cost + self.closing_cost(*state) for state, cost in best.items())

    def objective(self, plan):
        """Asserts that the plan is legal."""
        assert sorted(filter(None, map(self.flown, plan))) == sorted(f for f, _ in self.crews)
        state = frozenset(), (0,) * len(self.bounds)
        for legs in plan:
            assert legs in self.pairings, (legs, set(self.breaches(legs)))
            state = join(state, self.footprint(legs))
            assert state, legs
        return sum(map(self.charge, plan)) + self.closing_cost(*state)
