//! `jarward guideline`: lists and explains guidelines.

use anyhow::Result;
use jarward_analysis::guideline;

use crate::console::{BOLD, printable_lines};
use crate::options::ProjectFile;
use crate::{guidelines, output, report};

pub(super) fn list() -> Result<()> {
    let all = guidelines::select(&["all".to_owned()], None)?;
    let width = all.iter().map(|guideline| guideline.name.len()).max().unwrap_or(0);
    let row = |[name, severity, cwe, default, description]: [&str; 5]| {
        format!("{name:width$}  {severity:8}  {cwe:4}  {default:7}  {description}")
    };
    let mut table = format!("{BOLD}{}{BOLD:#}\n", row(["name", "severity", "CWE", "default", "description"]));
    for guideline in &all {
        let cwe = guideline.cwe.map_or_else(String::new, |cwe| cwe.to_string());
        let default = if guidelines::is_default(&guideline.name) { "yes" } else { "no" };
        table += &row([
            &guideline.name,
            report::severity(guideline.severity),
            &cwe,
            default,
            &guideline.description,
        ]);
        table.push('\n');
    }
    output::print(&table)
}

/// Shows the guideline as `check` would use it here, with the entries of `jarward.toml`.
pub(super) fn show(argument: String, dot: bool) -> Result<()> {
    let selected = guidelines::select(&[argument], ProjectFile::find(None)?.as_ref())?;
    let shown: Vec<_> = selected.iter().map(if dot { guideline::dot } else { guideline::describe }).collect();
    output::print(&printable_lines(&shown.join("\n")))
}
