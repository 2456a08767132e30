"""Chains of random repairs to tiny schedules, against every legal pairing of every crew."""
import math
import random
import re
import unittest
from collections import Counter

from tests.e2e.schedules.crew_pasts import tell
from tests.e2e.schedules.crew_rules import Crew, Pairing, Rules, minutes_of
from tests.e2e.schedules.model_case import ModelCase
from tests.e2e.schedules.pairing_model import Model
from tests.e2e.schedules.random_edits import Edits, any_moment, any_plan, written_pairing
from tests.e2e.schedules.random_schedules import Draw, stamp
from tests.e2e.schedules.repair_conditions import repair_faults
from tests.e2e.schedules.repair_model import Job, days_of, first_plan, missed_flights, repair_of
from tests.e2e.schedules.repair_situations import SITUATIONS, situations
from tests.e2e.support.harness import EFFORT

NO_TIME = {"options": {"time_limit": 0}}
VERDICTS = {"a refused delay", "a refused lock", "a hold", "another legal plan", "an illegal plan",
            "a repair of a copy"}


class Chains(ModelCase):
    def setUp(self):
        super().setUp()
        self.seen = Counter()

    def submit(self, draw, schedule):
        """Solves it, or takes any plan as it is, perhaps with now."""
        rng, rules, body, baseline, planned = draw.rng, Rules(schedule), {}, [], None
        if rng.random() < 0.6:
            plan = {f"P{k}": legs for k, legs in enumerate(any_plan(rng, schedule))}
            body["initial_solution"] = [written_pairing(*item) for item in plan.items()]
            baseline = [tell(rules, name, rules.fresh(legs)) for name, legs in plan.items()]
        if baseline and rng.random() < 0.25:
            schedule = schedule | {"now": stamp(any_moment(rng, rules, baseline))}
            planned = sum((days_of(rules, told) for told in baseline), Counter())
        model = Model(schedule, baseline, planned=planned)
        has_time = not baseline or planned
        path = self.daemon.submit(body | {"schedule": draw.written(schedule)}
                                  | (self.options(model) if has_time else NO_TIME))
        plan = self.assert_optimal(path, model) if has_time else self.assert_plans(path, model)[1]
        return Job(path, model, plan, {}, math.inf, not has_time)

    def assert_refusal(self, answer, parent, edits, job):
        """Returns whether the model refuses the edits too."""
        missed = list(missed_flights(parent, edits.members, edits.schedule))
        unfit = set(job.given.get("locked_columns", ())) - job.model.intact.keys()
        if not (missed or unfit):
            self.assertEqual(answer.status, 202, answer.body)
            return False
        self.assertEqual(answer.status, 422, (missed, unfit))
        self.assertTrue(any(f'"{name}"' in answer.body["detail"] for name in [*missed, *unfit]),
                        (answer.body, missed, unfit))
        self.seen["a refused delay" if missed else "a refused lock"] += 1
        return True

    def assert_first_plan(self, path, model):
        plan, shown = first_plan(model), self.daemon.get(f"{path}/solutions")["solutions"]
        if (objective := model.objective(plan)) < math.inf:
            self.assertAlmostEqual(shown[0]["objective"], objective)

    def assert_broken(self, draw, job, shown):
        model = job.model
        self.assertCountEqual([item["pairing"] for item in shown["broken"]],
                              [name for name, told in model.told.items()
                               if name not in model.intact and not told.is_sent_home])
        for item in shown["broken"]:
            if not item["hold"]:
                continue
            retime = {flight["id"]: draw.times(flight, minutes_of(flight["departs"]) + minutes,
                                               minutes_of(flight["arrives"]) + minutes)
                      for flight in model.schedule["flights"]
                      if (minutes := item["hold"].get(flight["id"]))}
            held = self.daemon.reoptimize(job.path, NO_TIME | {
                "retime": retime, "keep_baseline": True, "locked_columns": [], "max_changes": None,
                "bases": list(model.bases)})
            self.daemon.wait(held)
            self.assertNotIn(item["pairing"], [other["pairing"] for other in
                                               self.daemon.get(f"{held}/plan")["broken"]], item)
            self.seen["a hold"] += 1

    def assert_accepted(self, problem, plan, objective):
        status, output, errors = self.check(problem, plan)
        self.assertEqual(status, 0, (plan, errors))
        found = re.search(r"^feasible:.*(?:cost|objective) ([^,\n]+)", output, re.M)
        self.assertAlmostEqual(float(found[1]), objective)

    def assert_judged(self, draw, problem, job):
        """`isud check` judges another plan as the model does. It may choose other crews."""
        rng, model = draw.rng, job.model
        crew = rng.choice([*model.crews.values(), Crew(None, rng.choice(list(model.bases)))])
        other = rng.choice([Pairing(crew, draw.onward(model, crew))] * 4
                           + [rng.choice(model.pairings or [Pairing(crew, ())]), Pairing(crew, ())])
        taken = {leg for leg in other.legs if not leg[1]}
        plan = {name: pairing for name, pairing in job.plan.items()
                if (taken.isdisjoint(pairing.legs) or pairing.crew.legs)
                and (pairing.crew != other.crew or not other.crew.id or rng.random() < 0.1)}
        if other.legs and other not in plan.values():
            plan[other.crew.id if not model.is_new(other) else "other"] = other
        written = [written_pairing(name, legs) | {"replaces": crew.id}
                   for name, (crew, legs) in plan.items()]
        if not plan:
            return
        if not any(model.faults(list(plan.values()))):
            if all(model.intact[name] in plan.values() for name in model.fixed) and (
                    (objective := model.objective(list(plan.values()))) < math.inf):
                self.assert_accepted(problem, written, objective)
                self.seen["another legal plan"] += 1
        elif not model.can_be_crewed([legs for _, legs in plan.values()]):
            self.assertEqual(self.check(problem, written)[0], 1, written)
            self.seen["an illegal plan"] += 1

    def assert_copy(self, draw, job, published):
        """/problem gives the same optimum, and its repairs are those of the job's own model."""
        path = self.daemon.submit(self.daemon.get(f"{job.path}/problem") | self.options(job.model))
        copy = job._replace(path=path, plan=self.assert_optimal(path, job.model))
        if job.model.change_penalty:  # /problem gives even a default one
            copy = copy._replace(given=job.given | {"change_penalty": job.model.change_penalty})
        if copy.plan is None:
            return
        edits = Edits(draw, copy, published)
        # New reserves would count from a baseline that the copy has only in part.
        if not {"keep_baseline", "bases"} <= set(edits.members) and self.repair(draw, copy, edits):
            self.seen["a repair of a copy"] += 1

    def with_cuts(self, parent, edits, job, problem):
        """The model does not say which pairings the first plan loses to a hard limit. Those put
        the default change_until off, or are exempt from a given one."""
        model, until = job.model, problem["schedule"].get("change_until")
        until = minutes_of(until) if until else math.inf
        if model.bounds and ("keep_baseline" in edits.members
                             or model.objective(first_plan(model)) == math.inf):
            kept = {pairing["id"] for pairing in problem["initial_solution"]}
            job = repair_of(parent, edits.members, edits.schedule, max(until, job.change_until),
                            model.fixed - kept)
        self.assertEqual(until, job.change_until)
        return job

    def repair(self, draw, parent, edits):
        """Returns the new job, unless it is refused or has no plan."""
        rng, daemon, members = draw.rng, self.daemon, edits.members
        job = repair_of(parent, members, edits.schedule)
        has_time = rng.random() < 0.85
        body = draw.written(members) | (self.options(job.model) if has_time else NO_TIME)
        answer = daemon.request("POST", f"{parent.path}/reoptimize", body)
        if self.assert_refusal(answer, parent, edits, job):
            return None
        path = answer.headers["Location"]
        daemon.wait(path)
        problem = daemon.get(f"{path}/problem")
        job = self.with_cuts(parent, edits, job, problem)
        end, plan = self.assert_plans(path, job.model)
        job = job._replace(path=path, plan=plan, is_unsolved=not has_time)
        if "keep_baseline" not in members:
            self.assert_first_plan(path, job.model)
        if has_time:
            self.assert_end(end, job.model)
        self.seen.update(set(situations(parent, members, job)))
        if plan is None:
            return None
        shown = daemon.get(f"{path}/plan")
        if not members.keys() & {"keep_baseline", "initial_solution"}:
            self.assertEqual(list(repair_faults(daemon.get(f"{parent.path}/plan")["columns"], shown,
                                                edits.schedule["closures"])), [])
        self.assert_broken(draw, job, shown)
        self.assert_accepted(problem, shown, shown["objective"])
        self.assert_judged(draw, problem, job)
        return job

    def follow_chain(self, seed):
        draw = Draw(random.Random(seed))
        job = self.submit(draw, schedule := draw.schedule())
        for _ in range(6 if job.plan else 0):
            child = self.repair(draw, job, Edits(draw, job, schedule["flights"]))
            if child and draw.rng.random() < 0.3:
                self.assert_copy(draw, child, schedule["flights"])
            job = child or job

    def test_each_repair_is_the_best_that_its_crews_could_fly(self):
        """At full effort, it goes on until every situation has come up."""
        wanted, least = SITUATIONS | VERDICTS if EFFORT >= 1 else set(), int(25 * EFFORT)
        for seed in range(least + 400):
            if seed >= least and wanted <= self.seen.keys():
                break
            with self.subTest(seed=seed):
                self.follow_chain(seed)
        self.assertEqual(wanted - self.seen.keys(), set())
        print(f"{self.seen['repair']} repairs in {seed} chains")

    def follow_deciding_repair(self, draw):
        """Returns whether some repair's optimum would be another without the draw's focus."""
        parent = self.submit(draw, schedule := draw.schedule())
        for _ in range(30 if parent.plan else 0):
            edits = Edits(draw, parent, schedule["flights"])
            job, other = (repair_of(parent, edits.members, edits.schedule, ignored=ignored)
                          for ignored in (None, draw.focus))
            if job.model.optimum not in (math.inf, other.model.optimum):
                return self.repair(draw, parent, edits)
        return False

    def test_it_is_so_where_one_member_decides_a_repair(self):
        for seed in range(math.ceil(EFFORT)):
            for member in ("rules", "callout"), ("bases", "reserves"):
                with self.subTest(member, seed=seed):
                    rng = random.Random(f"{member} {seed}")
                    self.assertTrue(any(self.follow_deciding_repair(Draw(rng, member))
                                        for _ in range(100)))


if __name__ == "__main__":
    unittest.main()
