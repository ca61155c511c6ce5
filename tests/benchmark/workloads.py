"""The inputs of the benchmark: published jars, and generated programs once they are compiled."""

import hashlib
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import central
from measure import succeed
from programs import IMPORTS, PROGRAMS

PUBLISHED = {
    "h2": "com.h2database:h2:2.2.224",
    "tomcat": "org.apache.tomcat.embed:tomcat-embed-core:11.0.29",
    "hdfs": "org.apache.hadoop:hadoop-hdfs:3.5.0",
    "keycloak": "org.keycloak:keycloak-services:24.0.5",
    "solr": "org.apache.solr:solr-core:9.4.0",
    "kotlin": "org.jetbrains.kotlin:kotlin-compiler:2.2.21",
}
SERVLET_API = "javax.servlet:javax.servlet-api:4.0.1"
GROUPS = {
    "published": ["one-class", *PUBLISHED],
    "generated": [name for name in PROGRAMS if name != "one-class"],
}


@dataclass(frozen=True)
class Workload:
    name: str
    jar: Path
    # Options of `jarward check` beyond its defaults.
    options: tuple[str, ...] = ()
    flaws: int | None = None

    def classes(self) -> int:
        with zipfile.ZipFile(self.jar) as archive:
            return sum(name.endswith(".class") for name in archive.namelist())


def prepare(name: str, cache: Path) -> Workload:
    """`name` is that of a generated program or a published jar, or else Maven coordinates."""
    if name not in PROGRAMS:
        return Workload(name, central.jar(PUBLISHED.get(name, name), cache))
    program = PROGRAMS[name]()
    digest = hashlib.sha256(repr(program.classes).encode()).hexdigest()[:8]
    jar = cache / "generated" / f"{name}-{digest}.jar"
    if not jar.exists():
        compile_into(jar, program.classes, central.jar(SERVLET_API, cache))
    if program.guideline is None:
        return Workload(name, jar, flaws=program.flaws)
    guideline = jar.with_suffix(".toml")
    guideline.write_text(program.guideline)
    return Workload(name, jar, ("--guideline", str(guideline)), program.flaws)


def compile_into(jar: Path, classes: dict[str, str], library: Path) -> None:
    jar.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=jar.parent) as temporary:
        folder = Path(temporary)
        for name, source in classes.items():
            (folder / f"{name}.java").write_text(IMPORTS + source)
        listing, out, packed = folder / "sources", folder / "classes", folder / jar.name
        listing.write_text("\n".join(f'"{folder / name}.java"' for name in classes))
        succeed(["javac", "-g", "-proc:none", "--release", "17", "-cp", library, "-d", out, f"@{listing}"])
        succeed(["jar", "--create", "--file", packed, "-C", out, "."])
        packed.rename(jar)
