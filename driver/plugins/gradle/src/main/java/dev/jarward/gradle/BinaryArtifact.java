package dev.jarward.gradle;

import dev.jarward.launcher.Binary;
import java.io.File;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.initialization.dsl.ScriptHandler;

/** Resolves the binary from the repositories that the plugin came from, or from those of the project. */
final class BinaryArtifact {
    private BinaryArtifact() {}

    /** The one file of the artifact, or none if no repository has it. */
    static Set<File> resolve(Project project) {
        ScriptHandler script = project.getBuildscript();
        Set<File> files = resolve(project, script.getConfigurations());
        if (files.isEmpty()) {
            files = resolve(project, project.getConfigurations());
        }
        // A parent that applies the plugin to this project has the repositories, but only this one may resolve now.
        for (Project above = project.getParent(); files.isEmpty() && above != null; above = above.getParent()) {
            if (script.getRepositories().addAll(above.getBuildscript().getRepositories())) {
                files = resolve(project, script.getConfigurations());
            }
        }
        return files;
    }

    private static Set<File> resolve(Project project, ConfigurationContainer configurations) {
        ArtifactCollection artifacts = configurations
                .detachedConfiguration(project.getDependencies().create(Binary.coordinates() + "@" + Binary.EXTENSION))
                .getIncoming()
                .artifactView(view -> view.setLenient(true))
                .getArtifacts();
        artifacts.getFailures().forEach(cause -> project.getLogger().info("Cannot resolve the jarward binary", cause));
        return artifacts.getArtifactFiles().getFiles();
    }
}
