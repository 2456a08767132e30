"""The web page for a schedule: its timeline, its disruptions, and a repair's before and after."""
import contextlib
import json
import unittest

from tests.e2e.page.page_case import PageCase

with contextlib.suppress(ModuleNotFoundError):
    from selenium.webdriver import ActionChains, Keys
    from selenium.webdriver.common.actions.action_builder import ActionBuilder
    from selenium.webdriver.support.select import Select

TIMES = {"A": ("1T07:00", "1T08:30"), "B": ("1T09:30", "1T11:00"),
         "C": ("1T18:00", "1T19:30"), "D": ("2T09:00", "2T10:30"),
         "E": ("2T14:00", "2T15:30"), "F": ("2T17:00", "2T18:30"),
         "G": ("9T07:00", "9T08:30"), "H": ("9T09:30", "9T11:00")}
# The point of the canvas at an hour of the two days in view, just under the top of a lane's bars.
POINT = """const [hour, lane] = arguments, canvas = document.getElementById("lanes");
           const x = 104 + (canvas.clientWidth - 104) * hour / 48, y = 38 + 24 * lane + 6;"""


class Schedules(PageCase):
    def open_schedule(self, zone="-05:00", change_penalty=5000, **base):
        self.daemon = self.start()
        flights = [{"id": name, "from": ["YUL", "YYZ"][i % 2], "to": ["YYZ", "YUL"][i % 2],
                    "departs": f"2027-03-0{departs}{zone}", "arrives": f"2027-03-0{arrives}{zone}"}
                   for i, (name, (departs, arrives)) in enumerate(TIMES.items())]
        job = self.daemon.submit({
            "schedule": {"flights": flights, "bases": [{"id": "YUL", "max_credit": 900, **base}]},
            "initial_solution": [{"id": legs, "legs": list(legs)}
                                 for legs in ("AB", "CD", "EF", "GH")],
            **({"change_penalty": change_penalty} if change_penalty else {})})
        self.daemon.wait(job)
        self.visit(self.daemon.url, job)
        self.expect("#period", "Mon 1 Mar 00:00 to Wed 3 Mar 00:00")
        return job

    def repair(self):
        return self.daemon.get(self.new_job(self.daemon, "#reoptimize") + "/plan")

    def daemon_repair(self, job, edits):
        """Shows a repair that the page's form cannot make."""
        job = self.daemon.reoptimize(job, edits)
        self.daemon.wait(job)
        self.visit(self.daemon.url, job)
        self.expect("#disruption-title", ", ".join(edits["remove_tasks"]))
        return job

    def first_pairing(self, job):
        return min(self.daemon.get(f"{job}/plan")["columns"],
                   key=lambda pairing: pairing["duties"][0]["starts"])

    def set_time(self, selector, value):
        """The keys that a field of a date takes depend on the locale."""
        self.driver.execute_script("""
            const [input, value] = arguments;
            input.value = value;
            input.dispatchEvent(new Event("input", { bubbles: true }));""",
                                   self.shown(selector), value)

    def expect_ink(self, hour, lane, ink):
        self.wait.until(lambda driver: driver.execute_script(POINT + """
            const copy = new OffscreenCanvas(1, 1).getContext("2d");
            copy.drawImage(canvas, -Math.round(x), -y);
            const rgb = [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3);
            return "#" + rgb.map((part) => part.toString(16).padStart(2, "0")).join("")
                === getComputedStyle(canvas).getPropertyValue(arguments[2]);""", hour, lane, ink))

    def test_only_a_day_with_too_few_crews_gets_a_bar(self):
        self.open_schedule(crews={"2027-03-01": 9, "2027-03-02": 9, "2027-03-09": 0},
                           extra_crew_cost=70)
        self.expect("#limits", "YUL12:00 · at most 15:00YUL crews on 2027-03-091 · at most 0 · "
                    "1 over, which costs 70Crews by base and day: 2 of 3 limits kept")

    def test_the_timeline_is_painted_zoomed_and_scrolled(self):
        job = self.open_schedule()
        self.expect("#limits", "YUL12:00 · at most 15:00")
        for hour, lane, ink in (7.7, 1, "--accent"), (9, 1, "--tint"), (33.7, 2, "--accent"):
            self.expect_ink(hour, lane, ink)
        self.click("#zoom [value=Infinity]")
        self.expect("#period", "Mon 1 Mar 00:00 to Tue 9 Mar 17:00")
        self.click("#zoom [value='1']")
        self.expect("#period", "Thu 4 Mar 20:30 to Fri 5 Mar 20:30")
        self.driver.execute_script("document.getElementById('timeline').scrollLeft = 0")
        self.expect("#period", "Mon 1 Mar 00:00 to Tue 2 Mar 00:00")
        self.driver.execute_script("""
            const canvas = document.getElementById("lanes");
            canvas.dispatchEvent(new WheelEvent("wheel", { bubbles: true, ctrlKey: true,
                deltaY: 100, clientX: canvas.getBoundingClientRect().x + 104 }));""")
        self.expect("#period", "Mon 1 Mar 00:00 to Tue 2 Mar 12:00")
        self.shown("#search").send_keys("gh")
        self.expect("#period", "Tue 9 Mar")
        self.assertEqual(json.loads(self.download(job, "json")), self.daemon.get(f"{job}/plan"))
        period = self.texts("#period")
        self.assert_fits_a_phone()
        for width in 375, 1280:
            self.set_viewport(width, 700)
            self.wait.until(lambda _: self.shown("#timeline").get_property("clientWidth")
                            == self.shown("#lanes").get_property("clientWidth"))
        self.assertEqual(self.texts("#period"), period)

    def test_a_flight_is_delayed_with_the_keyboard_alone(self):
        self.open_schedule(zone="")
        self.driver.execute_script("document.getElementById('timeline').focus()")
        ActionChains(self.driver).send_keys(Keys.DOWN, Keys.DOWN, Keys.RIGHT).perform()
        self.expect("#cursor", "D YYZ–YUL, Tue 2 Mar 09:00–10:30 · pairing CD of YUL")
        ActionChains(self.driver).send_keys(Keys.ENTER, "4", "5", Keys.ENTER).perform()
        self.expect("#draft", "D delayed")
        self.assertIn("Timeline", self.focused())
        self.expect_ink(35, 2, "--late")
        ActionChains(self.driver).send_keys("+").perform()
        self.expect("#period", "Mon 1 Mar 11:00 to Tue 2 Mar 19:00")
        self.click("#open-repair")
        plan = self.repair()
        self.assertEqual([leg["departs"] for column in plan["columns"] for leg in column["legs"]
                          if leg["id"] == "D"], ["2027-03-02T09:45"])
        self.click("#disruption-title")
        self.expect("#disrupted", "09:00–10:30, now leaves Tue 2 Mar 09:45")

    def test_an_airport_is_closed_from_a_flight_and_the_repair_shows_before_and_after(self):
        self.open_schedule()
        point = self.driver.execute_script(POINT + """
            const box = canvas.getBoundingClientRect();
            return [box.x + x, box.y + y].map(Math.round);""", 33.7, 2)
        mouse = ActionBuilder(self.driver)
        mouse.pointer_action.move_to_location(*point).click()
        mouse.perform()
        self.expect("#flight-title", "D YYZ–YUL")
        self.click("#close-origin")
        self.expect("#closure-effect", "1 flight.")
        self.set_time("#closure [name=until]", "2027-03-02T16:00")
        self.expect("#closure-effect", "2 flights.")
        self.click("#closure .primary")
        self.expect_ink(33.7, 2, "--bad-tint")
        self.driver.refresh()
        self.click("#open-repair")
        self.expect("#picks", "Close YYZ, Tue 2 Mar 09:00 to Tue 2 Mar 16:00 (2 flights)")
        self.set_time("#repair [name=now]", "2027-03-02T06:00")
        plan = self.repair()
        self.assertEqual(plan["schedule"]["now"], "2027-03-02T06:00-05:00")
        self.expect("#disruption-title", "2 flights cancelled: D, E")
        self.expect_tiles(uncovered="0", stranded="0", changed="2")
        self.expect("#period", "Mon 1 Mar 21:00 to")
        self.expect_all("#rows .before .chips span", ["C YUL–YYZ", "D YYZ–YUL"])
        self.expect_all("#rows button.differs", ["F YYZ–YUL"])
        self.expect_ink(20.7, 1, "--new")
        self.expect_ink(12.7, 2, "--bad-tint")

    def test_a_duty_with_no_legs_a_held_release_and_a_diversion(self):
        job = self.daemon_repair(self.open_schedule(), {
            "now": "2027-03-01T06:45-05:00", "remove_tasks": ["C", "D"],
            "retime": {"A": {"departs": "2027-03-01T20:00-05:00"},
                       "B": {"departs": "2027-03-01T22:30-05:00"}}})
        self.assertEqual([duty["legs"] for duty in self.first_pairing(job)["duties"]], [0, 2])
        Select(self.shown("#show")).select_by_index(0)
        self.expect("#period", "Mon 1 Mar 00:00 to")
        self.expect_ink(6.5, 1, "--tint")
        job = self.daemon_repair(job, {"now": "2027-03-01T22:20-05:00", "remove_tasks": ["B"],
                                       "retime": {"A": {"to": "YOW"}}})
        self.assertEqual(self.first_pairing(job)["duties"][-1]["ends"], "2027-03-01T22:20-05:00")
        self.expect("#disruption-title", "1 flight cancelled: B · 1 flight diverted")
        self.click("#disruption-title")
        self.expect("#disrupted", "Diverted: A YUL–YYZ, Mon 1 Mar 20:00–21:30, now lands at YOW")
        self.expect("#period", "Mon 1 Mar 08:00 to")
        self.expect_ink(22.15 - 8, 1, "--tint")

    def test_a_repair_with_now_gets_the_daemons_penalty_unless_one_is_typed(self):
        job = self.open_schedule(change_penalty=None)
        for now, typed, sent in ("2027-03-01T06:00", "", None), ("2027-03-01T06:00", "7", 7), \
                                ("", "", 100):
            self.visit(self.daemon.url, job)
            self.click("#open-repair")
            self.set_time("#repair [name=now]", now)
            self.set_time("#repair [name=change_penalty]", typed)
            self.assertGreater(self.repair()["change_penalty"], 0)
            self.assertEqual(self.daemon.get(self.shown_job())["edits"].get("change_penalty"), sent)

    def test_a_refusal_is_in_the_planners_words_and_a_stranded_crew_leads(self):
        self.open_schedule()
        self.expected_failures = ["status of 422"]
        for flight, button in ("A", "cancel-flight"), ("H", "cancel-flight"), ("H", "set-now"):
            self.click(f"[aria-label^='Flight {flight} ']")
            self.click(f"#{button}")
        self.click("#open-repair")
        self.click("#reoptimize")
        self.expect("#repair-error", "so it cannot be cancelled; if it has not left, delay it too")
        self.assertNotIn("/", self.texts("#repair-error")[0])
        self.click("[aria-label='Undo: Cancel A']")
        ActionChains(self.driver).send_keys(Keys.ESCAPE).perform()
        self.expect_all("#draft", ["H cancelled"])
        self.click("#open-repair")
        [crew] = self.repair()["stranded"]
        self.expect("#stranded.bad", crew)
        Select(self.shown("#show")).select_by_value("trouble")
        self.expect_all("#rows .badge.bad", ["stranded"])


if __name__ == "__main__":
    unittest.main()
