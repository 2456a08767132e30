"""News that reaches a crew controller late, and plans that were changed by hand."""
import unittest

from tests.e2e.schedules.crew_case import FOUR, CrewCase, at, landing


class LateNews(CrewCase):
    def test_a_connection_that_was_too_short_gets_a_warning(self):
        self.chain(FOUR, landing("08:40", "F1", "08:20"))
        self.assert_left([])
        self.assertTrue(self.warned('"P1" breaks min_connection by 20'))

    def test_so_does_one_that_the_crew_made_since_it_was_told_nothing_else(self):
        self.chain(FOUR, landing("07:30", "F1", "08:01"))
        self.assertFalse(self.warned("min_connection"))
        self.repair({"now": at("11:30"), "keep_baseline": True})
        self.assertTrue(self.warned('"P1" breaks min_connection by 1'))


if __name__ == "__main__":
    unittest.main()
