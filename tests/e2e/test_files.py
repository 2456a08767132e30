"""Files as other programs write them, through isud and the daemon."""
import json
import unittest

from harness import EXAMPLES, ROOT, SHARED, Case, form

FILES = ROOT / "tests" / "files"
MIPLIB = SHARED / "data" / "mps"
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
ACCENTED = {
    "json": '{"columns": [\n{"id": "été", "cost": 2.5, "tasks": [1]}]}\n',
    "csv": "Équipages\nid;cost;tasks\nété;2,5;Montréal\n",
    "mps": "ROWS\n N c\n E à\nCOLUMNS\n été c 2.5 à 1\nRHS\n à 1\nBOUNDS\n BV été\nENDATA\n",
}


class Files(Case):
    def solve(self, *arguments, stdin=b""):
        status, output, errors = self.run_program(
            "isud", "solve", "--json", *arguments, stdin=stdin
        )
        self.assertEqual(status, 0, errors)
        return json.loads(output.splitlines()[-1])

    def test_mps_of_other_solvers(self):
        """Each states one problem. The last two were given the objective's right side -100."""
        optima = {"pulp": 1800, "glpk": 1800, "glpk-free": 1800, "cbc": 1900, "glpk-constant": 1700}
        for name, optimum in optima.items():
            with self.subTest(name):
                self.assertEqual(self.solve(FILES / f"{name}.mps")["objective"], optimum)
        status, _, errors = self.run_program("isud", "solve", FILES / "pulp-maximise.mps")
        self.assertEqual(status, 1)
        self.assertIn("line 1: the file asks for a maximisation", errors)

    @unittest.skipUnless(MIPLIB.is_dir(), "needs the MIPLIB files")
    def test_miplib(self):
        air05 = self.solve(MIPLIB / "air05.mps.gz", "--time-limit", "3600")
        self.assertEqual((air05["outcome"], air05["objective"]), ("optimal", 26374))
        self.assertEqual(air05["size"], {"tasks": 426, "columns": 7195, "nonzeros": 52121})
        mod010 = self.solve(MIPLIB / "mod010.mps.gz", "--time-limit", "3600")
        self.assertEqual((mod010["outcome"], mod010["objective"]), ("optimal", 6548))

    def test_the_examples_agree(self):
        ends = [self.solve(EXAMPLES / f"pairings.{kind}") for kind in ("csv", "json")]
        self.assertEqual(*[(end["objective"], end["size"]) for end in ends])

    def test_encodings_and_line_ends(self):
        plan = self.folder / "plan"
        for kind, text in ACCENTED.items():
            for number, encoding in enumerate(ENCODINGS):
                with self.subTest(kind=kind, encoding=encoding):
                    plan.write_bytes("été\r\n".encode(ENCODINGS[number - 1]))
                    problem = text.replace("\n", ("\r", "\r\n")[number % 2]).encode(encoding)
                    _, output, errors = self.run_program("isud", "check", "-", plan, stdin=problem)
                    self.assertIn("feasible: cost 2.5,", output, errors)

    def test_fields_settle_doubts(self):
        daemon = self.start()
        problem = "id;cost;tasks\nŁódź;1.250;a\n".encode("cp1250")
        self.assert_refused(daemon.request("POST", "/v1/jobs?encoding=utf-8", problem),
                            400, "bad_encoding", line=2)
        self.assert_refused(daemon.request("POST", "/v1/jobs", problem),
                            422, "invalid_value", line=2)
        for decimal, cost in ((b"comma", 1250), (b"point", 1.25)):
            fields = ("problem", problem), ("encoding", b"windows-1250"), ("decimal", decimal)
            job = daemon.submit(*form(*fields))
            self.assertEqual(daemon.wait(job)["warnings"], [])
            solution = daemon.get(f"{job}/solution")
            self.assertEqual((solution["columns"], solution["cost"]), (["Łódź"], cost))


if __name__ == "__main__":
    unittest.main()
