"""Submitting jobs to the daemon, and following them."""
import gzip
import json
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

from tests.e2e.support.harness import (BUILD, EXAMPLES, PAIRINGS, PATIENCE, ROOT, SHARED, SPEC,
                                       TINY, Case, form, hard_problem, is_improvement, of_kind,
                                       orlib_columns, read_until, until, validate)


class Submitting(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def test_a_json_job_streams_from_its_start_to_the_optimum(self):
        submission = json.loads(PAIRINGS)
        validate(submission, "Submission")
        job = self.daemon.submit(PAIRINGS)
        events = list(self.daemon.events(job))
        costs = self.assert_descent(events, submission["problem"]["columns"])
        self.assertEqual((costs[0], costs[-1]), (3950.5, 3400.5))
        self.assertEqual([e["status"] for e in of_kind("status", events)], ["queued", "running"])
        self.assertEqual(of_kind("bound", events)[-1]["bound"], 3400.5)

        end = dict(events[-1])
        self.assertEqual(end.pop("event"), "end")
        self.assertEqual(end, self.daemon.get(job))
        self.assertEqual((end["status"], end["outcome"], end["gap"]), ("finished", "optimal", 0))
        self.assertEqual(end["size"], {"tasks": 9, "columns": 8, "nonzeros": 24})
        self.assertIn("cp", end["statistics"]["gain"])
        self.assertLessEqual(end["created_at"], end["ended_at"])

        solutions = self.daemon.get(f"{job}/solutions")["solutions"]
        self.assertEqual([{"event": "solution", **s} for s in solutions],
                         of_kind("solution", events))
        self.assertEqual(solutions[0]["source"], "initial")
        self.assertEqual(self.daemon.get(f"{job}/solution"), solutions[-1])
        self.assertEqual(solutions[-1]["changes"], {
            "added": ["toronto-halifax", "triangle-quebec"],
            "removed": ["toronto", "triangle", "halifax", "quebec"]})
        self.assertEqual(self.daemon.get(f"{job}/solutions?after=1&limit=1")["solutions"],
                         solutions[1:2])

    def test_a_file_comes_raw_gzipped_chunked_or_in_a_form(self):
        ways = {
            "raw": (TINY, {"Content-Type": "application/x-www-form-urlencoded"}),
            "mislabelled": (TINY, {"Content-Type": "application/json"}),
            "gzipped": (gzip.compress(TINY), {"Content-Encoding": "gzip"}),
            "chunked": (iter([TINY[:5], TINY[5:]]), {}),
            "form": form(("problem", gzip.compress(TINY)), ("format", b"orlib")),
        }
        for way, (body, headers) in ways.items():
            with self.subTest(way):
                job = self.daemon.wait(self.daemon.submit(body, headers, "?name=a+%C3%A9&seed=4"))
                self.assertEqual((job["objective"], job["name"]), (8, "a é"))
                self.assertEqual(job["options"], {
                    "method": "auto", "time_limit": 60, "gap": 0, "threads": 1, "seed": 4})

    def test_a_form_may_arrive_in_pieces_of_any_size(self):
        body, headers = form(("problem", TINY.replace(b"\n", b"\r\n")), ("name", b"\r\n--x\r"),
                             ("initial_solution", b"1\r\n2\r\n"))
        for size in 1, 2, 3, 7, 37, 100:
            pieces = (body[at:at + size] for at in range(0, len(body), size))
            job = self.daemon.wait(self.daemon.submit(pieces, headers))
            self.assertEqual((job["name"], job["solution_count"]), ("\r\n--x\r", 2))

    def test_a_complete_start_is_solution_1_even_with_no_time(self):
        job = self.daemon.submit(*form(
            ("initial_solution", gzip.compress(b"2,1")), ("time_limit", b"0"), ("problem", TINY)))
        self.assertEqual(self.daemon.wait(job)["status"], "finished")
        first = self.daemon.get(f"{job}/solutions")["solutions"][0]
        self.assertEqual((first["columns"], first["source"]), (["1", "2"], "initial"))

    def test_a_partial_start_is_completed_with_a_warning(self):
        job = self.daemon.wait(self.daemon.submit(*form(
            ("problem", TINY), ("initial_solution", b"1"))))
        self.assertEqual(job["objective"], 8)
        self.assertRegex(job["warnings"][0], '1 of 2 tasks uncovered, first "2"')

    def test_every_documented_method_solves_and_fields_win_over_the_body(self):
        for method in SPEC["components"]["schemas"]["Method"]["enum"]:
            job = self.daemon.wait(
                self.daemon.submit(PAIRINGS, query=f"?method={method}&time_limit=99"))
            self.assertEqual((job["options"]["method"], job["options"]["time_limit"]), (method, 99))
            self.assertEqual((job["outcome"], job["objective"]), ("optimal", 3400.5))

    def test_an_infeasible_job_names_the_tasks_that_nothing_covers(self):
        path = self.daemon.submit({"tasks": ["a", "b"], "columns": [{"cost": 1, "tasks": ["a"]}]})
        job = self.daemon.wait(path)
        self.assertEqual((job["outcome"], job["uncoverable_tasks"]), ("infeasible", ["b"]))
        self.assertEqual((job["objective"], job["bound"], job["gap"]), (None, None, None))
        self.assert_refused(self.daemon.request("GET", f"{path}/solution"), 404, "no_solution")

    def test_the_time_limit_and_the_gap_end_a_job(self):
        job = self.daemon.wait(self.daemon.submit(hard_problem(), query="?time_limit=0.2"))
        self.assertEqual(job["outcome"], "time_limit")
        job = self.daemon.wait(self.daemon.submit(hard_problem(), query="?gap=0.99"))
        self.assertEqual(job["outcome"], "gap_limit")
        self.assertAlmostEqual(job["gap"], 1 - job["bound"] / job["objective"])

    def test_a_stream_resumes_after_the_last_event_id(self):
        job = self.daemon.submit(PAIRINGS)
        events = list(self.daemon.events(job))
        self.assertEqual(list(self.daemon.events(job, after=3)), events[3:])
        over = self.daemon.request("GET", f"{job}/events", None, {"Last-Event-ID": len(events)})
        self.assertEqual(over.status, 204)

    def test_head_leaves_the_connection_usable(self):
        job = self.daemon.url + self.daemon.submit(TINY)
        heads = subprocess.check_output(
            ["curl", "-sSI", "--noproxy", "*", f"{job}/events", job], timeout=PATIENCE)
        self.assertEqual(heads.count(b"200 OK"), 2)

    def test_the_list_is_newest_first_in_pages(self):
        ids = [self.daemon.wait(self.daemon.submit(TINY))["id"] for _ in range(4)]
        first = self.daemon.get("/v1/jobs?limit=2&status=finished")
        second = self.daemon.get(f"/v1/jobs?limit=2&after={first['next']}")
        self.assertEqual([job["id"] for job in first["jobs"] + second["jobs"]], ids[::-1])
        self.assertIsNone(second["next"])
        self.assertEqual(self.daemon.get("/v1/jobs?status=queued"), {"jobs": [], "next": None})

    def test_retries_with_one_key_make_one_job(self):
        def retry(_):
            body, headers = form(("problem", TINY))
            return self.daemon.submit(body, {**headers, "Idempotency-Key": "k"})

        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(len(set(pool.map(retry, range(8)))), 1)
        for body, query in (PAIRINGS, ""), (TINY, "?seed=1"):
            other = self.daemon.request("POST", f"/v1/jobs{query}", body, {"Idempotency-Key": "k"})
            self.assert_refused(other, 409, "idempotency_conflict")
        self.assertEqual(len(self.daemon.get("/v1/jobs")["jobs"]), 1)

    def test_many_clients_at_once_each_get_their_own_result(self):
        def solve(cost):
            job = self.daemon.submit({"columns": [{"cost": cost, "tasks": ["a"]}]})
            return list(self.daemon.events(job))[-1]["objective"]

        with ThreadPoolExecutor(12) as pool:
            self.assertEqual(list(pool.map(solve, range(60))), list(range(60)))

    def test_text_stays_text(self):
        text = "'\"; DROP TABLE jobs;\r\n\r\ndata: %s \x1b[2J \\ \U0001f6eb"
        job = self.daemon.submit(
            {"name": text, "problem": {"columns": [{"id": text, "cost": 0.1, "tasks": [text]}]}})
        events = list(self.daemon.events(job))
        self.assertEqual(of_kind("solution", events)[0]["columns"], [text])
        self.assertEqual((events[-1]["name"], events[-1]["objective"]), (text, 0.1))

    def test_health_and_the_specification(self):
        self.assertEqual(self.daemon.get("/healthz"), {"status": "ok"})
        self.assertEqual(self.daemon.get("/readyz"), {"status": "ok"})
        self.assertEqual(self.daemon.get("/openapi.yaml"), (ROOT / "openapi.yaml").read_text())
        content = SPEC["paths"]["/v1/jobs"]["post"]["requestBody"]["content"]
        job = self.daemon.wait(self.daemon.submit(content["application/json"]["example"]))
        self.assertEqual(job["objective"], 1800)

    def test_the_demo_shows_a_descent(self):
        demo = subprocess.run([EXAMPLES / "demo.sh", BUILD], check=True, stdout=subprocess.PIPE,
                              text=True, timeout=PATIENCE)
        self.assertRegex(demo.stdout, r"The cost fell from 680070 to \d+, by [1-9]")
        self.assertRegex(demo.stdout, r"The repair took .*\n  pairings removed: +\d")
        self.assertRegex(demo.stdout, r"After the closure, .*\n  flights cancelled: XA\d")

    @unittest.skipUnless((SHARED / "data/orlib").is_dir(), "needs the OR-Library instances")
    def test_curl_follows_sppaa01_down_to_its_optimum(self):
        data, start = SHARED / "data/orlib", self.folder / "start"
        subprocess.run([sys.executable, "-B", ROOT / "bench/spp.py", "perturb",
                        data / "sppaa01.txt.gz", data / "sppaa01.plan", "20", "1", start],
                       check=True, stdout=subprocess.DEVNULL)
        curl = ["curl", "-sSN", "--noproxy", "*"]
        job = json.loads(subprocess.check_output([
            *curl, "-F", f"problem=@{start}.txt", "-F", f"initial_solution=@{start}.plan",
            "-F", f"time_limit={PATIENCE}", f"{self.daemon.url}/v1/jobs"]))
        path, events = f"/v1/jobs/{job['id']}", []
        with subprocess.Popen([*curl, f"{self.daemon.url}{path}/events"],
                              stdout=subprocess.PIPE) as stream:
            for line in stream.stdout:
                if line.startswith(b"data: "):
                    events.append(json.loads(line[6:]))
                    if events[-1]["event"] == "solution" and events[-1]["objective"] == 56137:
                        self.daemon.request("POST", f"{path}/cancel")
        costs = self.assert_descent(events, orlib_columns(start.with_suffix(".txt").read_text()))
        self.assertEqual((costs[-1], events[-1]["event"], stream.returncode), (56137, "end", 0))
        self.assertGreater(len(costs), 2)


class Queueing(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start("--workers", "1", "--max-queued", "2")
        self.running = self.daemon.submit(hard_problem(), query="?threads=4")
        self.stream = self.daemon.events(self.running)
        self.addCleanup(self.stream.close)
        self.seen = read_until(self.stream, is_improvement)

    def test_cancel_keeps_the_solutions_and_may_be_repeated(self):
        self.assertEqual(self.daemon.get(f"{self.running}?wait=0.05")["status"], "running")
        job = self.daemon.request("POST", f"{self.running}/cancel").body
        self.assertEqual((job["status"], job["outcome"]), ("cancelled", None))
        events = self.seen + list(self.stream)
        self.assert_descent(events, hard_problem()["problem"]["columns"])
        self.assertEqual(events[-1], {"event": "end", **job})
        self.assertEqual(self.daemon.get(f"{self.running}/solution")["objective"], job["objective"])
        self.assertEqual(self.daemon.request("POST", f"{self.running}/cancel").body, job)

    def test_the_latest_bound_reaches_the_stream_while_the_job_runs(self):
        bound = until(lambda: self.daemon.get(self.running)["bound"])
        if not any(event["bound"] >= bound for event in of_kind("bound", self.seen)):
            self.seen += read_until(
                self.stream, lambda e: e["event"] == "bound" and e["bound"] >= bound)
        times = [event["elapsed"] for event in of_kind("bound", self.seen)]
        self.assertTrue(all(later - earlier > 0.2 for earlier, later in zip(times, times[1:])))

    def test_jobs_wait_their_turn_in_a_bounded_queue(self):
        first = self.daemon.submit(TINY, {"Idempotency-Key": "k"})
        second = self.daemon.submit(TINY)
        self.assert_refused(self.daemon.request("POST", "/v1/jobs", TINY), 429, "queue_full")
        unread = b"x" * 2**18
        self.assert_refused(self.daemon.request("POST", "/v1/jobs", unread), 429, "queue_full")
        self.assertEqual(self.daemon.submit(TINY, {"Idempotency-Key": "k"}), first)
        self.assertEqual(self.daemon.get(first)["status"], "queued")
        self.daemon.request("POST", f"{self.running}/cancel")
        self.assertLessEqual(self.daemon.wait(first)["ended_at"],
                             self.daemon.wait(second)["started_at"])

    def test_a_queued_job_is_cancelled_without_running(self):
        queued = self.daemon.submit(TINY)
        job = self.daemon.request("POST", f"{queued}/cancel").body
        self.assertEqual((job["status"], job["started_at"]), ("cancelled", None))
        self.assertEqual([e["event"] for e in self.daemon.events(queued)], ["status", "end"])
        self.assertEqual(self.daemon.get(self.running)["status"], "running")

    def test_delete_erases_a_job_and_frees_its_worker(self):
        doomed, kept = self.daemon.submit(TINY), self.daemon.submit(TINY)
        for job in doomed, self.running:
            self.assertEqual(self.daemon.request("DELETE", job).status, 204)
            self.assert_refused(self.daemon.request("GET", job), 404, "not_found")
        self.assertNotIn("finished", [event.get("status") for event in self.stream])
        self.assertEqual([self.daemon.wait(kept)], self.daemon.get("/v1/jobs")["jobs"])

    def test_clients_that_leave_do_no_harm(self):
        self.stream.close()
        for path in f"{self.running}?wait=100", f"{self.running}/events":
            with self.daemon.connect() as connection:
                connection.request("GET", path)
        with self.daemon.connect() as connection:
            connection.request("POST", "/v1/jobs", b"2 3", {"Content-Length": "100"})
        self.assertEqual(self.daemon.request("DELETE", self.running).status, 204)
        self.assertEqual(self.daemon.get("/v1/jobs")["jobs"], [])


if __name__ == "__main__":
    unittest.main()
