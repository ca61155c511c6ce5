package dev.jarward.gradle;

import dev.jarward.launcher.Check;
import java.io.File;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.artifacts.component.ComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.file.FileCollection;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.provider.ProviderFactory;
import org.gradle.api.specs.Spec;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.language.base.plugins.LifecycleBasePlugin;

/** Gives a JVM project the task {@code jarward}, and makes {@code check} depend on it. */
public final class JarwardPlugin implements Plugin<Project> {
    @Override
    public void apply(Project project) {
        project.getPlugins().withType(JavaPlugin.class, java -> {
            TaskProvider<JarwardTask> jarward = project.getTasks().register("jarward", JarwardTask.class, task -> {
                task.setGroup(LifecycleBasePlugin.VERIFICATION_GROUP);
                task.setDescription("Checks the main classes against programming guidelines.");
                wireCode(project, task);
                wireSettings(project, task);
            });
            project.getTasks().named(LifecycleBasePlugin.CHECK_TASK_NAME, check -> check.dependsOn(jarward));
        });
    }

    private static void wireCode(Project project, JarwardTask task) {
        SourceSet main =
                project.getExtensions().getByType(SourceSetContainer.class).getByName(SourceSet.MAIN_SOURCE_SET_NAME);
        String runtime = main.getRuntimeClasspathConfigurationName();
        task.getClasses().from(main.getOutput());
        task.getModules().from(dependencies(project, runtime, true), project.file("src/main/webapp"));
        task.getClasspath().from(dependencies(project, runtime, false));
        task.getClasspath().from(dependencies(project, main.getCompileClasspathConfigurationName(), false));
        task.getSourceRoots().from(main.getAllSource().getSourceDirectories());
    }

    private static void wireSettings(Project project, JarwardTask task) {
        ProviderFactory providers = project.getProviders();
        task.getExecutable().convention(providers.gradleProperty("jarward.executable"));
        Callable<Set<File>> artifact =
                () -> task.getExecutable().isPresent() ? Set.of() : BinaryArtifact.resolve(project);
        task.getArtifact().from(artifact);
        task.getArtifact().finalizeValueOnRead();
        task.getReportOnly().convention(false);
        task.getWriteBaseline().convention(false);
        task.getPartial().convention(project.getParent() != null || !project.getChildProjects().isEmpty());
        task.getProjectDirectory().set(project.getProjectDir());
        task.getRootDirectory().set(project.getRootDir());
        task.getReportDirectory().convention(project.getLayout().getBuildDirectory().dir("reports/jarward"));
        task.getBaseline().convention(project.getLayout().getProjectDirectory().file(Check.BASELINE));
        Stream.of(project.getProjectDir(), project.getRootDir())
                .map(folder -> new File(folder, Check.CONFIG))
                .filter(File::exists)
                .findFirst()
                .ifPresent(task.getConfig()::set);
        // A recording must happen even if nothing changed, and its result is not among the outputs.
        task.getOutputs().upToDateWhen(self -> !((JarwardTask) self).getWriteBaseline().get());
        task.getOutputs().cacheIf(self -> !((JarwardTask) self).getWriteBaseline().get());
        task.setEnabled("false".equals(providers.gradleProperty("jarward.skip").getOrElse("false")));
    }

    /** The files of a configuration that come from other projects of the build, or those that do not. */
    private static FileCollection dependencies(Project project, String configuration, boolean ofThisBuild) {
        Spec<ComponentIdentifier> wanted = id -> id instanceof ProjectComponentIdentifier == ofThisBuild;
        return project.getConfigurations()
                .getByName(configuration)
                .getIncoming()
                .artifactView(view -> view.componentFilter(wanted))
                .getFiles();
    }
}
