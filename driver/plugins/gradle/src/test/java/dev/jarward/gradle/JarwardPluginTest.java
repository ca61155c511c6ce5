package dev.jarward.gradle;

import static org.gradle.testkit.runner.TaskOutcome.FAILED;
import static org.gradle.testkit.runner.TaskOutcome.FROM_CACHE;
import static org.gradle.testkit.runner.TaskOutcome.SKIPPED;
import static org.gradle.testkit.runner.TaskOutcome.SUCCESS;
import static org.gradle.testkit.runner.TaskOutcome.UP_TO_DATE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jarward.launcher.Binary;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gradle.testkit.runner.BuildResult;
import org.gradle.testkit.runner.TaskOutcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Real builds that take the plugin and the binary from a release. Input from web reaches a query in core. */
@EnabledIfSystemProperty(named = "jarward.repository", matches = ".+", disabledReason = "cargo test runs these")
class JarwardPluginTest {
    private static final String FLAW = "[sql-injection]";
    private static final String REUSED = "Reusing configuration cache";
    private static final String PLUGIN = "plugins { id 'dev.jarward' version '" + Binary.version() + "' apply false }";
    private static final String BINARY = String.format(
            "dev/jarward/jarward/%1$s/jarward-%1$s-%2$s.exe", Binary.version(), Binary.classifier());

    @TempDir
    private Path scratch;

    @Test
    void theDocumentedKotlinScriptsFailOnAFlowBetweenProjects() throws Exception {
        Build build = new Build(scratch);
        Files.delete(build.path("settings.gradle"));
        Files.delete(build.path("build.gradle"));
        build.write("settings.gradle.kts", Build.documented("pluginManagement") + "include(\"core\", \"web\")");
        build.write("core/build.gradle", "plugins { id 'java'; id 'dev.jarward' version '" + Binary.version() + "' }");
        String dependencies = "dependencies { implementation(project(\":core\")); compileOnly(fileTree(\"../lib\")) }";
        build.write("web/build.gradle.kts", Build.documented("tasks.jarward") + dependencies);

        expect(build.gradle("check --continue").buildAndFail(), SUCCESS, FAILED, FLAW, "DELETE FROM member");
        assertTrue(build.read("web/build/reports/jarward/jarward.sarif").contains("Users.java"));
        expect(build.gradle("jarward --report-only").build(), SUCCESS, SUCCESS, FLAW);
        expect(build.gradle("check -Pjarward.skip").build(), SKIPPED, SKIPPED);
    }

    @Test
    void withTheConfigurationCacheItRunsAgainOnlyAfterAChange() throws Exception {
        Build build = groovyBuild("build", Build.RELEASE);
        String check = "check --continue --parallel --configuration-cache";
        expect(build.gradle(check).buildAndFail(), SUCCESS, FAILED, FLAW);
        expect(build.gradle(check).buildAndFail(), UP_TO_DATE, FAILED, FLAW, REUSED);

        build.gradle(":web:jarward --write-baseline --configuration-cache").build();
        expect(build.gradle(check).build(), UP_TO_DATE, SUCCESS, "1 in the baseline");
        expect(build.gradle(check).build(), UP_TO_DATE, UP_TO_DATE, REUSED);

        String users = "core/src/main/java/core/Users.java";
        build.write(users, build.read(users).replace("try (", "new java.io.File(name).delete(); try ("));
        expect(build.gradle(check).buildAndFail(), SUCCESS, FAILED, "[path-traversal]", REUSED);

        build.write("jarward.toml", "fail-on = 'never'");
        expect(build.gradle(check).build(), SUCCESS, SUCCESS, "[path-traversal]");
        build.write("jarward.toml", "fail-on = 'low'");
        expect(build.gradle(check).buildAndFail(), SUCCESS, FAILED, REUSED);
    }

    @Test
    void anotherCheckoutTakesTheReportsFromTheBuildCacheButNeverAFailure() throws Exception {
        Build first = groovyBuild("first", Build.RELEASE);
        Build second = groovyBuild("second", Build.RELEASE);
        expect(first.gradle("check --continue --build-cache").buildAndFail(), SUCCESS, FAILED);
        expect(first.gradle("jarward --report-only --build-cache").build(), SUCCESS, SUCCESS);

        expect(second.gradle("jarward --report-only --build-cache").build(), FROM_CACHE, FROM_CACHE);
        assertTrue(second.read("web/build/reports/jarward/jarward.txt").contains(FLAW));
        expect(second.gradle("check --continue --build-cache").buildAndFail(), FROM_CACHE, FAILED, FLAW);
    }

    @Test
    void withoutTheArtifactItTakesTheExecutableOrTheBinaryOnThePath() throws Exception {
        Build build = groovyBuild("build", scratch.resolve("build/plugins"));
        build.copy(Build.RELEASE, "plugins");
        Files.createDirectories(build.path("bin"));
        Path binary = Files.move(build.path("plugins").resolve(BINARY), build.path("bin/own"));
        assertTrue(binary.toFile().setExecutable(true));
        String check = "check --continue";
        expect(build.gradle(check).buildAndFail(), FAILED, FAILED, Binary.classifier(), "no jarward on the PATH");
        expect(build.gradle(check + " -Pjarward.executable=absent").buildAndFail(), FAILED, FAILED, "`absent`");
        BuildResult chosen = build.gradle(check + " -Pjarward.executable=" + binary).buildAndFail();
        expect(chosen, SUCCESS, FAILED, FLAW);
        assertFalse(chosen.getOutput().contains("Cannot resolve"), chosen.getOutput());

        Files.move(binary, build.path("bin/jarward"));
        expect(build.gradle(check).buildAndFail(), UP_TO_DATE, FAILED, FLAW, "using " + build.path("bin/jarward"));
    }

    @Test
    void theRepositoriesOfTheProjectMayHaveTheBinary() throws Exception {
        Build build = groovyBuild("build", scratch.resolve("build/plugins"));
        build.copy(Build.RELEASE, "plugins");
        Files.delete(build.path("plugins").resolve(BINARY));
        String repositories = "subprojects { repositories { maven { url = '" + Build.RELEASE.toUri() + "' } } }";
        build.write("build.gradle", build.read("build.gradle") + repositories);
        expect(build.gradle("check --continue").buildAndFail(), SUCCESS, FAILED, FLAW);
    }

    @Test
    void theDocumentedExecTaskFailsOnAFlowAndPassesWithABaseline() throws Exception {
        Build build = new Build(scratch);
        String binary = Binary.runnable(Build.RELEASE.resolve(BINARY).toFile(), scratch.toFile());
        String task = Build.documented("Exec").replace("commandLine 'jarward'", "commandLine '" + binary + "'");
        build.write("build.gradle", build.read("build.gradle") + task);
        assertTrue(build.gradle("check").buildAndFail().getOutput().contains(FLAW));

        ProcessBuilder record = new ProcessBuilder(binary, "check", "--write-baseline=known.json", "--output=r.txt");
        assertEquals(0, record.directory(scratch.toFile()).start().waitFor());
        build.write("jarward.toml", "baseline = 'known.json'");
        assertTrue(build.gradle("check").build().getOutput().contains("1 in the baseline"));
    }

    /** The root script applies the plugin to both projects. All builds of a test share one build cache. */
    private Build groovyBuild(String name, Path repository) throws IOException, URISyntaxException {
        Build build = new Build(scratch.resolve(name));
        build.prepend("settings.gradle", "buildCache.local.directory = new File(settingsDir, '../cache')");
        build.prepend("settings.gradle", "pluginManagement.repositories.maven { url = '" + repository.toUri() + "' }");
        build.prepend("build.gradle", PLUGIN + "\nsubprojects { apply plugin: 'dev.jarward' }");
        return build;
    }

    private static void expect(BuildResult result, TaskOutcome core, TaskOutcome web, String... parts) {
        String output = result.getOutput();
        assertTrue(result.task(":core:jarward") != null && result.task(":web:jarward") != null, output);
        List<TaskOutcome> outcomes =
                List.of(result.task(":core:jarward").getOutcome(), result.task(":web:jarward").getOutcome());
        assertEquals(List.of(core, web), outcomes, output);
        for (String part : parts) {
            assertTrue(output.contains(part), part + " is not in\n" + output);
        }
    }
}
