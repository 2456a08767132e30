"""The manual's commands work as they are written, and its links lead somewhere."""
import json
import os
import re
import socket
import subprocess
import unittest

from harness import BUILD, EXAMPLES, PATIENCE, ROOT, Case, is_sanitized

# A reader waits for the daemon to start before typing on, and an HTTP error must fail the test.
PRELUDE = """set -euo pipefail
curl() { command curl --fail-with-body --noproxy '*' "$@"; }
trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
"""
AWAIT = "curl -s --retry 100 --retry-delay 1 --retry-connrefused localhost:8780/readyz >/dev/null\n"


@unittest.skipIf(is_sanitized(), "other tests take the same paths")
class Commands(Case):
    def follow(self, page, before=""):
        """Runs the page's shell blocks in one shell, but for ./bootstrap, which runs this test."""
        blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
        script = before + "".join(block for block in blocks if "./bootstrap" not in block)
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "examples").symlink_to(EXAMPLES)
        with socket.socket() as probe:
            # It stays bound, so nobody else is given the port.
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind(("127.0.0.1", 0))
            address = f"127.0.0.1:{probe.getsockname()[1]}"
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
