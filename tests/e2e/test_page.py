"""The web page: its files over plain HTTP, and a planner's whole path in headless Chromium."""
import contextlib
import http.server
import json
import re
import signal
import threading
import unittest

from browser import CHROMIUM, DRIVER, ENTER, RIGHT, TAB, Browser
from harness import EXAMPLES, PAIRINGS, ROOT, Case, hard_problem, is_sanitized, until

MARKUP = "<img src=x onerror=alert(1)>"
TOKEN = "planner-0123456789abcdef"
TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml",
         ".txt": "text/plain", ".plan": "text/plain"}
CHART = "const chart = Chart.getChart('plot');"


def path_of(job):
    return f"/v1/jobs/{job['id']}"


class PageCase(Case):
    def start_with_token(self):
        (self.folder / "tokens").write_text(TOKEN)
        return self.start("--token-file", self.folder / "tokens")


class Files(PageCase):
    def fetch(self, daemon, path):
        with daemon.connect() as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response, response.read()

    def test_every_file_is_served_without_a_token_under_a_strict_policy(self):
        daemon = self.start_with_token()
        files = [file for file in (ROOT / "api/page").iterdir() if file.suffix in TYPES]
        for file in *files, EXAMPLES / "week.txt", EXAMPLES / "week.plan":
            response, body = self.fetch(daemon, f"/page/{file.name}")
            self.assertEqual(body, file.read_bytes(), file)
            self.assertEqual(response.headers.get_content_type(), TYPES[file.suffix])
        self.assertIn(b"MIT License", self.fetch(daemon, "/page/chart.min.js")[1][:200])
        page = daemon.request("GET", "/")
        self.assertEqual(page.body, (ROOT / "api/page/index.html").read_text())
        policy = page.headers["Content-Security-Policy"]
        self.assertEqual(set(re.findall(r" ([^ ;]+)(?:;|$)", policy)),
                         {"'none'", "'self'", "'script'"})
        for directive in "default-src 'none'", "frame-ancestors 'none'":
            self.assertIn(directive, policy)

    def test_nothing_else_is_served(self):
        daemon = self.start()
        for path in "/page/", "/page/index.html", "/page/main.js/", "/page/../openapi.yaml":
            self.assert_refused(daemon.request("GET", path), 404, "not_found")


class Proxy(http.server.BaseHTTPRequestHandler):
    """Serves a daemon under /solver/. A path in `canned` gets those answers first, in turn."""

    def do_GET(self):
        path = self.path.removeprefix("/solver")
        self.server.seen.append((self.path, self.headers["Last-Event-ID"]))
        if self.server.canned.get(path):
            status, body = self.server.canned[path].pop(0)
            headers = []
        else:
            with self.server.daemon.connect() as connection:
                connection.request("GET", path)
                response = connection.getresponse()
                status, body = response.status, response.read()
                headers = [item for item in response.getheaders() if item[0].startswith("Content")]
        with contextlib.suppress(ConnectionError):
            self.send_response(status)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


def stream(events, first):
    return "".join(f"id: {number}\nevent: {event['event']}\ndata: {json.dumps(event)}\n\n"
                   for number, event in enumerate(events, first)).encode()


@unittest.skipUnless(CHROMIUM and DRIVER, "chromium or chromedriver is missing")
@unittest.skipIf(is_sanitized(), "the page's scripts gain nothing from a sanitizer")
class InChromium(PageCase):
    @classmethod
    def setUpClass(cls):
        cls.page = Browser()
        cls.addClassCleanup(cls.page.close)

    def setUp(self):
        super().setUp()
        self.page.resize(1280, 1000)
        self.expected_failures = []  # Chromium logs each request that fails

    def tearDown(self):
        self.page.open("about:blank")
        self.assertEqual([
            entry for entry in self.page.log()
            if entry["source"] != "network"
            or not any(text in entry["message"] for text in self.expected_failures)], [])

    def visit(self, url, job):
        self.page.open(f"{url}/#{job.removeprefix('/v1')}")

    def shown_job(self):
        return "/v1" + self.page.run("return location.hash").removeprefix("#")

    def focused(self):
        return self.page.run("return document.activeElement.ariaLabel")

    def test_the_example_from_the_token_to_a_repair_and_back(self):
        page, daemon = self.page, self.start_with_token()
        daemon.headers = {"Authorization": f"Bearer {TOKEN}"}
        self.expected_failures = ["status of 401", "status of 422"]
        page.open(daemon.url)
        page.fill("#token", "wrong" + ENTER)
        page.expect("#login-error", "does not accept")
        page.press(*TOKEN, ENTER)
        page.click("#example")
        page.expect("#saving-note", "% of 680,070")
        page.expect("#legend", "of the saving")
        parent = self.shown_job()
        daemon.wait(parent)
        plan = daemon.get(f"{parent}/plan")
        page.expect("#plan-title", f"Plan {plan['seq']}")
        self.assertEqual(page.texts("#cost"), [f"{plan['objective']:,}"])

        for kind in "json", "csv":
            page.click(f"#{kind}")
            file = page.folder / f"plan-{parent.rpartition('/')[2]}.{kind}"
            text = until(lambda: file.exists() and file.read_bytes()).decode()
            self.assertEqual(json.loads(text) if kind == "json" else text,
                             daemon.get(f"{parent}/solution?format={kind}"))

        [hit] = [column["id"] for column in plan["columns"] if "100" in column["tasks"]]
        kept = next(column["id"] for column in plan["columns"] if column["id"] != hit)
        page.fill("#search", kept)
        page.click(f"[aria-label='Lock column {kept}']")
        page.fill("#search", "100")
        page.click("[aria-label='Cancel task 100']")
        page.click(f"[aria-label='Lock column {hit}']")
        for name, value in ("time_limit", 0.2), ("change_penalty", 200), ("priority", 3):
            page.fill(f"#repair [name={name}]", value)
        page.click("#reoptimize")
        page.expect("#repair-error", "locked")
        page.click(f"[aria-label='Unlock column {hit}']")
        page.click("#reoptimize")
        page.expect("#name", "Without task 100")
        child = daemon.wait(self.shown_job())
        repaired = daemon.get(f"{path_of(child)}/plan")
        self.assertEqual((child["size"]["tasks"], child["priority"], repaired["change_penalty"],
                          repaired["uncovered_cost"]), (199, 3, 200, 20000))
        self.assertEqual([item["id"] for item in repaired["columns"] if item["locked"]], [kept])
        page.choose("#show", "changed")
        page.fill("#search", hit)
        page.expect("#rows tr", f"{hit}removed")

        page.click("#family a")
        page.expect("#name", "Generated example week")
        page.expect("#cancelled", "100")
        page.click("#family a")
        page.expect("#name", "Without task 100")
        page.call("/back")
        page.expect("#name", "Generated example week")
        page.call("/refresh")
        page.expect("#family", "Without task 100")
        page.resize(375, 700)
        page.expect("#rows tr")
        until(lambda: page.run("return document.documentElement.scrollWidth <= 375"))

    def test_files_errors_and_names_that_look_like_markup(self):
        page, daemon = self.page, self.start()
        self.expected_failures = ["status of 422"]
        columns = [{"id": MARKUP, "cost": -5, "tasks": [MARKUP, "b"]}]
        problem = self.folder / "problem.json"
        problem.write_text(json.dumps({"tasks": ["b"], "columns": columns}))
        page.open(daemon.url)
        page.fill("#problem", problem)
        page.click("#solve")
        page.expect("#submit-error", MARKUP)
        page.expect("#submit-error", "line 1, at /columns/0/tasks/0")

        tasks = [MARKUP, "b", {"id": "c", "uncovered_cost": 5}]
        page.run("""const dataTransfer = new DataTransfer();
                    for (const text of arguments) dataTransfer.items.add(new File([text], "f"));
                    document.body.dispatchEvent(
                        new DragEvent("drop", { dataTransfer, bubbles: true }));""",
                 json.dumps([MARKUP]), json.dumps({"tasks": tasks, "columns": columns}))
        page.fill("[name=name]", MARKUP + ENTER)
        page.expect("#state", "Optimal")
        for selector in "#name", "#jobs strong", "#rows td:nth-child(2)", "#rows button":
            page.expect(selector, MARKUP)
        page.expect("#saving-note", "From 0")
        page.choose("#show", "uncovered")
        self.assertEqual(page.texts("#rows button"), ["c"])

        page.choose("#show", "plan")
        page.click("#rows tr:last-child button")
        page.click("#reoptimize")
        page.expect("#state", "Infeasible")
        page.expect("#notices", "No column can cover 1 task: b")
        page.expect("#notices .warn", "uncovered_cost")
        self.assertEqual(page.texts("main img, nav img"), [])

    def test_focus_outlasts_a_restart_and_a_cancellation_and_a_deletion_is_shown(self):
        page, daemon = self.page, self.start("--workers", "1")
        self.expected_failures = ["net::ERR_", "status of 404"]
        problem = hard_problem()
        locked = {"id": "pair", "cost": 1, "tasks": [1, 2]}
        job = daemon.submit({
            **problem, "locked_columns": ["pair"],
            "problem": {"tasks": 300, "columns": [*problem["problem"]["columns"], locked]}})
        self.visit(daemon.url, job)
        page.fill("#search", "pair")
        page.press(TAB, TAB, TAB, RIGHT, " ")
        self.assertEqual(page.texts("#cancelled button"), ["2 ×"])

        daemon.stop(signal.SIGKILL)
        page.expect("#connection", "Reconnecting")
        daemon = self.start("--workers", "1", "--listen", f"127.0.0.1:{daemon.port}")
        daemon.submit(PAIRINGS)
        page.expect("#queue-summary", "1 running, 1 queued")
        self.assertEqual(self.focused(), "Cancel task 2")
        # A real click would move the focus.
        page.run("document.getElementById('cancel').click()")
        page.expect("#state", "Cancelled")
        ended = daemon.get(job)
        page.expect("#plan-title", f"Plan {ended['solution_count']}")
        counts = re.findall(r"(\d+) plan", " ".join(page.texts("#legend .quiet")))
        self.assertEqual(sum(map(int, counts)), ended["solution_count"])
        self.assertEqual(self.focused(), "Cancel task 2")
        self.assertEqual(page.texts("#connection"), [""])

        daemon.request("DELETE", job)
        page.expect("#name", "No such job")

    def test_a_long_failed_run_behind_a_proxy_with_a_prefix(self):
        page, daemon = self.page, self.start()
        self.expected_failures = ["status of 503"]
        size = 5000
        job = daemon.wait(daemon.submit({"columns": [
            {"id": f"P{task}", "cost": 1, "tasks": [f"T{task}"]} for task in range(size)]}))
        failed = {**job, "status": "failed", "outcome": None, "objective": -1000, "bound": -1010,
                  "error": {"code": "crashed", "detail": "the solver stopped"}}
        events = [{"event": "solution", "seq": seq, "source": "zoom", "elapsed": seq / 1e5,
                   "objective": -1000 + 3000 * (1 - seq / size) ** 2} for seq in range(1, size + 1)]
        events.append({"event": "bound", "bound": -1010, "elapsed": 60})
        proxy = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy)
        proxy.daemon, proxy.seen, proxy.canned = daemon, [], {
            path_of(job): [(200, json.dumps(failed).encode())],
            f"{path_of(job)}/events": [(200, stream(events[:101], 1)[:-9]), (503, b""),
                                       (200, stream(events[100:], 101)), (204, b"")]}
        threading.Thread(target=proxy.serve_forever, args=(0.01,)).start()
        self.addCleanup(proxy.server_close)
        self.addCleanup(proxy.shutdown)

        self.visit(f"http://127.0.0.1:{proxy.server_port}/solver", path_of(job))
        page.expect("#notices", "the solver stopped (crashed)")
        page.expect("#legend", "5,000 plans")
        until(lambda: not proxy.canned[f"{path_of(job)}/events"])
        self.assertEqual([last for _, last in proxy.seen if last], ["0", "100", "100", "5001"])
        self.assertEqual([path for path, _ in proxy.seen if not path.startswith("/solver/")], [])

        # The fall takes 50 ms of 60 s, and the last gap is a three-hundredth of it.
        area, costs, bounds = page.run(CHART + """return [chart.chartArea, ...[0, 1].map(
            i => chart.getDatasetMeta(i).data.map(({ x, y }) => ({ x, y })))]""")
        self.assertLess(len(costs), 500)
        self.assertGreater(costs[-2]["x"] - costs[0]["x"], area["width"] / 3)
        self.assertGreater(bounds[-1]["y"] - costs[-1]["y"], area["height"] / 20)
        self.assertTrue(area["top"] < costs[0]["y"] < bounds[-1]["y"] < area["bottom"])

        page.expect("#range", "1–15 of 5,000")
        page.click("#next")
        page.expect("#range", "16–30 of 5,000")
        page.fill("#search", "t499")
        self.assertEqual(page.texts("#rows button")[:2], ["T499", "T4990"])


if __name__ == "__main__":
    unittest.main()
