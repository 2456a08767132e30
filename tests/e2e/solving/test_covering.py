"""Demands, overcover costs and limits, through `isud` and the daemon."""
import copy
import json
import math
import random
import signal
import unittest

from tests.e2e.solving.covering_model import (TOLERANCE, Model, random_edits, random_problem,
                                              small_submission)
from tests.e2e.support.harness import (EFFORT, EXAMPLES, SPEC, TINY, Case, cbc_optimum, form,
                                       hard_problem, is_improvement, of_kind, read_until, validate)
from tests.e2e.support.needs import needs_program

BASES = json.loads((EXAMPLES / "bases.json").read_text())
METHODS = SPEC["components"]["schemas"]["Method"]["enum"]


def choice(limit, weight=1):
    """One task, with a cheap column that uses the limit and an expensive one that does not."""
    return {"limits": [{"id": "a", **limit}],
            "columns": [{"id": "cheap", "cost": 1, "tasks": ["t"], "uses": {"a": weight}},
                        {"id": "safe", "cost": 2, "tasks": ["t"]}]}


class CoveringCase(Case):
    def write(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def solve(self, body, *flags):
        _, output, errors = self.run_program("isud", "solve", self.write("problem", body),
                                             "--json", *flags)
        self.assertTrue(output, errors)
        return [json.loads(line) for line in output.splitlines()]


class Agreement(CoveringCase):
    def assert_stream(self, model, events, optimum):
        """Checks every solution and bound. Returns the best plan, or None if there is none."""
        solutions, end = of_kind("solution", events), events[-1]
        if optimum == math.inf:
            self.assertEqual((end["outcome"], solutions), ("infeasible", []))
            return None
        self.assertEqual((end["outcome"], end["bound"]), ("optimal", end["objective"]))
        self.assertAlmostEqual(end["objective"], optimum, delta=1e-6)
        for solution in solutions:
            plan = solution["columns"]
            self.assertAlmostEqual(solution["objective"], model.objective(plan), delta=1e-9)
            self.assertEqual((sorted(solution["uncovered"]), sorted(solution["overcovered"])),
                             tuple(map(sorted, model.units(plan))))
            self.assertEqual(solution["limits"].keys(), model.limits.keys())
            for name, total in model.sums(plan).items():
                self.assertAlmostEqual(solution["limits"][name], total, delta=1e-9)
        objectives = [solution["objective"] for solution in solutions]
        self.assertEqual(objectives, sorted(set(objectives), reverse=True))
        self.assertEqual(objectives[-1], end["objective"])
        for event in of_kind("bound", events):
            self.assertLessEqual(event["bound"], optimum + 1e-6)
        return solutions[-1]["columns"]

    def assert_explained(self, model, job):
        """Returns whether a limit is blamed."""
        if job["uncoverable_tasks"]:
            return False
        relaxed = copy.deepcopy(model)
        self.assertCountEqual(job["tasks_to_uncover"], set(job["tasks_to_uncover"]))
        for name in job["limits_to_relax"]:
            del relaxed.limits[name]
        for name in job["tasks_to_uncover"]:
            relaxed.tasks[name]["uncovered_cost"] = 0
        self.assertLess(relaxed.optimum(), math.inf)
        if job["tasks_to_uncover"]:
            relaxed.limits, relaxed.tasks = {}, model.tasks
            self.assertEqual(relaxed.optimum(), math.inf)
        return bool(job["limits_to_relax"])

    def assert_brute_force(self, model, events, seen):
        plan, job = self.assert_stream(model, events, model.optimum()), events[-1]
        seen.add(job["outcome"])
        if plan is None:
            if self.assert_explained(model, job):
                seen.add("limit blamed")
            return None
        start = sorted({*(model.start or ()), *model.locked})
        if model.start is None or model.overlaps(start):
            return plan
        first = of_kind("solution", events)[0]
        if model.objective(start) < math.inf:
            self.assertEqual((sorted(first["columns"]), first["source"]), (start, "initial"))
        else:
            self.assertNotEqual(first["source"], "initial")
        if broken := model.broken(start):
            seen.add("start repaired")
            self.assertRegex("\n".join(job["warnings"]), f'limit "{broken[0]}" is at .* repairs it')
        return plan

    def assert_all_seen(self, seen):
        self.assertEqual(seen, {"optimal", "infeasible", "limit blamed", "start repaired"})

    def test_isud_solve_agrees_with_brute_force(self):
        seen = set()
        for seed in range(max(60, round(200 * EFFORT))):
            with self.subTest(seed=seed):
                body = small_submission(random.Random(seed))
                self.assert_brute_force(Model(body), self.solve(body), seen)
        self.assert_all_seen(seen)

    def test_chains_of_edits_and_their_exports_agree_with_brute_force(self):
        daemon, seen = self.start(), set()
        for seed in range(max(15, round(40 * EFFORT))):
            with self.subTest(seed=seed):
                rng = random.Random(f"edits {seed}")
                body = small_submission(rng)
                validate(body, "Submission")
                model, job = Model(body), daemon.submit(body)
                plan = self.assert_brute_force(model, list(daemon.events(job)), seen)
                for tag in "xyz":
                    edits = random_edits(rng, model, plan, tag)
                    validate(edits, "Edits")
                    job = daemon.reoptimize(job, edits)
                    events = list(daemon.events(job))
                    plan = self.assert_brute_force(model, events, seen)
                    self.assert_stream(model, self.solve(daemon.get(f"{job}/problem")),
                                       math.inf if plan is None else events[-1]["objective"])
        self.assert_all_seen(seen)

    @needs_program("cbc")
    def test_mid_sized_problems_and_their_mps_agree_with_cbc(self):
        daemon, feasible = self.start(), 0
        for seed in range(max(3, round(10 * EFFORT))):
            with self.subTest(seed=seed):
                rng = random.Random(seed)
                body = {"problem": random_problem(rng, 22, 130, scale=3, sizes=(2, 3, 4, 5))}
                model, job = Model(body), daemon.submit(body)
                events = list(daemon.events(job))
                optimum = cbc_optimum(self.write("p.mps", daemon.get(f"{job}/problem?format=mps")))
                self.assert_stream(model, events, math.inf if optimum is None else optimum)
                feasible += optimum is not None
        self.assertGreater(feasible, 0)


class Rules(CoveringCase):
    def test_a_hard_limit_holds_to_its_tolerance(self):
        for bound in 0, 0.5, 320, 1e9:
            for side, sign in ("max", 1), ("min", -1):
                for share, column in (0, "cheap"), (0.9, "cheap"), (1.1, "safe"):
                    with self.subTest(bound=bound, side=side, share=share):
                        weight = sign * (bound + share * TOLERANCE * max(1, bound))
                        events = self.solve(choice({side: sign * bound}, weight))
                        self.assertEqual(events[-1]["outcome"], "optimal")
                        self.assertEqual(of_kind("solution", events)[-1]["columns"], [column])
                        checked = self.run_program("isud", "check", self.folder / "problem", "-",
                                                   stdin=b"cheap")
                        self.assertEqual(checked[0], int(column == "safe"))

    def test_a_soft_limit_has_no_tolerance(self):
        end = self.solve(choice({"max": 1, "over_cost": 2 ** 30}, 1 + 2 ** -32))[-1]
        self.assertEqual((end["outcome"], end["objective"]), ("optimal", 1.25))

    def test_a_rail_file_is_read_as_set_covering(self):
        rail = " 4 4\n 2 3 1 2 3\n 1 2 3 4\n 3 2 2 1\n 2 1 4\n"
        best = of_kind("solution", self.solve(rail, "--overcover-cost", "0"))[-1]
        self.assertEqual((best["columns"], best["overcovered"], best["objective"]),
                         (["1", "2"], ["3"], 3))
        self.assertEqual(self.solve(rail)[-1]["objective"], 4)

    def test_check_prices_a_plan_or_names_what_it_breaks(self):
        for plan, status, words in (
            ("YUL-1 YYZ-1", 0, "feasible: cost 1350, 2 columns, 4 tasks, 1 overcovered, "
                               "objective 1500\n"),
            ("YUL-2 YYZ-2 YYZ-3", 0, 'limit "crews" is at 3, over its max of 2, which costs 100'),
            ("YUL-1 YUL-2", 1, 'limit "YUL hours" is at 12.5, over its max of 10'),
            ("YYZ-3", 1, 'leaves 3 of 4 tasks uncovered, first "XA1"'),
            ("YYZ-1 YYZ-1", 1, 'column "YYZ-1" twice'),
        ):
            result = self.run_program("isud", "check", EXAMPLES / "bases.json", "-",
                                      stdin=plan.encode())
            self.assertEqual(result[0], status, result)
            self.assertIn(words, result[1] + result[2])

    def test_uses_are_ignored_without_limits(self):
        end = self.solve({"columns": choice({})["columns"]}, "--method", "isud")[-1]
        self.assertEqual(end["objective"], 1)
        self.assertIn('the first is "uses"', end["warnings"][0])

    def test_a_problem_may_have_only_limits(self):
        columns = [{"cost": -value, "tasks": [], "uses": {"kg": size}}
                   for value, size in ((6, 5), (4, 3), (4, 3))]
        end = self.solve({"columns": columns, "limits": [{"id": "kg", "max": 6}]})[-1]
        self.assertEqual((end["outcome"], end["objective"]), ("optimal", -8))


class Jobs(CoveringCase):
    def test_the_plan_as_json_and_csv(self):
        daemon = self.start()
        job = daemon.submit(BASES)
        self.assertEqual(daemon.wait(job)["warnings"], [
            'in the initial solution, limit "YUL hours" is at 12.5, over its max of 10; '
            "the solver repairs it"])
        columns = BASES["problem"]["columns"]
        self.assertEqual({**daemon.get(f"{job}/plan"), "seq": 0}, {
            "max_changes": None,
            "seq": 0, "objective": 1500, "cost": 1350, "change_penalty": 0,
            "uncovered_cost": None, "overcover_cost": 150,
            "columns": [{**columns[0], "added": False, "locked": False},
                        {**columns[2], "added": True, "locked": False}],
            "removed": [columns[1]], "uncovered": [],
            "overcovered": [{"id": "XA2", "overcover_cost": 150}],
            "limits": {"YUL hours": 7.5, "crews": 2}, "limit_rules": BASES["problem"]["limits"]})
        sheet = daemon.get(f"{job}/solution?format=csv")
        self.assertEqual(sheet.splitlines(), [
            "id,cost,tasks,status", "YUL-1,700,XA1 XA2 XA3,covered",
            "YYZ-1,650,XA2 XA3 XA4,covered", ",,XA2,overcovered", ",,YUL hours,limit at 7.5",
            ",,crews,limit at 2"])
        checked = self.run_program("isud", "check", EXAMPLES / "bases.json", "-",
                                   stdin=sheet.encode())
        self.assertIn("objective 1500", checked[1])

    def test_the_problem_comes_back_as_it_was_given(self):
        daemon = self.start()
        given = daemon.get(f"{daemon.submit(BASES)}/problem")
        self.assertEqual({key: given[key] for key in BASES}, BASES)
        self.assertEqual(daemon.get(f"{daemon.submit(given)}/problem"), given)

    def test_overcover_cost_as_a_field_wins_over_the_body(self):
        daemon = self.start()
        for job in (daemon.submit(BASES, query="?overcover_cost=0.5"),
                    daemon.submit(*form(("problem", json.dumps(BASES).encode()),
                                        ("overcover_cost", b"0.5")))):
            self.assertEqual(daemon.wait(job)["objective"], 1350.5)

    def test_an_infeasible_job_names_its_limits_and_can_be_relaxed(self):
        daemon = self.start()
        job = daemon.submit(BASES)
        daemon.wait(job)
        job = daemon.reoptimize(job, {"set_limits": [{"id": "crews", "max": 1, "over_cost": None}]})
        view = daemon.wait(job)
        self.assertEqual((view["outcome"], view["limits_to_relax"], view["tasks_to_uncover"]),
                         ("infeasible", ["crews"], []))
        self.assertIn('limit "crews" is at 2, over its max of 1', view["warnings"][-1])
        self.assertEqual(view["edits"], {"set_limits": ["crews"], "counts": {"set_limits": 1}})
        view = daemon.wait(daemon.reoptimize(job, {"set_limits": {"crews": {"over_cost": 7}}}))
        self.assertEqual((view["objective"], view["limits_to_relax"]), (1507, None))

    def test_isud_reoptimize_takes_the_new_edits(self):
        daemon = self.start()
        job = daemon.wait(daemon.submit(BASES))["id"]
        edits = self.write("edits", {"set_limits": {"crews": {"max": 1.5}}})
        status, output, errors = self.run_program(
            "isud", "reoptimize", job, edits, "--remove-limit", "YUL hours", "--overcover-cost",
            "9.5", "--server", daemon.url, "--watch", "--json")
        self.assertEqual(status, 0, errors)
        end = json.loads(output.splitlines()[-1])
        self.assertEqual((end["objective"], end["edits"]["remove_limits"],
                          end["edits"]["overcover_cost"]), (1250, ["YUL hours"], 9.5))

    def test_a_job_keeps_its_rules_across_a_crash(self):
        body = copy.deepcopy(hard_problem())
        problem = body["problem"]
        problem.update(tasks=[{"id": str(i)} for i in range(1, 301)], overcover_cost=40.5,
                       limits=[{"id": "long", "max": 20},
                               {"id": "crews", "max": 9, "over_cost": 3}])
        problem["tasks"][0].update(demand=2, uncovered_cost=700, overcover_cost=1)
        for number, column in enumerate(problem["columns"], 1):
            column.update(id=str(number), tasks=list(map(str, column["tasks"])),
                          uses={"crews": 1, "long": int(number > 300)})
        daemon = self.start()
        job = daemon.submit(body)
        before = read_until(daemon.events(job), is_improvement)
        stored = daemon.get(f"{job}/problem")
        daemon.stop(signal.SIGKILL)
        daemon = self.start()
        read_until(daemon.events(job, len(before)), lambda event: event.get("status") == "running")
        self.assertEqual(daemon.request("POST", f"{job}/cancel").body["status"], "cancelled")
        self.assertEqual(daemon.get(f"{job}/problem"), stored)
        solutions, model = daemon.get(f"{job}/solutions")["solutions"], Model(body)
        objectives = [solution["objective"] for solution in solutions]
        self.assertEqual(objectives, [model.objective(one["columns"]) for one in solutions])
        self.assertEqual(objectives, sorted(set(objectives), reverse=True))


class Refusals(CoveringCase):
    def setUp(self):
        super().setUp()
        self.daemon = self.start("--max-limits", "3", "--max-uses", "8", "--max-tasks", "9")

    def refuse(self, path, body, code, words, **members):
        """The word INFINITE in the body stands for a number too large for a double."""
        text = body if isinstance(body, str) else json.dumps(body)
        answer = self.daemon.request("POST", path, text.replace('"INFINITE"', "1e999").encode())
        with self.subTest(body=text):
            self.assert_refused(answer, 413 if code == "too_large" else 422, code, **members)
            self.assertIn(words, answer.body["detail"])

    def test_wrong_limits(self):
        for limit, code, words, pointer in (
            ({}, "missing_member", 'needs "min" or "max"', ""),
            ({"min": 2, "max": 1.5}, "invalid_value", "min, 2, above its max, 1.5", ""),
            ({"max": "INFINITE"}, "invalid_value", "max", "/max"),
            ({"min": -2e12}, "invalid_value", "min", "/min"),
            ({"max": "NaN"}, "invalid_value", "number", "/max"),
            ({"max": 1, "over_cost": -1}, "invalid_value", "over_cost", "/over_cost"),
            ({"max": 1, "uses": {}}, "unknown_member", "uses", "/uses"),
        ):
            self.refuse("/v1/jobs", choice(limit), code, words, pointer=f"/limits/0{pointer}")

    def test_wrong_problems(self):
        good = choice({"max": 1})
        limits = [{"id": name, "max": 1} for name in "abcd"]
        heavy = {"cost": 1, "tasks": ["t"], "uses": dict.fromkeys("abc", 1)}
        for members, code, words in (
            ({"limits": limits[1:]}, "unknown_limit", 'no limit "a"'),
            ({"limits": limits[:1] * 2}, "duplicate_id", 'both have the id "a"'),
            ({"limits": [{"max": 1}]}, "missing_member", '"id"'),
            ({"limits": limits}, "too_large", "3 limits"),
            ({"limits": limits[:3], "columns": [heavy] * 3}, "too_large", "8 uses"),
            (choice({"max": 1}, "INFINITE"), "invalid_value", "a use of a limit"),
            ({"columns": [{"cost": 1, "tasks": []}]}, "empty_column", "no tasks"),
            ({"limits": [], "columns": []}, "invalid_value", "no tasks"),
            ({"overcover_cost": -1}, "invalid_value", "overcover_cost"),
            ({"overcover_cost": 1, "uncovered_cost": -2}, "invalid_value", "less than 0"),
            ({"tasks": [{"id": "t", "demand": 1.5}]}, "invalid_value", "whole number"),
            ({"tasks": [{"id": "t", "demand": -1}]}, "invalid_value", "whole number"),
            ({"tasks": [{"id": "t", "demand": 10}]}, "too_large", "its demand"),
        ):
            self.refuse("/v1/jobs", {**good, **members}, code, words)
        self.refuse("/v1/jobs", json.dumps(good).replace('{"a": 1}', '{"a": 1, "a": 2}'),
                    "duplicate_member", 'limit "a" twice')
        self.refuse("/v1/jobs?overcover_cost=-1", good, "invalid_value", "overcover_cost")
        crowded = {"tasks": [{"id": "t", "demand": 2}],
                   "columns": [{"cost": 1, "tasks": ["t"]}] * 3}
        self.refuse("/v1/jobs", {"problem": crowded, "initial_solution": [1, 2, 3]},
                    "overlapping_columns", "its demand of 2")
        self.assertEqual(self.daemon.get("/v1/jobs")["jobs"], [])

    def test_wrong_edits(self):
        job = self.daemon.submit({**BASES, "locked_columns": ["YUL-1", "YYZ-1"]})
        self.daemon.wait(job)
        path, long = f"{job}/reoptimize", "m" * 40
        for edits, code, words in (
            ({"remove_limits": ["x"]}, "unknown_limit", '"x"'),
            ({"set_limits": {"x": {}}}, "unknown_limit", '"x"'),
            ({"set_limits": {"crews": {}}, "remove_limits": ["crews"]}, "unknown_limit", "crews"),
            ({"set_limits": [{"max": 1}]}, "missing_member", '"id"'),
            ({"set_limits": [{"id": "crews"}] * 2}, "duplicate_member", "twice"),
            ({"set_limits": {"crews": {"id": "x"}}}, "invalid_value", "its id"),
            ({"set_limits": {"crews": {"min": 3}}}, "invalid_value", "above its max"),
            ({"set_limits": {"crews": {"max": None}}}, "missing_member", '"min" or "max"'),
            ({"add_limits": [{"id": "crews", "max": 1}]}, "duplicate_id", "crews"),
            ({"add_limits": [{"id": name, "max": 1} for name in "xy"]}, "too_large", "3 limits"),
            ({"add_limits": [{"id": "x", "max": 1, "uses": {"P": 1}}]}, "unknown_column", '"P"'),
            ({"add_limits": [{"id": "x", "max": 1, "uses": {"YUL-1": 1, "YUL-2": 1}}]},
             "too_large", "8 uses"),
            ({"add_columns": [{"cost": 1, "tasks": ["XA1"], "uses": {"x": 1}}]},
             "unknown_limit", '"x"'),
            ({"remove_tasks": ["XA1", "XA2", "XA3", "XA4"]}, "invalid_value", "every task"),
            ({"overcover_cost": None}, "overlapping_columns", "locked_columns"),
            ({"options": {"method": "mam"}}, "unsupported", "auto"),
        ):
            self.refuse(path, edits, code, words)
        self.refuse(path, {"set_limits": {"crews": {long: 1}}}, "unknown_member", "mmm",
                    pointer=f"/set_limits/crews/{long}")
        self.refuse(path, '{"add_limits": [{"id": 1, "max": 1, "uses": {"YUL-1": 1, "YUL-1": 1}}]}',
                    "duplicate_member", "twice")

    def test_the_papers_methods_advise_auto(self):
        demand = {"tasks": [{"id": "t", "demand": 2}], "columns": [{"cost": 1, "tasks": ["t"]}]}
        taskless = {"limits": [], "columns": [{"cost": 1, "tasks": [], "uses": {}}]}
        for method in METHODS[1:]:
            for query, body in (("", choice({"max": 1})), ("", demand), ("", taskless),
                                ("&overcover_cost=0", TINY.decode())):
                self.refuse(f"/v1/jobs?method={method}{query}", body, "unsupported",
                            "use the method auto")


if __name__ == "__main__":
    unittest.main()
