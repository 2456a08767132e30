"""The manual's commands work as they are written, and its links lead somewhere."""
import contextlib
import csv
import functools
import json
import os
import re
import shlex
import shutil
import signal
import socket
import ssl
import subprocess
import sys
import unittest
from unittest import mock

from tests.e2e.support.harness import (BUILD, EXAMPLES, PATIENCE, ROOT, TINY, Case, Daemon,
                                       is_sanitized, until)
from tests.e2e.support.needs import needs, needs_program
from tests.e2e.support.shared_store import PASSWORD, Postgres, find_programs

# A reader waits for the daemon to start before typing on, and an HTTP error must fail the test.
PRELUDE = """set -euo pipefail
curl() { command curl --fail-with-body --noproxy '*' "$@"; }
trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
"""
AWAIT = "curl -s --retry 100 --retry-delay 1 --retry-connrefused localhost:8780/readyz >/dev/null\n"


def shell_blocks(page):
    return re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


@contextlib.contextmanager
def reserved_port():
    with socket.socket() as probe:
        # It stays bound, so nobody else is given the port.
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind(("127.0.0.1", 0))
        yield probe.getsockname()[1]


@unittest.skipIf(is_sanitized(), "other tests take the same paths")
class Commands(Case):
    def follow(self, page, before=""):
        """Runs the page's shell blocks in one shell, but for ./bootstrap, which runs this test."""
        blocks = shell_blocks(page)
        script = before + "".join(block for block in blocks if "./bootstrap" not in block)
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "examples").symlink_to(EXAMPLES)
        with reserved_port() as port:
            address = f"127.0.0.1:{port}"
            script = script.replace("isudd &\n", f"isudd &\n{AWAIT}")
            done = subprocess.run(
                ["bash", "-c", PRELUDE + script.replace("localhost:8780", address)],
                cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE,
                env={"PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": self.folder,
                     "ISUDD_LISTEN": address, "ISUD_SERVER": f"http://{address}"})
        self.assertEqual(done.returncode, 0, done.stdout[-2000:] + done.stderr)
        return done.stdout

    def test_the_readme(self):
        output = self.follow("README.md")
        solution, repair = map(json.loads, re.findall(r"^\{.*", output, re.M))
        self.assertLess(solution["objective"], 680070)
        self.assertEqual((repair["priority"], repair["solution_count"]), (1, 1))
        self.assertIn("event: end", output)
        self.assertTrue((self.folder / "best.plan").read_text())

    def test_the_tutorial(self):
        output = self.follow("docs/reoptimizing.md", "isudd &\n")
        parent, solution = map(json.loads, re.findall(r"^\{.*", output, re.M))
        self.assertEqual(parent["status"], "finished")
        self.assertTrue(solution["changes"]["removed"])
        sheet, = self.folder.glob("plan-*.csv")
        self.assertEqual(sheet.read_text().count(",covered"), len(solution["columns"]))

    def test_the_page_on_generation(self):
        output = self.follow("docs/generation.md", "isudd &\n")
        self.assertRegex(output, r"optimal: \d+, from \d+ routes")

    def test_the_pages_on_schedules_and_repairs(self):
        output = self.follow("docs/repairs.md",
                             "isudd &\n" + "".join(shell_blocks("docs/schedules.md")))
        self.assertIn("feasible: cost", output)
        self.assertIn("Crews to tell: ", output)
        self.assertIn("pairing,base,duty", (self.folder / "repaired.csv").read_text())
        self.assertIn("pairing,base,duty", (self.folder / "easa.csv").read_text())

    def test_the_page_on_rules(self):
        self.assertIn("feasible: cost", self.follow("docs/rules.md", "trap - EXIT\n"))
        with open(self.folder / "plan.csv", encoding="utf-8-sig") as plan:
            duties = [leg for leg in csv.DictReader(plan) if leg["fdp"]]
        self.assertTrue(duties)
        for duty in duties:
            self.assertLessEqual(float(duty["fdp"]), float(duty["max_fdp"]))

    def test_the_page_on_limits(self):
        output = self.follow("docs/limits.md", "trap - EXIT\n")  # it starts no daemon
        self.assertIn("cost 1350, 1 overcovered, objective 1500", output)
        self.assertIn("feasible: cost 1350", output)


class PostgresWithTls(Postgres):
    """As a system's own: it listens on TCP too, and its superuser is named postgres."""

    def __init__(self, port, certificate, key):
        self.tcp_port, self.files = port, {"server.crt": certificate, "server.key": key}
        super().__init__(durable=False)
        self.sql(f"CREATE ROLE postgres SUPERUSER LOGIN PASSWORD '{PASSWORD}'")
        self.url = self.url.replace("//isud:", "//postgres:")
        self.sql("ALTER ROLE isud RENAME TO founder")

    def start(self):
        for name, source in self.files.items():
            shutil.chown(shutil.copy(source, self.folder / "data" / name), self.user or os.getuid())
        self.url = self.url.replace("port=5432", f"port={self.tcp_port}")
        self.process = subprocess.Popen(
            [self.programs / "postgres", "-D", "data", "-k", self.folder, "-h", "127.0.0.1", "-p",
             str(self.tcp_port), "-F", "-l"], cwd=self.folder, user=self.user,
            stderr=subprocess.DEVNULL)
        until(lambda: self.process.poll() is not None or not subprocess.run(
            [self.programs / "pg_isready", "-q", "-d", self.url]).returncode)


@unittest.skipIf(is_sanitized(), "other tests take the same paths")
@unittest.skipUnless(os.geteuid() == 0, "only root can be both the operator and the service")
class Procedures(Case):
    """The operator is root. The service has what its unit gives it: a user with no account and no
    home, the group for secrets, and a state folder behind a link."""
    USER, SECRETS_GROUP = 61184, 61185

    def setUp(self):
        super().setUp()
        self.folder.chmod(0o755)
        for name, mode in ("private", 0o700), ("etc", 0o755), ("backup", 0o700):
            (self.folder / name).mkdir()
            (self.folder / name).chmod(mode)
        os.chown(self.folder / "private", self.USER, self.USER)
        self.state.symlink_to("private")
        # The build folder may be closed to other users.
        os.chmod(shutil.copy(BUILD / "isudd", self.folder), 0o755)
        self.places = {"/var/lib/isud": self.state, "/etc/isud": self.folder / "etc",
                       "/backup": self.folder / "backup", "isud-secrets": self.SECRETS_GROUP,
                       "sudo -u postgres ": "PGUSER=postgres ", "sudo ": ""}
        self.settings, self.shell = {}, {"PATH": os.environ["PATH"]}

    def start_service(self):
        as_service = functools.partial(
            subprocess.Popen, executable=self.folder / "isudd", cwd="/", user=self.USER,
            group=self.USER, extra_groups=[self.SECRETS_GROUP], umask=0o077)
        with mock.patch("subprocess.Popen", as_service):
            self.daemon = Daemon(None, env={"STATE_DIRECTORY": self.state, **self.settings})
        self.addCleanup(self.daemon.stop)

    def block(self, words, page="docs/operations.md"):
        """The page's one shell block that has these words, with the test's folders in it."""
        text, = [block for block in shell_blocks(page) if words in block]
        places = "|".join(map(re.escape, self.places))
        return re.sub(places, lambda found: str(self.places[found[0]]), text)

    def follow(self, script, typed=""):
        """A stop is a kill, which leaves the most behind."""
        for step in re.split(r"^(systemctl .*)", script, flags=re.M):
            if step == "systemctl stop isudd.service":
                self.daemon.stop(signal.SIGKILL)
            elif step == "systemctl start isudd.service":
                self.start_service()
            else:
                self.assertNotIn("systemctl", step)
                # With no terminal, a prompt for a password reads standard input.
                done = subprocess.run(
                    ["bash", "-euo", "pipefail", "-c", step], input=typed, text=True,
                    capture_output=True, cwd=self.folder, env={**self.shell, **self.settings},
                    start_new_session=True, timeout=PATIENCE)
                self.assertEqual(done.returncode, 0, step + done.stderr)

    def make_certificate(self, name):
        self.follow("openssl req -x509 -newkey ed25519 -nodes -subj /CN=isud -addext "
                    f"subjectAltName=IP:127.0.0.1 -out {name} -keyout key.pem")
        return self.folder / name

    def solve(self):
        job = self.daemon.wait(self.daemon.submit(TINY))
        self.assertEqual(job["objective"], 8)
        return job

    def check_backup(self, backup, restore):
        jobs = []
        for _ in range(2):
            jobs.insert(0, self.solve())
            self.follow(backup)
        copy, = (self.folder / "backup").iterdir()
        self.assertEqual(copy.stat().st_mode & 0o077, 0)
        self.solve()
        self.follow(restore)
        self.assertEqual(self.daemon.get("/v1/jobs")["jobs"], jobs)
        self.solve()

    @needs_program("sqlite3")
    def test_backing_up_and_restoring_a_state_folder(self):
        self.start_service()
        backup = self.block("VACUUM INTO")
        self.check_backup(backup, self.block("isud.db-shm"))
        # A backup of a stopped service must leave it no file of root's.
        self.daemon.stop()
        self.follow(backup)
        self.start_service()
        self.solve()

    @needs("PostgreSQL", find_programs())
    def test_a_database_with_a_verified_certificate_and_its_backup(self):
        port = self.enterContext(reserved_port())
        postgres = PostgresWithTls(port, self.make_certificate("database-ca.pem"),
                                   self.folder / "key.pem")
        self.addCleanup(postgres.close)
        self.places.update({"db.example": f"127.0.0.1:{port}", "=...": f"={PASSWORD}"})
        self.shell.update(PATH=f"{postgres.programs}:{os.environ['PATH']}", PGPASSWORD=PASSWORD,
                          PGHOST=str(postgres.folder), PGPORT=str(port))
        self.follow(self.block("createuser"), typed=f"{PASSWORD}\n" * 2)
        self.follow(self.block("database-ca.pem /etc"))
        self.settings = dict(word.split("=", 1) for word in shlex.split(self.block("PGPASSWORD=")))
        self.start_service()
        self.check_backup(self.block("pg_dump"), self.block("psql"))
        self.daemon.stop()

    def test_the_service_reads_its_tokens_and_keys(self):
        certificate, etc = self.make_certificate("cert.pem"), self.folder / "etc"
        self.follow(self.block("/etc/isud/tokens", "docs/install.md"))
        self.settings = {"ISUDD_TOKEN_FILE": etc / "tokens", "ISUDD_TLS_CERT": etc / "cert.pem",
                         "ISUDD_TLS_KEY": etc / "key.pem"}
        self.start_service()
        self.daemon.tls = ssl.create_default_context(cafile=certificate)
        self.daemon.headers = {"Authorization": f"Bearer {(etc / 'tokens').read_text().strip()}"}
        self.solve()


class Reference(Case):
    def test_the_page_on_rules_has_every_rule_with_its_default(self):
        inspection = subprocess.check_output([BUILD / "isud", "inspect", "--json", "--bases", "YUL",
                                              EXAMPLES / "flights.csv"])
        page = (ROOT / "docs/rules.md").read_text()
        rows = re.findall(r"^\| (`[\w`, ]+`) \| (.*?) \|", page, re.M)
        listed = {name.strip("`"): default.strip("`") for names, defaults in rows
                  for name, default in zip(names.split(", "), defaults.split(", "))}
        rules = json.loads(inspection)["schedule"]["rules"]
        self.assertEqual(listed, {name: "none" if value is None else json.dumps(value).strip('"')
                                  for name, value in rules.items()})

    def test_the_example_is_what_its_script_writes(self):
        airports = self.folder / "airports.json"
        flights = subprocess.run([sys.executable, ROOT / "bench/timetable.py", "800", "--airports",
                                  airports], check=True, capture_output=True).stdout
        self.assertEqual(flights, (EXAMPLES / "flights.csv").read_bytes())
        self.assertEqual(airports.read_bytes(), (EXAMPLES / "airports.json").read_bytes())


class Links(unittest.TestCase):
    def test_every_link_has_its_file_and_heading(self):
        pages = [ROOT / "README.md", EXAMPLES / "README.md", *(ROOT / "docs").glob("*.md")]
        for page in pages:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    anchors = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                    self.assertIn(anchor, anchors, page.name)


if __name__ == "__main__":
    unittest.main()
