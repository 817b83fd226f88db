"""Measure each speed target side by side: python tests/benchmarks/run.py [JOB...]

Every job runs without the `fast` extra and, if that is installed, with it. The exit code is 1 if
a target is missed. harness.py says how to add a job.
"""

import argparse
import os
import platform
import sys
from importlib import import_module

from harness import FAST, FOLDER, PLAIN, measure, missing_modules

ROW = "{:<22} {:<5} {:>19} {:>19}  {}"


def discover():
    names = sorted({path.stem for path in FOLDER.glob("*.py")} - {"run", "harness"})
    return {job.name: job for name in names for job in getattr(import_module(name), "JOBS", [])}


def judge(job, ours, against):
    """(what was found, whether it meets its target) for each target of the job."""
    if job.faster_by:
        ratio = against.seconds / ours.seconds
        yield f"{ratio:.1f}x faster (target {job.faster_by:g}x)", ratio >= job.faster_by
    elif against:
        ratio = ours.seconds / against.seconds
        target = f" (at most {job.at_most:g}x)" if job.at_most else ""
        yield f"{ratio:.2f}x the time{target}", not job.at_most or ratio <= job.at_most
    if job.memory_at_most:
        ratio = ours.megabytes / against.megabytes
        text = f"{ratio:.2f}x the memory (at most {job.memory_at_most:g}x)"
        yield text, ratio <= job.memory_at_most


def report(job, mode):
    """Print one line, and say whether all is well."""
    if missing := missing_modules(job, mode):
        print(ROW.format(job.name, mode, "", "", f"skipped: needs {', '.join(missing)}"))
        return True
    try:
        sides = measure(job, mode)
    except RuntimeError as error:
        print(ROW.format(job.name, mode, "", "", f"FAILED: {error}"))
        return False
    findings = list(judge(job, *sides))
    missed = ": MISSED" if mode in job.binding else ": missed, not required in this mode"
    costs = [f"{side.seconds:.3f} s {side.megabytes:5.0f} MB" if side else "" for side in sides]
    verdict = "; ".join(text + ("" if met else missed) for text, met in findings)
    print(ROW.format(job.name, mode, *costs, verdict), flush=True)
    return mode not in job.binding or all(met for _, met in findings)


def main():
    jobs = discover()
    listing = "\n".join(f"  {name:<22} {job.summary}" for name, job in jobs.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"jobs:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="JOB", help="default: all")
    parser.add_argument("--mode", choices=(PLAIN, FAST), help="default: both")
    args = parser.parse_args()
    if unknown := sorted(set(args.names) - set(jobs)):
        parser.error(f"no job {', '.join(unknown)}; choose from {', '.join(jobs)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print(ROW.format("job", "mode", "ours", "against", "result"))
    results = [
        report(jobs[name], mode)
        for name in args.names or jobs
        for mode in jobs[name].modes
        if args.mode in (None, mode)
    ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
