"""Why a flight has no crew: each cause, and the words that go with it."""
import csv
import io
import unittest

from tests.e2e.schedules.small_airline import at, flights, pairings, submission
from tests.e2e.support.harness import Case

# P1 is on duty at YYZ at 09:00, and no other crew can get there that day.
MORNING = "A YUL YYZ 1T07:00 1T08:30, B YYZ YUL 1T10:00 1T11:30, "
EVENING = MORNING + "X YUL YOW 1T21:00 1T22:00, Y YOW YUL 1T22:40 1T23:40"


class Reasons(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def plan(self, timetable, **members):
        members = {"now": at("1T09:00"), "plan": pairings(P1="A B"), **members}
        self.job = self.daemon.submit(submission(flights(timetable), **members))
        self.daemon.wait(self.job)
        return self.daemon.get(f"{self.job}/plan")

    def expect(self, timetable, cause, words, **members):
        """Of the flight X."""
        found, = [f for f in self.plan(timetable, **members)["uncovered"] if f["id"] == "X"]
        self.assertEqual(found["cause"], cause, found)
        self.assertRegex(found["reason"], words)

    def test_flights_that_no_pairing_can_hold(self):
        self.expect(MORNING + "X YUL YOW 1T08:00 1T09:30", "past", "^it left before now$")
        self.expect(MORNING + "X YUL YOW 2T08:00 2T21:00", "too_long", "longer than max_duty")
        self.expect(MORNING + "X YVR YUL 1T14:05 1T18:00", "unreachable",
                    '^no crew is within reach of "YVR" by 2027-03-01T14:05-05:00$')
        self.expect(MORNING + "X YUL YVR 2T08:00 2T12:00", "no_way_home", "way home")
        self.expect(MORNING + "X YUL YVR 2T08:00 2T12:00, Y YVR YUL 9T08:00 9T12:00", "max_away",
                    "longer than max_away")

    def test_the_callout_says_how_long_to_hold_the_flight(self):
        timetable = MORNING + "X YUL YOW 1T{} 1T13:00, Y YOW YUL 2T14:00 2T15:00"
        self.expect(timetable.format("10:35"), "callout",
                    "with the callout, a fresh crew needs it held by at least 85 minutes, until "
                    "2027-03-01T12:00-05:00$")
        self.expect(timetable.format("09:30"), "unreachable", "held by at least 150 minutes")
        self.assertEqual(self.plan(timetable.format("12:00"), seconds=5)["uncovered"], [])

    def test_the_generator_proves_what_the_obstacles_miss(self):
        timetable = MORNING + "X YUL YOW 2T08:00 2T09:00, Y YOW YUL 3T08:00 3T09:00"
        self.expect(timetable, "rules", "^no crew can", rules={"max_duties": 1})

    def test_no_proof_rests_on_riding_where_flying_allows_more(self):
        timetable = MORNING + "W YUL YOW 2T08:00 2T09:00, X YOW YUL 2T10:00 2T11:00"
        table = [{"from": "00:00", "minutes": [200, 600]}]
        self.expect(timetable, "unknown", "could not tell", rules={"fdp_table": table},
                    plan=pairings(P1="A B", P2="W ~X"))

    def test_a_crew_that_is_needed_elsewhere(self):
        timetable = MORNING + "X YYZ YUL 1T10:15 1T11:45"
        self.expect(timetable, "busy", '^no fresh or idle crew can fly it; the crew of "P1" could '
                                       'fly it, but is needed for "B"$')
        self.expect(timetable, "locked", '"P1" .* is locked', top={"locked_columns": ["P1"]})
        self.expect(timetable, "search", '^the crew of "P1" could', plan=pairings(P1="A ~B"))

    def test_a_crew_that_is_called_and_frozen(self):
        timetable = ("A YUL YYZ 1T10:30 1T12:00, B YYZ YUL 1T13:00 1T14:30, "
                     "X YUL YYZ 1T10:45 1T12:15")
        self.expect(timetable, "change_until", '"P1" .* starts after change_until',
                    change_until=at("1T09:00"))

    def test_what_stands_in_the_way_of_a_fresh_crew(self):
        def base(**members):
            return {"bases": [{"id": "YUL", **members}], "seconds": 5}

        self.expect(EVENING, "search", '^a fresh crew from "YUL" could fly it, but the search')
        self.expect(EVENING, "reserves", '"YUL" has no reserves left on 2027-03-01$',
                    **base(reserves=0, crews=2), rules={"max_duties": 1})
        self.expect(EVENING, "crews", '"YUL" has no crews left on 2027-03-01$',
                    **base(reserves=1, crews=1), rules={"max_duties": 1})
        self.expect(EVENING, "max_credit", '"YUL" 110 minutes over its max_credit$',
                    **base(max_credit=190))
        self.expect(EVENING, "max_changes", "max_changes allows no", top={"max_changes": 0})

    def test_a_crew_that_costs_more_than_it_saves(self):
        covered = self.plan(EVENING, seconds=5, top={"locked_columns": ["P1"]})
        cost, = [pairing["cost"] for pairing in covered["columns"] if pairing["added"]]
        self.expect(EVENING, "cost", f"add {cost + 7:g} to the objective, and save only 20 of",
                    uncovered_cost=10, top={"change_penalty": 7})
        self.expect(EVENING, "cost", f"add {cost + 1e6:.0f} to",
                    bases=[{"id": "YUL", "reserves": 0, "extra_crew_cost": 1e6}])

    def test_a_base_with_room_comes_before_a_full_one(self):
        timetable = EVENING + ", V YQB YUL 1T19:00 1T20:00, W YUL YQB 2T11:00 2T12:00"
        self.expect(timetable, "search", 'from "YQB"', bases=[{"id": "YUL", "reserves": 0}, "YQB"])

    def test_without_now_only_a_proof_is_a_reason(self):
        plan = self.plan(EVENING + ", Z YVR YUL 1T14:05 1T18:00", now=None)
        self.assertEqual([(f["cause"], f["reason"]) for f in plan["uncovered"]], [
            (None, None), (None, None),
            ("unreachable", "no crew can get from a base to its departure")])

    def test_the_csv_has_the_same_reasons(self):
        plan = self.plan(EVENING + ", Z YYZ YUL 1T10:15 1T11:45")
        sheet = self.run_program("isud", "solution", self.job.split("/")[-1], "--format", "csv",
                                 "--server", self.daemon.url)[1]
        self.assertEqual([(line["flight"], line["reason"]) for line
                          in csv.DictReader(io.StringIO(sheet)) if line["status"] == "uncovered"],
                         [(f["id"], f["reason"]) for f in plan["uncovered"]])


if __name__ == "__main__":
    unittest.main()
