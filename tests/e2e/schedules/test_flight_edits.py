"""What repairs do to a schedule's flights: closures, diversions, delays and cancellations."""
import http.server
import json
import random
import threading
import unittest

from tests.e2e.schedules.test_schedules import FLIGHTS, at, flight, flown, submission
from tests.e2e.support.harness import Case

A, B, C, D = FLIGHTS


def closure(airport, start, end):
    return {"airport": airport, "from": at(start), "until": at(end)}


class Repairs(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()
        self.parent = self.held(submission())

    def held(self, body):
        job = self.daemon.submit(body)
        self.daemon.wait(job)
        return job

    def repair(self, parent, **edits):
        job = self.daemon.reoptimize(parent, {"options": {"time_limit": 20}, **edits})
        self.assertEqual(self.daemon.wait(job)["outcome"], "optimal")
        return job

    def restart(self):
        self.daemon.stop()
        self.daemon = self.start()

    def refused(self, parent, edits, code, pointer, cause, status=422):
        path = f"{parent}/reoptimize" if parent else "/v1/jobs"
        answer = self.daemon.request("POST", path, edits)
        self.assert_refused(answer, status, code, pointer=pointer)
        self.assertIn(cause, answer.body["detail"])

    def flights(self, job):
        return {f["id"]: f for f in self.daemon.get(f"{job}/problem")["schedule"]["flights"]}

    def shown(self, job, member):
        return self.daemon.get(f"{job}/plan")["schedule"].get(member)

    def warnings(self, job):
        return [text for text in self.daemon.get(job)["warnings"] if "closure" in text]


class Closures(Repairs):
    def test_one_holds_after_a_restart_until_it_ends(self):
        closed = [closure("YYZ", "1T20:00", "1T23:00")]
        job = self.repair(self.parent, close_airports=closed)
        self.assertEqual((self.shown(job, "closures"), self.warnings(job)), (closed, []))
        self.restart()
        job = self.repair(job, now=at("1T12:00"), retime={"C": {"departs": at("1T19:00")}})
        self.assertEqual((self.shown(job, "cancelled"), self.shown(job, "retimed")), ([C], []))
        self.assertEqual(self.daemon.get(job)["edits"]["close_airports"], ["C"])
        warning, = self.warnings(job)
        self.assertIn(f'flight "C" would reach "YYZ" at {at("1T20:30")}, while it is closed from '
                      f'{at("1T20:00")} until {at("1T23:00")}', warning)
        job = self.repair(job, now=at("1T22:59"))
        self.assertEqual(self.shown(job, "closures"), closed)
        self.assertNotIn("close_airports", self.daemon.get(job)["edits"])
        self.assertIsNone(self.shown(self.repair(job, now=at("1T23:00")), "closures"))

    def test_added_flights_are_cancelled_and_share_a_warning(self):
        added = [flight(f"X{k}", "YOW", "YUL", f"1T1{k}:00", f"1T1{k}:45") for k in range(9)]
        job = self.repair(self.parent, add_flights=added,
                          close_airports=[closure("YOW", "1T11:00", "1T18:00")])
        self.assertEqual(self.shown(job, "cancelled"), added[1:8])
        self.assertEqual(list(self.flights(job)), [*"ABCD", "X0", "X8"])
        counts = self.daemon.get(job)["edits"]["counts"]
        self.assertEqual(counts, {"add_flights": 9, "close_airports": 7})
        warning, = self.warnings(job)
        self.assertRegex(warning, 'flight "X1" would leave "YOW" .*"X5".*; and 2 more')
        for twins in [added[1]] * 2, [added[1], added[0] | {"id": "X1"}], [added[1] | {"id": "A"}]:
            self.refused(job, {"add_flights": twins}, "duplicate_id",
                         f"/add_flights/{len(twins) - 1}", "two flights have the id")

    def test_one_outlasts_its_airports_flights_and_reads_back(self):
        extra = flight("X", "YUL", "YOW", "1T12:00", "1T13:00")
        closed = [closure("YOW", "1T11:00", "1T18:00")]
        job = self.repair(self.repair(self.parent, add_flights=[extra]), close_airports=closed)
        problem = self.daemon.get(f"{job}/problem")
        self.assertEqual(problem["schedule"]["closures"], closed)
        inspection = self.daemon.request("POST", "/v1/inspect", problem).body
        self.assertEqual(inspection["schedule"]["closures"], closed)
        again = self.held(problem)
        self.assertIn('closures names "YOW", which no flight uses', self.warnings(again)[0])
        for parent in job, again:
            child = self.repair(parent, close_airports=[closure("YOW", "1T18:00", "1T19:00")])
            self.assertEqual(self.shown(child, "closures"), [closure("YOW", "1T11:00", "1T19:00")])
            self.assertEqual(self.shown(self.repair(child, add_flights=[extra]), "cancelled"),
                             [extra])

    def test_a_listed_airport_may_close_on_its_own_clock(self):
        parent = self.held(submission(airports=[{"id": "YVR", "zone": "America/Vancouver"}]))
        local = {"airport": "YVR", "from": "2027-03-01T08:00", "until": "2027-03-01T09:00"}
        closed, = self.shown(self.repair(parent, close_airports=[local]), "closures")
        self.assertEqual(closed["from"], "2027-03-01T08:00-08:00")

    def test_a_submission_cannot_have_a_flight_in_one(self):
        closed = [closure("YYZ", "1T08:00", "1T09:00"), closure("YUL", "1T01:00", "1T02:00")]
        self.refused(None, submission(closures=closed), "invalid_value", "/schedule/closures",
                     f'flight "A" would reach "YYZ" at {at("1T08:30")}')
        job = self.daemon.submit(submission(closures=closed), query=f"?now={at('1T07:01')}")
        self.daemon.wait(job)
        self.assertEqual((self.shown(job, "closures"), self.warnings(job)), (closed[:1], []))

    def test_a_flight_in_the_air_gets_one_warning(self):
        job = self.repair(self.parent, now=at("1T07:30"),
                          close_airports=[closure("YYZ", "1T08:00", "1T09:00")])
        warning, = self.warnings(job)
        self.assertRegex(warning, 'in the air.*flight "A" would reach "YYZ".*retime with "to"')
        self.assertEqual(self.shown(job, "cancelled"), [])
        job = self.repair(job, now=at("1T07:40"))
        self.assertEqual(self.warnings(job), [])
        job = self.repair(job, retime={"A": {"arrives": at("1T09:00")}})
        self.assertEqual(self.warnings(job), [])
        job = self.repair(job, retime={"A": {"arrives": at("1T08:59")}},
                          add_flights=[A | {"id": "X"}])
        self.assertRegex(self.warnings(job)[0], 'in the air.*flight "A".*flight "X"')
        landed = self.repair(self.parent, now=at("1T08:30"),
                             close_airports=[closure("YYZ", "1T08:00", "1T09:00")])
        self.assertEqual(self.warnings(landed), [])

    def test_reopening_lifts_only_what_is_inherited(self):
        other, later = closure("YUL", "3T01:00", "3T02:00"), closure("YYZ", "3T05:00", "3T06:00")
        job = self.repair(self.parent, close_airports=[closure("YYZ", "1T19:00", "2T10:00"), other])
        job = self.repair(job, reopen_airports=["YYZ"], close_airports=[later], add_flights=[C])
        self.assertEqual(list(self.flights(job)), list("ABC"))
        self.assertCountEqual(self.shown(job, "closures"), [other, later])
        self.assertEqual(self.daemon.get(job)["edits"]["reopen_airports"], ["YYZ"])
        self.assertIsNone(self.shown(self.repair(self.parent, reopen_airports=["YUL"]), "closures"))
        self.refused(job, {"reopen_airports": ["YUL", "YVR"]}, "invalid_value",
                     "/reopen_airports/1", 'no airport "YVR"')

    def test_a_chain_keeps_to_the_cap(self):
        def minute(k):
            return f"3T{k // 60 % 24:02}:{k % 60:02}"

        many = [closure(airport, minute(2 * k), minute(2 * k + 1))
                for airport in ("YUL", "YYZ") for k in range(500)]
        job = self.repair(self.repair(self.parent, close_airports=many), close_airports=many)
        self.assertEqual(self.shown(job, "closures"), many)
        more = {"close_airports": [closure("YUL", "4T01:00", "4T02:00")]}
        self.refused(job, more, "too_large", "/close_airports/0", "1000 closures", 413)
        self.assertEqual(len(self.shown(self.repair(job, now=at("3T00:01"), **more), "closures")),
                         999)

    def test_random_ones_cancel_what_they_cover(self):
        rng = random.Random(1)
        flights = [flight(f"{a}{h}", a, b, f"1T{h:02}:00", f"1T{h + 1:02}:00")
                   for a, b in [("YUL", "YYZ"), ("YYZ", "YOW"), ("YOW", "YUL")] for h in range(23)]
        job, closed = self.held(submission([], flights)), []
        for _ in range(6):
            for start in rng.sample(range(19), 3):
                closed.append(closure(rng.choice(["YUL", "YYZ", "YOW"]), f"1T{start:02}:00",
                                      f"1T{start + rng.randint(1, 4):02}:00"))
            gone = [f for f in flights if f["id"] not in self.flights(job)]
            job = self.daemon.reoptimize(job, {"close_airports": closed[-3:], "add_flights": gone})
            self.daemon.wait(job)
            self.assertCountEqual(self.flights(job), [f["id"] for f in flights if not any(
                f[place] == c["airport"] and c["from"] <= f[time] < c["until"]
                for c in closed for place, time in [("from", "departs"), ("to", "arrives")])])


class Retimings(Repairs):
    def test_a_diverted_crew_comes_home_from_where_it_is(self):
        home = flight("X", "YOW", "YUL", "1T10:00", "1T11:00")
        job = self.repair(self.parent, now=at("1T07:30"), retime={"A": {"to": "YOW"}},
                          add_flights=[home])
        self.assertEqual((self.flights(job)["A"], self.shown(job, "retimed")),
                         (A | {"to": "YOW"}, [A]))
        plan = self.daemon.get(f"{job}/plan")
        self.assertIn("A X", flown(plan["columns"]).values())
        again = self.held(self.daemon.get(f"{job}/problem"))
        self.assertEqual(self.daemon.get(again)["objective"], plan["objective"])

    def test_a_flight_may_turn_back(self):
        job = self.repair(self.parent, now=at("1T07:30"),
                          retime={"A": {"to": "YUL", "arrives": at("1T07:50")}})
        self.assertEqual(self.flights(job)["A"], A | {"to": "YUL", "arrives": at("1T07:50")})
        self.assertEqual(self.daemon.get(f"{job}/plan")["stranded"], [])

    def test_a_diverted_flight_arrives_on_its_new_airports_clock(self):
        west = {"id": "W", "from": "YUL", "to": "YVR", "departs": at("2T07:00"),
                "arrives": "2027-03-02T09:00-08:00"}
        parent = self.held(submission(flights=FLIGHTS + [west],
                                      airports=[{"id": "YWG", "zone": "America/Winnipeg"}]))
        for change, arrives in [({"to": "YWG"}, "18:30-06:00"), ({"to": "YVR"}, "16:30-08:00"),
                                ({"to": "YWG", "departs": at("1T18:10")}, "18:40-06:00"),
                                ({"to": "YWG", "arrives": "2027-03-01T20:00"}, "20:00-06:00")]:
            with self.subTest(change):
                job = self.repair(parent, retime={"C": change})
                self.assertEqual(self.flights(job)["C"]["arrives"], f"2027-03-01T{arrives}")

    def test_a_diversion_needs_an_airport_that_the_rules_can_use(self):
        zones = [{"id": name, "zone": "America/Toronto"} for name in ("YUL", "YYZ")]
        parent = self.held(submission(airports=zones, rules={"regulation": "easa"}))
        self.refused(parent, {"retime": {"C": {"to": "YOW"}}}, "missing_member", "/retime",
                     '"YOW" has none')
        self.refused(parent, {"retime": {"C": {"to": ""}}}, "invalid_value", "/retime/C", "empty")

    def test_a_diversion_into_a_closure_is_cancelled(self):
        job = self.repair(self.parent, retime={"C": {"to": "YOW"}},
                          close_airports=[closure("YOW", "1T19:00", "1T20:00")])
        self.assertEqual(self.shown(job, "cancelled"), [C])
        self.assertIn('flight "C" would reach "YOW"', self.warnings(job)[0])

    def test_a_delay_may_be_told_late(self):
        parent, late = self.repair(self.parent, now=at("1T07:05")), {"departs": at("1T07:20")}
        job = self.repair(parent, now=at("1T07:06"), retime={"A": late})
        self.assertEqual(self.flights(job)["A"], A | late | {"arrives": at("1T08:50")})
        for edits in ({"remove_tasks": ["A"]},
                      {"close_airports": [closure("YUL", "1T07:10", "1T07:30")]}):
            job = self.repair(parent, retime={"A": late}, **edits)
            self.assertEqual(self.shown(job, "cancelled"), [A])


class Cancellations(Repairs):
    def test_one_may_be_repeated_at_any_time(self):
        extra = flight("X", "YYZ", "YUL", "2T09:15", "2T10:45")
        job = self.repair(self.parent, remove_tasks=["C"], add_flights=[extra],
                          close_airports=[closure("YYZ", "2T09:00", "2T10:00")])
        job = self.repair(self.repair(job), now=at("3T00:00"))
        self.restart()
        job = self.repair(job, remove_tasks=["C", "D", "X", "C"])
        self.assertEqual(self.daemon.get(job)["edits"]["remove_tasks"], [])
        self.assertEqual((list(self.flights(job)), self.shown(job, "cancelled")), (["A", "B"], []))
        self.refused(job, {"remove_tasks": ["C", "Z"]}, "unknown_task", "/remove_tasks/1",
                     'no flight "Z"')
        self.refused(job, {"retime": {"D": {"departs": at("3T09:00")}}}, "unknown_task",
                     "/retime/D", 'flight "D" was cancelled')

    def test_a_flight_that_is_added_again_is_not_cancelled(self):
        job = self.repair(self.parent, remove_tasks=["C"])
        job = self.repair(job, remove_tasks=["C"], add_flights=[C], keep_baseline=True)
        job = self.repair(job, retime={"C": {"departs": at("1T18:10")}})
        self.assertEqual(self.shown(job, "retimed"), [C])
        self.assertNotIn("C", self.flights(self.repair(job, remove_tasks=["C"])))


class Flags(Repairs):
    def reoptimize(self, parent, *flags):
        return self.run_program("isud", "reoptimize", parent.rpartition("/")[2], "--server",
                                self.daemon.url, *flags)

    def test_they_divert_reopen_and_name_an_aircraft(self):
        parent = self.repair(self.parent, close_airports=[closure("YYZ", "3T01:00", "3T02:00")])
        status, output, errors = self.reoptimize(
            parent, "--json", "--reopen-airport", "YYZ", "--retime", "A,,,YOW", "--retime",
            f"C,{at('1T18:10')},{at('1T19:00')},YQB", "--add-flight",
            f"X,YOW,YUL,{at('1T10:00')},{at('1T11:00')},C-FXYZ")
        self.assertEqual(status, 0, errors)
        job = f"/v1/jobs/{json.loads(output)['id']}"
        flights = self.flights(job)
        self.assertEqual((flights["A"], flights["C"], flights["X"]["aircraft"]),
                         (A | {"to": "YOW"}, flight("C", "YUL", "YQB", "1T18:10", "1T19:00"),
                          "C-FXYZ"))
        self.assertIsNone(self.shown(job, "closures"))

    def test_those_for_crews_become_members(self):
        bodies = []

        class Recorder(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                bodies.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
                self.send_error(422)

            def log_message(self, *_):
                pass

        with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
            for flags in (["--remove-crew", "P1", "--remove-crew", "7"], ["--change-until", "none"],
                          ["--change-until", at("2T00:00")]):
                self.reoptimize(self.parent, "--server", f"http://127.0.0.1:{server.server_port}",
                                *flags)
            server.shutdown()
        self.assertEqual(bodies, [{"remove_crews": ["P1", "7"]}, {"change_until": None},
                                  {"change_until": at("2T00:00")}])

    def test_too_few_or_too_many_values_are_refused(self):
        for flag, value in [("--retime", "A,,,"), ("--retime", "A,,,YOW,YUL"),
                            ("--add-flight", "X,A,B,1"), ("--add-flight", "X,A,B,1,2,T,U")]:
            status, _, errors = self.reoptimize(self.parent, flag, value)
            self.assertEqual(status, 1)
            self.assertIn(f"{flag} takes ID,", errors)


if __name__ == "__main__":
    unittest.main()
