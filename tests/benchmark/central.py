"""Gets jars by their Maven coordinates, through Maven."""

from pathlib import Path

from measure import succeed

MAVEN = ["mvn", "--batch-mode", "--quiet"]
PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"


def jar(coordinates: str, cache: Path) -> Path:
    """The artifact `group:name:version`, alone."""
    folder = cache / "jars" / coordinates.replace(":", "_")
    if not any(folder.glob("*")):
        succeed([*MAVEN, f"{PLUGIN}:copy", f"-Dartifact={coordinates}", f"-DoutputDirectory={folder}"])
    return next(folder.glob("*"))


def class_path(coordinates: str, cache: Path) -> str:
    """The artifact with all its dependencies."""
    group, name, version = coordinates.split(":")
    folder = cache / "class-paths" / coordinates.replace(":", "_")
    listing = folder / "class-path"
    if not listing.exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "pom.xml").write_text(f"""\
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.jarward</groupId><artifactId>benchmark</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>{group}</groupId><artifactId>{name}</artifactId><version>{version}</version></dependency>
  </dependencies>
</project>
""")
        succeed([*MAVEN, "--file", folder, f"{PLUGIN}:build-classpath", f"-Dmdep.outputFile={listing}"])
    return listing.read_text().strip()
