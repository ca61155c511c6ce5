#!/usr/bin/env python3
"""Measures jarward beside SpotBugs with FindSecBugs, and prints Markdown tables.

The tools run in turn on the same jar and write SARIF. The floor only inflates and parses the classes.
Needs cargo, Maven and a JDK 17, on a machine that is otherwise idle.
"""

import argparse
import hashlib
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import peer
from measure import Cost, measure, median, succeed
from workloads import GROUPS, Workload, prepare

REPOSITORY = Path(__file__).resolve().parents[2]
# Without findings, with them, and with only unproven calls.
FINISHED = (0, 1, 3)


@dataclass(frozen=True)
class Settings:
    jarward: Path
    floor: Path
    cache: Path
    runs: int
    peer: str
    compares_threads: bool


@dataclass(frozen=True)
class Report:
    digest: str
    findings: int


@dataclass(frozen=True)
class Scaling:
    one_thread: Cost
    two_threads: Cost
    has_same_bytes: bool


@dataclass(frozen=True)
class Result:
    workload: Workload
    findings: int
    jarward: Cost
    floor: Cost
    peer: Cost | None
    scaling: Scaling | None


def check(workload: Workload, settings: Settings, *options: str) -> tuple[Cost, Report]:
    report = settings.cache / "report.sarif"
    command = [str(settings.jarward), "check", str(workload.jar), *workload.options, *options]
    cost = measure([*command, "--format", "sarif", "--output", report], FINISHED)
    # A child's peak memory starts at that of this process, so the report is never held whole.
    digest, findings = hashlib.sha256(), 0
    with report.open("rb") as lines:
        for line in lines:
            digest.update(line)
            findings += line.lstrip().startswith(b'{"ruleId"')
    return cost, Report(digest.hexdigest(), findings)


def peer_cost(workload: Workload, settings: Settings) -> Cost | None:
    if settings.peer == "skip" or workload.name in GROUPS["generated"]:
        return None
    recorded = peer.recorded(workload.jar, settings.cache) if settings.peer == "reuse" else None
    return recorded or peer.run(workload.jar, settings.cache)


def scaling_of(workload: Workload, settings: Settings) -> Scaling:
    runs = [check(workload, settings, "--threads", count) for _ in range(settings.runs) for count in "12"]
    costs = [cost for cost, _ in runs]
    return Scaling(median(costs[0::2]), median(costs[1::2]), len({report for _, report in runs}) == 1)


def benchmark(workload: Workload, settings: Settings) -> Result:
    """A shared machine changes its speed, so jarward runs both before and after the peer."""
    floor = median([measure([settings.floor, workload.jar]) for _ in range(settings.runs)])
    runs = [check(workload, settings) for _ in range(settings.runs)]
    theirs = peer_cost(workload, settings)
    runs += [check(workload, settings) for _ in range(settings.runs)]
    scaling = scaling_of(workload, settings) if settings.compares_threads else None
    return Result(workload, runs[0][1].findings, median([cost for cost, _ in runs]), floor, theirs, scaling)


def duration(cost: Cost) -> str:
    return f"{cost.seconds * 1000:.0f} ms" if cost.seconds < 1 else f"{cost.seconds:.2f} s"


def memory(cost: Cost) -> str:
    return f"{cost.megabytes:,.0f} MB"


def ratios(larger: Cost, smaller: Cost) -> list[str]:
    return [f"{larger.seconds / smaller.seconds:.1f}x", f"{larger.megabytes / smaller.megabytes:.1f}x"]


def print_table(header: str, rows: Sequence[Sequence[str]]) -> None:
    titles = header.split(", ")
    if rows:
        print(
            "\n".join(f"| {' | '.join(row)} |" for row in [titles, ["---"] * len(titles), *rows]), end="\n\n"
        )


def cost_row(result: Result) -> list[str]:
    workload, ours, theirs = result.workload, result.jarward, result.peer
    findings = str(result.findings) + ("" if workload.flaws is None else f" ({workload.flaws} planted)")
    row = [
        workload.name,
        f"{workload.classes():,}",
        findings,
        duration(result.floor),
        duration(ours),
        memory(ours),
    ]
    return row + ([duration(theirs), memory(theirs), *ratios(theirs, ours)] if theirs else ["-"] * 4)


def scaling_row(name: str, scaling: Scaling) -> list[str]:
    one, two = scaling.one_thread, scaling.two_threads
    speedup = f"{one.seconds / two.seconds:.2f}x"
    return [name, duration(one), duration(two), speedup, "yes" if scaling.has_same_bytes else "NO"]


def print_results(results: Sequence[Result]) -> None:
    print_table(
        "Input, Classes, Findings, Floor, Time, Memory, Peer's time, Peer's memory, Time ratio, Memory ratio",
        [cost_row(result) for result in results],
    )
    print_table(
        "Input, One thread, Two threads, Speed-up, Same bytes",
        [scaling_row(result.workload.name, result.scaling) for result in results if result.scaling],
    )
    costs = {result.workload.name: result.jarward for result in results}
    if "layered-1x" in costs and "layered-10x" in costs:
        time, space = ratios(costs["layered-10x"], costs["layered-1x"])
        print(f"Ten times the layered application takes {time} the time and {space} the memory.")


def built(given: Path | None, target: Sequence[str], path: str) -> Path:
    if given:
        return given.resolve()
    print(f"building {path}", file=sys.stderr)
    cargo = ["cargo", "build", "--release", "--manifest-path", str(REPOSITORY / "Cargo.toml")]
    succeed([*cargo, "--target-dir", REPOSITORY / "target", *target])
    return REPOSITORY / "target/release" / path


def parse_arguments() -> argparse.Namespace:
    names = [name for group in GROUPS.values() for name in group]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "inputs",
        nargs="*",
        default=list(GROUPS),
        help=f"GROUP:ARTIFACT:VERSION, or any of {', '.join([*GROUPS, *names])} (default: all)",
    )
    parser.add_argument(
        "--peer",
        choices=["run", "reuse", "skip"],
        default="run",
        help="`reuse` takes the peer's last run on each jar, if there was one; it never runs on generated ones",
    )
    parser.add_argument("--runs", type=int, default=3, help="this many before the peer's one run, and after it")
    parser.add_argument("--threads", action="store_true", help="also compare one thread with two")
    parser.add_argument(
        "--prepare", action="store_true", help="only fetch or build the inputs, and list them"
    )
    parser.add_argument(
        "--jarward", type=Path, default=os.environ.get("JARWARD"), help="instead of building it"
    )
    parser.add_argument("--floor", type=Path, help="the frontend's example `floor`, instead of building it")
    parser.add_argument(
        "--cache", type=Path, default=REPOSITORY / "target/benchmark", help="for inputs and runs"
    )
    arguments = parser.parse_args()
    arguments.inputs = [name for given in arguments.inputs for name in GROUPS.get(given, [given])]
    for name in arguments.inputs:
        if name not in names and name.count(":") < 2:
            parser.error(f"`{name}` is neither a known input nor GROUP:ARTIFACT:VERSION")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    cache = arguments.cache.resolve()
    workloads = [prepare(name, cache) for name in arguments.inputs]
    if arguments.prepare:
        print("\n".join(" ".join([str(workload.jar), *workload.options]) for workload in workloads))
        return
    settings = Settings(
        jarward=built(arguments.jarward, ["--package", "jarward"], "jarward"),
        floor=built(
            arguments.floor, ["--package", "jarward-frontend", "--example", "floor"], "examples/floor"
        ),
        cache=cache,
        runs=arguments.runs,
        peer=arguments.peer,
        compares_threads=arguments.threads,
    )
    results = []
    try:
        for workload in workloads:
            print(f"measuring {workload.name}", file=sys.stderr)
            results.append(benchmark(workload, settings))
    finally:
        print_results(results)
    if any(result.scaling and not result.scaling.has_same_bytes for result in results):
        sys.exit("a report depends on the number of threads")


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")
