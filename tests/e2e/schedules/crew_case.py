"""Small timetables in UTC, whose repairs must each be ones that the crews could fly."""
from tests.e2e.schedules.repair_conditions import repair_faults
from tests.e2e.schedules.test_schedules import flown
from tests.e2e.support.harness import Case


def at(clock):
    """A time such as 07:00, or 2/07:00 on the second day."""
    day, _, time = clock.rpartition("/")
    return f"2027-03-0{day or 1}T{time}Z"


def flights(*lines):
    return [{"id": name, "from": origin, "to": to, "departs": at(departs), "arrives": at(arrives)}
            for name, origin, to, departs, arrives in map(str.split, lines)]


def delay(now, **departures):
    return {"now": at(now),
            "retime": {name: {"departs": at(clock)} for name, clock in departures.items()}}


def landing(now, name, arrives, **more):
    return {"now": at(now), "retime": {name: {"arrives": at(arrives), **more}}}


def closure(airport, start, end):
    return {"close_airports": [{"airport": airport, "from": at(start), "until": at(end)}]}


def duties(column):
    return [(duty["starts"], duty["ends"], duty["legs"]) for duty in column["duties"]]


TURN = flights("F1 A B 07:00 11:00", "F2 B A 12:00 16:00")
FOUR = flights("F1 A B 07:00 08:00", "F2 B A 08:30 09:30", "F3 A C 11:00 12:00",
               "F4 C A 13:00 14:00")
NIGHT = flights("F1 A B 08:00 10:00", "F2 B A 2/08:00 2/10:00")


def submission(timetable, **members):
    """One pairing, P1, flies all the flights whose ids start with F."""
    return {"schedule": {"flights": timetable, "bases": ["A"], **members},
            "initial_solution": [{"id": "P1", "legs": [flight["id"] for flight in timetable
                                                       if flight["id"][0] == "F"]}],
            "options": {"time_limit": 0}}


class CrewCase(Case):
    """`path`, `job` and `plan` are those of the last job."""

    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def follow(self, path):
        self.path, self.job = path, self.daemon.wait(path)
        self.assertEqual(self.job["status"], "finished", self.job)
        self.plan = self.daemon.get(f"{path}/plan") if self.job["solution_count"] else None

    def submit(self, timetable, **members):
        self.follow(self.daemon.submit(submission(timetable, **members)))
        self.closures = []

    def repair(self, edits, outcome="optimal"):
        told = self.plan["columns"]
        self.follow(self.daemon.reoptimize(self.path, edits | {"options": {"time_limit": 20}}))
        self.assertEqual(self.job["outcome"], outcome)
        self.closures += edits.get("close_airports", [])
        if self.plan and not edits.keys() & {"keep_baseline", "initial_solution"}:
            self.assertEqual(list(repair_faults(told, self.plan, self.closures)), [])
        again = self.daemon.wait(self.daemon.submit(self.daemon.get(f"{self.path}/problem")))
        self.assertEqual((again["outcome"], again["objective"]), (outcome, self.job["objective"]))

    def chain(self, timetable, *repairs):
        self.submit(timetable)
        for edits in repairs:
            self.repair(edits)

    def refusal(self, edits, code="invalid_value"):
        answer = self.daemon.request("POST", f"{self.path}/reoptimize", edits)
        self.assert_refused(answer, 422, code)
        return answer.body["detail"]

    def uncovered(self):
        return sorted(flight["id"] for flight in self.plan["uncovered"])

    def assert_left(self, uncovered, stranded=0):
        self.assertEqual((self.uncovered(), len(self.plan["stranded"])), (uncovered, stranded))

    def legs(self):
        return sorted(flown(self.plan["columns"]).values())

    def warned(self, *words):
        return [text for text in self.job["warnings"] if all(word in text for word in words)]
