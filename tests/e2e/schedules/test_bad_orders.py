"""Mistakes in what the crews are said to have been told, and in the edits that concern them."""
import unittest

from tests.e2e.schedules.crew_case import TURN, CrewCase, at, duties, submission

NOW = at("07:30")


def duty(starts="06:15", ends="16:15", legs=2):
    return {"starts": at(starts), "ends": at(ends), "legs": legs}


P1 = {"id": "P1", "legs": ["F1", "F2"], "duties": [duty()]}
ODD_DUTIES = [5, "x", [5], [{}], [duty(legs=1)], [duty(legs=3)], [duty(legs=-1)],
              [duty(legs=2 ** 32 + 2)], [duty("17:00")], [duty() | {"starts": "soon"}],
              [duty() | {"ends": "2027-03-01T16:15"}], [duty(legs=1), duty("05:00", legs=1)]]


class Mistakes(CrewCase):
    def assert_refusals(self, path, cases):
        for body, code, pointer, cause in cases:
            with self.subTest(body):
                answer = self.daemon.request("POST", path, body)
                self.assert_refused(answer, 422, code, pointer=pointer)
                self.assertIn(cause, answer.body["detail"])

    def test_told_is_refused_with_the_place_and_the_cause(self):
        self.assert_refusals("/v1/jobs", [
            (submission(TURN, now=NOW, told=told), code, "/schedule/told" + pointer, cause)
            for told, code, pointer, cause in [
                ({}, "invalid_value", "", "expected a list"),
                ([5], "invalid_value", "/0", "found 5"),
                ([{}], "missing_member", "/0", '"id"'),
                ([P1, P1], "duplicate_id", "/1", '"P1"'),
                ([P1 | {"id": ""}], "invalid_value", "/0", "id must be"),
                ([P1 | {"legs": 5}], "invalid_value", "/0/legs", "a list of legs"),
                ([P1 | {"legs": ["Z"]}], "unknown_task", "/0/legs/0", '"Z"'),
                ([P1 | {"most_flown": -1}], "invalid_value", "/0/most_flown", "number of legs"),
                ([P1 | {"most_flown": 1.5}], "invalid_value", "/0/most_flown", "number of legs"),
                ([P1 | {"removed": "x"}], "invalid_value", "/0/removed", "true or false"),
                ([P1 | {"colour": 1}], "unknown_member", "/0/colour", "known here"),
                *(([P1 | {"duties": odd}], "invalid_value", "/0", 'duties of "P1"')
                  for odd in [[], *ODD_DUTIES])]])

    def test_a_told_crew_that_cannot_be_on_its_flight_is_named(self):
        for change in {"legs": ["F2", "F1"]}, {"duties": [duty("09:00")]}, {"most_flown": 0}:
            with self.subTest(change):
                self.submit(TURN, now=NOW, told=[P1 | change])
                self.assertTrue(self.warned('"P1" is left out', '"F1", which has left without'))
                self.assert_left(["F1", "F2"])

    def test_two_told_crews_cannot_have_flown_one_flight(self):
        self.assert_refusals("/v1/jobs", [(submission(TURN, now=NOW, told=[P1 | {"id": "Q"}]),
                                           "overlapping_columns", None, '"F1"')])

    def test_duties_that_do_not_fit_a_pairing_get_a_warning(self):
        self.submit(TURN, now=NOW)
        parent = self.path
        for odd in [[duty("06:00")], *ODD_DUTIES]:
            plan = {"initial_solution": [P1 | {"duties": odd}]}
            for path in (self.daemon.submit(submission(TURN, now=NOW) | plan),
                         self.daemon.reoptimize(parent, plan)):
                with self.subTest(odd):
                    self.follow(path)
                    is_odd = odd in ODD_DUTIES
                    self.assertEqual(len(self.warned('duties of pairing "P1" do not fit')), is_odd)
                    self.assertEqual(duties(self.plan["columns"][0]),
                                     [(at("06:15" if is_odd else "06:00"), at("16:15"), 2)])

    def test_edits_are_refused_with_the_place_and_the_cause(self):
        self.submit(TURN, now=NOW)
        self.assert_refusals(f"{self.path}/reoptimize", [
            ({name: value}, code, f"/{name}{pointer}", cause)
            for name, value, code, pointer, cause in [
                ("remove_crews", "P1", "invalid_value", "", "a list of pairing ids"),
                ("remove_crews", [None], "invalid_value", "/0", "expected an id"),
                ("remove_crews", ["P1", "Z"], "unknown_column", "/1", 'no pairing "Z"'),
                ("change_until", 5, "invalid_value", "", "a date and time"),
                ("change_until", "soon", "invalid_value", "", "not a date"),
                ("change_until", "2027-03-01T09:00", "invalid_value", "", "has no zone"),
                ("change_until", "9999-12-31T00:00Z", "invalid_value", "", "no such date"),
                ("removal_penalty", -1, "invalid_value", "", "from 0 to 1e12"),
                ("initial_solution", ["Z"], "unknown_column", "/0", 'no pairing "Z"'),
                ("told", [], "unknown_member", "", "known here")]])


if __name__ == "__main__":
    unittest.main()
