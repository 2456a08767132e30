"""Heavy, slow and hostile clients are refused in bounded memory, and hold nobody else up."""
import contextlib
import gzip
import http.client
import itertools
import json
import socket
import unittest

from tests.e2e.support.harness import PATIENCE, TINY, Case, checked_answer, is_sanitized, until

MIB = 1 << 20


class Limits(Case):
    def start(self, *flags):
        self.daemon = super().start(*flags)
        return self.daemon

    def tearDown(self):
        if hasattr(self, "daemon"):
            self.assertEqual(self.daemon.wait(self.daemon.submit(TINY, query="?priority=1"))
                             ["objective"], 8)

    def post(self, body, headers=None):
        return self.daemon.request("POST", "/v1/jobs", body, headers)

    def begin_upload(self, size, sent):
        connection = self.enterContext(self.daemon.connect())
        connection.putrequest("POST", "/v1/jobs")
        connection.putheader("Content-Length", size)
        connection.endheaders(sent)
        return connection

    def held(self):
        return self.daemon.metrics()["isud_http_transfer_bytes"]

    def test_bombs_are_refused_in_little_memory(self):
        daemon = self.start("--max-body", "64M" if is_sanitized() else "1G")
        bomb = gzip.compress(bytes(16 * MIB)) * 640
        self.assert_refused(self.post(bomb), 413, "too_large")
        self.assert_refused(self.post(b"10 1000000000 1 1 1"), 413, "too_large")
        self.assert_refused(self.post(b"100000 5000000 1 1 1"), 400, "malformed_orlib")
        self.assert_refused(self.post({"tasks": 10**9, "columns": []}), 413, "too_large")
        self.assert_refused(self.post(None, {"Content-Length": str(10**12)}), 413, "too_large")
        nested = b'{"columns": [{"cost": 1, "tasks": [1], "x": ' + b"[" * MIB
        self.assert_refused(self.post(nested), 400, "malformed_json")
        if not is_sanitized():
            self.assertLess(daemon.memory("VmHWM"), 64 * MIB)

    def test_a_file_that_swells_like_a_bomb_and_fits_is_read_whole(self):
        daemon = self.start()
        padded = gzip.compress(TINY[:4]) + gzip.compress(b" " * MIB) * 20 + gzip.compress(TINY[4:])
        self.assertEqual(daemon.wait(daemon.submit(padded))["objective"], 8)

    def test_large_uploads_share_their_memory_and_small_ones_always_pass(self):
        self.start("--max-transfer-memory", "3M")
        body = TINY.ljust(2 * MIB)
        first = self.begin_upload(len(body), body[:-1])
        until(lambda: self.held() > MIB)
        self.assert_refused(self.post(body), 503, "busy")
        self.assert_refused(self.post(iter([body])), 503, "busy")
        second = self.begin_upload(MIB + 100000, TINY.ljust(MIB + 99999))
        until(lambda: self.held() > 2.9 * MIB)
        self.assertEqual(self.post(TINY.ljust(60000)).status, 202)
        second.close()
        first.send(b" ")
        self.assertEqual(checked_answer("POST", "/v1/jobs", first.getresponse()).status, 202)
        until(lambda: self.held() == 0)
        self.assertEqual(self.post(TINY.ljust(4 * MIB)).status, 202)

    def test_stalled_and_trickling_uploads_are_dropped(self):
        daemon = self.start("--idle-timeout", "1s")
        stalled, trickling = (self.begin_upload(MIB, bytes(MIB // 2)) for _ in range(2))
        silent = self.enterContext(socket.create_connection(("127.0.0.1", daemon.port), PATIENCE))

        def trickle():
            with contextlib.suppress(OSError):
                trickling.send(b" ")
            return daemon.logged().count("POST /v1/jobs from 127.0.0.1: it is too slow") == 2

        until(trickle)
        self.assertRaises((OSError, http.client.HTTPException), stalled.getresponse)
        self.assertEqual(silent.recv(1), b"")
        self.assertEqual(self.held(), 0)

    def test_an_endless_body_is_dropped(self):
        daemon = self.start("--max-body", "1M", "--idle-timeout", "1s")
        self.assertRaises(OSError, self.post, itertools.repeat(bytes(MIB)))
        until(lambda: "far too large" in daemon.logged())

    def test_a_client_that_never_reads_holds_nobody_up(self):
        daemon = self.start("--workers", "1", "--max-transfer-memory", "10M")
        columns = [{"id": f"{task:01000}", "cost": 1, "tasks": [task]} for task in range(3000)]
        job = daemon.submit({"problem": {"columns": columns},
                             "initial_solution": [column["id"] for column in columns]})

        def stop_reading(path):
            deaf = self.enterContext(socket.socket())
            deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
            deaf.connect(("127.0.0.1", daemon.port))
            deaf.sendall(f"GET {job}/{path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode() * 8)

        stop_reading("events")
        stop_reading("solutions")
        self.assertEqual(list(daemon.events(job))[-1]["objective"], 3000)
        for _ in range(5):
            stop_reading("solutions")
        until(lambda: "503 busy" in daemon.logged())
        self.assertLessEqual(self.held(), 10 * MIB)
        self.assertEqual(daemon.request("DELETE", job).status, 204)

    def job_with_solutions(self, count, size):
        """Returns the path of a job whose solutions are made up, in the store, to this count."""
        job = self.daemon.submit(TINY)
        first = self.daemon.wait(job)["solution_count"] + 1
        name = job.rpartition("/")[2]
        self.run_sql(f"""WITH RECURSIVE numbers (n) AS
            (SELECT {first} UNION ALL SELECT n + 1 FROM numbers WHERE n < {count})
            INSERT INTO events (job, number, kind, seq, body)
            SELECT job, 100 + n, kind, n,
                json_set(body, '$.seq', n, '$.columns[0]', printf('%0{size}d', n))
            FROM numbers, events WHERE job = '{name}' AND seq = 1""")
        return job

    def begin_reading(self, path):
        connection = self.enterContext(self.daemon.connect())
        connection.request("GET", path)
        return self.enterContext(connection.getresponse())

    def test_a_long_list_holds_one_page_and_is_whole_or_plainly_broken(self):
        daemon = self.start("--max-transfer-memory", "1M")
        job = self.job_with_solutions(300, 100000)
        slow, doomed = (self.begin_reading(f"{job}/solutions") for _ in range(2))
        self.assertLess(self.held(), MIB // 4)
        self.assertEqual(self.post(TINY.ljust(MIB // 2)).status, 202)
        self.assertEqual([row["seq"] for row in json.load(slow)["solutions"]], [*range(1, 301)])
        daemon.request("DELETE", job)
        self.assertRaises(http.client.IncompleteRead, doomed.read)
        self.assertIn("broke off GET", daemon.logged())

    def test_lists_end_rightly_wherever_their_pages_do(self):
        daemon = self.start()
        job = self.job_with_solutions(12, 30000)
        for after, limit in itertools.product((0, 5, 6, 12), (1, 2, 3, 4, 6, 7, 99)):
            rows = daemon.get(f"{job}/solutions?after={after}&limit={limit}")["solutions"]
            self.assertEqual([row["seq"] for row in rows], [*range(1, 13)][after:after + limit])
        with daemon.connect() as connection:
            for method in "GET", "HEAD", "GET":
                connection.request(method, f"{job}/solutions")
                self.assertEqual(connection.getresponse().read().count(b'"seq"'),
                                 12 * (method == "GET"))
        jobs = [daemon.wait(daemon.submit(TINY))["id"] for _ in range(6)][::-1] + [job[-16:]]
        self.run_sql("UPDATE jobs SET view = json_set(view, '$.name', printf('%030000d', 0))")
        for limit in range(1, 9):
            page = daemon.get(f"/v1/jobs?limit={limit}")
            self.assertEqual((len(page["jobs"]), bool(page["next"])), (min(limit, 7), limit < 7))
            rest = daemon.get(f"/v1/jobs?after={page['next']}")["jobs"] if page["next"] else []
            self.assertEqual([row["id"] for row in page["jobs"] + rest], jobs)

    def test_the_operator_caps_the_time_limit(self):
        daemon = self.start("--max-time-limit", "0.5m")
        short, default = (daemon.wait(daemon.submit(TINY, query=query))
                          for query in ("?time_limit=30", ""))
        child = daemon.get(daemon.reoptimize(f"/v1/jobs/{short['id']}",
                                             {"options": {"time_limit": 99}}))
        self.assertEqual([(job["options"]["time_limit"], len(job["warnings"]))
                          for job in (short, default, child)], [(30, 0), (30, 1), (30, 1)])
        self.assertIn("cut from 99 to 30", child["warnings"][0])

    @unittest.skipIf(is_sanitized(), "a sanitizer cannot live under a memory limit")
    def test_a_first_request_that_exhausts_the_memory_is_refused(self):
        self.start("--max-memory", "16M")
        self.assert_refused(self.post(bytes(200 * MIB)), 503, "out_of_memory")

    @unittest.skipIf(is_sanitized(), "a sanitizer cannot live under a memory limit")
    def test_running_out_of_memory_fails_that_job_alone(self):
        """Jobs share the memory, so one that allocated at that moment could fail as well. The
        bystander therefore waits for columns before the greedy job gets a worker."""
        count = 3000000
        columns = b"".join(b" %d 2 %d %d" % (7 + j % 13, 1 + j % 97, 98 + j % 101)
                           for j in range(count // 100)) * 100
        daemon = self.start("--workers", "1")
        blocker = daemon.occupy("?priority=2")
        bystander = daemon.submit(TINY, query="?open=true&priority=1&time_limit=3600")
        greedy = daemon.submit(b"198 %d%s" % (count, columns), query="?uncovered_cost=99")
        daemon.stop()
        daemon = self.start("--workers", "2", "--max-memory", "20M")
        prices = daemon.get(f"{bystander}/prices?wait={PATIENCE}")
        daemon.request("POST", f"{blocker}/cancel")
        job = daemon.wait(greedy)
        self.assertEqual((job["status"], job["error"]["code"]), ("failed", "out_of_memory"))
        daemon.request("POST", f"{bystander}/columns",
                       {"round": prices["round"], "columns": [], "last": True})
        self.assertEqual(daemon.wait(bystander)["objective"], 8)


if __name__ == "__main__":
    unittest.main()
