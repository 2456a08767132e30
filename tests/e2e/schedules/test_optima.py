"""Tiny schedules with random rules, against every legal pairing."""
import math
import random
import re
import unittest

from tests.e2e.schedules.crew_rules import REGULATIONS
from tests.e2e.schedules.model_case import ModelCase
from tests.e2e.schedules.pairing_model import Model
from tests.e2e.schedules.random_edits import written_pairing
from tests.e2e.schedules.random_schedules import Draw
from tests.e2e.support.harness import EFFORT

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


class Optima(ModelCase):
    def assert_verdicts(self, draw, schedule, model):
        """`isud check` names just the rules that each pairing breaks, and gives its price."""
        pairings = draw.rng.sample(model.pairings, min(5, len(model.pairings)))
        pairings += [draw.pairing(model) for _ in range(15)]
        _, output, errors = self.check(
            {"schedule": draw.written(schedule)},
            [written_pairing(str(k), pairing.legs) for k, pairing in enumerate(pairings)])
        prices = re.findall(r'^pairing "\d+" from .* cost (\S+)$', output, re.M)
        self.assertEqual(list(map(float, prices)), list(map(model.price, pairings)), errors)
        named = re.findall(r'pairing "(\d+)" (?:breaks )?(changes airport|starts at|ends at|'
                           r'has only deadheads|\w+(?: of \w+)?)', errors)
        self.assertEqual({(int(k), rule) for k, rule in named},
                         {(k, rule) for k, pairing in enumerate(pairings)
                          for rule in model.breaches(pairing)})

    def compare(self, draw, schedule):
        model = Model(schedule)
        self.assert_verdicts(draw, schedule, model)
        self.assert_optimal(
            self.daemon.submit({"schedule": draw.written(schedule)} | self.options(model)), model)

    def test_the_optimum_and_the_bound_are_those_of_all_legal_pairings(self):
        for seed in range(int(40 * EFFORT)):
            with self.subTest(seed=seed):
                draw = Draw(random.Random(seed))
                self.compare(draw, draw.schedule())

    def test_they_are_so_where_one_member_decides_the_optimum(self):
        for seed in range(math.ceil(EFFORT / 10)):
            for member in MEMBERS:
                with self.subTest(member, seed=seed):
                    self.compare(*deciding_schedule(random.Random(f"{member} {seed}"), member))


if __name__ == "__main__":
    unittest.main()
