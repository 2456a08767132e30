"""A PostgreSQL server and a PgBouncer of one's own, on Unix sockets in a temporary folder."""
from __future__ import annotations

import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator

PASSWORD = "sesame-4711"
PGBOUNCER = shutil.which("pgbouncer", path=f"{os.environ.get('PATH', '')}:/usr/sbin")


def find_programs() -> Path | None:
    debians = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    found = max(map(str, debians), default="") or shutil.which("initdb")
    return Path(found).resolve().parent if found else None


class Postgres:
    """With `durable` off it skips fsync, which only a crash of the machine would show."""

    def __init__(self, durable: bool) -> None:
        programs = find_programs()
        assert programs, "PostgreSQL is not installed"
        self.programs, self.durable = programs, durable
        self.folder = Path(tempfile.mkdtemp(prefix="isud-postgres-"))
        self.url = f"postgresql://isud:{PASSWORD}@/postgres?host={self.folder}&port=5432"
        self.user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if self.user:
            shutil.chown(self.folder, self.user)
        (self.folder / "password").write_text(PASSWORD)
        (self.folder / "password").chmod(0o644)
        subprocess.run([programs / "initdb", "--no-sync", "--no-locale", "--encoding=UTF8",
                        "--username=isud", "--auth=password", "--pwfile=password", "data"],
                       cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL)
        self.start()

    def start(self) -> None:
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(
                [self.programs / "postgres", "-D", "data", "-k", self.folder, "-h", "",
                 "-p", "5432", "-c", f"fsync={self.durable}"],
                cwd=self.folder, user=self.user, stdout=log, stderr=log)
        while subprocess.run([self.programs / "pg_isready", "-q", "-d", self.url]).returncode:
            assert self.process.poll() is None, (self.folder / "log").read_text()
            time.sleep(0.02)

    def crash(self) -> None:
        """Stops it with no checkpoint and no farewell, so that it recovers at the next start."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    @contextlib.contextmanager
    def frozen(self) -> Iterator[None]:
        """Its connections stay open and silent, as when the network to it is cut."""
        pid = self.process.pid
        self.process.send_signal(signal.SIGSTOP)
        # Until it has stopped, it may still start a process.
        os.waitid(os.P_PID, pid, os.WSTOPPED)
        children = [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text()
                    .split()]
        try:
            for child in children:
                os.kill(child, signal.SIGSTOP)
            yield
        finally:
            for child in [*children, pid]:
                os.kill(child, signal.SIGCONT)

    def sql(self, script: str) -> list[list[str]]:
        done = subprocess.run([self.programs / "psql", "-XAtq", "-d", self.url, "-c", script],
                              env={"PGOPTIONS": "-c search_path=isud"}, text=True,
                              capture_output=True)
        assert done.returncode == 0, done.stderr
        return [line.split("|") for line in done.stdout.splitlines()]

    def close(self) -> None:
        self.crash()
        shutil.rmtree(self.folder)


class PgBouncer:
    """`settings` are lines of its configuration, such as "pool_mode = session"."""

    def __init__(self, postgres: Postgres, *settings: str) -> None:
        assert PGBOUNCER, "PgBouncer is not installed"
        folder, self.programs = postgres.folder, postgres.programs
        self.url = postgres.url.replace("port=5432", "port=6432")
        (folder / "users").write_text(f'"isud" "{PASSWORD}"\n')
        (folder / "pgbouncer.ini").write_text("\n".join([
            "[databases]", f"postgres = host={folder} port=5432", "[pgbouncer]", "listen_addr =",
            "listen_port = 6432", f"unix_socket_dir = {folder}", "auth_type = plain",
            "auth_file = users", "admin_users = isud", *settings, ""]))
        for name in "users", "pgbouncer.ini":
            (folder / name).chmod(0o644)
        with open(folder / "pgbouncer.log", "w") as log:
            self.process = subprocess.Popen([PGBOUNCER, "pgbouncer.ini"], cwd=folder,
                                            user=postgres.user, stdout=log, stderr=log)
        while not self.command("SHOW VERSION"):
            assert self.process.poll() is None, (folder / "pgbouncer.log").read_text()
            time.sleep(0.02)

    def command(self, text: str) -> bool:
        console = self.url.replace("/postgres?", "/pgbouncer?")
        return not subprocess.run([self.programs / "psql", "-X", "-d", console, "-c", text],
                                  capture_output=True).returncode

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
