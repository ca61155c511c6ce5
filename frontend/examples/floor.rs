//! Inflates and parses the classes of a jar on all cores, and nothing more: the floor of the benchmark.

use std::error::Error;
use std::io::{Cursor, Read};
use std::{env, fs};

use rayon::prelude::*;
use zip::ZipArchive;

type Failure = Box<dyn Error + Send + Sync>;

fn main() -> Result<(), Failure> {
    let bytes = fs::read(env::args_os().nth(1).ok_or("usage: floor JAR")?)?;
    let archive = ZipArchive::new(Cursor::new(bytes.as_slice()))?;
    let parsed = (0..archive.len()).into_par_iter().map_with(archive, parses);
    let count = parsed.map(|parsed| parsed.map(usize::from)).sum::<Result<usize, _>>()?;
    println!("{count}");
    Ok(())
}

/// Whether an entry is a class that the parser accepts.
fn parses(archive: &mut ZipArchive<Cursor<&[u8]>>, index: usize) -> Result<bool, Failure> {
    let mut entry = archive.by_index(index)?;
    if !entry.name_raw().ends_with(b".class") {
        return Ok(false);
    }
    let mut class = Vec::new();
    entry.read_to_end(&mut class)?;
    Ok(cafebabe::parse_class(&class).is_ok())
}
