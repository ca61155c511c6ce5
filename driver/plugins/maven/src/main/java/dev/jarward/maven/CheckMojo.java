package dev.jarward.maven;

import dev.jarward.launcher.Binary;
import dev.jarward.launcher.Check;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;

/** Checks a module together with the modules that it depends on, so that flows between them are found. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.VERIFY,
        requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
        threadSafe = true)
public final class CheckMojo extends AbstractMojo {
    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    @Inject
    private RepositorySystem repositories;

    /** A binary to use instead of the plugin's own: its path, or its name on the PATH. */
    @Parameter(property = "jarward.executable")
    private String executable;

    /** Does nothing. */
    @Parameter(property = "jarward.skip")
    private boolean skip;

    /** Reports findings without failing the build. */
    @Parameter(property = "jarward.reportOnly")
    private boolean reportOnly;

    /** The lowest severity that fails the build: low, medium, high, critical or never. */
    @Parameter(property = "jarward.failOn")
    private String failOn;

    /** Names or files that replace the default set. */
    @Parameter(property = "jarward.guidelines")
    private List<String> guidelines = new ArrayList<>();

    /** The settings. By default, the jarward.toml of the module or of its nearest parent that has one. */
    @Parameter(property = "jarward.config")
    private File config;

    /** The accepted findings. By default, the module's jarward-baseline.json if it exists. */
    @Parameter(property = "jarward.baseline")
    private File baseline;

    /** Accepts the present findings by recording them in the baseline. */
    @Parameter(property = "jarward.writeBaseline")
    private boolean writeBaseline;

    /** Where the reports go. */
    @Parameter(defaultValue = "${project.build.directory}/jarward")
    private File reportDirectory;

    /** Further arguments of jarward check. */
    @Parameter
    private List<String> arguments = new ArrayList<>();

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        File classes = new File(project.getBuild().getOutputDirectory());
        try {
            if (skip || !Check.hasClasses(classes)) {
                getLog().info(skip ? "Skipped" : "No classes to check");
                return;
            }
            Optional<String> failure = check(classes).run(binary(), getLog()::info, getLog()::warn);
            if (failure.isPresent() && !reportOnly) {
                throw new MojoFailureException(failure.get());
            }
        } catch (IOException e) {
            throw new MojoExecutionException(e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new MojoExecutionException("jarward was interrupted", e);
        }
    }

    /** The artifact comes from the repositories that plugins come from, or else from those of the project. */
    private String binary() throws IOException {
        if (executable != null) {
            return executable;
        }
        ArtifactRequest request = new ArtifactRequest()
                .setArtifact(new DefaultArtifact(
                        Binary.GROUP, Binary.NAME, Binary.classifier(), Binary.EXTENSION, Binary.version()));
        project.getRemotePluginRepositories().forEach(request::addRepository);
        project.getRemoteProjectRepositories().forEach(request::addRepository);
        try {
            ArtifactResult result = repositories.resolveArtifact(session.getRepositorySession(), request);
            return Binary.runnable(result.getArtifact().getFile(), new File(project.getBuild().getDirectory()));
        } catch (ArtifactResolutionException e) {
            return Binary.installed(e, getLog()::warn);
        }
    }

    private Check check(File classes) {
        List<File> application = new ArrayList<>(List.of(classes, new File(project.getBasedir(), "src/main/webapp")));
        List<File> libraries = new ArrayList<>();
        List<File> sources = sourceRoots(project);
        for (Artifact artifact : project.getArtifacts()) {
            if (artifact.getArtifactHandler().isAddedToClasspath()) {
                Optional<MavenProject> module = moduleOf(artifact);
                module.ifPresent(found -> sources.addAll(sourceRoots(found)));
                (module.isPresent() || isReleasedAlong(artifact) ? application : libraries).add(artifact.getFile());
            }
        }
        File accepted = baseline == null ? new File(project.getBasedir(), Check.BASELINE) : baseline;
        boolean hasBaseline = writeBaseline || baseline != null || accepted.exists();
        return new Check(project.getBasedir(), reportDirectory)
                .application(application)
                .files("--classpath", libraries)
                .files("--source-root", sources)
                .values("--guideline", guidelines)
                .value("--fail-on", failOn)
                .value("--config", config == null ? inheritedConfig() : config)
                .value(writeBaseline ? "--write-baseline" : "--baseline", hasBaseline ? accepted : null)
                .flag("--partial", session.getAllProjects().size() > 1)
                .arguments(arguments);
    }

    private Optional<MavenProject> moduleOf(Artifact artifact) {
        return session.getAllProjects().stream()
                .filter(module -> module.getGroupId().equals(artifact.getGroupId())
                        && module.getArtifactId().equals(artifact.getArtifactId())
                        && module.getVersion().equals(artifact.getBaseVersion()))
                .findFirst();
    }

    /** Tells sibling modules when Maven was started inside one module and does not know the others. */
    private boolean isReleasedAlong(Artifact artifact) {
        return artifact.getGroupId().equals(project.getGroupId())
                && artifact.getBaseVersion().equals(project.getVersion());
    }

    private File inheritedConfig() {
        for (MavenProject level = project; level != null && level.getBasedir() != null; level = level.getParent()) {
            File file = new File(level.getBasedir(), Check.CONFIG);
            if (file.exists()) {
                return file;
            }
        }
        return null;
    }

    private static List<File> sourceRoots(MavenProject module) {
        List<File> roots =
                module.getCompileSourceRoots().stream().map(File::new).collect(Collectors.toCollection(ArrayList::new));
        // The plugins of other languages do not always register their folders.
        roots.add(new File(module.getBasedir(), "src/main"));
        return roots;
    }
}
