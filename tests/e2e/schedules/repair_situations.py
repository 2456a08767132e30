"""What a random repair puts to the test, so that no kind of case goes missing unnoticed."""
import math

from tests.e2e.schedules.repair_model import PENALTIES

SITUATIONS = {
    "called", "reported", "reported after a rest", "in the air", "debriefing", "waiting", "resting",
    "resting with no next duty", "finished", "removed", "sent home",
    "now at a report", "now at a departure", "now at an arrival", "now at a release",
    "a delay told late", "a diversion", "an old closure cancels a flight", "a short rest",
    "a duty with no legs", "a stranded crew", "a report within the callout", "no plan",
    "a removed crew with reserves", "keep_baseline while now moves", "a broken pairing comes back",
    "change_until fixes a pairing", "change_until is lifted", "the default penalties",
    "a parent that had no time", "initial_solution", "max_changes", "locked_columns",
    "removal_penalty", "rules", "airports", "bases"}


def situation(rules, crew):
    if crew.is_done:
        return "removed" if crew.is_removed else "finished"
    if not crew.duties:
        return "called"
    starts, ends, legs = crew.duties[-1]
    if ends is not None:
        return "resting" if crew.called < math.inf else "resting with no next duty"
    if not legs:
        return "reported after a rest" if crew.legs else "reported"
    landed = rules.flights[crew.legs[-1][0]].arrives
    return ("in the air" if rules.now < landed
            else "debriefing" if rules.now <= landed + rules.debriefing else "waiting")


def situations(parent, edits, job):
    """What a repair puts to the test."""
    model, now = job.model, job.model.now
    yield "repair"
    yield from edits
    for name, crew in model.crews.items():
        told = model.told[name]
        yield "sent home" if told.is_sent_home else situation(model, crew)
        if name in model.intact and name in parent.model.told.keys() - parent.model.intact.keys():
            yield "a broken pairing comes back"
        if name in model.fixed and name not in job.given.get("locked_columns", ()):
            yield "change_until fixes a pairing"
        if crew.is_removed and "reserves" in model.bases[crew.base]:
            yield "a removed crew with reserves"
        if any(after[0] - before[1] < model.min_rest
               for before, after in zip(crew.duties, crew.duties[1:])):
            yield "a short rest"
        for starts, ends, _ in told.duties:
            yield from ["now at a report"] * (starts == now) + ["now at a release"] * (ends == now)
    for name, flight in model.flights.items():
        old = parent.model.flights.get(name, flight)
        yield from ["now at a departure"] * (flight.departs == now)
        yield from ["now at an arrival"] * (flight.arrives == now)
        yield from ["a delay told late"] * (old.departs < now <= flight.departs)
        yield from ["a diversion"] * (old.destination != flight.destination)
    moved = {*edits.get("retime", ()), *(flight["id"] for flight in edits.get("add_flights", ()))}
    if "close_airports" not in edits and moved - model.flights.keys():
        yield "an old closure cancels a flight"
    if edits.get("keep_baseline") and now > parent.model.now > -math.inf:
        yield "keep_baseline while now moves"
    if parent.is_unsolved:
        yield "a parent that had no time"
    if now > -math.inf and not PENALTIES & job.given.keys():
        yield "the default penalties"
    if "change_until" in edits and not edits["change_until"]:
        yield "change_until is lifted"
    if job.plan is None:
        yield "no plan"
    for pairing in (job.plan or {}).values():
        crew, duties = pairing.crew, model.duties(pairing)
        yield from ["a stranded crew"] * model.is_stranded(pairing)
        yield from ["a duty with no legs"] * any(duty.first == duty.end for duty in duties)
        if len(duties) > len(crew.duties) and situation(model, crew) in ("called", "resting"):
            departs = duties[len(crew.duties)].starts + model.briefing
            yield from ["a report within the callout"] * (departs < now + model.rule("callout"))
