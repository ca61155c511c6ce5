package dev.jarward.gradle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.internal.project.ProjectInternal;
import org.gradle.api.tasks.VerificationException;
import org.gradle.testfixtures.ProjectBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ProjectBuilder cannot launch a build, so the test puts classes where a build would, and runs the task. */
class JarwardPluginTest {
    @TempDir
    private Path root;

    private Project app;
    private JarwardTask task;

    @BeforeEach
    void buildTwoProjects() throws IOException {
        Project build = ProjectBuilder.builder().withProjectDir(root.toFile()).build();
        Project core = ProjectBuilder.builder().withName("core").withParent(build).build();
        app = ProjectBuilder.builder().withName("app").withParent(build).build();
        core.getPluginManager().apply("java");
        app.getPluginManager().apply("dev.jarward");
        app.getPluginManager().apply("java");
        app.getDependencies().add("implementation", core);
        // Resolving a project evaluates it, which takes a Gradle distribution. These have no script to evaluate.
        build.getAllprojects().forEach(project -> ((ProjectInternal) project).getState().configured());

        Path shell = write("core/src/main/java/Shell.java", "class Shell {\n"
                + "static void run(String line) throws Exception { Runtime.getRuntime().exec(line); } }");
        Path tool = write("app/src/main/java/Tool.java", "class Tool { static String ask() { return null; }\n"
                + "public static void main(String[] a) throws Exception { Shell.run(ask()); } }");
        Path config = write("jarward.toml", "[[source]]\nmethod = 'Tool.ask'\n");
        Path coreClasses = root.resolve("core/build/classes/java/main");
        Path jar = Files.createDirectories(root.resolve("core/build/libs")).resolve("core.jar");
        run("javac", "-d", coreClasses.toString(), shell.toString());
        run("jar", "cf", jar.toString(), "-C", coreClasses.toString(), ".");
        run("javac", "-cp", jar.toString(), "-d", root + "/app/build/classes/java/main", tool.toString());

        task = (JarwardTask) app.getTasks().getByName("jarward");
        task.getExecutable().set(System.getProperty("jarward.executable", "jarward"));
        assertEquals(config.toRealPath().toFile(), task.getConfig().get().getAsFile());
    }

    @Test
    void failsOnAFlowBetweenProjectsAndPassesWithABaseline() throws Exception {
        assertThrows(VerificationException.class, task::check);
        String report = Files.readString(root.resolve("app/build/reports/jarward/jarward.txt"));
        assertTrue(report.contains("[command-injection]") && report.contains("exec(line)"), report);

        task.getWriteBaseline().set(true);
        task.check();
        task.getWriteBaseline().set(false);
        task.check();
        assertTrue(task.getSettingsFiles().contains(app.file("jarward-baseline.json")));
    }

    @Test
    void reportsWithoutFailingOnRequest() throws Exception {
        task.getReportOnly().set(true);
        task.check();
        assertTrue(Files.readString(root.resolve("app/build/reports/jarward/jarward.sarif")).contains("Shell.java"));
    }

    @Test
    void checkNeedsTheTaskAndTheTaskNeedsTheClassesOfBothProjects() {
        assertTrue(dependencies(app.getTasks().getByName("check")).contains(task));
        Set<Task> needed = Set.of(app.getTasks().getByPath(":app:classes"), app.getTasks().getByPath(":core:jar"));
        assertTrue(dependencies(task).containsAll(needed), dependencies(task).toString());
        // Gradle reads the annotations of the task for this, and fails on one that it cannot use.
        assertTrue(task.getInputs().getFiles().contains(new File(task.getConfig().get().toString())));
    }

    @Test
    void saysHowToInstallAMissingBinary() {
        task.getExecutable().set("no-such-jarward");
        assertTrue(assertThrows(GradleException.class, task::check).getMessage().contains("cargo install"));
    }

    private static Set<? extends Task> dependencies(Task of) {
        return of.getTaskDependencies().getDependencies(of);
    }

    private Path write(String path, String text) throws IOException {
        Files.createDirectories(root.resolve(path).getParent());
        return Files.writeString(root.resolve(path), text);
    }

    private static void run(String tool, String... arguments) {
        assertEquals(0, ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments));
    }
}
