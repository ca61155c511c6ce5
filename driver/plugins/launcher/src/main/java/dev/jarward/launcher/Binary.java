package dev.jarward.launcher;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The jarward binary as a Maven artifact: that of the plugin's own version, for the platform of this JVM. */
public final class Binary {
    /** The artifact's group. */
    public static final String GROUP = "dev.jarward";

    /** The name of the artifact, and of the program. */
    public static final String NAME = "jarward";

    /** The artifact's extension, on every platform. */
    public static final String EXTENSION = "exe";

    private Binary() {}

    /** The version of the plugins, which is that of the binary. */
    public static String version() {
        try (InputStream file = Binary.class.getResourceAsStream("version.txt")) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8).trim();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The artifact's classifier, such as {@code linux-x86_64}. Platforms are named as for protoc. */
    public static String classifier() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ")[0];
        String processor = System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "aarch_64");
        return system.replace("mac", "osx") + "-" + processor;
    }

    /** Group, name, version and classifier, with colons between them. */
    public static String coordinates() {
        return String.join(":", GROUP, NAME, version(), classifier());
    }

    /** The path of the resolved artifact, ready to run. One that cannot be made so is copied to {@code scratch}. */
    public static String runnable(File artifact, File scratch) throws IOException {
        if (artifact.canExecute() || artifact.setExecutable(true) && artifact.canExecute()) {
            return artifact.getAbsolutePath();
        }
        File copy = new File(scratch, artifact.getName());
        Files.createDirectories(scratch.toPath());
        Files.copy(artifact.toPath(), copy.toPath(), StandardCopyOption.REPLACE_EXISTING);
        if (!copy.setExecutable(true)) {
            throw new IOException("Cannot make " + copy + " executable");
        }
        return copy.getAbsolutePath();
    }

    /**
     * The path of the jarward on the PATH, for a build that could not resolve the artifact.
     *
     * @param whyUnresolved the cause, or null if the build tool has logged it
     * @throws IOException if there is none
     */
    public static String installed(Throwable whyUnresolved, Consumer<String> warning) throws IOException {
        String problem = "Cannot resolve " + coordinates();
        Optional<File> installed = onPath(NAME);
        if (installed.isEmpty()) {
            throw new IOException(
                    problem + ", and there is no jarward on the PATH. Add the repository of a release that has this"
                            + " platform, or set `executable` to the path of a binary.",
                    whyUnresolved);
        }
        warning.accept(problem + "; using " + installed.get() + ". Set `executable` to stop this warning.");
        return installed.get().getAbsolutePath();
    }

    /** The first program of this name on the PATH. */
    public static Optional<File> onPath(String name) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(new File(folder, name), new File(folder, name + ".exe")))
                .filter(File::isFile)
                .findFirst();
    }
}
