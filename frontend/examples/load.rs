//! Loads the paths given as arguments and prints what came of it. For profiling the frontend alone.

use std::process::ExitCode;
use std::time::Instant;

use jarward_frontend::{LoadOptions, load};

fn main() -> ExitCode {
    let options = LoadOptions {
        paths: std::env::args_os().skip(1).map(Into::into).collect(),
        ..LoadOptions::default()
    };
    let start = Instant::now();
    let loaded = match load(&options, &|_| {}) {
        Ok(loaded) => loaded,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::from(2);
        }
    };
    let elapsed = start.elapsed();
    loaded.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    loaded.damage().iter().for_each(|damage| eprintln!("damage: {}: {}", damage.file, damage.cause));
    for archive in loaded.archives().iter().filter(|archive| archive.application) {
        println!("application: {}", archive.name);
    }
    let methods = || loaded.application().iter().flat_map(|class| &class.methods);
    println!(
        "{} classes, {} bodies, {} fail to verify, {} damaged, {elapsed:.2?}",
        loaded.application().len(),
        methods().filter(|method| method.body.is_some()).count(),
        methods().filter(|method| jarward_ir::verify(method).is_err()).count(),
        loaded.damage().len(),
    );
    ExitCode::SUCCESS
}
