"""What a job hands on to its repair: the baseline, and the settings that are inherited."""
import itertools
import math
from collections import Counter, namedtuple

from tests.e2e.schedules.crew_pasts import reached, tell, with_removal
from tests.e2e.schedules.crew_rules import DAY, Pairing, Rules, legs_of, minutes_of
from tests.e2e.schedules.pairing_model import Model

# `plan` has the pairings by their ids, and `given` the settings that it or an ancestor was given.
Job = namedtuple("Job", "path model plan given change_until is_unsolved", defaults=[False])
PENALTIES = {"change_penalty", "removal_penalty"}
SETTINGS = PENALTIES | {"max_changes", "locked_columns"}


def told_plan(job):
    return [tell(job.model, name, pairing) for name, pairing in job.plan.items()]


def told_baseline(job):
    """A flight that has left without a crew stays so, and a cancelled one is lost to it."""
    model = job.model
    for name, told in model.told.items():
        if told.is_sent_home:
            continue
        legs = tuple(itertools.takewhile(lambda leg: leg[0] in model.flights, told.legs))
        missed = [(leg, model.now) for leg in legs[len(model.crews[name].legs):]
                  if model.flights[leg[0]].departs < model.now]
        yield told._replace(legs=legs, is_cut=told.is_cut or legs != told.legs, missed=missed)


def told_initial(job, pairings):
    """At the times that the flights had before the edits. One that has the past of a crew of the
    job is that crew's, and so is one with the first leg of a crew that has only reported."""
    rules = job.model
    free = [crew for crew in rules.crews.values() if crew.legs]
    free += [crew for crew, _ in job.plan.values() if crew.duties and not crew.legs]
    first_legs = {crew: legs[0] for crew, legs in job.plan.values()}
    for given in pairings:
        name = given if isinstance(given, str) else given["id"]
        pairing = job.plan.get(name)
        if not pairing:
            legs = legs_of(given)
            past = tuple(itertools.takewhile(
                lambda leg: rules.flights[leg[0]].departs < rules.now, legs))
            pairing = next((Pairing(crew, legs) for crew in free if crew.legs == past
                            and (past or first_legs[crew] == legs[0])
                            and (past == legs or not crew.is_removed)), rules.fresh(legs))
        free = [crew for crew in free if crew != pairing.crew]
        yield tell(rules, name, pairing)


def sent_home(parent, edits):
    """The crews that have reported, and for which the plan that they were told has no pairing."""
    model = parent.model
    return [tell(model, pairing.crew.id, pairing)._replace(is_removed=True, is_cut=True,
                                                           is_sent_home=True)
            for pairing in model.idle(parent.plan.values()) if pairing.crew.duties and (
                model.told[pairing.crew.id].is_sent_home
                or not edits.keys() & {"keep_baseline", "initial_solution"})]


def baseline_of(parent, edits):
    if edits.get("keep_baseline"):
        return list(told_baseline(parent))
    if "initial_solution" in edits:
        return list(told_initial(parent, edits["initial_solution"]))
    return told_plan(parent)


def days_of(rules, told):
    if not told.duties:
        return Counter()
    first, last = (int((time + rules.offset(told.base, time)) // DAY)
                   for time in (told.duties[0][0], told.duties[-1][1] - 0.5))
    return Counter((told.base, day) for day in range(first, last + 1))


def crews_planned(parent, edits, before, after):
    """A crew that is removed counts only on the days of its past."""
    rules = parent.model
    planned = sum((days_of(rules, told) for told in before), Counter())
    if edits.get("keep_baseline") and rules.planned is not None:
        planned = rules.planned.copy()
    for old, new in zip(before, after):
        if old != new:
            planned -= days_of(rules, old) - days_of(rules, new)
    return planned


def missed_flights(parent, edits, schedule):
    """Those that have left with a crew that, by the new times, could not have been on them."""
    after = Rules(schedule)
    before = Rules(parent.model.schedule)
    before.now = after.now
    for told in baseline_of(parent, edits):
        names = [name for name, _ in told.legs]
        for k in range(1, reached(before, told)):
            flight, last = after.flights.get(names[k]), after.flights.get(names[k - 1])
            if flight and flight.departs < after.now and (
                    not last or last.arrives > flight.departs or last.destination != flight.origin):
                yield names[k]


def default_change_until(parent, edits, rules):
    if rules.now == -math.inf:
        return math.inf
    old, new = parent.model.flights, rules.flights
    touched = [flights[name].departs for name in old.keys() | new.keys() for flights in (old, new)
               if old.get(name) != new.get(name) and name in flights]
    latest = max([rules.now, *touched]) + 2 * DAY
    if edits.get("keep_baseline") and parent.change_until < math.inf:
        return max(latest, parent.change_until)
    return latest


def penalties_of(parent, edits, rules):
    change, removal = parent.model.penalties
    if not PENALTIES & parent.given.keys():
        price = rules.schedule["uncovered_cost"] * (rules.now > -math.inf)
        usual = max(3000 * (rules.rule("minute_cost") + rules.rule("away_cost")), 10 * sum(
            map(rules.rule, ["layover_cost", "deadhead_cost", "aircraft_change_cost"])))
        change, removal = price / 10, 0 if "change_penalty" in edits else min(price, usual) / 20
    return edits.get("change_penalty", change), edits.get("removal_penalty", removal)


def repair_of(parent, edits, schedule, change_until=None, freed=(), ignored=None):
    """The repair as a job that has yet to run. `schedule` is the one after the edits."""
    rules = Rules(schedule)
    given = parent.given | {name: edits[name] for name in SETTINGS & edits.keys()}
    if "change_until" in edits:
        change_until = minutes_of(edits["change_until"]) if edits["change_until"] else math.inf
    elif (edits.get("keep_baseline") and edits.keys() <= SETTINGS | {"keep_baseline", "now"}
          and rules.now == parent.model.now and not edits.get("locked_columns")):
        change_until = parent.change_until
    elif change_until is None:
        change_until = default_change_until(parent, edits, rules)
    known, most = baseline_of(parent, edits), given.get("max_changes")
    baseline = [with_removal(rules, told) if told.id in edits.get("remove_crews", ())
                or told.is_removed else told for told in known]
    model = Model(schedule, baseline + sent_home(parent, edits), penalties_of(parent, edits, rules),
                  math.inf if most is None else most, change_until,
                  given.get("locked_columns", ()),
                  crews_planned(parent, edits, known, baseline), freed, ignored)
    return Job(None, model, None, given, change_until)


def first_plan(model):
    """It keeps every pairing that is still legal, and stops the other crews where they are."""
    return [model.intact.get(name, Pairing(crew, crew.legs)) for name, crew in model.crews.items()
            if name in model.intact or crew.legs]
