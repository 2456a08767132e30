"""Timetables of a few flights in early March, written briefly."""

RULES = {"briefing": 60, "debriefing": 15, "callout": 180, "min_connection": 30, "min_rest": 600,
         "max_duty": 720}


def at(time, zone="-05:00"):
    return f"2027-03-0{time}{zone}"


def flights(text, zone="-05:00"):
    """From items such as "A YUL YYZ 1T07:00 1T08:30", with commas between them."""
    return [{"id": name, "from": origin, "to": to, "departs": at(departs, zone),
             "arrives": at(arrives, zone)}
            for name, origin, to, departs, arrives in map(str.split, text.split(","))]


def pairings(**legs):
    """From P1="A ~B", where ~ marks a deadhead."""
    return [{"id": name, "legs": [{"id": leg.lstrip("~"), "deadhead": leg[0] == "~"}
                                  for leg in text.split()]} for name, text in legs.items()]


def submission(timetable, plan=(), seconds=0, rules=None, top=None, **members):
    return {"schedule": {"flights": timetable, "bases": ["YUL"],
                         "rules": {**RULES, **(rules or {})}, **members},
            "initial_solution": list(plan), "options": {"time_limit": seconds}, **(top or {})}
