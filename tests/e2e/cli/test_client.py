"""The commands of `isud` that talk to a daemon, and examples/client.py."""
import contextlib
import fcntl
import gzip
import http.server
import json
import os
import pty
import signal
import socket
import struct
import subprocess
import sys
import termios
import threading
import unittest

from tests.e2e.support.harness import (BUILD, EXAMPLES, PAIRINGS, PATIENCE, TINY, Case,
                                       hard_problem, is_improvement, is_running, read_until, until,
                                       validate)

HOSTILE = "\x1b[2J\x9b\nx"
SPELT_OUT = r"\u001b[2J\u009b\u000ax"
NO_JOB = "0123456789abcdef"
BEST = "toronto-halifax\ntriangle-quebec\n"


def id_of(job):
    return job.rpartition("/")[2]


def reply(status, body=b"", **headers):
    lines = [f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items()]
    return f"HTTP/1.0 {status} X\r\n{''.join(lines)}\r\n".encode() + body


def stream(events, first=1):
    texts = [f"id: {n}\ndata: {json.dumps(event)}\n\n" for n, event in enumerate(events, first)]
    return reply(200, "".join([": waiting\n\n", *texts]).encode(), Content_Type="text/event-stream")


class Scripted(http.server.BaseHTTPRequestHandler):
    """Gives the server's next reply: bytes, or a function of this handler that returns them."""

    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append(self.headers)
        answer = self.server.replies.pop(0)
        self.wfile.write(answer(self) if callable(answer) else answer)

    do_POST = do_DELETE = do_GET


class ClientCase(Case):
    def setUp(self):
        super().setUp()
        self.env = {name: value for name, value in os.environ.items()
                    if not name.lower().endswith("_proxy") and not name.startswith("ISUD_")}
        # A port that is bound and not listening refuses, and nothing else can take it.
        closed = socket.socket()
        self.addCleanup(closed.close)
        closed.bind(("127.0.0.1", 0))
        self.nowhere = f"http://127.0.0.1:{closed.getsockname()[1]}"
        self.env.update(ISUD_SERVER=self.nowhere, http_proxy=self.nowhere, TERM="xterm")

    def start(self, *flags):
        daemon = super().start(*flags)
        self.env["ISUD_SERVER"] = daemon.url
        return daemon

    def script(self, *replies):
        """Puts a scripted server in the daemon's place. Returns the headers that it gets."""
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Scripted)
        server.replies, server.seen = list(replies), []
        threading.Thread(target=server.serve_forever, args=[0.005]).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.env["ISUD_SERVER"] = f"http://127.0.0.1:{server.server_port}"
        return server.seen

    def spawn(self, *arguments, program=BUILD / "isud", stdout=subprocess.PIPE):
        process = subprocess.Popen([program, *arguments], env=self.env, stdin=subprocess.PIPE,
                                   stdout=stdout, stderr=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def isud(self, *arguments, stdin=b"", program=BUILD / "isud"):
        process = self.spawn(*arguments, program=program)
        output, errors = process.communicate(stdin, PATIENCE)
        self.assertNotIn(b"Sanitizer", errors)
        return process.returncode, output.decode(), errors.decode()

    def succeed(self, *arguments, **options):
        status, output, errors = self.isud(*arguments, **options)
        self.assertEqual(status, 0, errors)
        return output

    def assert_fails(self, status, cause, *arguments, stdin=b""):
        result = self.isud(*arguments, stdin=stdin)
        self.assertEqual(result[:2], (status, ""), result[2])
        self.assertRegex(result[2], cause)
        return result[2]

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content)
        return path


class Commands(ClientCase):
    def test_a_job_from_submission_to_each_format(self):
        daemon = self.start()
        output = self.succeed("submit", EXAMPLES / "pairings.json", "--name", HOSTILE)
        self.assertRegex(output, r"\A[0-9a-f]{16}\n\Z")
        job = output.strip()
        watched = self.succeed("watch", job)
        self.assertRegex(watched, r"(?s)\n9 tasks, 8 columns.* 3950\.5 .*initial\n"
                                  r".*\noptimal after [\d.]+ s: cost 3400\.5\n$")
        status = self.succeed("status", job)
        self.assertRegex(status, r"outcome +optimal\nobjective +3400\.5\n")
        for text in watched, status, self.succeed("list"):
            self.assertIn(SPELT_OUT, text)
            self.assertNotRegex(text, "[\x1b\x9b\r]")
        path = f"/v1/jobs/{job}"
        self.assertEqual(json.loads(self.succeed("status", job, "--json")), daemon.get(path))
        self.assertEqual(self.succeed("solution", job), BEST)
        self.assertEqual(json.loads(self.succeed("solution", job, "--json")),
                         daemon.get(f"{path}/solution"))
        self.succeed("solution", job, "--output", self.folder / "a.CSV")
        self.assertEqual((self.folder / "a.CSV").read_bytes().decode(),
                         daemon.get(f"{path}/solution?format=csv"))
        self.assertIn("had already finished", self.succeed("cancel", job))

    def test_submit_sends_every_file_and_flag(self):
        daemon, plan = self.start(), self.folder / "best.plan"
        output = self.succeed(
            "submit", "-", "--initial", self.file("start", b"1 2"), "--locked",
            self.file("locks", b"1"), "--seed", "7", "--priority", "-3", "--format", "orlib",
            "--output", plan, "--json", stdin=gzip.compress(TINY.ljust(2 << 20), 0))
        events = [json.loads(line) for line in output.splitlines()]
        self.assertEqual(events, list(daemon.events(f"/v1/jobs/{events[0]['id']}")))
        self.assertEqual((events[-1]["options"]["seed"], events[-1]["priority"]), (7, -3))
        self.assertEqual(plan.read_text(), "1\n2\n")

    def test_a_key_gives_one_job(self):
        self.start()
        command = "submit", "-", "--idempotency-key", "week 51"
        self.assertEqual(self.succeed(*command, stdin=TINY), self.succeed(*command, stdin=TINY))
        self.assert_fails(1, "give another --idempotency-key", *command, stdin=PAIRINGS)

    def test_reoptimize_merges_flags_into_the_file(self):
        daemon = self.start()
        parent = daemon.wait(daemon.submit(PAIRINGS))["id"]
        edits = b'{"remove_columns": ["toronto-halifax"], "name": "a", "options": {"seed": 4}}'
        job = json.loads(self.succeed(
            "reoptimize", parent, "-", "--remove-column", "triangle-quebec", "--remove-task",
            "XA102-YYZ-YUL-0915", "--lock", "toronto-late", "--uncovered-cost", "5000.5",
            "--name", "12", "--threads", "2", "--json", stdin=edits))
        self.assertEqual((job["parent"], job["name"]), (parent, "12"))
        self.assertEqual((job["options"]["seed"], job["options"]["threads"]), (4, 2))
        self.assertEqual((job["size"]["tasks"], job["size"]["columns"]), (8, 4))
        self.assertIn("cost 3000.5, 2 uncovered, objective 13001.5\n",
                      self.succeed("watch", job["id"]))
        wrong = self.file("e.json", b'{\n"remove_tasks": ["x"]}')
        self.assert_fails(1, r"e\.json, line 2, at /remove_tasks/0", "reoptimize", parent, wrong)
        self.assert_fails(1, "standard input, line 2", "reoptimize", parent, "-", "--gap", "0",
                          stdin=b"{\n]")

    def test_keep_baseline_joins_the_edits(self):
        daemon, bodies = self.start(), []
        created = reply(202, json.dumps(daemon.get(daemon.submit(TINY))).encode())
        self.script(*[lambda handler: bodies.append(json.loads(handler.body)) or created] * 2)
        self.succeed("reoptimize", NO_JOB, "--keep-baseline")
        self.succeed("reoptimize", NO_JOB, "-", "--keep-baseline",
                     stdin=b'{"name": "a", "keep_baseline": false}')
        self.assertEqual(bodies, [{"keep_baseline": True}, {"name": "a", "keep_baseline": True}])

    def test_problem_asks_for_its_format_and_writes_only_a_whole_answer(self):
        def echo(handler):
            return reply(200, f"{handler.command} {handler.path}".encode())

        asked, file = f"GET /v1/jobs/{NO_JOB}/problem", self.folder / "week.MPS"
        self.script(echo, echo, echo, reply(200, b"NAME", Content_Length=99), echo, reply(404))
        self.assertEqual(self.succeed("problem", NO_JOB), asked)
        self.assertEqual(self.succeed("problem", NO_JOB, "--format", "mps"), f"{asked}?format=mps")
        self.succeed("problem", NO_JOB, "--output", file, "--format", "json")
        self.assertEqual(file.read_text(), asked)
        self.succeed("problem", NO_JOB, "--output", file)
        self.assert_fails(1, "HTTP 404", "problem", NO_JOB, "--output", file)
        self.assertEqual(file.read_text(), f"{asked}?format=mps")
        self.assert_fails(1, "No such file", "problem", NO_JOB, "--output", self.folder / "no/a")

    def test_a_continued_job_and_its_piped_problem_keep_the_optimum(self):
        daemon = self.start()
        parent = daemon.submit(PAIRINGS)
        daemon.wait(parent)
        repair = daemon.reoptimize(parent, {"remove_columns": BEST.split()[:1],
                                            "change_penalty": 7, "uncovered_cost": 5000})
        optimum = daemon.wait(repair)["objective"]
        self.succeed("reoptimize", id_of(repair), "--keep-baseline")
        job = daemon.get("/v1/jobs")["jobs"][0]
        self.assertEqual(job["parent"], id_of(repair))
        self.assertEqual(daemon.wait(f"/v1/jobs/{job['id']}")["objective"], optimum)
        for kind in "json", "mps":
            problem = self.succeed("problem", job["id"], "--format", kind).encode()
            end = json.loads(self.succeed("solve", "-", "--json", stdin=problem).splitlines()[-1])
            self.assertEqual((end["outcome"], end["objective"]), ("optimal", optimum))

    def test_delete_erases_a_running_job_once(self):
        daemon = self.start()
        job = id_of(daemon.occupy())
        self.assertEqual(self.succeed("delete", job), f"job {job} deleted\n")
        self.assertEqual(daemon.get("/v1/jobs")["jobs"], [])
        self.assert_fails(1, "(?s)no job.*isud list", "delete", job)

    def test_list_goes_through_the_pages(self):
        daemon = self.start("--workers", "1")
        running = id_of(daemon.occupy())
        with daemon.connect() as connection:
            for _ in range(102):
                connection.request("POST", "/v1/jobs", TINY)
                connection.getresponse().read()
            connection.request("GET", "/v1/jobs?limit=1000")
            ids = [job["id"] for job in json.load(connection.getresponse())["jobs"]]
        self.assertEqual([row[:16] for row in self.succeed("list").splitlines()[1:]], ids)
        page = json.loads(self.succeed("list", "--limit", "101", "--json"))
        self.assertEqual([job["id"] for job in page["jobs"]], ids[:101])
        self.assertEqual(daemon.get(f"/v1/jobs?after={page['next']}")["jobs"][0]["id"], ids[101])
        self.assertRegex(self.succeed("list", "--status", "running"),
                         rf"\Ajob .*\n{running} +running .*\n\Z")

    def test_no_solution_is_status_3(self):
        self.start()
        status, output, _ = self.isud("submit", "-", "--watch", stdin=b"2 1 5 1 1")
        self.assertEqual(status, 3)
        self.assertIn('no solution; too few columns cover ["2"]', output)
        job = output.split()[1]
        self.assertEqual(self.isud("status", job)[0], 3)
        self.assert_fails(3, "ended without a solution", "solution", job)

    def test_errors_say_where_and_what_next(self):
        self.assert_fails(1, "start a daemon with 'isudd'", "list")
        daemon = self.start()
        self.assert_fails(1, "(?s)no job.*isud list", "watch", NO_JOB)
        self.assert_fails(1, r"cut\.txt, line 4: ", "submit", self.file("cut.txt", TINY[:-4]))
        self.assert_fails(1, "the problem is empty", "submit", "-")
        self.assert_fails(1, "start, line 2: ", "submit", "-", "--initial",
                          self.file("start", b"1\n3"), stdin=TINY)
        self.assert_fails(1, "names an isud daemon", "list", "--server", f"{daemon.url}/v1")

    def test_wrong_usage_is_status_2(self):
        cases = {
            "status": "one job's id", "cancel ../x": "not a job's id", "list x": "only flags",
            "list --limit 0": "above 0", "list --status done": "queued, running",
            "submit p --priority 5000": "-1000 to 1000", "solve p --watch": "unknown flag",
            f"solution {NO_JOB} --format mps": "plan, json, csv or notices",
            f"problem {NO_JOB} --format csv": "json or mps", "delete": "one job's id",
            "list --token=secret": "ISUD_TOKEN", f"list --server file://{self.folder}": "or https",
            f"list --server {self.nowhere.replace('//', '//a:secret@')}": "no user",
        }
        for arguments, cause in cases.items():
            self.assertNotIn("secret", self.assert_fails(2, cause, *arguments.split()))

    def test_every_command_has_an_example_and_libcurl_is_not_linked(self):
        commands = [line.split()[0] for line in self.succeed("--help").splitlines()
                    if line.startswith("  ")]
        self.assertEqual(len(commands), 13)
        for command in commands:
            self.assertIn(f"\nExample: isud {command} ", self.succeed(command, "--help"))
        self.assertNotIn("libcurl", self.succeed("-d", BUILD / "isud", program="readelf"))


class Watching(ClientCase):
    def test_nothing_is_missed_or_repeated_over_a_kill(self):
        daemon = self.start()
        job = daemon.occupy()
        process = self.spawn("watch", id_of(job), "--json")
        lines = map(json.loads, process.stdout)
        events = read_until(lines, is_improvement)
        daemon.stop(signal.SIGKILL)
        self.assertIn(b"trying again", process.stderr.readline())
        daemon = self.start("--listen", f"127.0.0.1:{daemon.port}")
        events += read_until(lines, is_running)
        self.assertIn("cancelled: objective", self.succeed("cancel", id_of(job)))
        events += lines
        validate(events[-1], "Event")
        self.assertEqual((process.wait(), events), (0, list(daemon.events(job))))

    def test_a_terminal_has_a_progress_line_and_ctrl_c_leaves_the_job(self):
        daemon = self.start()
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 30, 0, 0))
        problem = self.file("hard.json", json.dumps(hard_problem()).encode())
        process = self.spawn("submit", problem, "--watch", stdout=terminal)
        os.close(terminal)
        shown = bytearray()
        until(lambda: shown.extend(os.read(screen, 4096)) or b"\x1b[Krunning" in shown)
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):
            until(lambda: shown.extend(os.read(screen, 4096)))
        job = shown.split()[1].decode()
        self.assertRegex(process.stderr.read().decode(), f"isud watch {job}\n.*isud cancel {job}\n")
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.assertRegex(shown, rb"\r\x1b\[K(?=running \d+ s: )[^\r]{29}\r\x1b\[K")
        self.assertEqual(daemon.get(f"/v1/jobs/{job}")["status"], "running")


class Outages(ClientCase):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()
        self.job = self.daemon.submit(PAIRINGS)
        self.events = list(self.daemon.events(self.job))

    def watch(self, *flags):
        status, output, errors = self.isud("watch", id_of(self.job), "--json", *flags)
        return status, [json.loads(line) for line in output.splitlines()], errors

    def test_watch_outlasts_half_an_event_silence_and_503(self):
        def fall_silent(handler):
            handler.wfile.write(stream(self.events[1:2], 2))
            return handler.rfile.read()

        seen = self.script(stream(self.events[:2])[:-1], fall_silent, reply(503),
                           stream(self.events[2:], 3))
        self.assertEqual(self.watch("--timeout", "0.9")[:2], (0, self.events))
        self.assertEqual([headers["Last-Event-ID"] for headers in seen], [None, "1", "2", "2"])

    def test_after_204_the_job_tells_the_end_and_a_failure_is_status_1(self):
        failed = {**self.daemon.get(self.job), "status": "failed", "outcome": None,
                  "error": {"code": "crashed", "detail": HOSTILE}}
        self.script(reply(204), reply(200, json.dumps(failed).encode()))
        status, events, errors = self.watch()
        self.assertEqual((status, events), (1, [{"event": "end", **failed}]))
        self.assertIn(f"failed: {SPELT_OUT}\n", errors)

    def test_a_lost_answer_makes_no_second_job(self):
        def forward(handler):
            headers = {name: handler.headers[name] for name in ("Content-Type", "Idempotency-Key")}
            job = self.daemon.request("POST", handler.path, handler.body, headers).body
            return reply(202, json.dumps(job).encode())

        self.script(lambda handler: forward(handler)[:0], reply(429), forward)
        job = self.succeed("submit", "-", stdin=TINY).strip()
        self.assertEqual([each["id"] for each in self.daemon.get("/v1/jobs")["jobs"]],
                         [job, id_of(self.job)])

    def test_a_retried_delete_succeeds_only_if_the_daemon_says_that_the_job_is_gone(self):
        def forward(handler):
            answer = self.daemon.request(handler.command, handler.path)
            return reply(answer.status, json.dumps(answer.body or None).encode())

        self.script(lambda handler: forward(handler)[:0], forward, reply(503), forward,
                    b"", reply(404, b"<html>"), reply(200, b"<html>"))
        for _ in range(2):
            self.assertIn("deleted", self.succeed("delete", id_of(self.job)))
        self.assert_fails(1, "HTTP 404", "delete", NO_JOB)
        self.assert_fails(1, "not answer as an isud daemon", "delete", NO_JOB)

    def test_retries_end_and_strangers_are_not_followed(self):
        seen = self.script(b"", reply(503, Retry_After=3600), reply(302, Location="/v1/jobs"),
                           reply(200, b"<html>"), reply(200, b"<html>"))
        errors = self.assert_fails(1, "HTTP 503", "submit", "-", stdin=TINY)
        self.assertIn(f"--idempotency-key {seen[0]['Idempotency-Key']}\n", errors)
        self.assert_fails(1, "no redirects", "list")
        self.assert_fails(1, "not answer as an isud daemon", "list")
        self.assert_fails(1, "not answer as an isud daemon", "watch", NO_JOB)
        self.assertEqual(len(seen), 5)

    def test_the_example_retries_and_reconnects(self):
        created = reply(202, json.dumps(self.daemon.get(self.job)).encode() + b"\n")
        seen = self.script(b"", created, stream(self.events[:4])[:-9], stream(self.events[3:], 4),
                           reply(422, b"no such task"))
        status, output, errors = self.isud(EXAMPLES / "client.py", EXAMPLES / "pairings.json", "x",
                                           program=sys.executable)
        self.assertEqual((status, output.count("  plan ")), (1, self.events[-1]["solution_count"]))
        self.assertIn("HTTP 422: no such task", errors)
        self.assertEqual(seen[0]["Idempotency-Key"], seen[1]["Idempotency-Key"])
        self.assertEqual(seen[3]["Last-Event-ID"], "3")


class Access(ClientCase):
    def test_tokens_and_tls(self):
        certificate, key, token = self.folder / "own.pem", self.folder / "own.key", "s3cret" * 6
        self.succeed(*"req -x509 -newkey ed25519 -nodes -subj /CN=isud".split(), "-addext",
                     "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key,
                     program="openssl")
        daemon = self.start("--tls-cert", certificate, "--tls-key", key, "--token-file",
                            self.file("tokens", token.encode()))
        self.assert_fails(1, "--cacert FILE", "list")
        self.assert_fails(1, "use https://", "list", "--server", f"127.0.0.1:{daemon.port}")
        self.assert_fails(1, "needs a token; set ISUD_TOKEN", "list", "--cacert", certificate)
        self.env.update(ISUD_CACERT=str(certificate), SSL_CERT_FILE=str(certificate))
        for wrong, status in (f"{token}x", 1), (f"{token}\nX: y", 2):
            self.env["ISUD_TOKEN"] = wrong
            self.assertNotIn("s3cret", self.assert_fails(status, "ISUD_TOKEN", "list"))
        self.env["ISUD_TOKEN"] = f"{token}\n"
        self.assertIn("cost 8\n", self.succeed("submit", "-", "--watch", stdin=TINY))
        output = self.succeed(EXAMPLES / "client.py", EXAMPLES / "pairings.json",
                              "XA101-YUL-YYZ-0700", program=sys.executable)
        self.assertIn(f"columns: {BEST.split()}\n", output)
        self.assertIn("removed: ['toronto-halifax']\nadded: ['halifax']\n", output)


if __name__ == "__main__":
    unittest.main()
