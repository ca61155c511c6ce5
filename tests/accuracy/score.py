#!/usr/bin/env python3
"""Scores jarward on a public suite, given its built jar and its own labels.

Every disagreement with the labels is printed; none is excused here. docs/accuracy.md discusses them.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

# The guidelines that answer for each category of the OWASP Benchmark.
OWASP_GUIDELINES = {
    "cmdi": {"command-injection"},
    "crypto": {"weak-cipher"},
    "hash": {"weak-hash"},
    "ldapi": {"ldap-injection"},
    "pathtraver": {"path-traversal"},
    "securecookie": {"insecure-cookie"},
    "sqli": {"sql-injection"},
    "trustbound": {"trust-boundary"},
    "weakrand": {"weak-random"},
    "xpathi": {"xpath-injection"},
    "xss": {"xss", "xss-context"},
}


@dataclass(frozen=True)
class Finding:
    guideline: str
    file: PurePosixPath
    line: int


# Checks the suite with the given options.
Run = Callable[[Sequence[str]], list[Finding]]


@dataclass(frozen=True)
class Verdict:
    """What the label and jarward say of one case or line."""

    category: str
    name: str
    is_bad: bool
    is_reported: bool


def check(jarward: str, jar: Path, options: Sequence[str]) -> list[Finding]:
    command = [jarward, "check", str(jar), "--format", "json", "--quiet", *options]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)} ended with status {run.returncode}")
    return [
        Finding(
            guideline=finding["guideline"],
            file=PurePosixPath(finding["location"]["file"]),
            line=finding["location"].get("line") or 0,
        )
        for finding in json.loads(run.stdout)["findings"]
    ]


def percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%" if whole else "-"


def print_table(verdicts: Sequence[Verdict]) -> None:
    def row(title: str, counts: Counter[tuple[bool, bool]]) -> None:
        found, alarms = counts[True, True], counts[False, True]
        bad, good = found + counts[True, False], alarms + counts[False, False]
        print(
            f"| {title} | {found} of {bad} | {percent(found, bad)} "
            f"| {alarms} of {good} | {percent(alarms, good)} |"
        )

    print("| Category | Bad, reported | Rate | Good, reported | Rate |\n|---|---|---|---|---|")
    for category in sorted({verdict.category for verdict in verdicts}):
        row(category, Counter((v.is_bad, v.is_reported) for v in verdicts if v.category == category))
    row("all", Counter((v.is_bad, v.is_reported) for v in verdicts))
    print()


def print_disagreements(verdicts: Iterable[Verdict]) -> None:
    for verdict in verdicts:
        if verdict.is_bad != verdict.is_reported:
            print("not reported:" if verdict.is_bad else "reported:    ", verdict.category, verdict.name)


def score_owasp(labels: Path, run: Run) -> None:
    """A case is reported if a guideline of its category has a finding in its file."""
    with labels.open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.reader(file) if row and not row[0].startswith("#")]
    if not rows or any(len(row) < 3 or row[1] not in OWASP_GUIDELINES for row in rows):
        sys.exit(f"{labels} is not a list of expected results")
    reported = {(finding.file.stem, finding.guideline) for finding in run(["--guideline", "all"])}
    verdicts = [
        Verdict(
            category, case, is_bad == "true", any((case, g) in reported for g in OWASP_GUIDELINES[category])
        )
        for case, category, is_bad, *_ in rows
    ]
    print_table(verdicts)
    print_disagreements(verdicts)


def marks_of(source: Path) -> dict[int, str]:
    lines = enumerate(source.read_text(encoding="latin-1").split("\n"), 1)
    return {number: mark[1] for number, line in lines if (mark := re.search(r"/\* (BAD|OK) \*/", line))}


def score_securibench(sources: Path, run: Run) -> None:
    """Scores by line, where every line that is not marked BAD is good, and then by test."""
    files = sorted(sources.glob("**/micro/*/*.java"))
    if not files:
        sys.exit(f"{sources} holds no test of SecuriBench Micro")
    # The suite counts response splitting, which is not checked by default.
    findings = run(["--guideline", "default", "--guideline", "header-injection"])
    by_line = []
    for file in files:
        marks = marks_of(file)
        found = {finding.line for finding in findings if finding.file.name == file.name}
        for line in sorted(marks.keys() | found):
            name = f"{file.name}:{line}" + ("" if line in marks else " (unmarked)")
            by_line.append(Verdict(file.parent.name, name, marks.get(line) == "BAD", line in found))
    names = {file.name for file in files}
    by_line += [
        Verdict("other", f"{f.file}:{f.line}", False, True) for f in findings if f.file.name not in names
    ]

    # A file such as Test1b.java is a part of Test1.
    by_test = []
    for test in (file for file in files if file.stem[-1].isdigit()):
        lines = [verdict for verdict in by_line if re.match(rf"{test.stem}[a-z]?\.java", verdict.name)]
        is_bad, is_reported = any(v.is_bad for v in lines), any(v.is_reported for v in lines)
        by_test.append(Verdict(test.parent.name, test.stem, is_bad, is_reported))

    print_table(by_line)
    print_disagreements(by_line)
    without_reflection = [verdict for verdict in by_test if verdict.category != "reflection"]
    print()
    for title, verdicts in (("in all categories", by_test), ("without reflection", without_reflection)):
        right = sum(verdict.is_bad == verdict.is_reported for verdict in verdicts)
        print(f"tests with the labelled verdict, {title}: {right} of {len(verdicts)}")
    print_disagreements(by_test)


def main() -> None:
    scorers = {"owasp": score_owasp, "securibench": score_securibench}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=scorers)
    parser.add_argument("jar", type=Path, help="the suite's classes and resources")
    parser.add_argument("labels", type=Path, help="expectedresults-1.2.csv, or SecuriBench's source folder")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="further options of `jarward check`")
    arguments = parser.parse_args()
    jarward = os.environ.get("JARWARD", str(Path(__file__).parents[2] / "target/release/jarward"))
    try:
        scorers[arguments.suite](
            arguments.labels, lambda options: check(jarward, arguments.jar, [*options, *arguments.options])
        )
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")


if __name__ == "__main__":
    main()
