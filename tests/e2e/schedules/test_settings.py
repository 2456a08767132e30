"""A schedule's rules, zones, airports, period and flights' own members, from reading to edits.

The clocks go forward between A and B. A takes 360 minutes and B 300, so with the default rules
the pairing P costs 4 * 660 for its pay and 240 for its layover, which is 2,880.
"""
import json
import shutil
import unittest
from pathlib import Path

from tests.e2e.support.harness import Case, form

NEW_YORK, LOS_ANGELES = "America/New_York", "America/Los_Angeles"
LAX = {"id": "LAX", "zone": LOS_ANGELES}
PLAN = [{"id": "P", "legs": ["A", "B"]}]
TABLE = [{"from": "05:00", "minutes": [780, 750]}, {"from": "17:30", "minutes": [660]}]
NEW_RULES = {
    "regulation": "far117", "aircraft_change": 50, "rest_per_duty": 1.25, "fdp_table": TABLE,
    "flying_table": [{"from": "00:00", "minutes": [500]}], "clock": "base",
    "night": ["23:00", "05:30"], "max_night_duties": 2, "max_night_legs": 0,
    "max_pairing_duty": 2000, "base_layovers": False, "max_zone_shift": 180,
    "max_longitude_shift": 45, "duty_pay": 0.5, "away_cost": 0.125, "aircraft_change_cost": 20}


def flight(name, origin, destination, departs, arrives, **members):
    return {"id": name, "from": origin, "to": destination, "departs": f"2027-{departs}",
            "arrives": f"2027-{arrives}", **members}


A = flight("A", "JFK", "LAX", "03-13T07:00", "03-13T10:00")
B = flight("B", "LAX", "JFK", "03-14T08:00", "03-14T16:00")
BUS = flight("BUS", "LAX", "SAN", "03-13T12:00", "03-13T14:00", deadhead_only=True)


def submission(plan=PLAN, seconds=0, **members):
    """The zones come last, after the flights that need them."""
    return {"initial_solution": plan, "options": {"time_limit": seconds},
            "schedule": {"flights": [A, B], "bases": ["JFK"], "airports": [LAX], "zone": NEW_YORK,
                         **members}}


def everything():
    """P costs 2,640 for pay, 310 for its layover and 247.5 for 1,980 minutes away. X costs 700."""
    return submission(
        flights=[{**A, "aircraft": "N1"}, {**B, "aircraft": "N1"}, {**BUS, "deadhead_cost": 40},
                 flight("X", "SAN", "LAX", "03-15T07:00", "03-15T08:00", uncovered_cost=700),
                 flight("LATE", "JFK", "LAX", "04-01T00:00", "04-01T03:00")],
        airports=[{**LAX, "layover_cost": 310, "min_rest": 700, "min_connection": 35},
                  {"id": "SAN", "zone": "US/Pacific", "layovers": False, "aircraft_change": 20},
                  {"id": "CDG", "zone": "Europe/Paris", "longitude": 2.5}],
        period={"from": "2027-03-01T00:00", "until": "2027-04-01T00:00"},
        bases=[{"id": "JFK", "crews": 1, "extra_crew_cost": 5}], rules=NEW_RULES)


def times(plan):
    return [(leg["departs"][5:], leg["arrives"][5:]) for leg in plan["columns"][0]["legs"]]


class Settings(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def finish(self, path):
        job = self.daemon.wait(path)
        self.assertEqual(job["status"], "finished", job)
        return {**job, "path": path, "plan": self.daemon.get(f"{path}/plan")}

    def submit(self, body, headers=None, query=""):
        return self.finish(self.daemon.submit(body, headers, query))

    def repair(self, parent, **edits):
        return self.finish(self.daemon.reoptimize(parent["path"], edits))

    def refused(self, body, cause, pointer, parent=None):
        path = f"{parent['path']}/reoptimize" if parent else "/v1/jobs"
        answer = self.daemon.request("POST", path, body)
        self.assertEqual((answer.status, answer.body.get("pointer")), (422, pointer), answer.body)
        self.assertIn(cause, answer.body["detail"])

    def file(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def isud(self, *arguments):
        status, output, errors = self.run_program("isud", *arguments)
        self.assertEqual(status, 0, errors)
        return output


class Zones(Settings):
    def test_local_times_get_their_offsets(self):
        job = self.submit(submission(now="2027-03-01T09:00"))
        self.assertEqual((job["objective"], job["warnings"]), (2880, []))
        self.assertEqual(times(job["plan"]), [("03-13T07:00-05:00", "03-13T10:00-08:00"),
                                              ("03-14T08:00-07:00", "03-14T16:00-04:00")])
        self.assertEqual(job["plan"]["schedule"]["now"], "2027-03-01T09:00-05:00")

    def test_times_that_are_worked_out_follow_a_change_of_the_clocks(self):
        job = self.submit(submission(flights=[
            flight("A", "JFK", "LAX", "03-13T07:00", "03-13T10:00"),
            flight("B", "LAX", "JFK", "03-14T03:10", "03-14T11:10")]))
        self.assertEqual(job["plan"]["columns"][0]["duties"][1]["starts"], "2027-03-14T01:25-08:00")
        job = self.repair(self.submit(submission(flights=[A, {
            **B, "departs": "2027-03-15T08:00", "arrives": "2027-03-15T16:00"}])),
            retime={"A": {"departs": "2027-03-14T07:00"}})
        self.assertEqual(times(job["plan"])[0], ("03-14T07:00-04:00", "03-14T10:00-07:00"))

    def test_times_far_apart_and_odd_offsets(self):
        flights = [{**A, "departs": "2027-03-13T07:00", "arrives": "2027-03-14T07:00"},
                   {**B, "departs": "2150-07-01T07:00", "arrives": "2150-07-01T07:00"}]
        airports = [{**LAX, "zone": "Asia/Kathmandu"}]
        job = self.submit(submission([], flights=flights, airports=airports))
        self.assertEqual([(f["departs"][16:], f["arrives"][16:]) for f in job["plan"]["uncovered"]],
                         [("-05:00", "+05:45"), ("+05:45", "-04:00")])

    def test_times_that_the_clocks_skip_or_repeat(self):
        for times_given, cause in [
            (("03-14T02:30", "03-14T12:00"), 'departure of flight "B": there is no 2027-03-14T02:30'
             " in America/Los_Angeles"),
            (("11-06T17:00", "11-07T01:00"), 'arrival of flight "B": 2027-11-07T01:00 comes twice '
             "in America/New_York, since the clocks go back; write 2027-11-07T01:00-04:00 or "
             "2027-11-07T01:00-05:00")]:
            body = submission(flights=[A, flight("B", "LAX", "JFK", *times_given)])
            self.refused(body, cause, "/schedule/flights/1")
        edges = [flight("A", "JFK", "LAX", "03-14T01:59", "03-14T03:00"),
                 flight("B", "LAX", "JFK", "11-06T17:00", "11-07T02:00")]
        plan = self.submit(submission([], flights=edges))["plan"]
        self.assertEqual([(f["departs"][16:], f["arrives"][16:]) for f in plan["uncovered"]],
                         [("-05:00", "-07:00"), ("-07:00", "-05:00")])

    def test_only_the_names_of_zones_are_taken(self):
        outside = self.folder / "Zone"
        shutil.copy("/usr/share/zoneinfo/UTC", outside)
        for name in ("Mars/Olympus", "america/new_york", "America", "America/", "", "+05:00",
                     "ABC3", "localtime", "right/UTC", "America/../UTC", "America//New_York",
                     str(outside), "A" * 5000):
            self.refused(submission(zone=name), "is unknown; give its IANA name", "/schedule/zone")
        self.refused(submission(airports=[{"id": "LAX", "zone": "PST"}]), '"PST" is unknown',
                     "/schedule/airports/0/zone")

    def test_a_time_with_no_offset_needs_a_zone(self):
        self.refused(submission(zone=None), 'airport "JFK" has no zone', "/schedule/flights/0")
        both = [LAX, {"id": "JFK", "zone": NEW_YORK}]
        self.refused(submission(zone=None, airports=both, now="2027-03-01T09:00"),
                     "the schedule has no zone of its own", "/schedule/now")

    def test_an_airport_with_no_zone_is_on_the_clock_of_its_nearest_flight(self):
        """B's crew reports at 07:15 on that clock, but at 06:15 by A's offset."""
        zoned = self.submit(submission())
        flights = self.daemon.get(f"{zoned['path']}/problem")["schedule"]["flights"]
        table = [{"from": "06:00", "minutes": [420]}, {"from": "07:00", "minutes": [350]}]
        plan = self.submit(submission(flights=flights, zone=None, airports=None,
                                      rules={"fdp_table": table}))["plan"]
        self.assertEqual([duty["max_fdp"] for duty in plan["columns"][0]["duties"]], [420, 350])

    def test_longitudes(self):
        """New York is at 74 degrees west, and Los Angeles at 118 and 14 minutes."""
        for zone, own, most, objective in [
            (NEW_YORK, {}, 44.3, 2880), (NEW_YORK, {}, 44.2, 24000),
            ("US/Eastern", {}, 44.3, 2880), ("US/Eastern", {}, 44.2, 24000),
                (NEW_YORK, {"longitude": -100}, 26, 2880)]:
            body = submission(zone=zone, airports=[{**LAX, **own}],
                              rules={"max_longitude_shift": most})
            self.assertEqual(self.submit(body)["objective"], objective, (zone, most))
        self.submit(submission(zone="UTC", rules={"regulation": "easa"}))
        self.refused(submission(zone="UTC", rules={"regulation": "far117"}),
                     'far117 needs the longitude of every airport, and "JFK"', "/schedule/rules")

    def test_a_stored_job_needs_no_tzdata(self):
        job = self.submit(everything())
        problem = self.daemon.get(f"{job['path']}/problem")
        self.daemon.stop()
        changed = self.folder / "zoneinfo"
        (changed / "America").mkdir(parents=True)
        for name in "UTC", NEW_YORK:
            shutil.copy(Path("/usr/share/zoneinfo/Asia/Tokyo"), changed / name)
        self.daemon = self.start(env={"TZDIR": str(changed)})
        self.assertEqual(self.daemon.get(f"{job['path']}/plan"), job["plan"])
        self.assertEqual(self.daemon.get(f"{job['path']}/problem"), problem)
        later = self.repair(job, retime={"B": {"departs": "2027-03-14T08:08"}})
        self.assertEqual(later["objective"], job["objective"] + 1)
        self.assertEqual(times(later["plan"])[1], ("03-14T08:08-07:00", "03-14T16:08-04:00"))
        self.refused(submission(), f'"{LOS_ANGELES}" is unknown', "/schedule/airports/0/zone")


class Rules(Settings):
    def test_everything_comes_back(self):
        job = self.submit(everything())
        self.assertEqual(job["objective"], 3897.5)
        problem = self.daemon.get(f"{job['path']}/problem")
        given, schedule = everything()["schedule"], problem["schedule"]
        self.assertEqual({name: schedule["rules"][name] for name in NEW_RULES}, NEW_RULES)
        self.assertEqual((schedule["zone"], schedule["airports"]), (NEW_YORK, given["airports"]))
        self.assertEqual(schedule["period"], {"from": "2027-03-01T00:00-05:00",
                                              "until": "2027-04-01T00:00-04:00"})
        self.assertEqual([{**f, "departs": f["departs"][:16], "arrives": f["arrives"][:16]}
                          for f in schedule["flights"]], given["flights"])
        for again in self.submit(problem), self.repair(job):
            self.assertEqual(again["objective"], 3897.5)
            self.assertEqual(again["plan"]["schedule"]["rules"], schedule["rules"])
            self.assertEqual(self.daemon.get(f"{again['path']}/problem")["schedule"]["flights"],
                             schedule["flights"])

    def test_limits_that_are_not_set_are_null(self):
        rules = self.submit(submission(rules={"max_duty": None}))["plan"]["schedule"]["rules"]
        self.assertEqual(rules["max_duty"], 780)
        self.assertEqual({name for name, value in rules.items() if value is None}, {
            "regulation", "fdp_table", "flying_table", "night", "max_night_duties",
            "max_night_legs", "max_pairing_duty", "max_zone_shift", "max_longitude_shift"})

    def test_refusals(self):
        def row(start, *minutes):
            return {"from": start, "minutes": minutes}

        many = [row(f"{k // 4:02}:{k % 4 * 15:02}", 1) for k in range(49)]
        for rules, cause, place in [
            ({"fdp_table": TABLE[::-1]}, "05:00 follows the row from 17:30", "/fdp_table/1"),
            ({"fdp_table": [row("06:00")]}, "has no minutes", "/fdp_table/0"),
            ({"flying_table": many}, "more than 48 rows", "/flying_table/48"),
            ({"fdp_table": [row("06:00", *[1] * 17)]}, "16 legs", "/fdp_table/0/minutes/16"),
            ({"fdp_table": [row("25:00", 1)]}, '"25:00" is not a time of day', "/fdp_table/0/from"),
            ({"night": ["00:00", "24:00"]}, "starts and ends at 00:00", "/night"),
            ({"night": ["02:00"]}, "must be two times", "/night"),
            ({"max_night_legs": 0}, "max_night_legs needs the rule night", ""),
            ({"max_night_duties": 1.5}, "whole number from 0", "/max_night_duties"),
            ({"regulation": "faa"}, "far117, easa or none", "/regulation"),
            ({"regulation": "easa", "briefing": 0}, "needs a briefing above 0", ""),
            ({"clock": "utc"}, "local or base", "/clock"),
                ({"fdp_tabel": []}, "did you mean fdp_table?", "/fdp_tabel")]:
            self.refused(submission(rules=rules), cause, "/schedule/rules" + place)
        flights = [flight("A", "JFK", "LAX", "03-13T07:00Z", "03-13T13:00Z")]
        self.refused(submission([], flights=flights, zone=None, rules={"regulation": "easa"}),
                     'needs the zone of every airport, and "JFK" has none', "/schedule/rules")

    def test_a_file_of_rules(self):
        lines = ("regulation = FAR117\naircraft_change = 0:50\nrest_per_duty = 1.25\n"
                 "fdp_table = 05:00 13:00 12:30  # by day\nfdp_table = 17:30 660\n"
                 'flying_table = [{"from": "00:00", "minutes": [500]}]\nclock = base\n'
                 "night = 23:00-05:30\nbase_layovers = no\nmax_zone_shift = none\n")
        sheet = ("rule;value;;\nregulation;far117;;\naircraft_change;50;;\nrest_per_duty;1,25;;\n"
                 "fdp_table;5:00:00 AM;780;750\nfdp_table;5:30:00 PM;11:00:00;\n"
                 "flying_table;00:00;500;\nclock;base;;\nnight;23:00;05:30;\n"
                 "base_layovers;FALSE;;\n")
        names = ["regulation", "aircraft_change", "rest_per_duty", "fdp_table", "flying_table",
                 "clock", "night", "base_layovers"]
        problem = self.file("problem", submission())
        for text in lines, sheet:
            found = self.isud("inspect", problem, "--json", "--rules", self.file("rules", text))
            rules = json.loads(found)["schedule"]["rules"]
            self.assertEqual([rules[name] for name in names], [NEW_RULES[name] for name in names])

    def test_the_cells_of_a_table(self):
        def inspect(text):
            return self.run_program("isud", "inspect", self.file("problem", submission()), "--json",
                                    "--rules", self.file("rules", text))

        for text in ("fdp_table;06:00;780;750,5;;", 'fdp_table,06:00,780,"750,5"',
                     "fdp_table = 06:00: 780, 750.5 #note", "fdp_table\t06:00\t780\t750,5",
                     '"fdp_table","06:00","780","750.5"\n"away_cost","1","",""'):
            self.assertEqual(json.loads(inspect(text)[1])["schedule"]["rules"]["fdp_table"],
                             [{"from": "06:00", "minutes": [780, 750.5]}], text)
        for text, cause in [
                ("fdp_table = 06:00 700\nfdp_table = 05:00 600", "line 2: fdp_table is out of"),
                ("fdp_table,06:00,780,,700", 'empty cell before "700"'),
                ("fdp_table,06:00,780,#N/A", 'must be a number, not "#N/A"')]:
            self.assertIn(cause, inspect(text)[2])


class Flights(Settings):
    CSV = ("Flight,Origin,Dest,Date,STD,STA,Aircraft type,Tail No.,Deadhead only,Deadhead cost,"
           "Uncovered cost\nA,JFK,LAX,2027-03-13,07:00,10:00,A321,N1,,,\n"
           "B,LAX,JFK,2027-03-14,08:00,16:00,A321,,yes,40,\n"
           "X,LAX,JFK,2027-03-20,08:00,16:00,A321,N2,no,,700\n"
           "LATE,JFK,LAX,2027-04-01,00:00,03:00,A321,N2,no,,\n")

    def test_flights_that_need_no_crew_are_not_uncovered(self):
        body = {**everything(), "initial_solution": [], "options": {"time_limit": 20}}
        job = self.submit(body)
        solutions = self.daemon.get(f"{job['path']}/solutions")["solutions"]
        self.assertEqual([s["uncovered"] for s in solutions], [["A", "B", "X"], ["X"]])
        self.assertEqual((job["outcome"], job["objective"], job["plan"]["totals"]["uncovered"]),
                         ("optimal", 3897.5, 1))
        self.assertNotRegex(" ".join(job["warnings"]), "BUS|LATE")

    def test_a_flight_outside_the_period_takes_one_crew_at_most(self):
        """One crew rides B, for 150 minutes' credit that are paid as 240, and 120 more."""
        period = {"from": "2027-03-01T00:00", "until": "2027-03-14T00:00"}
        flights = [A, {**A, "id": "A2"}, {**B, "deadhead_cost": 500}]
        job = self.submit(submission([], 20, flights=flights, period=period))
        self.assertEqual((job["outcome"], job["objective"]), ("optimal", 2880 + 2640 + 500))
        twice = PLAN + [{"legs": ["A2", "B"]}]
        self.refused(submission(twice, flights=flights, period=period), "both cover", None)

    def test_a_timetable_with_fields_and_with_flags(self):
        """The crew rides B home: 4 * (360 + 240) + 240 + 40, and X stays uncovered."""
        settings = {"bases": "JFK", "zone": NEW_YORK, "regulation": "far117",
                    "period": "2027-03-01 00:00,2027-04-01 00:00"}
        fields = {"problem": self.CSV, "airports": json.dumps([LAX]), **settings}
        job = self.submit(*form(*((name, text.encode()) for name, text in fields.items())))
        self.assertEqual(job["objective"], 3380)
        schedule = self.daemon.get(f"{job['path']}/problem")["schedule"]
        self.assertEqual([f.get("aircraft") for f in schedule["flights"]], ["N1", None, "N2", "N2"])
        self.assertEqual(schedule["rules"]["regulation"], "far117")
        flags = [f"--{name}={text}" for name, text in settings.items()]
        flags += ["--airports", self.file("airports", [LAX])]
        problem, plan = self.file("flights.csv", self.CSV), self.folder / "plan.csv"
        self.isud("solve", problem, "--output", plan, *flags)
        self.assertNotIn("LATE", plan.read_text())
        self.assertRegex(self.isud("check", problem, plan, *flags), "objective 3380")
        name = self.isud("submit", problem, "--server", self.daemon.url, *flags).strip()
        self.assertEqual(self.finish(f"/v1/jobs/{name}")["objective"], 3380)
        self.file("airports", '[\n{"id": "LAX", "zone": "LA"}]')
        self.assertIn('airports, line 2, at /0/zone: the zone "LA" is unknown',
                      self.run_program("isud", "solve", problem, *flags)[2])

    def test_types_in_place_of_tails_get_a_warning(self):
        flights = [{**f, "aircraft": "A321"} for f in (A, {**A, "id": "A2"}, B)]
        self.assertIn("and not a type", self.submit(submission(flights=flights))["warnings"][0])

    def test_each_unknown_member_gets_one_warning(self):
        plan = [{"id": "P", "locked": True, "legs": ["A", {"id": "B", "seat": "1A"}]}]
        job = self.submit(submission(plan, flights=[{**A, "aircaft": 1}, {**B, "aircaft": 1}],
                                     airports=[{**LAX, "tz": 1}]))
        self.assertEqual(len(job["warnings"]), 4, job["warnings"])
        for warning, pattern in zip(job["warnings"], [
                '"tz".* /schedule/airports/0/tz.*"zone"',
                '"aircaft".* /schedule/flights/0/aircaft.*"aircraft"',
                '"seat".* /initial_solution/0/legs/1/seat',
                '"locked".* /initial_solution/0/locked.*"locked_columns"']):
            self.assertRegex(warning, pattern)
        self.refused(submission([{"legs": ["A", {"id": "B", "deadhed": True}]}]), "unknown member",
                     "/initial_solution/0/legs/1/deadhed")

    def test_what_isud_writes_has_no_unknown_member(self):
        job = self.submit({**everything(), "locked_columns": ["P"]})
        found = self.submit(submission([], 20))
        for body in (self.daemon.get(f"{job['path']}/problem"), submission(job["plan"]["columns"]),
                     submission(self.daemon.get(f"{found['path']}/solution")["new_pairings"])):
            self.assertNotIn("unknown", " ".join(self.submit(body)["warnings"]))


class Scenarios(Settings):
    def test_rules_that_are_left_out_stay(self):
        parent = self.submit(submission(rules={"layover_cost": 300, "max_zone_shift": 180}))
        dearer = self.repair(parent, rules={"minute_cost": 5})
        self.assertEqual((parent["objective"], dearer["objective"]), (2940, 3600))
        self.assertEqual(dearer["edits"]["rules"], {"minute_cost": 5})
        broken = self.repair(dearer, rules={"max_zone_shift": 120, "max_duties": 1})
        self.assertEqual(([p["id"] for p in broken["plan"]["removed"]], broken["objective"]),
                         (["P"], 24000))
        lifted = self.repair(broken, rules={"max_zone_shift": None, "max_duties": None},
                             keep_baseline=True, options={"time_limit": 20})
        self.assertEqual((lifted["outcome"], lifted["objective"]), ("optimal", 3600))

    def test_a_scenario_does_not_inherit_the_bound(self):
        parent = self.submit(submission(seconds=20, airports=[{**LAX, "layover_cost": 310}]))
        self.assertEqual(parent["bound"], 2950)
        for edits, objective in ({"rules": {"minute_cost": 1}}, 970), ({"airports": [LAX]}, 2880):
            child = self.repair(parent, keep_baseline=True, **edits)
            self.assertEqual((child["objective"], child["bound"]), (objective, objective))
        self.assertEqual(child["edits"]["airports"], ["LAX"])

    def test_the_uncovered_cost_stays(self):
        child = self.repair(self.submit(submission()), rules={"minute_cost": 40})
        self.assertEqual(child["plan"]["uncovered_cost"], 12000)
        self.assertIn("a new schedule with them would get 120000", child["warnings"][0])

    def test_new_rules_do_not_judge_the_past(self):
        """A stranded crew costs its 360 minutes and the schedule's price, and not its flight's."""
        parent = self.submit(submission(flights=[A, {**B, "uncovered_cost": 7}]))
        flown = self.repair(parent, now="2027-03-13T20:00", rules={"max_duty_flying": 330})
        self.assertEqual((flown["objective"], flown["plan"]["removed"]), (2880, []))
        stuck = self.repair(parent, now="2027-03-13T20:00", rules={"max_duty_flying": 200},
                            change_penalty=0)
        self.assertEqual(stuck["objective"], 1440 + 12000 + 7)

    def test_local_times_in_edits(self):
        parent = self.submit(submission())
        closure = {"airport": "LAX", "from": "2027-03-14T08:00", "until": "2027-03-14T08:01"}
        home = flight("C", "LAX", "ORD", "03-14T09:00", "03-14T15:00", deadhead_only=True)
        child = self.repair(parent, close_airports=[closure], add_flights=[home],
                            airports=[LAX, {"id": "ORD", "zone": "America/Chicago"}])
        self.assertEqual((child["edits"]["close_airports"], child["objective"]), (["B"], 12000))
        added = self.daemon.get(f"{child['path']}/problem")["schedule"]["flights"][-1]
        self.assertEqual(added, {**home, "departs": "2027-03-14T09:00-07:00",
                                 "arrives": "2027-03-14T15:00-05:00"})
        self.refused({"retime": {"B": {"departs": "2027-03-14T02:00"}}}, "the clocks skip it",
                     "/retime/B", parent)

    def test_refusals(self):
        plain = self.submit(submission(zone=None, airports=None))
        self.refused({"airports": [LAX]}, "the flights' times have no offset", "/airports", plain)
        self.refused({"rules": {"regulation": "easa"}}, "needs the zone", "/rules", plain)
        self.refused({"rules": {"max_night_legs": 2}}, "needs the rule night", "/rules", plain)

    def test_flags(self):
        parent = self.submit(submission(rules={"min_connection": 33}))
        for rules in "minute_cost = 5\n", {"minute_cost": 5}:
            name = self.isud("reoptimize", parent["id"], "--server", self.daemon.url,
                             self.file("edits", {"rules": {"minute_cost": 9, "away_cost": 1}}),
                             "--rules", self.file("rules", rules), "--regulation", "far117",
                             "--airports", self.file("airports", [{**LAX, "layover_cost": 0}]))
            child = self.finish(f"/v1/jobs/{name.strip()}")
            self.assertEqual(child["objective"], 5 * 660 + 1980)
            self.assertEqual(child["edits"]["rules"],
                             {"minute_cost": 5, "away_cost": 1, "regulation": "far117"})
            self.assertEqual(child["plan"]["schedule"]["rules"]["min_connection"], 33)


class Slips(Settings):
    """What a planner may get wrong without noticing."""

    def test_a_mistyped_airport_gets_a_warning(self):
        slip, jfk = {**LAX, "id": "LAZ"}, {"id": "JFK"}
        self.assertEqual(self.submit(submission(airports=[slip, jfk]))["warnings"], [
            'airports lists "LAZ", which no flight uses, and has no entry for "LAX"; if an id is '
            "mistyped, its zone and its rules do not apply"])
        job = self.submit(submission(airports=[slip, jfk, LAX]))
        self.assertEqual(job["warnings"], [])
        job = self.repair(job, airports=[LAX] + [{"id": name} for name in "VWXYZ"])
        self.assertIn('"V", "W", "X" and 2 more, which', job["warnings"][0])
        self.assertEqual(self.repair(job)["warnings"], [])

    def test_a_scenario_that_takes_a_zone_away_gets_a_warning(self):
        job = self.submit(submission())
        for airports in [], [{"id": "LAX", "layover_cost": 400}]:
            self.assertIn('"LAX" loses its zone America/Los_Angeles',
                          self.repair(job, airports=airports)["warnings"][0])
        self.assertEqual(self.repair(job, airports=[{**LAX, "zone": NEW_YORK}])["warnings"], [])

    def test_crews_for_another_year_get_a_warning(self):
        for date, count in ("2026-03-13", 1), ("2027-03-13", 0):
            job = self.submit(submission(bases=[{"id": "JFK", "crews": {date: 1}}]))
            self.assertEqual(sum("limit nothing" in text for text in job["warnings"]), count)

    def test_a_baseline_of_centuries_takes_little_room(self):
        job = self.submit(submission(
            flights=[A, {**B, "departs": "2190-03-14T08:00Z", "arrives": "2190-03-14T16:00Z"}],
            bases=[{"id": "JFK", "reserves": 1}], rules={"max_rest": 1e9, "max_away": 1e9},
            now="2191-01-01T00:00"))
        self.assertEqual(len(job["plan"]["schedule"]["bases"][0]["baseline_crews"]), 3660)

    def test_rules_that_would_be_misread_are_refused(self):
        for line, cause in [("duty_pay = 1:2", "as 0.25"), ("max_duty_legs = 1:00", "not a time"),
                            ("fdp_table = 05:00 780,750,720", "put spaces between"),
                            ("night = 23:00-05:30, 13:00-14:00", '"13:00" follows')]:
            with self.subTest(line):
                status, _, errors = self.run_program(
                    "isud", "solve", self.file("s.json", submission()),
                    "--rules", self.file("rules.txt", line))
                self.assertEqual(status, 1)
                self.assertIn(cause, errors)

    def test_a_breach_says_whose_limit_it_is_and_what_it_takes(self):
        # P reports at 06:15, lands 405 minutes later, and rests for 1,200.
        onward = [flight("C", "LAX", "ORD", "03-14T08:00", "03-14T14:00"),
                  flight("D", "ORD", "JFK", "03-15T08:00", "03-15T11:00")]
        for members, legs, message in [
            ({"airports": [{**LAX, "min_rest": 1300}]}, "A B",
             'min_rest at "LAX" by 100: it has 1200 minutes of rest before "B"; the least is 1300'),
            ({"airports": [{**LAX, "min_connection": 1300}]}, "A B",
             'min_connection at "LAX" by 40: it has 1260 minutes before "B"; the least is 1300'),
            ({"rules": {"aircraft_change": 130}}, "A DH:BUS", "aircraft_change by 10: "),
            ({"airports": [{**LAX, "aircraft_change": 150}]}, "A DH:BUS",
             'aircraft_change at "LAX" by 30: '),
            ({"airports": [{**LAX, "layovers": False}]}, "A B",
             'layovers at "LAX": it rests there before "B"'),
            ({}, "A BUS", 'deadhead_only: it flies "BUS", which may only be ridden as a deadhead'),
            ({"rules": {"max_longitude_shift": 40}}, "A B",
             "max_longitude_shift by 4.23: it has 44.23 degrees of longitude from its base to the "
             'layover before "B"; the most is 40'),
            ({"rules": {"max_zone_shift": 60}}, "A C D",
             "max_zone_shift by 120: it has 180 minutes of time difference from a duty's start to "
             'the layover before "D"; the most is 60'),
            ({"rules": {"debriefing": 600, "fdp_table": [{"from": "00:00", "minutes": [400]}]}},
             "DH:A B", 'fdp_table by 390: it has 615 minutes of rest before "B"; a duty whose last '
             "arrival is past its longest FDP needs a rest as long as itself, which is 1005"),
        ]:
            with self.subTest(message):
                bus = {**BUS, "arrives": "2027-03-13T18:00"}
                body = submission([], flights=[A, B, bus, *onward], **members)
                _, _, errors = self.run_program("isud", "check", self.file("s.json", body),
                                                self.file("p.csv", f"pairing,flight\nP,{legs}\n"))
                self.assertIn(f'"P" breaks {message}', errors)


if __name__ == "__main__":
    unittest.main()
