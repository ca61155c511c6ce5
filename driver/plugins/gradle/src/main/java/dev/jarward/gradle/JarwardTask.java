package dev.jarward.gradle;

import dev.jarward.launcher.Binary;
import dev.jarward.launcher.Check;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gradle.api.DefaultTask;
import org.gradle.api.GradleException;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.VerificationException;
import org.gradle.api.tasks.options.Option;

/** Runs {@code jarward check}. It reads only its own properties, as the configuration cache demands. */
@CacheableTask
public abstract class JarwardTask extends DefaultTask {
    /** The project's own classes and resources. */
    @Classpath
    public abstract ConfigurableFileCollection getClasses();

    /** Further application code: the projects that this one depends on, and its web content. */
    @Classpath
    public abstract ConfigurableFileCollection getModules();

    /** Libraries, read for their hierarchy. */
    @Classpath
    public abstract ConfigurableFileCollection getClasspath();

    /** The folders whose files the reports quote. */
    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    public abstract ConfigurableFileCollection getSourceRoots();

    /** A binary to use instead of the plugin's own: its path, or its name on the PATH. */
    @Internal
    public abstract Property<String> getExecutable();

    /** The plugin's own binary. Empty if another one is chosen, or if no repository has it. */
    @Internal
    protected abstract ConfigurableFileCollection getArtifact();

    /** Names or files that replace the default set. */
    @Input
    public abstract ListProperty<String> getGuidelines();

    /** The lowest severity that fails the build: low, medium, high, critical or never. */
    @Input
    @org.gradle.api.tasks.Optional
    public abstract Property<String> getFailOn();

    /** Reports findings without failing the build. */
    @Input
    @Option(option = "report-only", description = "Reports findings without failing the build.")
    public abstract Property<Boolean> getReportOnly();

    /** Accepts the present findings by recording them in the baseline. */
    @Input
    @Option(option = "write-baseline", description = "Records the present findings in the baseline.")
    public abstract Property<Boolean> getWriteBaseline();

    /** The accepted findings, if the file exists. */
    @Internal
    public abstract RegularFileProperty getBaseline();

    /** The settings. */
    @Internal
    public abstract RegularFileProperty getConfig();

    /** Further arguments of jarward check. */
    @Input
    public abstract ListProperty<String> getArguments();

    /** Whether the build has other projects, which may use this one's code and settings. */
    @Input
    public abstract Property<Boolean> getPartial();

    /** Where jarward runs. */
    @Internal
    public abstract DirectoryProperty getProjectDirectory();

    /** Where the sources of other projects are looked for. */
    @Internal
    public abstract DirectoryProperty getRootDirectory();

    /** Where the reports go. */
    @OutputDirectory
    public abstract DirectoryProperty getReportDirectory();

    /** The other files that decide the result: the binary, the settings, the baseline and guidelines. */
    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    public List<File> getSettingsFiles() {
        List<File> files = new ArrayList<>(List.of(getBaseline().get().getAsFile(), binary()));
        getGuidelines().get().forEach(name -> files.add(inProject(name)));
        if (getConfig().isPresent()) {
            files.add(getConfig().get().getAsFile());
        }
        return files.stream().filter(File::isFile).collect(Collectors.toList());
    }

    /** Checks the classes, and fails on findings. */
    @TaskAction
    public void check() throws IOException, InterruptedException {
        boolean hasClasses = false;
        for (File folder : getClasses()) {
            hasClasses |= Check.hasClasses(folder);
        }
        if (!hasClasses) {
            getLogger().info("No classes to check");
            return;
        }
        File baseline = getBaseline().get().getAsFile();
        boolean write = getWriteBaseline().get();
        Check check = new Check(inProject(""), getReportDirectory().get().getAsFile())
                .application(getClasses().plus(getModules()).getFiles())
                .files("--classpath", getClasspath().getFiles())
                .files("--source-root", getSourceRoots().getFiles())
                .value("--source-root", getPartial().get() ? getRootDirectory().get() : null)
                .values("--guideline", getGuidelines().get())
                .value("--fail-on", getFailOn().getOrNull())
                .value("--config", getConfig().getOrNull())
                .value(write ? "--write-baseline" : "--baseline", write || baseline.exists() ? baseline : null)
                .flag("--partial", getPartial().get())
                .arguments(getArguments().get());
        Optional<String> failure;
        try {
            failure = check.run(command(), getLogger()::lifecycle, getLogger()::warn);
        } catch (IOException e) {
            throw new GradleException(e.getMessage(), e);
        }
        if (failure.isPresent() && !getReportOnly().get()) {
            throw new VerificationException(failure.get());
        }
    }

    private String command() throws IOException {
        if (getExecutable().isPresent()) {
            return getExecutable().get();
        }
        return getArtifact().isEmpty()
                ? Binary.installed(null, getLogger()::warn)
                : Binary.runnable(getArtifact().getSingleFile(), getTemporaryDir());
    }

    private File binary() {
        String name = getExecutable().getOrElse(Binary.NAME);
        return getArtifact().isEmpty() ? Binary.onPath(name).orElse(inProject(name)) : getArtifact().getSingleFile();
    }

    private File inProject(String path) {
        return getProjectDirectory().get().getAsFile().toPath().resolve(path).toFile();
    }
}
