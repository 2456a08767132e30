"""What a crew can still do after a disruption, in cases that are small enough to work by hand."""
import unittest

from tests.e2e.schedules.crew_case import (FOUR, NIGHT, TURN, CrewCase, at, closure, delay, duties,
                                           flights, landing, submission)

KEEP = {"keep_baseline": True}


class Reports(CrewCase):
    def test_a_small_delay_does_no_harm(self):
        self.chain(FOUR, delay("07:30", F3="11:10"))
        self.assert_left([])
        self.assertEqual((self.plan["removed"], self.plan["broken"]), ([], []))

    def test_a_resting_crew_cannot_report_in_the_past(self):
        self.chain(flights("F1 A B 08:00 10:00", "F2 B A 2/20:00 2/22:00"),
                   {"now": at("2/03:00"), "remove_tasks": ["F2"],
                    "add_flights": flights("X B A 2/03:01 2/05:00")})
        self.assert_left(["X"], stranded=1)

    def test_nor_can_a_crew_at_home(self):
        self.chain(FOUR, delay("03:00", F1="03:05"))
        self.assert_left(["F1", "F2"])

    def test_a_delay_does_not_move_a_report_that_has_happened(self):
        self.chain(TURN, delay("06:55", F1="15:00", F2="20:00"))
        self.assert_left([])
        self.assertNotIn("P1", [column["id"] for column in self.plan["columns"]])

    def test_nor_does_the_next_delay(self):
        self.chain(TURN, delay("06:55", F1="08:00", F2="13:00"))
        self.assertEqual(duties(self.plan["columns"][0]), [(at("06:15"), at("17:15"), 2)])
        self.repair(delay("07:10", F1="11:00", F2="16:00"))
        self.assert_left([])
        self.assertEqual(self.plan["broken"][0]["rule"], "max_duty")

    def test_a_crew_at_the_gate_or_on_its_way_there_still_flies(self):
        for now in "06:30", "05:30":
            self.chain(FOUR, {"now": at(now), "remove_tasks": ["F3", "F4"]})
            self.assert_left([])
            self.assertEqual([column["replaces"] for column in self.plan["columns"]], ["P1"])

    def test_a_wait_does_not_become_a_rest_afterwards(self):
        self.chain(TURN, delay("11:55", F2="22:00"))
        self.assert_left(["F2"], stranded=1)

    def test_but_a_rest_may_begin_now(self):
        self.chain(TURN, delay("11:55", F2="23:00"))
        self.assert_left([])
        self.assertEqual(duties(self.plan["columns"][0]),
                         [(at("06:15"), at("11:55"), 1), (at("22:15"), at("2/03:15"), 1)])

    def test_a_sick_crew_flies_no_more(self):
        self.chain(FOUR, {"now": at("08:15"), "remove_crews": ["P1"]})
        self.assert_left(["F2"])
        self.repair({"now": at("08:20"), "add_flights": flights("X B A 12:00 13:00")})
        self.assert_left(["F2", "X"])

    def test_a_crew_counts_on_the_day_of_its_report_though_its_flights_move(self):
        self.submit(flights("F1 A B 2/00:15 2/01:15", "F2 B A 2/02:00 2/03:00"),
                    bases=[{"id": "A", "crews": 0, "extra_crew_cost": 100}])
        self.repair(delay("23:45", F1="2/01:00", F2="2/03:00"))
        self.assertEqual(self.plan["totals"]["bases"]["A"]["crews"],
                         {"2027-03-01": 1, "2027-03-02": 1})
        self.assertEqual(self.plan["totals"]["costs"]["limits"], 200)

    def test_a_hard_limit_goes_before_change_until(self):
        self.chain(FOUR, {"now": at("02:00"), "bases": [{"id": "A", "max_credit": 200}],
                          "change_until": at("06:59")})
        self.assertEqual(len(self.uncovered()), 2)

    def test_a_locked_pairing_takes_its_crew_back_from_the_plan(self):
        self.chain(TURN, {"now": at("02:00"), "bases": [{"id": "A", "crews": 1}],
                          "add_flights": flights("X1 A C 07:00 08:00", "X2 C A 09:00 10:00",
                                                 "X3 A C 11:00 12:00", "X4 C A 13:00 14:00")})
        self.assertEqual([column["replaces"] for column in self.plan["columns"]], ["P1"])
        self.repair({"locked_columns": ["P1"], "bases": ["A"]} | KEEP)
        self.assert_left([])
        self.assertCountEqual([column["replaces"] for column in self.plan["columns"]], ["P1", None])

    def test_nor_does_it_take_a_flight_that_turns_out_not_to_have_left(self):
        self.chain(FOUR, {"now": at("08:35"), "remove_crews": ["P1"]}, delay("08:40", F2="09:00"),
                   {"now": at("09:10")} | KEEP)
        self.assertIn("F2", self.uncovered())

    def test_a_submission_keeps_its_own_choice_of_those_that_must_go(self):
        timetable = TURN + flights("X1 A C 07:00 08:00", "X2 C A 09:00 10:00")
        baseline = [{"id": "P1", "legs": ["F1", "F2"]}, {"id": "P2", "legs": ["X1", "X2"]}]
        body = submission(timetable, bases=[{"id": "A", "crews": 1}], change_until=at("02:00"))
        for kept in baseline:
            columns = [kept["id"] if pairing is kept else pairing for pairing in baseline]
            self.follow(self.daemon.submit(body | {"baseline": {"columns": columns},
                                                   "initial_solution": [kept]}))
            self.assertEqual([column["id"] for column in self.plan["columns"]], [kept["id"]])

    def test_a_removal_is_taken_back_by_the_plan_that_is_really_being_flown(self):
        self.chain(FOUR, {"now": at("07:30"), "remove_crews": ["P1"]},
                   {"initial_solution": submission(FOUR)["initial_solution"]})
        self.assertEqual((self.legs(), self.plan["broken"]), (["F1 F2 F3 F4"], []))

    def test_reserves_run_out(self):
        self.chain(TURN, {"now": at("02:00"), "bases": [{"id": "A", "reserves": 1}],
                          "add_flights": flights("X1 A C 07:00 11:00", "X2 C A 12:00 16:00",
                                                 "X3 A D 07:00 11:00", "X4 D A 12:00 16:00")})
        self.assertEqual(len(self.uncovered()), 2)


class News(CrewCase):
    def test_a_delay_may_be_told_late(self):
        self.chain(FOUR, {"now": at("07:05")}, delay("07:06", F1="07:20", F2="08:50"))
        self.assert_left([])

    def test_but_not_once_the_crew_has_flown_on(self):
        self.submit(FOUR)
        self.assertIn('"F2"', self.refusal(delay("11:30", F1="2/07:00")))

    def test_nor_may_it_land_after_the_next_flight_has_left(self):
        self.chain(FOUR, {"now": at("10:00")})
        for edits in landing("10:00", "F1", "08:31"), delay("10:00", F2="07:59"):
            self.assertIn('from "F1" to "F2"', self.refusal(edits))
        self.repair(landing("10:00", "F1", "08:30"))
        self.assert_left([])

    def test_an_early_departure_may_be_told_late_too(self):
        self.chain(FOUR, {"now": at("06:56")}, delay("06:57", F1="06:55"))
        self.assert_left([])
        self.assertEqual(self.plan["broken"], [])

    def test_a_closure_holds_for_the_next_repair(self):
        self.chain(FOUR, {"now": at("05:00")} | closure("C", "14:00", "20:00"),
                   delay("06:00", F4="15:00"))
        self.assertEqual([flight["id"] for flight in self.plan["schedule"]["cancelled"]], ["F4"])

    def test_and_for_flights_that_come_with_it(self):
        added = flights("X1 A C 12:00 13:00", "X2 C A 14:00 15:00")
        self.chain(TURN, {"now": at("02:00"), "add_flights": added}
                   | closure("C", "11:00", "20:00"))
        self.assertEqual((self.legs(), self.plan["schedule"]["cancelled"]), (["F1 F2"], added))

    def test_a_diverted_crew_comes_home_from_where_it_is(self):
        self.chain(FOUR + flights("X D A 12:00 13:00"), landing("07:30", "F1", "08:30", to="D"))
        self.assert_left(["F2"])

    def test_a_cancellation_may_be_sent_twice(self):
        self.chain(FOUR, *[{"now": at("02:00"), "remove_tasks": ["F3", "F4"]}] * 2)
        self.assert_left([])

    def test_a_broken_pairing_says_which_hold_would_save_it(self):
        self.chain(FOUR, landing("07:30", "F1", "08:01"))
        item, = self.plan["broken"]
        self.assertEqual([item[name] for name in ("pairing", "rule", "by", "flight", "hold")],
                         ["P1", "min_connection", 1, "F1", {"F2": 1}])
        self.repair(delay("07:31", F2="08:31") | KEEP)
        self.assertEqual(([column["id"] for column in self.plan["columns"]], self.plan["broken"]),
                         (["P1"], []))

    def test_a_pairing_that_comes_back_is_not_new_though_another_crew_was_to_fly_it(self):
        self.chain(TURN, delay("06:30", F1="11:00", F2="16:00"))
        self.assertEqual([(column["replaces"], column["added"]) for column in self.plan["columns"]],
                         [(None, True)])
        self.repair({"now": at("16:30")} | KEEP)
        first = self.daemon.get(f"{self.path}/solutions")["solutions"][0]
        self.assertEqual(first["columns"], ["P1"])

    def test_a_flight_that_has_left_cannot_be_held(self):
        self.chain(FOUR, landing("07:30", "F1", "08:40"), {"now": at("08:35")} | KEEP)
        self.assertEqual([(item["pairing"], item["hold"]) for item in self.plan["broken"]],
                         [("P1", None)])


class Overruns(CrewCase):
    def overruns(self):
        return "".join(self.warned("no plan can change"))

    def test_one_in_the_air_is_named_once(self):
        self.chain(TURN, landing("12:30", "F2", "17:00"))
        self.assertEqual(self.overruns(), "")
        self.repair(landing("12:40", "F2", "21:30"))
        self.assertIn('"P1" breaks max_duty by 150', self.overruns())
        self.assert_left([])
        self.repair({"now": at("23:00")})
        self.repair({"now": at("23:30")})
        self.assertEqual(self.overruns(), "")

    def test_the_crew_may_still_rest_and_fly_home(self):
        self.chain(NIGHT, landing("09:00", "F1", "20:15"))
        self.assertRegex(self.overruns(), "max_duty by 15.*max_duty_flying by 195")
        self.assertEqual(self.legs(), ["F1 F2"])

    def test_a_duty_after_too_short_a_rest_gets_no_legs(self):
        self.chain(NIGHT, landing("2/07:30", "F1", "23:00"))
        self.assertEqual(duties(self.plan["columns"][0]),
                         [(at("07:15"), at("23:15"), 1), (at("2/07:15"), at("2/07:30"), 0)])
        self.assert_left(["F2"], stranded=1)

    def test_a_crew_that_was_in_the_air_has_missed_its_report(self):
        timetable = flights("F1 A B 08:00 10:00", "F2 B A 21:00 23:00")
        self.chain(timetable, {"now": at("22:50"), "retime": {
            "F1": {"departs": at("18:30")}, "F2": {"departs": at("2/07:30")}}})
        self.assertEqual(duties(self.plan["columns"][0]),
                         [(at("07:15"), at("20:45"), 1), (at("2/06:45"), at("2/09:45"), 1)])
        self.assert_left([])

    def test_a_submission_with_now_names_them_too(self):
        self.submit(TURN, now=at("12:30"), rules={"max_duty": 590})
        self.assertIn('"P1" breaks max_duty by 10', self.overruns())


if __name__ == "__main__":
    unittest.main()
