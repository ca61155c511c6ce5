//! `jarward mockup-api`: the annotations and intrinsics that mockups are compiled against.

use std::io::{Cursor, Write};
use std::path::Path;

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::{console, output};

pub(super) fn write(path: &Path) -> Result<()> {
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, bytes) in jarward_mockups::API {
        jar.start_file(name, stored.last_modified_time(DateTime::default()))?;
        jar.write_all(bytes)?;
    }
    output::write(path, jar.finish()?.get_ref())?;
    console::note(&format!("wrote {}", path.display()));
    Ok(())
}
