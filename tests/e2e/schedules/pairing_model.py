"""The optimum of a schedule or of a repair, by listing every pairing of every crew."""
import functools
import itertools
import math
from collections import Counter

from tests.e2e.schedules.crew_pasts import follow
from tests.e2e.schedules.crew_rules import DAY, Crew, Pairing, Rules, minutes_of

# A further leg can mend these. The tables are among them, since their rows may rise.
MENDABLE = ("ends at", "has only deadheads", "fdp_table", "flying_table")


def join(a, b):
    """Of two footprints; None if they share a flight."""
    return (a[0] | b[0], tuple(map(sum, zip(a[1], b[1])))) if a[0].isdisjoint(b[0]) else None


class Model(Rules):
    """`baseline` is a list of what each crew was told, and `locks` are ids of it. `planned` counts
    its crews by base and day, if `reserves` applies. A hard limit has lifted change_until for the
    pairings in `freed`."""

    def __init__(self, schedule, baseline=(), penalties=(0, 0), max_changes=math.inf,
                 change_until=math.inf, locks=(), planned=None, freed=(), ignored=None):
        super().__init__(schedule, ignored)
        self.change_penalty, self.removal_penalty = self.penalties = penalties
        self.max_changes, self.planned = max_changes, planned
        self.told = {told.id: told for told in baseline}
        self.crews = {told.id: follow(self, told) for told in baseline}
        self.intact = {name: pairing for name, crew in self.crews.items()
                       if not self.told[name].is_cut
                       and self.is_legal(pairing := Pairing(crew, self.told[name].legs))}
        self.fixed = {name for name, pairing in self.intact.items() if name in locks}
        taken = {leg for name in self.fixed for leg in self.told[name].legs if not leg[1]}
        self.fixed |= {name for name, (_, legs) in self.intact.items()
                       if self.flights[legs[0][0]].departs > change_until
                       and taken.isdisjoint(legs) and name not in freed}
        self.fresh_pairings = [pairing for base in self.bases
                               for pairing in self.extensions(Pairing(Crew(None, base), ()))]
        self.crew_pairings = {name: self.choices(crew) for name, crew in self.crews.items()}
        self.pairings = [pairing for pairing in sum(self.crew_pairings.values(),
                                                    self.fresh_pairings) if pairing.legs]
        self.sent_home = self.crews_away(
            pairing for pairing in self.idle([]) if self.told[pairing.crew.id].is_sent_home)
        self.bounds = list(self.base_bounds())

    def has_notice(self, crew, report):
        return report >= max(self.now,
                             min(crew.called, self.now + self.rule("callout") - self.briefing))

    def may_take(self, crew, name):
        """As its next leg, as far as now decides."""
        departs = self.flights[name].departs
        return not crew.is_done and departs >= self.now and (
            crew.duties or self.has_notice(crew, departs - self.briefing))

    def verdicts(self, pairing):
        crew = pairing.crew
        for duty in self.duties(pairing)[len(crew.duties):][:1]:
            yield "callout", not self.has_notice(crew, duty.starts)
        yield from super().verdicts(pairing)

    def is_legal(self, pairing):
        (crew, legs), past = pairing, len(pairing.crew.legs)
        ahead = [self.flights.get(name) for name, _ in legs[past:]]
        return (legs[:past] == crew.legs and all(ahead)
                and (not ahead or self.may_take(crew, legs[past][0]))
                and not any(self.breaches(pairing)))

    def extensions(self, pairing, names=None):
        """Every legal pairing that adds legs to this one, of which the first is among `names`."""
        crew, legs = pairing
        here = self.place(pairing, len(legs))
        landed = self.flights[legs[-1][0]].arrives if legs else -math.inf
        for name in self.flights if names is None else names:
            flight = self.flights[name]
            if (flight.origin != here or flight.departs < landed
                    or legs == crew.legs and not self.may_take(crew, name)):
                continue
            for rides in False, True:
                longer, is_legal = Pairing(crew, legs + ((name, rides),)), True
                for breach in self.breaches(longer):
                    is_legal = False
                    if not breach.startswith(MENDABLE):
                        break
                else:
                    if is_legal:
                        yield longer
                    yield from self.extensions(longer)

    def choices(self, crew):
        """A pairing with no legs is none."""
        if crew.id in self.fixed:
            return [self.intact[crew.id]]
        stopped = Pairing(crew, crew.legs)
        if crew.duties:
            return [stopped, *self.extensions(stopped)]
        # A fresh crew does as well for any other pairing that gives enough notice.
        urgent = [name for name in self.flights
                  if self.may_take(crew, name) and not self.may_take(Crew(None, crew.base), name)]
        return [stopped, self.intact.get(crew.id, stopped), *self.extensions(stopped, urgent)]

    def is_new(self, pairing):
        return pairing != self.intact.get(pairing.crew.id)

    def base_bounds(self):
        """The base, the day or None for credit, the min and the max, and their prices.
        max_changes is a bound with no base."""
        if self.max_changes < math.inf:
            yield None, None, 0, self.max_changes, math.inf, math.inf
        for name, base in self.bases.items():
            if base.keys() & {"min_credit", "max_credit"}:
                yield (name, None, base.get("min_credit", 0), base.get("max_credit", math.inf),
                       base.get("under_cost", math.inf), base.get("over_cost", math.inf))
            if not base.keys() & {"crews", "reserves"}:
                continue
            for day in {day for pairing in self.pairings + self.idle([])
                        if pairing.crew.base == name for day in self.days(pairing)}:
                most = base.get("crews", math.inf)
                if isinstance(most, dict):
                    most = {minutes_of(f"{date}T00:00Z") // DAY: crews
                            for date, crews in most.items()}.get(day, math.inf)
                if self.planned is not None:
                    most = min(most, self.planned[name, day] + self.sent_home[name, day]
                               + base.get("reserves", math.inf))
                is_over = (self.now > -math.inf
                           and (self.now + self.offset(name, self.now)) // DAY > day)
                if "extra_crew_cost" not in base:
                    most = max(most, sum(
                        crew.base == name and day in self.days(Pairing(crew, crew.legs))
                        for crew in self.crews.values() if crew.duties))
                if most < math.inf and ("extra_crew_cost" in base or not is_over):
                    yield name, day, 0, most, math.inf, base.get("extra_crew_cost", math.inf)

    def footprint(self, pairing):
        """The flights that it flies, and what it adds to each bound."""
        credit, days = sum(duty.credit for duty in self.duties(pairing)), self.days(pairing)
        return frozenset(name for name, rides in pairing.legs if not rides), tuple(
            base == pairing.crew.base and (credit if day is None else day in days) if base
            else bool(pairing.legs) and self.is_new(pairing) for base, day, *_ in self.bounds)

    def charge(self, pairing):
        """One that stays saves the removal penalty, which closing_cost charges for all."""
        penalty = self.change_penalty if self.is_new(pairing) else -self.removal_penalty
        return self.cost(pairing) + penalty if pairing.legs else 0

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
        total += self.removal_penalty * len(self.intact)
        for (_, _, least, most, under_cost, over_cost), value in zip(self.bounds, sums):
            if not least <= value <= most:
                total += max(under_cost * (least - value) if value < least else 0,
                             over_cost * (value - most) if value > most else 0)
        return total

    @functools.cached_property
    def optimum(self):
        """Takes one choice of each crew, and at most one fresh crew that starts to fly with each
        flight."""
        best = {(frozenset(), (0,) * len(self.bounds)): 0}
        steps = [(pairings, False) for pairings in self.crew_pairings.values()]
        steps += [([pairing for pairing in self.fresh_pairings
                    if next(flight for flight, rides in pairing.legs if not rides) == name], True)
                  for name in self.flights]
        for pairings, is_optional in steps:
            after = dict(best) if is_optional else {}
            cheapest = {self.footprint(pairing): self.charge(pairing)
                        for pairing in sorted(pairings, key=self.charge, reverse=True)}
            for footprint, charge in cheapest.items():
                for state, cost in best.items():
                    if grown := join(state, footprint):
                        after[grown] = min(after.get(grown, math.inf), cost + charge)
            best = after
        return min(cost + self.closing_cost(*state) for state, cost in best.items())

    def idle(self, plan):
        """A crew with no pairing is still away on the days on which it has reported."""
        busy = {pairing.crew.id for pairing in plan}
        return [Pairing(crew, ()) for name, crew in self.crews.items()
                if name not in busy and not crew.legs]

    def faults(self, plan):
        """What makes the plan illegal, apart from the bounds."""
        busy = Counter(pairing.crew.id for pairing in plan)
        for name, crew in self.crews.items():
            if busy[name] > 1:
                yield f"the crew of {name} flies two pairings"
            if crew.legs and not busy[name]:
                yield f"the crew of {name} has left, and vanishes"
        for pairing in plan:
            if not self.is_legal(pairing):
                yield f"{pairing} is illegal"
        flown = Counter(name for pairing in plan for name, rides in pairing.legs if not rides)
        yield from (f"{name} has two crews" for name, crews in flown.items() if crews > 1)

    def can_be_crewed(self, plan):
        """Whether any choice of crews makes these legs a legal plan, apart from the bounds."""
        choices = [[pairing for crew in [*self.crews.values(), self.fresh(legs).crew]
                    if self.is_legal(pairing := Pairing(crew, legs))] for legs in plan]
        return not all(any(self.faults(pairings)) for pairings in itertools.product(*choices))

    def objective(self, plan):
        """Asserts that the plan is legal."""
        assert not (faults := list(self.faults(plan))), faults
        assert all(self.intact[name] in plan for name in self.fixed), self.fixed
        state = functools.reduce(join, map(self.footprint, plan + self.idle(plan)),
                                 (frozenset(), (0,) * len(self.bounds)))
        return sum(map(self.charge, plan)) + self.closing_cost(*state)
