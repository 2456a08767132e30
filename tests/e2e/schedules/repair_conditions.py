"""Whether crews could fly a repair, judged from the answers of /plan alone."""
import math
from collections import Counter

from tests.e2e.schedules.crew_rules import minutes_of


def crew_faults(old, new, now, rules):
    """`old` is what this crew had been told, unless it is a fresh one."""
    told = {minutes_of(duty["starts"]): duty for duty in old["duties"]} if old else {}
    legs, released = iter(new["legs"]), -math.inf
    for duty in new["duties"]:
        starts, ends = minutes_of(duty["starts"]), minutes_of(duty["ends"])
        own = [next(legs) for _ in range(duty["legs"])]
        # A flight that is told to have left before its crew's report moves that report.
        left = minutes_of(own[0]["departs"]) if own else None
        yield "reports in the past", starts < now and starts not in told and starts != left
        if starts in told and starts <= now < minutes_of(told[starts]["ends"]):
            yield "is released in the past", ends < now
        if own and minutes_of(own[-1]["departs"]) >= now:
            yield "is on duty too long", ends - starts > rules["max_duty"]
            yield "rests too little", starts - released < rules["min_rest"]
            yield "has no time for its briefing", (
                starts > now and starts + rules["briefing"] > minutes_of(own[0]["departs"]))
            yield "has no time for its debriefing", (
                ends < minutes_of(own[-1]["arrives"]) + rules["debriefing"])
        released = ends
    # It keeps each report that has come, up to one that falls within another duty.
    spans = [(minutes_of(duty["starts"]), minutes_of(duty["ends"])) for duty in new["duties"]]
    lost = next((time for time in told if time not in dict(spans)), math.inf)
    yield "loses a report time", lost <= now and lost < math.inf and not any(
        starts < lost <= ends for starts, ends in spans)


def repair_faults(told, plan, closures):
    """`told` are the columns of the /plan that the crews knew, and `plan` is the repair's."""
    schedule, old = plan["schedule"], {column["id"]: column for column in told}
    now = minutes_of(schedule["now"]) if schedule.get("now") else -math.inf
    crews = Counter(column["replaces"] or column["id"] for column in plan["columns"])
    yield from (f"{name} flies two pairings" for name, count in crews.items() if count > 1)
    for column in plan["columns"]:
        former = old.get(column["replaces"] or column["id"])
        past = [leg["id"] for leg in column["legs"] if minutes_of(leg["departs"]) < now]
        if past != [leg["id"] for leg in (former["legs"] if former else [])[:len(past)]]:
            yield f"{column['id']} has a past that no crew had"
        yield from (f"{column['id']} {fault}" for fault, holds
                    in crew_faults(former, column, now, schedule["rules"]) if holds)
        if any(leg[place] == closure["airport"] and minutes_of(closure["from"])
               <= minutes_of(leg[end]) < minutes_of(closure["until"])
               for leg in column["legs"][len(past):] for closure in closures
               for place, end in (("from", "departs"), ("to", "arrives"))):
            yield f"{column['id']} uses a closed airport"
    moved = {flight["id"] for name in ("retimed", "cancelled") for flight in schedule[name]}
    for name, column in old.items():
        first = column["legs"][0]
        if name not in crews and minutes_of(first["departs"]) < now and first["id"] not in moved:
            yield f"{name} has left, and vanishes"
