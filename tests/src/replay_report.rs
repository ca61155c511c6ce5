//! `replay REPORT.json INPUT...` replays the first trace of each finding, and prints those that are refused.

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [report, inputs @ ..] = &paths[..] else {
        eprintln!("usage: replay REPORT.json INPUT...");
        return ExitCode::from(2);
    };
    let report = serde_json::from_slice(&std::fs::read(report).expect("the report can be read"))
        .expect("a JSON report");
    let (refused, count) = jarward_tests::replay(&report, inputs);
    refused.iter().for_each(|refusal| println!("{refusal}"));
    println!("accepted {} of {count} traces", count - refused.len());
    ExitCode::from(u8::from(!refused.is_empty()))
}
