//! One view of archives, folders and lone class files: a list of entries that any thread can read.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use zip::ZipReadOptions;
use zip::read::{Config, OwnedZipFileEntry};
use zip::unstable::read::ZipIterable;

use super::entry::Kind;
use super::limits::Size;

pub(crate) struct Container {
    /// As the user would write it, with `!/` after each enclosing archive.
    pub(crate) name: String,
    /// Only those of a [`Kind`] that is of use.
    pub(crate) entries: Vec<Entry>,
    storage: Storage,
}

enum Storage {
    Memory(Vec<u8>),
    Disk(PathBuf),
    Folder,
    ClassFile(Vec<u8>),
}

pub(crate) struct Entry {
    /// Relative, with `/` between the parts.
    pub(crate) path: String,
    pub(crate) kind: Kind,
    /// As declared. Reading never yields more.
    pub(crate) size: u64,
    place: Place,
}

enum Place {
    Zip(Box<OwnedZipFileEntry>),
    File(PathBuf),
    Whole,
}

impl Container {
    pub(crate) fn archive(name: String, bytes: Vec<u8>) -> io::Result<Self> {
        Ok(Self { name, entries: list(Cursor::new(&bytes))?, storage: Storage::Memory(bytes) })
    }

    /// For an archive of which little will be read.
    pub(crate) fn archive_on_disk(name: String, path: &Path) -> io::Result<Self> {
        Ok(Self {
            name,
            entries: list(BufReader::new(File::open(path)?))?,
            storage: Storage::Disk(path.to_owned()),
        })
    }

    pub(crate) fn class_file(name: String, bytes: Vec<u8>) -> Self {
        let entry =
            Entry { path: String::new(), kind: Kind::Class, size: bytes.len() as u64, place: Place::Whole };
        Self { name, entries: vec![entry], storage: Storage::ClassFile(bytes) }
    }

    /// Lists the regular files below `root`, leaving out hidden folders. Links are followed, but not in
    /// circles. What cannot be listed goes to `on_error`.
    pub(crate) fn folder(root: &Path, mut on_error: impl FnMut(&Path, String)) -> Self {
        let is_hidden = |entry: &walkdir::DirEntry| {
            entry.depth() > 0
                && entry.file_type().is_dir()
                && entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let describe = |path: &Path| {
            let relative = path.strip_prefix(root).unwrap_or(path).to_string_lossy().replace('\\', "/");
            Kind::of(&relative).map(|kind| (relative, kind))
        };
        let mut entries = Vec::new();
        for found in WalkDir::new(root)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|it| !is_hidden(it))
        {
            match found.and_then(|file| Ok((file.metadata()?, file.into_path()))) {
                Ok((metadata, file)) if metadata.is_file() => {
                    entries.extend(describe(&file).map(|(path, kind)| Entry {
                        path,
                        kind,
                        size: metadata.len(),
                        place: Place::File(file),
                    }));
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(root);
                    // A circle hides nothing, and neither does a dangling link to something of no use.
                    let hides_code = |cause: &&io::Error| {
                        cause.kind() != io::ErrorKind::NotFound || describe(path).is_some()
                    };
                    if let Some(cause) = error.io_error().filter(hides_code) {
                        on_error(path, cause.to_string());
                    }
                }
            }
        }
        Self { name: root.display().to_string(), entries, storage: Storage::Folder }
    }

    pub(crate) fn is_folder(&self) -> bool {
        matches!(self.storage, Storage::Folder)
    }

    /// The full name of an entry, for messages.
    pub(crate) fn name_of(&self, entry: &Entry) -> String {
        match &entry.place {
            Place::Zip(_) => format!("{}!/{}", self.name, entry.path),
            Place::File(path) => path.display().to_string(),
            Place::Whole => self.name.clone(),
        }
    }

    pub(crate) fn read(&self, entry: &Entry) -> io::Result<Vec<u8>> {
        if entry.is_oversized() {
            let (size, limit) = (Size(entry.size), entry.kind.size_limit());
            return Err(io::Error::other(format!("its size of {size} is over the limit of {limit}")));
        }
        match (&entry.place, &self.storage) {
            (Place::Zip(member), Storage::Memory(bytes)) => inflate(member, Cursor::new(bytes)),
            (Place::Zip(member), Storage::Disk(path)) => inflate(member, BufReader::new(File::open(path)?)),
            (Place::File(path), _) => read_sized(File::open(path)?, entry.size),
            (_, Storage::ClassFile(bytes)) => Ok(bytes.clone()),
            _ => unreachable!("an entry is read through the container that listed it"),
        }
    }
}

impl Entry {
    pub(crate) fn is_oversized(&self) -> bool {
        self.size > self.kind.size_limit().0
    }

    /// Where the entry is on disk, if it is a file of its own.
    pub(crate) fn file(&self) -> Option<&Path> {
        match &self.place {
            Place::File(path) => Some(path),
            _ => None,
        }
    }
}

/// Walks the central directory, so that entries of the same name all show.
fn list(mut reader: impl Read + Seek) -> io::Result<Vec<Entry>> {
    let mut magic = [0; 4];
    let is_jmod = reader.read_exact(&mut magic).is_ok() && magic == *b"JM\x01\x00";
    let unreadable = |error: zip::result::ZipError| {
        io::Error::other(match magic {
            [b'P', b'K', ..] => format!("the archive is cut short or damaged ({error})"),
            _ => "neither a zip archive nor a class file".to_owned(),
        })
    };
    let mut entries = Vec::new();
    for member in
        ZipIterable::try_new(reader, Config::default()).map_err(unreadable)?.files().map_err(unreadable)?
    {
        let member = OwnedZipFileEntry::from(member.map_err(unreadable)?);
        let name = String::from_utf8_lossy(member.name_raw()).replace('\\', "/");
        // Outside `classes`, a jmod holds native code, tools and manuals.
        let path = if is_jmod { name.strip_prefix("classes/") } else { Some(name.trim_start_matches('/')) };
        if let Some((path, kind)) = path.and_then(|path| Some((path.to_owned(), Kind::of(path)?))) {
            entries.push(Entry { path, kind, size: member.size(), place: Place::Zip(member.into()) });
        }
    }
    Ok(entries)
}

fn inflate(member: &OwnedZipFileEntry, mut archive: impl Read + Seek) -> io::Result<Vec<u8>> {
    read_sized(member.as_ref().with_reader(&mut archive, ZipReadOptions::new())?, member.size())
}

fn read_sized(reader: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // With one byte to spare, the reader comes to its end, which is where it checks the checksum.
    bytes.try_reserve_exact(size as usize + 1)?;
    reader.take(size + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > size {
        return Err(io::Error::other("it is larger than declared"));
    }
    Ok(bytes)
}
