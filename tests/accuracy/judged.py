#!/usr/bin/env python3
"""Draws findings from a JSON report of one of the applications in labels/, and counts those that are labelled real.

The labels are model-labelled. Exits with 1 if a drawn finding has no label, or if a call that is labelled real is
neither a finding nor unproven.
"""

import argparse
import csv
import json
import random
import sys
from pathlib import Path
from typing import NamedTuple

LABELS = Path(__file__).parent / "labels"


class Call(NamedTuple):
    guideline: str
    owner: str
    method: str
    line: int
    sink: str


def reported(report: Path, key: str) -> list[Call]:
    calls = []
    for item in json.loads(report.read_text(encoding="utf-8"))[key]:
        place = item["location"]
        calls.append(Call(item["guideline"], place["class"], place["method"], place["line"] or 0, item["sink"] or ""))
    return calls


def first_of_each_cause(report: Path) -> set[Call]:
    findings = reported(report, "findings")
    return {findings[cause["findings"][0]] for cause in json.loads(report.read_text(encoding="utf-8"))["causes"]}


def labelled(application: str) -> dict[Call, bool]:
    with (LABELS / f"{application}.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {
            Call(row["guideline"], row["class"], row["method"], int(row["line"]), row["sink"]): row["label"] == "real"
            for row in rows
        }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("application", choices=sorted(path.stem for path in LABELS.glob("*.tsv")))
    parser.add_argument("report", type=Path)
    parser.add_argument("--count", type=int, default=10, help="how many findings to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--causes", action="store_true", help="draw causes, each judged by its first finding")
    options = parser.parse_args()
    is_real = labelled(options.application)
    findings, unproven = (set(reported(options.report, key)) for key in ("findings", "unproven"))

    pool = first_of_each_cause(options.report) if options.causes else findings
    drawn = random.Random(options.seed).sample(sorted(pool), min(options.count, len(pool)))
    unlabelled = [call for call in drawn if call not in is_real]
    real = {call for call, label in is_real.items() if label}
    lost = sorted(real - findings - unproven)
    for problem, calls in ("no label", unlabelled), ("real, and not reported", lost):
        for call in calls:
            print(f"{problem}:", *call, sep="\t")
    print(f"{len(findings)} findings, {len(unproven)} unproven; real: {len(real.intersection(drawn))} of {len(drawn)} drawn")
    print(f"of {len(real)} calls that are labelled real: {len(real & findings)} findings, {len(real & unproven)} unproven")
    return 1 if unlabelled or lost else 0


if __name__ == "__main__":
    sys.exit(main())
