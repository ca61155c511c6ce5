package dev.jarward.launcher;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One run of {@code jarward check} for a module of a build. */
public final class Check {
    /** The name of the settings file. */
    public static final String CONFIG = "jarward.toml";

    /** The name of a module's baseline, unless it is given another one. */
    public static final String BASELINE = "jarward-baseline.json";

    private static final String TEXT_REPORT = "jarward.txt";
    private static final List<String> OTHER_REPORTS = List.of("jarward.html", "jarward.sarif", "jarward.json");
    private static final int FINDINGS = 1;
    private static final int INCOMPLETE = 3;

    private final File module;
    private final Path reports;
    private final List<String> arguments = new ArrayList<>();

    /** jarward will run in the folder {@code module} and write to the folder {@code reports}. */
    public Check(File module, File reports) {
        this.module = module;
        this.reports = reports.toPath().toAbsolutePath();
    }

    /** Whether a folder holds any class file. */
    public static boolean hasClasses(File folder) throws IOException {
        if (!folder.isDirectory()) {
            return false;
        }
        try (Stream<Path> files = Files.walk(folder.toPath())) {
            return files.anyMatch(file -> file.toString().endsWith(".class"));
        }
    }

    /** Adds application code. Build tools name folders that they never create; those are left out. */
    public Check application(Collection<File> paths) {
        existing(paths).forEach(arguments::add);
        return this;
    }

    /** Adds an option once for each of the files that exists. */
    public Check files(String option, Collection<File> files) {
        return values(option, existing(files).collect(Collectors.toList()));
    }

    /** Adds an option once for each value. */
    public Check values(String option, Collection<String> values) {
        values.forEach(value -> value(option, value));
        return this;
    }

    /** Adds an option unless its value is null. */
    public Check value(String option, Object value) {
        if (value != null) {
            arguments.add(option + "=" + value);
        }
        return this;
    }

    /** Adds an option that has no value. */
    public Check flag(String option, boolean present) {
        if (present) {
            arguments.add(option);
        }
        return this;
    }

    /** Adds arguments as they are. */
    public Check arguments(Collection<String> further) {
        arguments.addAll(further);
        return this;
    }

    /**
     * Runs jarward, and passes on each line of its warnings and of its text report.
     *
     * @return why the build should fail, if it should
     * @throws IOException if jarward is missing or could not check the module
     */
    public Optional<String> run(String executable, Consumer<String> info, Consumer<String> warning)
            throws IOException, InterruptedException {
        Process process = start(executable);
        List<String> messages;
        try (BufferedReader output =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
            messages = output.lines().collect(Collectors.toList());
            process.waitFor();
        } finally {
            process.destroy();
        }
        int status = process.exitValue();
        if (status != 0 && status != FINDINGS && status != INCOMPLETE) {
            throw new IOException("jarward ended with status " + status + ":\n" + String.join("\n", messages));
        }
        // Folders of resources and web content are passed on purpose.
        messages.stream().filter(message -> !message.endsWith("it holds no class files")).forEach(warning);
        Files.readAllLines(reports.resolve(TEXT_REPORT)).forEach(status == 0 ? info : warning);
        String problem =
                status == FINDINGS ? "found violations" : "could not analyse some classes, or prove some calls safe";
        String page = reports.resolve(OTHER_REPORTS.get(0)).toString();
        return status == 0 ? Optional.empty() : Optional.of("jarward " + problem + "; see " + page);
    }

    /** The arguments go through a file, since a class path can be longer than a command line. */
    private Process start(String executable) throws IOException {
        List<String> all = new ArrayList<>(List.of("--quiet", "--output=" + reports.resolve(TEXT_REPORT)));
        Files.deleteIfExists(reports.resolve(TEXT_REPORT));
        for (String report : OTHER_REPORTS) {
            Files.deleteIfExists(reports.resolve(report));
            all.add("--report=" + reports.resolve(report));
        }
        all.addAll(arguments);
        Path file = Files.createDirectories(reports).resolve("arguments.txt");
        Files.write(file, all.stream().map(Check::quoted).collect(Collectors.toList()));

        ProcessBuilder builder = new ProcessBuilder(executable, "check", "@" + file);
        builder.environment().put("NO_COLOR", "1");
        try {
            return builder.directory(module).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new IOException(
                    "Cannot start `" + executable + "`. Set `executable` to a jarward binary that runs on this"
                            + " machine, or leave it out to use that of the plugin.",
                    e);
        }
    }

    private static Stream<String> existing(Collection<File> files) {
        return files.stream().filter(File::exists).map(File::getAbsolutePath).distinct();
    }

    private static String quoted(String argument) {
        return '"' + argument.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
