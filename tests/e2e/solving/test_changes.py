"""Locked columns, max_changes and the edit initial_solution, against brute force."""
import copy
import json
import math
import random
import unittest

from tests.e2e.solving.covering_model import (Model, maybe, present, price, random_edits,
                                              random_plan, random_problem)
from tests.e2e.support.harness import (EFFORT, SPEC, TINY, Case, cbc_optimum, form, hard_problem,
                                       of_kind, validate)
from tests.e2e.support.needs import needs_program

METHODS = SPEC["components"]["schemas"]["Method"]["enum"]


def column(name, cost, tasks, **members):
    return {"id": name, "cost": cost, "tasks": list(tasks), **members}


# From the singles, one change gives 32 and two give 25.
COLUMNS = [*(column(task.upper(), 10, task) for task in "abcd"), column("AB", 12, "ab"),
           column("CD", 13, "cd")]
PAIRS = {"problem": {"tasks": list("abcd"), "columns": COLUMNS}, "initial_solution": list("ABCD")}


class Capped(Model):
    """`start` is what is left of the baseline, and `dropped` is the rest of it."""

    def __init__(self, body):
        super().__init__(body)
        self.most, self.dropped = body.get("max_changes"), []

    def objective(self, plan):
        if self.most is not None and len(set(plan) - set(self.start)) > self.most:
            return math.inf
        return super().objective(plan)


def submission(rng):
    body = {"problem": random_problem(rng, 4, 8)}
    model = Model(body)
    return present({**body, "initial_solution": random_plan(rng, model, rng.randint(1, 8)),
                    "locked_columns": maybe(rng, 0.6, random_plan(rng, model, rng.randint(1, 5))),
                    "change_penalty": maybe(rng, 0.3, price(rng)),
                    "max_changes": maybe(rng, 0.7, rng.randint(0, 4))})


def disrupt(rng, model, plan, tag):
    """Edits that count changes from the parent's plan, its baseline, or a plan of their own."""
    before, way = set(model.columns), rng.choice(["best", "keep", "own"])
    inherits = way == "keep" or plan is None
    baseline = model.start + model.dropped if inherits else plan
    edits = random_edits(rng, model, None if inherits else plan, tag)
    if way == "own" or not baseline:
        model.start = random_plan(rng, model, rng.randint(1, 8))
        gone = [name for name in sorted(before - model.columns.keys()) if rng.random() < 0.5]
        edits["initial_solution"] = baseline = gone + model.start
    elif way == "keep":
        edits["keep_baseline"] = True
    model.dropped = [name for name in baseline if name not in model.start]
    if rng.random() < 0.5:
        edits["max_changes"] = model.most = maybe(rng, 0.8, rng.randint(0, 4))
    return edits


class ChangesCase(Case):
    def write(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def solve(self, body, *flags):
        _, output, errors = self.run_program("isud", "solve", self.write("problem", body),
                                             "--json", *flags)
        self.assertTrue(output, errors)
        return [json.loads(line) for line in output.splitlines()]


class BruteForce(ChangesCase):
    def assert_blame(self, model, job):
        advice = any("raise max_changes" in warning for warning in job["warnings"])
        lifted = copy.deepcopy(model)
        lifted.most = None
        if lifted.optimum() < math.inf:
            self.assertEqual((advice, job["limits_to_relax"], job["tasks_to_uncover"]),
                             (True, [], []))
            return "max_changes blamed"
        self.assertTrue(job["uncoverable_tasks"] or job["limits_to_relax"]
                        or job["tasks_to_uncover"])
        return "infeasible"

    def assert_solved(self, model, events, seen):
        """Returns the best plan, or None if there is none."""
        optimum, solutions, job = model.optimum(), of_kind("solution", events), events[-1]
        if optimum == math.inf:
            self.assertEqual((job["outcome"], solutions), ("infeasible", []))
            seen.add(self.assert_blame(model, job))
            return None
        self.assertEqual((job["outcome"], job["bound"]), ("optimal", job["objective"]))
        self.assertAlmostEqual(job["objective"], optimum, delta=1e-6)
        for solution in solutions:
            plan = set(solution["columns"])
            self.assertAlmostEqual(solution["objective"], model.objective(plan), delta=1e-9)
            self.assertCountEqual(solution["changes"]["added"], plan - set(model.start))
            self.assertCountEqual(solution["changes"]["removed"],
                                  [*model.dropped, *set(model.start) - plan])
        for event in of_kind("bound", events):
            self.assertLessEqual(event["bound"], optimum + 1e-6)
        seen.add("at the cap" if len(solutions[-1]["changes"]["added"]) == model.most else "within")
        return solutions[-1]["columns"]

    def assert_all_seen(self, seen):
        self.assertEqual(seen, {"infeasible", "max_changes blamed", "at the cap", "within"})

    def test_isud_solve(self):
        seen = set()
        for seed in range(max(80, round(200 * EFFORT))):
            with self.subTest(seed=seed):
                body = submission(random.Random(seed))
                self.assert_solved(Capped(body), self.solve(body), seen)
        self.assert_all_seen(seen)

    def test_chains_of_edits_and_their_exports(self):
        daemon, seen = self.start(), set()
        for seed in range(max(20, round(40 * EFFORT))):
            with self.subTest(seed=seed):
                rng = random.Random(f"chain {seed}")
                body = submission(rng)
                validate(body, "Submission")
                model, job = Capped(body), daemon.submit(body)
                plan = self.assert_solved(model, list(daemon.events(job)), seen)
                for tag in "xyz":
                    edits = disrupt(rng, model, plan, tag)
                    validate(edits, "Edits")
                    job = daemon.reoptimize(job, edits)
                    plan = self.assert_solved(model, list(daemon.events(job)), seen)
                    self.assert_solved(model, self.solve(daemon.get(f"{job}/problem")), seen)
        self.assert_all_seen(seen)

    @needs_program("cbc")
    def test_the_mps_has_the_same_optimum(self):
        daemon = self.start()
        for most, optimum in enumerate([40, 32, 25]):
            job = daemon.submit({**PAIRS, "max_changes": most})
            mps = self.write("problem.mps", daemon.get(f"{job}/problem?format=mps"))
            self.assertEqual((cbc_optimum(mps), self.solve(mps.read_text())[-1]["objective"]),
                             (optimum, optimum))

    def test_an_open_job_that_gets_its_columns_in_rounds(self):
        daemon, seen = self.start(), set()
        for seed in range(max(20, round(40 * EFFORT))):
            with self.subTest(seed=seed):
                body = submission(random.Random(f"open {seed}"))
                model, given = Capped(body), {*body["initial_solution"],
                                              *body.get("locked_columns", ())}
                held = [item for item in body["problem"]["columns"] if item["id"] not in given]
                body["problem"]["columns"] = [model.columns[name] for name in sorted(given)]
                job, after = daemon.submit({**body, "open": True}), 0
                path = f"{job}/prices?wait=30&after="
                while (got := daemon.request("GET", f"{path}{after}")).status == 200:
                    prices, after = got.body, got.body["round"]
                    for task in model.tasks:
                        count = sum(task in model.columns[name]["tasks"] for name in model.locked)
                        if (count == model.tasks[task].get("demand", 1) > 0
                                and model.price(task, "overcover_cost") == math.inf):
                            self.assertEqual((task in prices["closed"], prices["tasks"][task]),
                                             (True, 0))
                    sent, held = held[:2], held[2:]
                    daemon.request("POST", f"{job}/columns", {"columns": sent, "last": not held})
                self.assert_solved(model, list(daemon.events(job)), seen)
        self.assertLessEqual({"at the cap", "within"}, seen)


class FixedCosts(ChangesCase):
    def test_the_gap_is_that_of_the_whole_objective(self):
        def with_lock(cost):
            body = copy.deepcopy(hard_problem())
            body["problem"]["tasks"] += 1
            body["problem"]["columns"].append(column("big", cost, [301]))
            return {**body, "locked_columns": ["big"]}

        # The rest costs 300,000 at first, and its bound stays near 16,000.
        end = self.solve(with_lock(1e9), "--gap", "0.001")[-1]
        self.assertEqual(end["outcome"], "gap_limit")
        self.assertTrue(0 < end["gap"] <= 0.001 and end["bound"] > 1e9, end)
        # Here the whole bound stays under 0, so the gap stays over 1.
        end = self.solve(with_lock(-20000), "--gap", "1", "--time-limit", "1")[-1]
        self.assertEqual(end["outcome"], "time_limit")

    def test_with_nothing_left_the_locks_are_the_answer(self):
        body = {**PAIRS, "locked_columns": ["AB", "C", "D"]}
        for method in METHODS:
            end = self.solve(body, "--method", method)[-1]
            self.assertEqual((end["outcome"], end["objective"], end["bound"]), ("optimal", 32, 32))
        self.assertEqual(self.solve(body, "--max-changes", "0")[-1]["outcome"], "infeasible")
        daemon = self.start()
        job = daemon.submit({**body, "open": True})
        self.assertEqual(daemon.wait(job)["outcome"], "optimal")
        self.assertEqual(daemon.get(f"{job}/duals"),
                         {"value": 32, "converged": True, "below": 0, "closed": list("abcd"),
                          "tasks": dict.fromkeys("abcd", 0), "limits": {}})

    def test_a_lock_leaves_a_limit_its_tolerance(self):
        for use, objective in (1.0009, 2), (1.0011, 3):
            end = self.solve({"locked_columns": ["L"], "problem": {
                "limits": [{"id": "x", "max": 1e6}],
                "columns": [column("L", 1, "a", uses={"x": 999999}), column("safe", 2, "b"),
                            column("near", 1, "b", uses={"x": use})]}})[-1]
            self.assertEqual((end["outcome"], end["objective"]), ("optimal", objective))

    def test_a_limit_that_the_locks_take_out_of_range_is_refused(self):
        body = {"locked_columns": list("AB"), "problem": {
            "limits": [{"id": "x", "max": 0, "over_cost": 0}],
            "columns": [column(name, 1, name, uses={"x": 1e12}) for name in "AB"]}}
        status, _, errors = self.run_program("isud", "solve", self.write("problem", body))
        self.assertEqual(status, 1)
        self.assertIn('leave limit "x" more than 1e12 from a bound', errors)


class Settings(ChangesCase):
    def setUp(self):
        super().setUp()
        self.daemon = self.start("--workers", "1")

    def post(self, job, edits):
        return self.daemon.request("POST", f"{job}/reoptimize", edits)

    def child(self, job, edits):
        child = self.daemon.reoptimize(job, edits)
        self.daemon.wait(child)
        return child

    def solved(self, body, **request):
        job = self.daemon.submit(body, **request)
        self.daemon.wait(job)
        return job

    def shown(self, job):
        return (self.daemon.get(f"{job}/problem").get("max_changes"),
                self.daemon.get(f"{job}/plan")["max_changes"], self.daemon.get(job)["objective"])

    def test_max_changes_is_a_field_is_inherited_and_is_lifted_by_null(self):
        body, headers = form(("problem", json.dumps(PAIRS).encode()), ("max_changes", b"1"))
        self.assertEqual(self.shown(self.solved(body, headers=headers)), (1, 1, 32))
        job = self.solved({**PAIRS, "max_changes": 2}, query="?max_changes=1")
        self.daemon.stop()
        self.daemon = self.start()
        self.assertEqual(self.shown(job), (1, 1, 32))
        self.assertEqual(self.shown(self.child(job, {})), (1, 1, 25))
        self.assertEqual(self.shown(self.child(job, {"keep_baseline": True})), (1, 1, 32))
        lifted = self.child(job, {"keep_baseline": True, "max_changes": None})
        self.assertEqual(self.shown(lifted), (None, None, 25))
        self.assertIsNone(self.daemon.get(lifted)["edits"]["max_changes"])

    def test_a_continuation_keeps_its_bound_only_under_the_same_max_changes(self):
        job = self.solved({**PAIRS, "max_changes": 1})
        self.daemon.occupy()
        for most, bound in (1, 32), (2, None), (None, None):
            answer = self.post(job, {"keep_baseline": True, "max_changes": most})
            self.assertEqual(answer.body["bound"], bound)

    def test_a_start_with_too_many_changes_gives_way_to_the_baseline(self):
        job = self.solved(PAIRS)
        self.daemon.occupy()
        view = self.post(job, {"keep_baseline": True, "max_changes": 1}).body
        self.assertEqual((view["status"], view["objective"]), ("queued", 40))
        self.assertIn("starts from the baseline", view["warnings"][0])

    def test_the_price_of_a_change_is_taken_off_below(self):
        more = [*COLUMNS, column("AC", 13, "ac"), column("BD", 13, "bd")]
        job = self.solved({**PAIRS, "problem": {"columns": more}, "max_changes": 1,
                           "change_penalty": 2})
        duals = self.daemon.get(f"{job}/duals")
        self.assertEqual(duals["limits"], {})
        self.assertAlmostEqual(duals["value"], 34, delta=1e-6)
        self.assertLess(duals["below"], -6)
        self.assertAlmostEqual(12 - duals["tasks"]["a"] - duals["tasks"]["b"], duals["below"],
                               delta=1e-6)

    def test_max_changes_is_refused_where_it_means_nothing(self):
        def submit(body, query=""):
            return self.daemon.request("POST", f"/v1/jobs{query}", body)

        for value in -1, 1.5, 1e10:
            self.assert_refused(submit({**PAIRS, "max_changes": value}), 422, "invalid_value",
                                pointer="/max_changes")
        self.assert_refused(submit(TINY, "?max_changes=1"), 422, "invalid_value")
        self.assert_refused(submit(PAIRS, "?max_changes=1&method=mam"), 422, "unsupported")
        self.assert_refused(self.post(self.solved(TINY), {"keep_baseline": True, "max_changes": 1}),
                            422, "invalid_value")

    def test_isud_check_counts_the_changes(self):
        files = self.write("problem", PAIRS), self.write("plan", "AB CD")
        self.assertEqual(self.run_program("isud", "check", *files, "--max-changes", "2")[0], 0)
        status, _, errors = self.run_program("isud", "check", *files, "--max-changes", "1")
        self.assertEqual(status, 1)
        self.assertIn("has 2 new columns, over the max_changes of 1", errors)

    def test_a_penalty_of_0_that_was_given_is_exported(self):
        plain, given = self.solved(PAIRS), self.solved(PAIRS, query="?change_penalty=0")
        jobs = (plain, self.child(plain, {}), given, self.child(given, {}),
                self.child(plain, {"change_penalty": 0}))
        self.assertEqual([self.daemon.get(f"{job}/problem").get("change_penalty") for job in jobs],
                         [None, None, 0, 0, 0])

    def test_initial_solution_needs_no_plan_of_the_parent(self):
        self.daemon.occupy()
        parent = self.daemon.submit({"problem": PAIRS["problem"]})
        child = self.daemon.reoptimize(parent, {
            "initial_solution": ["AB", "C", "new"], "remove_columns": ["C"], "uncovered_cost": 50,
            "add_columns": [column("new", 1, "d"), column("C", 2, "c")]})
        first = self.daemon.get(f"{child}/solution")
        self.assertEqual((first["columns"], first["changes"]),
                         (["AB", "new"], {"added": [], "removed": ["C"]}))
        self.assertEqual(self.daemon.get(child)["edits"]["counts"]["initial_solution"], 3)

    def test_a_wrong_initial_solution_is_refused(self):
        job = self.solved(PAIRS)
        for plan, code in ((["A", "Z"], "unknown_column"), (["A", "AB"], "overlapping_columns"),
                           (["A", "A"], "overlapping_columns"),
                           (["D", "D"], "overlapping_columns")):
            self.assert_refused(self.post(job, {"initial_solution": plan, "remove_columns": ["D"]}),
                                422, code, pointer="/initial_solution/1")
        self.assert_refused(self.post(job, {"initial_solution": ["A"], "keep_baseline": True}),
                            422, "invalid_value", pointer="/initial_solution")

    def reoptimize(self, job, plan):
        return self.run_program("isud", "reoptimize", job.rpartition("/")[2], "--initial",
                                self.write("flown", plan), "--max-changes", "0",
                                "--server", self.daemon.url)

    def test_the_flag_initial_takes_the_plan_files_that_users_have(self):
        names = ["007", "route 1", "=x"]
        columns = [column(name, 10, task) for name, task in zip(names, "abc")]
        problem = {"columns": [*columns, column("all", 1, "abc")]}
        flown = self.solved({"problem": problem, "initial_solution": names, "max_changes": 0})
        job = self.solved({"problem": problem})
        files = [names, "007\r\nroute 1\r\n\r\n=x\r\n", '007 "route 1", =x', "id\n007\nroute 1\n=x",
                 "id;selected\n007;1\nall;0\nroute 1;1\n=x;1\n",
                 *(self.daemon.get(f"{flown}/{route}")
                   for route in ("plan", "solution", "solution?format=csv", "problem"))]
        for plan in files:
            with self.subTest(plan=plan):
                status, output, errors = self.reoptimize(job, plan)
                self.assertEqual(status, 0, errors)
                child = self.daemon.wait(f"/v1/jobs/{output.strip()}")
                self.assertEqual((child["objective"], child["edits"]["initial_solution"]),
                                 (30, names))
        for plan, cause in (("pairing,flight\nP1,F1\nP1,F2\n", "line 3: the plan has \"P1\" twice"),
                            ("id,selected\n007,0.5\n", "does not say whether"),
                            ("id,cost\n", "names no column"), ("note\n[1]", "JSON starts here"),
                            ({"seq": 1}, "needs a list"), ("[1,", "line 1")):
            status, _, errors = self.reoptimize(job, plan)
            self.assertEqual(status, 1)
            self.assertIn(cause, errors)


if __name__ == "__main__":
    unittest.main()
