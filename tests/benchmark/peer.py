"""The peer: SpotBugs, running only the detectors of FindSecBugs."""

import json
import sys
import zipfile
from dataclasses import asdict
from pathlib import Path
from xml.etree import ElementTree

import central
from measure import Cost, measure

SPOTBUGS = "com.github.spotbugs:spotbugs:4.9.8"
FIND_SEC_BUGS = "com.h3xstream.findsecbugs:findsecbugs-plugin:1.14.0"


def detectors(plugin: Path) -> list[str]:
    with zipfile.ZipFile(plugin) as archive:
        descriptor = ElementTree.fromstring(archive.read("findbugs.xml"))
    return [detector.attrib["class"].rpartition(".")[2] for detector in descriptor.iter("Detector")]


def record_of(jar: Path, cache: Path) -> Path:
    return cache / "peer" / f"{jar.name}.json"


def run(jar: Path, cache: Path) -> Cost:
    """Measures one run, and records it for `recorded`."""
    plugin = central.jar(FIND_SEC_BUGS, cache)
    record = record_of(jar, cache)
    report = record.with_suffix(".sarif")
    record.parent.mkdir(parents=True, exist_ok=True)
    report.unlink(missing_ok=True)
    launch = ["java", "-cp", central.class_path(SPOTBUGS, cache), "edu.umd.cs.findbugs.LaunchAppropriateUI"]
    options = ["-textui", "-quiet", "-pluginList", str(plugin), "-visitors", ",".join(detectors(plugin))]
    cost = measure([*launch, *options, f"-sarif={report}", jar])
    if not report.exists() or report.stat().st_size == 0:
        sys.exit(f"the peer wrote no report on {jar}")
    record.write_text(json.dumps(asdict(cost)))
    return cost


def recorded(jar: Path, cache: Path) -> Cost | None:
    """The cost of the last run on this jar."""
    record = record_of(jar, cache)
    return Cost(**json.loads(record.read_text())) if record.exists() else None
