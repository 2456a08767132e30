"""Tiny schedules with random rules, and chains of repairs to them, against every legal pairing."""
import json
import math
import random
import re
import unittest
from collections import Counter

from tests.e2e.schedules.crew_rules import DAY, REGULATIONS, legs_of
from tests.e2e.schedules.pairing_model import Model
from tests.e2e.schedules.random_schedules import Draw, stamp
from tests.e2e.support.harness import EFFORT, Case, of_kind

# Each of these must decide the optimum of some timetable.
MEMBERS = [(owner, name) for owner, names in {
    "rules": "min_connection aircraft_change min_rest rest_per_duty max_rest briefing debriefing "
             "max_duty max_duty_flying max_duty_legs fdp_table flying_table clock max_night_duties "
             "night max_night_legs max_duties max_away max_pairing_duty base_layovers "
             "max_zone_shift max_longitude_shift deadhead_credit min_duty_pay duty_pay away_pay "
             "away_cost layover_cost deadhead_cost aircraft_change_cost",
    "airports": "min_connection aircraft_change layover_cost min_rest layovers longitude",
    "flights": "aircraft deadhead_only deadhead_cost uncovered_cost",
    "bases": "crews extra_crew_cost min_credit under_cost max_credit over_cost",
    "schedule": "period", "clocks": "change",
    **{name: " ".join(limits) for name, limits in REGULATIONS.items()}}.items()
    for name in names.split()]


def deciding_schedule(rng, member):
    """Draws until the optimum would be another without the member."""
    for _ in range(3000):
        draw = Draw(rng, member)
        model = Model(schedule := draw.schedule())
        if model.optimum not in (math.inf, Model(schedule, ignored=member).optimum):
            return draw, schedule
    raise AssertionError(f"{member} decides nothing")


class Optima(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def assert_shown(self, shown, model, plan):
        self.assertCountEqual(map(legs_of, shown["columns"]), plan)
        for pairing in shown["columns"]:
            legs = legs_of(pairing)
            self.assertEqual([(duty["fdp"], math.inf if duty["max_fdp"] is None
                               else duty["max_fdp"]) for duty in pairing["duties"]],
                             [(duty.fdp, model.max_fdp(legs, duty)) for duty in model.duties(legs)])
        totals, figures = shown["totals"], Counter()
        for legs in plan:
            figures.update(model.figures(legs))
        self.assertEqual({name: totals[name] for name in figures}, figures)
        self.assertAlmostEqual(sum(totals["costs"].values()), shown["objective"])
        self.assertEqual({(name, date): crews for name, base in totals["bases"].items()
                          for date, crews in base["crews"].items()},
                         {(name, stamp(DAY * day)[:10]): crews
                          for (name, day), crews in model.crews_away(plan).items()})
        self.assertCountEqual([flight["id"] for flight in shown["uncovered"]], model.uncovered(
            {name for legs in plan for name, rides in legs if not rides}))
        possible = {name for legs in model.pairings for name, rides in legs if not rides}
        proofs = "past", "too_long", "unreachable", "callout", "no_way_home", "max_away", "rules"
        self.assertFalse(possible & {f["id"] for f in shown["uncovered"] if f["cause"] in proofs})

    def assert_optimal(self, start, model):
        """`start` makes a job with those options. Returns it, and its plan if there is one."""
        # A min that cannot be reached is not proven so, and the job runs out its time.
        may_run_out = model.optimum == math.inf and any(
            "min_credit" in base and "under_cost" not in base for base in model.bases.values())
        job = start({"options": {"time_limit": 0.05 if may_run_out else 20}})
        events, pairings, plan = list(self.daemon.events(job)), {}, None
        for solution in of_kind("solution", events):
            for pairing in solution["new_pairings"]:
                self.assertNotIn(pairing["id"], pairings)
                pairings[pairing["id"]] = legs = legs_of(pairing)
                self.assertEqual((pairing["base"], pairing["cost"]),
                                 (model.base(legs), model.cost(legs)))
            plan = [pairings[name] for name in solution["columns"]]
            self.assertAlmostEqual(solution["objective"], model.objective(plan))
            self.assertEqual(solution["stranded"], [name for name in solution["columns"]
                                                    if not model.is_home(pairings[name])])
        end = events[-1]
        if model.optimum == math.inf:
            self.assertIn(end["outcome"], ["infeasible"] + ["time_limit"] * may_run_out)
            return job, None
        self.assertEqual(end["outcome"], "optimal", (end, model.optimum))
        self.assertAlmostEqual(end["objective"], model.optimum)
        self.assertAlmostEqual(end["bound"], model.optimum)
        for event in of_kind("bound", events):
            self.assertLessEqual(event["bound"], model.optimum + 1e-6)
        self.assert_shown(self.daemon.get(f"{job}/plan"), model, plan)
        return job, plan

    def assert_verdicts(self, draw, schedule, model):
        """`isud check` names just the rules that each pairing breaks, and gives its price."""
        pairings = draw.rng.sample(model.pairings, min(5, len(model.pairings)))
        pairings += [draw.pairing(model) for _ in range(15)]
        path = self.folder / "schedule.json"
        path.write_text(json.dumps({"schedule": draw.written(schedule)}))
        plan = [{"id": str(k), "legs": [{"id": name, "deadhead": rides} for name, rides in legs]}
                for k, legs in enumerate(pairings)]
        _, output, errors = self.run_program("isud", "check", path, "-",
                                             stdin=json.dumps(plan).encode())
        prices = re.findall(r'^pairing "\d+" from .* cost (\S+)$', output, re.M)
        self.assertEqual(list(map(float, prices)), list(map(model.price, pairings)), errors)
        named = re.findall(r'pairing "(\d+)" (?:breaks )?(changes airport|starts at|ends at|'
                           r'has only deadheads|\w+(?: of \w+)?)', errors)
        self.assertEqual({(int(k), rule) for k, rule in named},
                         {(k, rule) for k, legs in enumerate(pairings)
                          for rule in model.breaches(legs)})

    def follow_chain(self, draw, schedule, repairs):
        daemon, model = self.daemon, Model(schedule)
        self.assert_verdicts(draw, schedule, model)
        job, plan = self.assert_optimal(
            lambda options: daemon.submit({"schedule": draw.written(schedule), **options}), model)
        for _ in range(repairs):
            if plan is None:
                return
            edits, schedule = draw.edits(schedule)
            model = Model(schedule, model, plan, edits["change_penalty"])
            job, plan = self.assert_optimal(
                lambda options: daemon.reoptimize(job, draw.written(edits) | options), model)
        if repairs > 1:
            used = {flight[end] for flight in schedule["flights"] for end in ("from", "to")}
            if used >= model.bases.keys():
                self.assert_verdicts(draw, schedule, model)
            problem = daemon.get(f"{job}/problem")
            self.assert_optimal(lambda options: daemon.submit(problem | options), model)

    def test_the_optimum_and_the_bound_are_those_of_all_legal_pairings(self):
        for seed in range(int(60 * EFFORT)):
            with self.subTest(seed=seed):
                draw = Draw(random.Random(seed))
                self.follow_chain(draw, draw.schedule(), [0, 1, 0, 3][seed % 4])

    def test_they_are_so_where_one_member_decides_the_optimum(self):
        for seed in range(math.ceil(EFFORT / 10)):
            for member in MEMBERS:
                with self.subTest(member, seed=seed):
                    rng = random.Random(f"{member} {seed}")
                    self.follow_chain(*deciding_schedule(rng, member), seed % 2)

    def follow_deciding_repair(self, draw):
        """Returns whether some repair's optimum would be another without the draw's focus."""
        parent = Model(schedule := draw.schedule())
        job, plan = self.assert_optimal(
            lambda options: self.daemon.submit({"schedule": schedule, **options}), parent)
        for _ in range(30 if plan else 0):
            edits, after = draw.edits(schedule)
            model, other = (Model(after, parent, plan, edits["change_penalty"], ignored)
                            for ignored in (None, draw.focus))
            if model.optimum not in (math.inf, other.optimum):
                self.assert_optimal(lambda options: self.daemon.reoptimize(job, edits | options),
                                    model)
                return True
        return False

    def test_they_are_so_where_one_member_decides_a_repair(self):
        for seed in range(math.ceil(EFFORT)):
            for member in ("rules", "callout"), ("bases", "reserves"):
                with self.subTest(member, seed=seed):
                    rng = random.Random(f"{member} {seed}")
                    self.assertTrue(any(self.follow_deciding_repair(Draw(rng, member))
                                        for _ in range(100)))


if __name__ == "__main__":
    unittest.main()
