#!/usr/bin/env python3
"""Counts the labelled findings in a JSON report of one of the applications in labels/.

The labels are model-labelled. Exits with 1 if a call that is labelled real is no longer reported.
"""

import argparse
import csv
import json
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

LABELS = Path(__file__).parent / "labels"
# The lists of the report, by the kind that a label gives.
LISTS = {"finding": "findings", "unproven": "unproven"}


class Call(NamedTuple):
    kind: str
    guideline: str
    owner: str
    method: str
    line: int
    sink: str


def reported(report: Path) -> set[Call]:
    content = json.loads(report.read_text(encoding="utf-8"))
    return {
        Call(kind, entry["guideline"], place["class"], place["method"], place["line"], entry["sink"])
        for kind, name in LISTS.items()
        for entry in content[name]
        for place in [entry["location"]]
    }


def labelled(application: str) -> dict[Call, dict[str, str]]:
    with (LABELS / f"{application}.tsv").open(newline="", encoding="utf-8") as file:
        return {
            Call(row["kind"], row["guideline"], row["class"], row["method"], int(row["line"]), row["sink"]): row
            for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("application", choices=sorted(file.stem for file in LABELS.glob("*.tsv")))
    parser.add_argument("report", type=Path, help="of `jarward check --format json`")
    arguments = parser.parse_args()
    try:
        calls, labels = reported(arguments.report), labelled(arguments.application)
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{arguments.report} is not a readable JSON report: {error}")

    for kind, name in LISTS.items():
        own = [call for call in calls if call.kind == kind]
        counts = Counter((labels[call]["label"], labels[call]["steps"]) for call in own if call in labels)
        real = sum(count for (label, _), count in counts.items() if label == "real")
        wrong = counts["real", "wrong"]
        print(f"{name}: {len(own)}, judged: {counts.total()}, real: {real}, of those with a wrong step: {wrong}")
    lost = [call for call, row in labels.items() if row["label"] == "real" and call not in calls]
    for call in lost:
        print(f"no longer a {call.kind}: {call.guideline} in {call.owner}.{call.method}:{call.line}")
    sys.exit(1 if lost else 0)


if __name__ == "__main__":
    main()
