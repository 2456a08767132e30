"""POST /v1/jobs/{id}/reoptimize: chains, ids, restarts and refusals."""
import contextlib
import gzip
import signal
import unittest

from harness import (SPEC, TINY, Case, form, hard_problem, is_improvement, of_kind, read_until,
                     until)

# The best plan is columns 2 and 3, at 20.
FOUR = b"4 5\n30 1 1\n10 2 1 2\n10 2 3 4\n7 1 2\n25 2 2 3\n"


class Reoptimize(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start("--workers", "1", "--max-tasks", "400", "--max-columns", "5000",
                                 "--max-body", "1000000")

    def solved(self, body, query=""):
        job = self.daemon.submit(body, query=query)
        self.daemon.wait(job)
        return job

    def repaired(self, parent, **edits):
        child = self.daemon.reoptimize(parent, edits)
        self.assertEqual(self.daemon.wait(child)["outcome"], "optimal")
        return child, self.daemon.get(f"{child}/solution")

    def post(self, parent, body, headers=None):
        return self.daemon.request("POST", f"{parent}/reoptimize", body, headers)

    def test_the_specifications_example(self):
        first, edits = (SPEC["paths"][path]["post"]["requestBody"]["content"]["application/json"]
                        for path in ("/v1/jobs", "/v1/jobs/{id}/reoptimize"))
        parent = self.solved(first["example"])
        child, best = self.repaired(parent, **edits["example"])
        self.assertEqual((best["cost"], best["objective"], best["changes"]),
                         (1600, 1800, {"added": ["P2", "R1"], "removed": ["P3"]}))
        job = self.daemon.get(child)
        self.assertEqual((job["name"], f"/v1/jobs/{job['parent']}", job["size"]),
                         ("storm at YUL", parent, {"tasks": 3, "columns": 2, "nonzeros": 3}))

    def test_the_plan_tells_what_is_new_locked_removed_and_uncovered(self):
        columns = [{"id": name, "cost": cost, "tasks": list(name.lower())}
                   for name, cost in [("AB", 1), ("C", 2), ("D", 3), ("D2", 9), ("E", 4)]]
        columns[3]["tasks"] = ["d"]
        parent = self.solved({"problem": {"columns": columns}})
        plan = self.daemon.get(f"{parent}/plan")
        self.assertEqual([column["added"] for column in plan["columns"]], [False] * 4)
        child = self.daemon.reoptimize(parent, {"remove_tasks": ["a"], "uncovered_cost": 50,
                                                "set_costs": {"D": 20}, "locked_columns": ["C"],
                                                "change_penalty": 1})
        self.assertEqual(self.daemon.wait(child)["solution_count"], 2)
        self.assertEqual(self.daemon.get(f"{child}/plan"), {
            "seq": 2, "objective": 66, "cost": 15, "uncovered_cost": 50, "change_penalty": 1,
            "columns": [{**columns[1], "added": False, "locked": True},
                        {**columns[3], "added": True, "locked": False},
                        {**columns[4], "added": False, "locked": False}],
            "removed": [{"id": "AB", "cost": None, "tasks": None}, {**columns[2], "cost": 20}],
            "uncovered": [{"id": "b", "uncovered_cost": 50}]})

    def test_the_list_gives_a_jobs_children(self):
        parent, other = self.solved(TINY), self.solved(TINY)
        jobs = [self.daemon.wait(self.daemon.reoptimize(job, {}))
                for job in (parent, other, parent)]
        query = f"/v1/jobs?parent={jobs[0]['parent']}"
        first = self.daemon.get(f"{query}&limit=1&status=finished")
        self.assertEqual(first["jobs"], [jobs[2]])
        self.assertEqual(self.daemon.get(f"{query}&after={first['next']}")["jobs"], [jobs[0]])
        self.assertEqual(self.daemon.get(f"{query}&status=queued")["jobs"], [])
        self.assert_refused(self.daemon.request("GET", f"{query}0"), 422, "invalid_value")

    def test_a_guessed_code_page_gets_a_warning(self):
        job = self.post(self.solved(TINY), '{\n"name": "temp\xeate"}'.encode("cp1252")).body
        self.assertEqual(job["name"], "temp\xeate")
        self.assertIn("line 2 of the edits is not UTF-8", job["warnings"][0])

    def test_options_are_inherited_one_by_one(self):
        parent = self.solved(TINY, "?method=isud&seed=7&name=first")
        job = self.post(parent, {"options": {"time_limit": 5}}).body
        self.assertEqual((job["name"], job["options"]),
                         (None, {"method": "isud", "time_limit": 5, "gap": 0, "threads": 1,
                                 "seed": 7}))

    def test_an_empty_or_gzipped_body_will_do(self):
        parent = self.solved(TINY)
        self.assertEqual(self.post(parent, b"").body["objective"], 8)
        self.assertEqual(self.post(parent, gzip.compress(b'{"set_costs":{"3":6}}'))
                         .body["objective"], 6)

    def test_positions_stay_ids_and_are_never_given_twice(self):
        child, best = self.repaired(self.solved(FOUR), remove_tasks=[1], remove_columns=[5])
        self.assertEqual((best["columns"], best["changes"]["removed"]), (["3", "4"], ["2"]))
        child, best = self.repaired(child, add_columns=[{"cost": 1, "tasks": [2]},
                                                        {"id": 8, "cost": 99, "tasks": [3]}])
        self.assertEqual(best["columns"], ["3", "6"])
        child, best = self.repaired(child, remove_columns=[6, 8],
                                    add_columns=[{"cost": 2, "tasks": [2]}])
        self.assertEqual(best["changes"], {"added": ["9"], "removed": ["6"]})

    def test_a_parent_may_have_no_columns_left(self):
        child, best = self.repaired(self.solved(TINY), remove_columns=[1, 2, 3], uncovered_cost=4)
        self.assertEqual((best["columns"], best["objective"]), ([], 8))
        _, best = self.repaired(child, add_columns=[{"cost": 1, "tasks": [2]}])
        self.assertEqual((best["columns"], best["objective"]), (["4"], 5))

    def test_without_an_uncovered_cost_the_job_says_what_is_missing(self):
        child, best = self.repaired(self.solved(FOUR), remove_tasks=[3], uncovered_cost=100)
        self.assertEqual((best["uncovered"], best["objective"]), (["4"], 110))
        strict = self.daemon.reoptimize(child, {"uncovered_cost": None})
        job = self.daemon.wait(strict)
        self.assertEqual((job["outcome"], job["uncoverable_tasks"]), ("infeasible", ["4"]))
        self.assertIn("set uncovered_cost", job["warnings"][-1])
        self.assert_refused(self.post(strict, {}), 409, "parent_unsolved")

    def test_a_child_has_its_plan_while_it_waits_and_outlives_its_parent(self):
        parent = self.daemon.submit(hard_problem())
        until(lambda: self.daemon.get(parent)["solution_count"] > 1)
        child = self.daemon.reoptimize(parent, {"remove_tasks": [1], "uncovered_cost": 5000})
        stream = self.daemon.events(child)
        first = read_until(stream, lambda event: event["event"] == "solution")[-1]
        self.assertEqual((first["seq"], first["source"], first["changes"]["added"]),
                         (1, "initial", []))
        self.assertIn(sorted(first["columns"] + first["changes"]["removed"]),
                      [sorted(solution["columns"])
                       for solution in self.daemon.get(f"{parent}/solutions")["solutions"]])
        grandchild = self.daemon.reoptimize(child, {"options": {"time_limit": 0}})
        self.assertEqual(self.daemon.get(child)["status"], "queued")
        self.assertEqual(self.daemon.request("DELETE", parent).status, 204)
        read_until(stream, is_improvement)
        stream.close()
        self.assertEqual(self.daemon.request("DELETE", child).status, 204)
        job = self.daemon.wait(grandchild)
        self.assertEqual((job["status"], job["objective"], job["solution_count"]),
                         ("finished", first["objective"], 1))

    def test_a_child_with_uncovered_tasks_goes_on_after_a_crash(self):
        parent = self.solved(hard_problem(), "?time_limit=0")
        child = self.daemon.reoptimize(parent, {
            "remove_tasks": [1], "add_tasks": [{"id": "ferry", "uncovered_cost": 77}],
            "locked_columns": [2], "change_penalty": 3, "options": {"time_limit": 3600}})
        with contextlib.closing(self.daemon.events(child)) as stream:
            read_until(stream, is_improvement)
            self.daemon.stop(signal.SIGKILL)
        daemon = self.start()
        until(lambda: daemon.get(child)["status"] == "running" and daemon.get(child)["bound"])
        self.assertEqual(daemon.request("POST", f"{child}/cancel").body["status"], "cancelled")
        solutions = of_kind("solution", daemon.events(child))
        for solution in solutions:
            self.assertEqual((solution["uncovered"], solution["columns"][0],
                              solution["changes"]["removed"][0]), (["ferry"], "2", "1"))
            self.assertEqual(solution["objective"],
                             solution["cost"] + 77 + 3 * len(solution["changes"]["added"]))
        objectives = [solution["objective"] for solution in solutions]
        self.assertEqual(objectives, sorted(set(objectives), reverse=True))

    def test_an_idempotency_key_is_bound_to_the_parent_and_the_edits(self):
        parent, other, key = self.solved(TINY), self.solved(TINY), {"Idempotency-Key": "k"}
        child = self.daemon.reoptimize(parent, {}, key)
        self.assert_refused(self.post(other, {}, key), 409, "idempotency_conflict")
        self.assert_refused(self.post(parent, {"name": "x"}, key), 409, "idempotency_conflict")
        self.daemon.request("DELETE", parent)
        self.assertEqual(self.daemon.reoptimize(parent, {}, key), child)
        self.assert_refused(self.post(parent, {}), 404, "not_found")

    def test_wrong_edits_name_their_place_and_leave_nothing(self):
        parent = self.solved(FOUR, "?locked_columns=3")
        one = {"cost": 1, "tasks": [1]}
        cases = [
            ({"remove_task": []}, "unknown_member", "/remove_task"),
            ({"remove_tasks": [1, 9]}, "unknown_task", "/remove_tasks/1"),
            ({"remove_tasks": "1"}, "invalid_value", "/remove_tasks"),
            ({"remove_tasks": [1, 2, 3, 4]}, "invalid_value", "/remove_tasks"),
            ({"on_removed_task": "keep"}, "invalid_value", "/on_removed_task"),
            ({"remove_columns": ["03"]}, "unknown_column", "/remove_columns/0"),
            ({"set_costs": {"a/b": 1}}, "unknown_column", "/set_costs/a~1b"),
            ({"set_costs": {"1": 2e12}}, "invalid_value", "/set_costs/1"),
            ({"set_costs": {"1": 2}, "remove_columns": [1]}, "invalid_value", "/set_costs/1"),
            (b'{"set_costs":{"1":1,"1":2}}', "duplicate_member", "/set_costs/1"),
            ({"add_tasks": [4]}, "duplicate_id", "/add_tasks/0"),
            ({"add_columns": [{"id": 4, **one}]}, "duplicate_id", "/add_columns/0"),
            ({"add_columns": [one], "remove_tasks": [1]}, "unknown_task", "/add_columns/0/tasks/0"),
            ({"remove_columns": [3]}, "locked_column", None),
            ({"remove_tasks": [4]}, "locked_column", None),
            ({"remove_tasks": [3, 4], "on_removed_task": "keep_column"}, "locked_column", None),
            ({"remove_tasks": [1], "locked_columns": [2]}, "locked_column", "/locked_columns/0"),
            ({"locked_columns": [9]}, "unknown_column", "/locked_columns/0"),
            ({"locked_columns": [1, 2]}, "overlapping_columns", "/locked_columns/1"),
            ({"change_penalty": -1}, "invalid_value", "/change_penalty"),
            ({"change_penalty": 1e12}, "invalid_value", None),
            ({"options": {"threads": 0}}, "invalid_value", "/options/threads"),
        ]
        for body, code, pointer in cases:
            self.assert_refused(self.post(parent, body), 422, code, pointer=pointer)
        for arguments in (b'{"name":',), form(("problem", b"{}")):
            self.assert_refused(self.post(parent, *arguments), 400, "malformed_json")
        for body in ({"add_tasks": list(range(5, 402))}, {"add_columns": [one] * 4996},
                     gzip.compress(b" " * 1000001)):
            self.assert_refused(self.post(parent, body), 413, "too_large")
        self.assertEqual(len(self.daemon.get("/v1/jobs")["jobs"]), 1)


if __name__ == "__main__":
    unittest.main()
