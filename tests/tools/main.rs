//! The end-to-end tests in which another tool takes part, each with what it needs besides a JDK and Maven.

mod build_tools;
mod node;
mod pull_requests;
mod reports;
mod schemas;

use jarward_tests::Tool::{Chromium, Gradle, Node};
use jarward_tests::run_with_tools;
use libtest_mimic::Trial;

macro_rules! tests {
    ($($test:path: $tools:expr,)*) => {
        [$((trial(stringify!($test), $test), Vec::from($tools))),*]
    };
}

fn main() {
    // The longest come first, so that the others run beside them.
    run_with_tools(tests![
        build_tools::the_gradle_plugin_passes_its_tests_in_real_builds: [Gradle],
        reports::the_html_report_works_in_a_browser_with_markup_and_with_thousands_of_findings: [Node, Chromium],
        build_tools::maven_gets_the_binary_and_fails_on_a_flow_between_modules: [],
        build_tools::a_release_has_an_archive_for_each_platform_and_checksums: [],
        reports::json_and_sarif_reports_follow_their_schemas: [Node],
        pull_requests::gitlab_reports_follow_the_schema: [Node],
        pull_requests::markdown_fits_a_comment_and_starts_with_the_most_severe: [],
        pull_requests::text_from_a_jar_stays_text_for_gitlab: [],
        pull_requests::text_from_a_jar_stays_text_in_markdown: [],
        schemas::the_schemas_accept_every_file_and_refuse_what_the_parsers_refuse: [Node],
        schemas::the_schemas_have_the_keys_and_values_of_the_parsers: [],
    ]);
}

fn trial(name: &str, test: fn()) -> Trial {
    Trial::test(name, move || {
        test();
        Ok(())
    })
}
