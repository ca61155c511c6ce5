package dev.jarward.gradle;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import org.gradle.testkit.runner.GradleRunner;

/** A copy of the two modules in fixtures/modules, built by a real Gradle with no jarward on its PATH. */
final class Build {
    /** The Maven repository of a release. */
    static final Path RELEASE = Path.of(System.getProperty("jarward.repository"));

    private static final Path CLONE = Path.of("../../..");

    private final Path root;

    Build(Path root) throws IOException, URISyntaxException {
        this.root = root;
        copy(CLONE.resolve("fixtures/modules"), "");
        copy(Path.of(Servlet.class.getProtectionDomain().getCodeSource().getLocation().toURI()), "lib/servlet.jar");
        // These builds are short, so the daemon should start fast and not optimise.
        write("gradle.properties", "org.gradle.jvmargs=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx1g");
    }

    /** The first block of code in the manual that contains {@code part}, with the release as its repository. */
    static String documented(String part) throws IOException {
        String[] pieces = Files.readString(CLONE.resolve("docs/build-tools.md")).split("```\\w*");
        for (int block = 1; block < pieces.length; block += 2) {
            if (pieces[block].contains(part)) {
                return pieces[block].replace("https://repo.example.com/jarward", RELEASE.toUri().toString());
            }
        }
        throw new AssertionError("the manual does not show " + part);
    }

    /** Programs are looked for only in the folder bin of the build. A deprecation fails it. */
    GradleRunner gradle(String arguments) {
        List<String> all = new ArrayList<>(List.of("--offline", "--warning-mode=fail"));
        all.addAll(List.of(arguments.split(" ")));
        return GradleRunner.create()
                .withGradleInstallation(new File(System.getProperty("gradle.home")))
                .withTestKitDir(new File("target/test-kit").getAbsoluteFile())
                .withProjectDir(root.toFile())
                .withEnvironment(Map.of("PATH", path("bin").toString()))
                .withArguments(all);
    }

    Path path(String path) {
        return root.resolve(path);
    }

    String read(String path) throws IOException {
        return Files.readString(path(path));
    }

    void write(String path, String text) throws IOException {
        Files.createDirectories(path(path).getParent());
        Files.writeString(path(path), text);
    }

    void prepend(String path, String text) throws IOException {
        write(path, text + "\n" + read(path));
    }

    /** Copies a file, or the files below a folder. */
    void copy(Path from, String to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(Files::isRegularFile).collect(Collectors.toList())) {
                Path copy = path(to).resolve(from.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
    }
}
