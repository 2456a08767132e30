"""POST /v1/jobs/{id}/reoptimize: chains, ids, restarts and refusals."""
import contextlib
import gzip
import signal
import unittest

from tests.e2e.support.harness import (SPEC, TINY, Case, cbc_optimum, form, hard_problem,
                                       is_improvement, of_kind, read_until, until)
from tests.e2e.support.needs import needs_program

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
            "max_changes": None,
            "seq": 2, "objective": 66, "cost": 15, "uncovered_cost": 50, "change_penalty": 1,
            "columns": [{**columns[1], "added": False, "locked": True},
                        {**columns[3], "added": True, "locked": False},
                        {**columns[4], "added": False, "locked": False}],
            "removed": [{"id": "AB", "cost": None, "tasks": None}, {**columns[2], "cost": 20}],
            "uncovered": [{"id": "b", "uncovered_cost": 50}],
            "overcovered": [], "overcover_cost": None, "limits": {}, "limit_rules": []})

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
        _, best = self.repaired(strict, uncovered_cost=7)
        self.assertEqual((best["uncovered"], best["objective"]), (["4"], 17))

    def test_an_infeasible_job_names_few_tasks_to_leave_out_and_can_be_repaired(self):
        ring = [{"cost": 1, "tasks": [i, i % 5 + 1]} for i in range(1, 6)]
        parent = self.solved({"problem": {"columns": [*ring, {"cost": 1, "tasks": [6]}]},
                              "initial_solution": [6]})
        job = self.daemon.get(parent)
        (task,) = job["tasks_to_uncover"]
        self.assertEqual((job["outcome"], job["uncoverable_tasks"]), ("infeasible", []))
        self.assertIn(f'leaves out only 1, first "{task}"', job["warnings"][-1])
        self.assertEqual(self.repaired(parent, remove_tasks=[task])[1]["objective"], 3)
        child, best = self.repaired(parent, uncovered_cost=10)
        first = self.daemon.get(f"{child}/plan?seq=1")
        self.assertEqual([column["id"] for column in first["columns"]], ["6"])
        self.assertEqual((first["seq"], first["objective"], best["objective"]), (1, 51, 13))
        self.assert_refused(self.daemon.request("GET", f"{child}/plan?seq=99"), 404, "no_solution")

    def test_a_parent_that_may_still_find_a_plan_is_refused(self):
        self.daemon.occupy()
        self.assert_refused(self.post(self.daemon.submit(TINY), {}), 409, "parent_unsolved")

    def test_tasks_keep_their_order_through_the_store_and_edits(self):
        long = [f"L{i}" for i in range(300, 0, -1)]
        lists = (f"id,cost,tasks\nQ,50,RET\nX,9,{' '.join(reversed(long))}\n"
                 f"P,10,OUT MID RET\nW,1,{' '.join(long)}\n")
        lines = "id,cost,task\nQ,50,RET\nP,10,OUT\nP,10,MID\nP,10,RET\n"

        def orders(job):
            return [column["tasks"] for column in self.daemon.get(f"{job}/plan")["columns"]]
        self.assertEqual(orders(self.solved(lines.encode())), [["OUT", "MID", "RET"]])
        parent = self.solved(lists.encode())
        self.assertEqual(orders(parent), [["OUT", "MID", "RET"], long])
        self.assertIn("P,10,OUT MID RET,", self.daemon.get(f"{parent}/solution?format=csv"))
        child, _ = self.repaired(parent, remove_tasks=["OUT", *long[:60]], add_tasks=["A", "B"],
                                 on_removed_task="keep_column",
                                 add_columns=[{"cost": 1, "tasks": ["B", "A"]}])
        self.assertEqual(orders(self.repaired(child)[0]), [["MID", "RET"], long[60:], ["B", "A"]])

    def test_a_kept_baseline_counts_changes_from_the_published_plan(self):
        published = self.solved(FOUR)
        repair, first = self.repaired(published, name="storm", remove_tasks=[1], change_penalty=2)
        self.assertEqual(first["changes"], {"added": ["4"], "removed": ["2"]})
        self.assertEqual(self.repaired(repair)[1]["changes"], {"added": [], "removed": []})
        job = self.post(repair, {"keep_baseline": True, "options": {"seed": 1}}).body
        self.assertEqual((job["name"], job["bound"], job["objective"]), ("storm", 19, 19))
        again = f"/v1/jobs/{job['id']}"
        self.daemon.wait(again)
        self.assertEqual(self.daemon.get(f"{again}/solution")["changes"], first["changes"])
        edits = {"keep_baseline": True, "remove_tasks": [4], "uncovered_cost": 30}
        job = self.post(again, edits).body
        self.assertEqual((job["name"], job["bound"]), (None, None))
        _, best = self.repaired(again, **edits)
        self.assertEqual((best["objective"], best["changes"]),
                         (27, {"added": ["5"], "removed": ["2", "3"]}))

    @needs_program("cbc")
    def test_a_jobs_problem_gives_the_same_result_here_and_in_cbc(self):
        columns = [{"id": name, "cost": cost, "tasks": tasks} for name, cost, tasks in [
            ("A B", 3, ["b", "a"]), ("C", 2, ["c"]), ("CD", 9, ["c", "d"]), ("D", 3.5, ["d"]),
            ("B", 60, ["b"]), ("E", 4, ["e"]), ("E2", 1, ["e"]), ("F", 1, ["f"])]]
        parent = self.solved({"problem": {"columns": columns, "constant": -7}, "name": "first",
                              "initial_solution": ["A B", "CD", "E", "F"], "priority": 3})
        child, best = self.repaired(
            parent, keep_baseline=True, remove_tasks=["f"], change_penalty=0.25, name="second",
            add_tasks=[{"id": "g", "uncovered_cost": 11}], locked_columns=["E"], uncovered_cost=50)
        body = self.daemon.get(f"{child}/problem")
        self.assertEqual((body["name"], body["priority"], body["problem"]["columns"]),
                         ("second", 3, columns[:-1]))
        again = self.solved(body)
        self.assertEqual(self.daemon.get(f"{again}/plan"), self.daemon.get(f"{child}/plan"))
        self.assertEqual(self.daemon.get(f"{again}/problem"), body)
        model = self.folder / "problem.mps"
        self.run_program("isud", "problem", child.rpartition("/")[2], "--server", self.daemon.url,
                         "--output", model)
        self.assertEqual((cbc_optimum(model), best["objective"]), (17, 17))
        self.assert_refused(self.daemon.request("GET", f"{child}/problem?format=lp"), 422,
                            "invalid_value")

    def test_a_job_records_its_edits(self):
        parent = self.solved(FOUR)
        self.assertIsNone(self.daemon.get(parent)["edits"])
        child, _ = self.repaired(parent, remove_tasks=[4, 1], on_removed_task="keep_column",
                                 set_costs={"2": 1.5}, uncovered_cost=None, name=',"edits":{',
                                 add_columns=[{"cost": 9, "tasks": [2]}] * 1001)
        self.assertEqual(self.daemon.get(child)["edits"], {
            "remove_tasks": ["4", "1"], "on_removed_task": "keep_column", "set_costs": {"2": 1.5},
            "uncovered_cost": None, "add_columns": [str(j) for j in range(6, 1006)],
            "counts": {"remove_tasks": 2, "set_costs": 1, "add_columns": 1001}})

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
