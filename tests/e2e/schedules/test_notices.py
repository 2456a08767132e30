"""What a repair tells its crews: in /plan, in words, and in the CSV, which also reads back."""
import csv
import datetime
import io
import json
import re
import unittest

from tests.e2e.schedules.small_airline import at, flights, pairings, submission
from tests.e2e.support.harness import Case

TIMETABLE = ("A YUL YYZ 1T07:00 1T08:30, B YYZ YUL 1T10:00 1T11:30, "
             "C YUL YOW 1T18:00 1T19:00, D YOW YUL 2T09:00 2T10:00, "
             "E YUL YQB 2T14:00 2T15:00, F YQB YUL 2T16:00 2T17:00")
PLAN = pairings(P1="A B", P2="C D", P3="E F")


def lines_of(sheet):
    return list(csv.DictReader(io.StringIO(sheet)))


def sheet_of(lines):
    out = io.StringIO()
    writer = csv.DictWriter(out, list(lines[0]))
    writer.writeheader()
    writer.writerows(lines)
    return out.getvalue()


def programme(plan):
    return {pairing["id"]: (pairing["legs"], pairing["duties"], pairing["cost"])
            for pairing in plan["columns"]}


class Repair(Case):
    zone = "-05:00"

    def setUp(self):
        super().setUp()
        self.daemon = self.start()
        self.parent = self.submit(TIMETABLE, PLAN)

    def submit(self, timetable, plan):
        job = self.daemon.submit(submission(flights(timetable, self.zone), plan))
        return self.daemon.wait(job)["id"]

    def isud(self, *arguments):
        status, output, errors = self.run_program("isud", *arguments, "--server", self.daemon.url)
        self.assertEqual(status, 0, errors)
        return output

    def repair(self, now, *flags, parent=None):
        """Returns the notices in words, with each generated id as G."""
        self.job = self.isud("reoptimize", parent or self.parent, "--now", at(now, self.zone),
                             "--time-limit", "5", *flags).strip()
        self.daemon.wait(f"/v1/jobs/{self.job}")
        self.plan = self.daemon.get(f"/v1/jobs/{self.job}/plan")
        self.sheet = self.isud("solution", self.job, "--format", "csv")
        text = self.isud("solution", self.job, "--format", "notices")
        return re.sub(r"G\d+-\d+", "G", text).replace("2027-03-", "").replace("-05:00", "")

    def marks(self):
        return [(line["replaces"], line["flight"], line["status"], line["change"])
                for line in lines_of(self.sheet) if line["change"]]


class Notices(Repair):
    def test_unchanged_crews_are_told_nothing(self):
        self.assertEqual(self.repair("1T09:00"), "Crews to tell: 0\n")
        self.assertEqual((self.plan["notices"], self.marks()), ([], []))
        self.assertNotIn("notices", self.daemon.get(f"/v1/jobs/{self.parent}/plan"))
        status, _, errors = self.run_program("isud", "solution", self.parent, "--format", "notices",
                                             "--server", self.daemon.url)
        self.assertEqual(status, 1)
        self.assertIn("has no notices", errors)

    def test_retimed_crews_come_in_the_order_in_which_they_must_know(self):
        self.assertEqual(self.repair("1T09:00", "--retime", "E," + at("2T14:20"),
                                     "--retime", "C," + at("1T19:00")), """\
Crews to tell: 2

By 01 17:00: the crew of P2 (YUL) has new times
  reports at YUL, 01 18:00 (was 17:00)
  flies C, YUL 01 19:00 to YOW 20:00 (retimed; was 18:00 to YOW 19:00)
  is released at YOW, 01 20:15 (was 19:15), and rests until 02 08:00

By 02 13:00: the crew of P3 (YUL) has new times
  reports at YUL, 02 13:20 (was 13:00)
  flies E, YUL 02 14:20 to YQB 15:20 (retimed; was 14:00 to YQB 15:00)
""")
        self.assertEqual(self.marks(), [
            ("P2", "C", "covered", "new report + retimed + new release"),
            ("P3", "E", "covered", "new report + retimed")])

    def test_crews_that_are_stranded_or_stood_down(self):
        self.assertEqual(self.repair("1T09:00", "--remove-task", "B", "--remove-task", "E"), """\
Crews to tell: 2

By 01 09:00: the crew of P1 (YUL) now has G
  no longer flies B, YYZ 01 10:00 to YUL 11:30 (cancelled)
  is released at YYZ, 01 09:00 (was 11:45)
  is stranded at YYZ

By 02 13:00: the crew of P3 (YUL) is stood down
  no longer flies E, YUL 02 14:00 to YQB 15:00 (cancelled)
  no longer flies F, YQB 02 16:00 to YUL 17:00
  does not report at YUL, 02 13:00

Broken pairings: 2
  P1 holds "B", which is cancelled
  P3 holds "E", which is cancelled

Flights without a crew: 1
  F, YQB 02 16:00 to YUL: no crew is within reach of "YQB" by 02T16:00
""")
        self.assertEqual(self.marks(), [
            ("P1", "A", "stranded", "new release"), ("P1", "B", "removed", "cancelled"),
            ("P3", "E", "removed", "cancelled"), ("P3", "F", "removed", "dropped")])
        stranded, = self.plan["stranded"]
        self.assertEqual(self.repair("1T10:00", "--remove-task", "F", parent=self.job),
                         "Crews to tell: 0\n")
        self.assertEqual(self.plan["stranded"], [stranded])

    def test_a_fresh_crew_takes_over_from_one_that_is_removed(self):
        text = self.repair("2T08:00", "--remove-crew", "P3", "--lock", "P2")
        self.assertIn("""\
By 02 13:00: call a fresh crew from YUL for G
  reports at YUL, 02 13:00
  flies E, YUL 02 14:00 to YQB 15:00 (new)
  flies F, YQB 02 16:00 to YUL 17:00 (new)
  is released at YUL, 02 17:15
""", text)
        self.assertIn("the crew of P3 (YUL) is removed\n  no longer flies E,", text)
        self.assertEqual([line["reason"] for line in lines_of(self.sheet)
                          if line["status"] == "removed"], ["the crew is removed"] * 2)

    def test_a_diversion_and_a_deadhead_home(self):
        text = self.repair("1T08:00", "--retime", "A,,,YQB", "--lock", "P2", "--lock", "P3")
        self.assertIn("flies A, YUL 01 07:00 to YQB 08:30 (diverted; was 07:00 to YYZ 08:30)\n"
                      "  is released at YQB, 01 08:45 (was 11:45), and rests until 02 15:00\n"
                      "  reports at YQB, 02 15:00\n  deadheads on F,", text)

    def test_a_hold_that_would_save_a_pairing(self):
        text = self.repair("1T09:00", "--retime", "E," + at("2T14:45"))
        self.assertRegex(text, "P3 breaks min_connection by 15: .*\n"
                               "    to save it, hold F by 15 minutes\n")

    def test_flights_that_left_are_named_only_if_they_had_a_crew(self):
        text = self.repair("1T11:00", "--retime", f"A,,{at('1T10:30')}", "--keep-baseline",
                           "--retime", "B," + at("1T11:00"),
                           parent=self.submit(TIMETABLE + ", Z YVR YUL 1T05:00 1T09:00", PLAN))
        self.assertIn("\nFlights that had no crew before, and have left: 1\n", text)
        self.repair("1T09:00", "--remove-crew", "P1")
        text = self.repair("1T12:00", "--keep-baseline", parent=self.job)
        self.assertIn("B, YYZ 01 10:00 to YUL: it left before now\n", text)

    def test_each_command_that_waits_prints_them_but_not_among_json(self):
        edits = "reoptimize", self.parent, "--now", at("1T09:00"), "--remove-task", "B"
        for flags in ["--watch"], ["--output", self.folder / "plan.csv"]:
            self.assertEqual(self.isud(*edits, *flags).count("is stranded at YYZ"), 1)
        events = [json.loads(line) for line in self.isud(*edits, "--watch", "--json").splitlines()]
        job = events[-1]["id"]
        self.assertIn("is stranded at YYZ", self.isud("watch", job))
        _, output, errors = self.run_program("isud", "solution", job, "--server", self.daemon.url)
        self.assertEqual(json.loads(output)["notices"][0]["stranded_at"], "YYZ")
        self.assertIn("is stranded at YYZ", errors)

    def test_ids_cannot_drive_a_terminal(self):
        parent = self.submit(TIMETABLE.replace("YYZ", "Y\x1b[2J{id}"),
                             [{**PLAN[0], "id": "P\x9b1"}])
        text = self.repair("1T09:00", "--remove-task", "B", parent=parent)
        self.assertRegex(text, r"stranded at Y\S+\[2J{id}")
        self.assertNotRegex(text, "[\x1b\x9b]")


class Sheets(Repair):
    """P2 has reported when C is put off by a day, so its first duty has no legs."""
    zone = ""

    def setUp(self):
        super().setUp()
        self.text = self.repair("1T17:30", "--retime", "C," + at("2T06:00", ""))
        self.problem = self.daemon.get(f"/v1/jobs/{self.job}/problem")
        self.bare = {"schedule": {**self.problem["schedule"], "told": []}}

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def read_back(self, sheet):
        status, _, errors = self.run_program(
            "isud", "solve", self.file("problem", json.dumps(self.bare)), "--time-limit", "0",
            "--initial", self.file("plan.csv", sheet), "--output", self.folder / "out.json")
        self.assertEqual(status, 0, errors)
        return programme(json.loads((self.folder / "out.json").read_text())), errors

    def test_a_duty_with_no_legs_has_a_line_and_the_sums_are_right(self):
        lines = lines_of(self.sheet)
        self.assertEqual(list(lines[0])[-4:], ["aircraft", "replaces", "change", "reason"])
        self.assertEqual(self.marks()[0], ("P2", "", "no legs", "new release"))
        self.assertIn("is released at YUL, 01 17:30 (was 19:15), and rests until 02 05:00",
                      self.text)

        def total(header):
            return sum(float(line[header] or 0) for line in lines)

        totals = self.plan["totals"]
        self.assertEqual([total(header) for header in ("cost", "credit", "flying", "away")],
                         [self.plan["cost"], totals["credit"], totals["flying"], totals["away"]])
        self.assertEqual(total("duty_length") + total("rest"), totals["away"])

    def test_it_reads_back_with_what_the_crews_were_told(self):
        lines = lines_of(self.sheet)

        def rewritten(pattern):
            return [{**line, **{key: datetime.datetime.fromisoformat(line[key]).strftime(pattern)
                                for key in ("duty_starts", "duty_ends")}} for line in lines]

        for name, variant in {
            "as written": lines, "sorted": lines[::-1], "month first": rewritten("%m/%d/%Y %H:%M"),
            "day first": rewritten("%d/%m/%y %I:%M:%S %p"),
            "no numbers": [{**line, "duty": ""} for line in lines],
        }.items():
            with self.subTest(name):
                self.assertEqual(self.read_back(sheet_of(variant)), (programme(self.plan), ""))

    def test_duties_that_cannot_be_used_are_passed_over(self):
        lines = lines_of(self.sheet)
        plain, errors = self.read_back(sheet_of([{**line, "duty_starts": "", "duty_ends": ""}
                                                 for line in lines]))
        self.assertNotEqual(plain, programme(self.plan))
        self.assertEqual(errors, "")
        for cells in ({"duty_starts": "####"}, {"duty_ends": "17:30"}, {"duty": "1"},
                      {"duty_starts": "2027-03-01T17:00Z"}, {"duty_ends": "2027-02-01T00:00"}):
            with self.subTest(cells):
                found, errors = self.read_back(sheet_of([{**line, **cells} for line in lines]))
                self.assertEqual(found, plain)
                self.assertIn("do not fit its legs", errors)

    def test_check_agrees_with_the_json_plan(self):
        self.repair("1T17:45", "--remove-task", "E", parent=self.job)
        problem = self.file("problem", self.isud("problem", self.job))
        verdicts = [self.run_program("isud", "check", problem, self.file("plan", text))
                    for text in (self.sheet, json.dumps(self.plan))]
        self.assertEqual(verdicts[0], verdicts[1])
        self.assertEqual(verdicts[0][0], 0, verdicts[0])

    def test_reoptimize_takes_it_as_the_plan_that_is_being_flown(self):
        wanted, sheet = programme(self.plan), sheet_of(lines_of(self.sheet)[::-1])
        late = self.daemon.wait(self.daemon.submit(
            {**self.bare, "options": {"time_limit": 0}}))["id"]
        text = self.repair("1T17:30", "--initial", self.file("flown.csv", sheet),
                           "--max-changes", "0", parent=late)
        self.assertEqual((programme(self.plan), text), (wanted, "Crews to tell: 0\n"))
        status, _, errors = self.run_program(
            "isud", "reoptimize", late, "--server", self.daemon.url,
            "--initial", self.file("bad.csv", "pairing,flight\nP,A\nP,Z\n"))
        self.assertEqual(status, 1)
        self.assertRegex(errors, 'bad.csv, line 3: .*no flight "Z"')


if __name__ == "__main__":
    unittest.main()
