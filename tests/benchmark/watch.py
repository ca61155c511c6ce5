#!/usr/bin/env python3
"""Times `jarward check --watch` on a jar that is unpacked to a folder, against a cold run.

Each edit lengthens one string constant of a class. Half of the classes lie on the trace of a finding.
"""

import argparse
import json
import random
import statistics
import struct
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

# The bytes that follow the tag of each kind of constant, other than text.
SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, 19: 2, 20: 2}
TEXT, STRING = 1, 8


def edited(code: bytes) -> bytes | None:
    """The class with a full stop after a string that has a space, and so names no member."""
    texts, strings, at, index = {}, [], 10, 1
    while index < struct.unpack_from(">H", code, 8)[0]:
        tag, value = struct.unpack_from(">BH", code, at)
        if tag == TEXT:
            texts[index] = (at + 3, value)
        elif tag == STRING:
            strings.append(value)
        at += 3 + value if tag == TEXT else 1 + SIZES[tag]
        index += 2 if SIZES.get(tag) == 8 else 1
    for start, length in (texts[string] for string in strings):
        text = code[start : start + length]
        if b" " in text:
            return code[: start - 2] + struct.pack(">H", length + 1) + text + b"." + code[start + length :]
    return None


def resident_megabytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) >> 10


def await_run(watcher: "subprocess.Popen[str]") -> None:
    assert watcher.stderr is not None
    next(line for line in watcher.stderr if "waiting for changes" in line)


def measure(jarward: str, folder: Path, count: int) -> None:
    classes, report = folder / "classes", folder / "report.json"
    command = [jarward, "check", str(classes), "--output", str(report)]

    def cold_run() -> float:
        start = time.perf_counter()
        subprocess.run([*command, "--quiet"], check=False, stderr=subprocess.DEVNULL)
        return time.perf_counter() - start

    cold = [cold_run() for _ in range(3)]
    steps = (step for it in json.loads(report.read_text())["findings"] for path in it["traces"] for step in path)
    traced = {classes / (step["location"]["class"].replace(".", "/") + ".class") for step in steps}
    files = [file for file in sorted(classes.rglob("*.class")) if edited(file.read_bytes())]
    draw = random.Random(0)
    chosen = [draw.choice([it for it in files if (it in traced) == (n % 2 == 0)]) for n in range(count)]

    times, memory = [], []
    with subprocess.Popen([*command, "--watch"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as watcher:
        await_run(watcher)
        for file in chosen:
            start = time.perf_counter()
            file.write_bytes(edited(file.read_bytes()) or b"")
            await_run(watcher)
            times.append(time.perf_counter() - start)
            memory.append(resident_megabytes(watcher.pid))
        watcher.terminate()
    watched = report.read_bytes()
    cold += [cold_run() for _ in range(3)]
    print(f"cold run {statistics.median(cold):.2f} s, check after an edit {statistics.median(times):.2f} s")
    print("resident MB after each edit:", *memory)
    print("the last report is that of a cold run:", watched == report.read_bytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jar", type=Path)
    parser.add_argument("--jarward", default="target/release/jarward")
    parser.add_argument("--edits", type=int, default=20)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(options.jar) as jar:
        jar.extractall(Path(folder) / "classes")
        measure(options.jarward, Path(folder), options.edits)


if __name__ == "__main__":
    main()
