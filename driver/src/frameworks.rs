//! Reads the descriptions of frameworks: the user's files, and the bundled ones.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use jarward_analysis::description::{Description, Frameworks, Threat};
use jarward_ir::Class;
use jarward_mockups::FRAMEWORKS;
use rayon::prelude::*;

use crate::{text_file, toml_file};

pub(crate) fn load(files: &[PathBuf], threats: &[Threat], mockups: &[Arc<Class>]) -> Result<Frameworks> {
    let parse = |path: &Path, text: &str| {
        let description: Description = toml_file::parse(path, text)?;
        match description.check(mockups) {
            Ok(()) => Ok(description),
            Err(mistake) => Err(anyhow!(toml_file::mistake(path, text, mistake.offset, &mistake.message))),
        }
    };
    let mut all =
        files.iter().map(|path| parse(path, &text_file::read(path)?)).collect::<Result<Vec<_>>>()?;
    let bundled = FRAMEWORKS.par_iter().map(|(name, text)| parse(Path::new(name), text));
    all.extend(bundled.collect::<Result<Vec<_>>>()?);
    Ok(Frameworks::new(all, threats.to_vec()))
}
