"""Compares all that a schedule's job shows with the model."""
import json
import math
from collections import Counter

from tests.e2e.schedules.crew_rules import DAY, Pairing, legs_of, minutes_of
from tests.e2e.schedules.random_schedules import stamp
from tests.e2e.support.harness import Case, of_kind

PROOFS = "past", "too_long", "unreachable", "callout", "no_way_home", "max_away", "rules"


def pairing_of(model, shown):
    name = shown["id"] if shown["id"] in model.crews else shown.get("replaces")
    return Pairing(model.crews[name], legs_of(shown)) if name else model.fresh(legs_of(shown))


class ModelCase(Case):
    maxDiff = None

    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def check(self, problem, plan):
        """The status, the output and the errors of `isud check`."""
        path = self.folder / "schedule.json"
        path.write_text(json.dumps(problem))
        return self.run_program("isud", "check", path, "-", stdin=json.dumps(plan).encode())

    def assert_shown(self, shown, model, plan):
        self.assertEqual({column["id"]: pairing_of(model, column) for column in shown["columns"]},
                         plan)
        for column in shown["columns"]:
            pairing = plan[column["id"]]
            self.assertEqual(
                [(minutes_of(duty["starts"]), minutes_of(duty["ends"]), duty["legs"], duty["fdp"],
                  math.inf if duty["max_fdp"] is None else duty["max_fdp"])
                 for duty in column["duties"]],
                [(duty.starts, duty.ends, duty.end - duty.first, duty.fdp,
                  model.max_fdp(pairing, duty)) for duty in model.duties(pairing)], column["id"])
        totals, figures = shown["totals"], Counter()
        for pairing in plan.values():
            figures.update(model.figures(pairing))
        idle = model.idle(plan.values())
        figures["crew_days"] += model.crews_away(idle).total()
        self.assertEqual({name: totals[name] for name in figures}, figures)
        self.assertAlmostEqual(sum(totals["costs"].values()), shown["objective"])
        self.assertEqual({(name, date): crews for name, base in totals["bases"].items()
                          for date, crews in base["crews"].items()},
                         {(name, stamp(DAY * day)[:10]): crews
                          for (name, day), crews
                          in model.crews_away([*plan.values(), *idle]).items()})
        self.assertCountEqual([flight["id"] for flight in shown["uncovered"]], model.uncovered(
            {name for pairing in plan.values() for name, rides in pairing.legs if not rides}))
        possible = {name for _, legs in model.pairings for name, rides in legs if not rides}
        self.assertFalse(possible & {f["id"] for f in shown["uncovered"] if f["cause"] in PROOFS})

    def assert_plans(self, job, model):
        """Each is legal and rightly priced. Returns the end, and the last plan by its ids."""
        events, pairings, plan = list(self.daemon.events(job)), {}, None
        for solution in of_kind("solution", events):
            for shown in solution["new_pairings"]:
                self.assertNotIn(shown["id"], pairings)
                pairings[shown["id"]] = pairing = pairing_of(model, shown)
                self.assertTrue(model.is_legal(pairing), (shown, pairing))
                self.assertEqual(
                    (shown["base"], shown["cost"], shown["id"] not in model.told),
                    (pairing.crew.base, model.cost(pairing), model.is_new(pairing)), shown)
            plan = {name: pairings[name] for name in solution["columns"]}
            self.assertAlmostEqual(solution["objective"], model.objective(list(plan.values())))
            self.assertEqual(solution["stranded"],
                             [name for name in plan if model.is_stranded(plan[name])])
        for event in of_kind("bound", events):
            self.assertLessEqual(event["bound"], model.optimum + 1e-6)
        if plan is not None:
            self.assert_shown(self.daemon.get(f"{job}/plan"), model, plan)
        return events[-1], plan

    def options(self, model):
        """A min that cannot be reached is not proven so, and the job runs out its time. Nor is it
        proven that a hard limit would stop more crews than max_changes allows."""
        stopped = sum(bool(crew.legs) for name, crew in model.crews.items()
                      if name not in model.intact)
        may_run_out = model.optimum == math.inf and (
            any("min_credit" in base and "under_cost" not in base for base in model.bases.values())
            or stopped <= model.max_changes < math.inf)
        return {"options": {"time_limit": 0.05 if may_run_out else 20}}

    def assert_end(self, end, model):
        if model.optimum == math.inf:
            may_run_out = end["options"]["time_limit"] < 1
            self.assertIn(end["outcome"], ["infeasible"] + ["time_limit"] * may_run_out)
            self.assertIsNone(end["objective"])
        else:
            self.assertEqual(end["outcome"], "optimal", (end, model.optimum))
            self.assertAlmostEqual(end["objective"], model.optimum)
            self.assertAlmostEqual(end["bound"], model.optimum)

    def assert_optimal(self, job, model):
        """Returns the job's plan, if there is one."""
        end, plan = self.assert_plans(job, model)
        self.assert_end(end, model)
        return plan
