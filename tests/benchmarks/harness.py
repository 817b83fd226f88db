"""What a benchmark job is, and how one is measured.

A job file is any other module of this folder with a list `JOBS`:

    from harness import Code, Command, Job

    JOBS = [
        Job(
            "check",
            "check, as a new process, against importing SymPy",
            ours=Command("-m", "symbolic_entropy", "check", "(n+1)/(N+2)*(H(N+2)-H(n+1))"),
            against=Command("-c", "import sympy"),
            at_most=3,
        )
    ]

Each side runs in a process of its own, in a scratch folder that the job's sides share, with the
checkout and this folder on its path.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from textwrap import dedent

FOLDER = Path(__file__).resolve().parent
PLAIN, FAST = "plain", "fast"
ENOUGH_SECONDS = 6


class Command:
    """Arguments to Python, timed as a whole process. `needs` names modules it cannot do without."""

    def __init__(self, *arguments, needs=(), exit_code=0):
        self.arguments, self.needs, self.exit_code = list(map(str, arguments)), needs, exit_code

    def seconds(self, whole_process, folder):
        return whole_process


class Code(Command):
    """Python source, timed within its process, after `setup`."""

    def __init__(self, source, setup="", needs=()):
        lines = [
            dedent(setup),
            "import time as _time; _start = _time.perf_counter()",
            dedent(source),
            "_taken = _time.perf_counter() - _start",
            "open('.seconds', 'w').write(repr(_taken))",
        ]
        super().__init__("-c", "\n".join(lines), needs=needs)

    def seconds(self, whole_process, folder):
        return float((folder / ".seconds").read_text())


@dataclass(frozen=True)
class Job:
    name: str
    summary: str
    ours: Command
    against: Command | None = None  # None: only report the time
    faster_by: float | None = None  # target: against / ours is at least this
    at_most: float | None = None  # target: ours / against is at most this
    memory_at_most: float | None = None  # target for the ratio of peak memory
    prepare: Command | None = None  # run once first and not timed, to write input files
    modes: tuple[str, ...] = (PLAIN, FAST)
    binding: tuple[str, ...] = (PLAIN, FAST)  # the modes in which the targets must hold
    repeats: int = 3  # the best counts; a side that has taken ENOUGH_SECONDS is not repeated


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float


def missing_modules(job, mode):
    sides = [side for side in (job.ours, job.against, job.prepare) if side]
    wanted = {name for side in sides for name in side.needs} | (
        {"gmpy2"} if mode == FAST else set()
    )
    return sorted(name for name in wanted if find_spec(name) is None)


def _run(side, mode, folder):
    # SymPy and mpmath pick up these modules by themselves, so what the mode lacks is hidden.
    hidden = {"flint"} | ({"gmpy2"} if mode == PLAIN else set())
    with tempfile.TemporaryDirectory() as stubs, tempfile.TemporaryFile() as errors:
        for name in hidden - set(side.needs):
            Path(stubs, f"{name}.py").write_text("raise ImportError('hidden by the benchmark')")
        path = os.pathsep.join(map(str, (stubs, FOLDER.parents[1], FOLDER)))
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *side.arguments],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": path},
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        _, status, usage = os.wait4(process.pid, 0)
        taken = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != side.exit_code:
            errors.seek(0)
            raise RuntimeError(f"exit code {process.returncode}\n{errors.read().decode()[-2000:]}")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Measure(side.seconds(taken, folder), usage.ru_maxrss / unit)


def measure(job, mode):
    """The best run of our side and of the other (or None), taken in turns."""
    sides = [side for side in (job.ours, job.against) if side]
    runs = [[] for _ in sides]
    with tempfile.TemporaryDirectory() as scratch:
        if job.prepare:
            _run(job.prepare, mode, Path(scratch))
        for _ in range(job.repeats):
            for side, done in zip(sides, runs, strict=True):
                if sum(run.seconds for run in done) < ENOUGH_SECONDS:
                    done.append(_run(side, mode, Path(scratch)))
    best = [min(done, key=lambda run: run.seconds) for done in runs]
    return best[0], best[1] if job.against else None
