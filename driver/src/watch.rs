//! Waits until files that a check reads have changed, and have come to rest.
//!
//! Events only say that it is worth looking. A build may remove a folder and make it again, and what happens inside
//! then has no event.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, SystemTime};
use std::{fs, mem, thread};

use anyhow::{Context, Result};
use notify::{ErrorKind, Event, RecommendedWatcher, RecursiveMode, Watcher};

/// How long the files must stay as they are before a build is taken to be over.
const REST: Duration = Duration::from_millis(100);

/// Files and folders, which need not exist.
#[derive(Clone, PartialEq)]
pub(crate) struct Places {
    pub(crate) classes: Vec<PathBuf>,
    pub(crate) settings: Vec<PathBuf>,
    /// The check's own results.
    pub(crate) ignored: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Classes,
    Settings,
}

/// Each file with what it is, its size and its time.
type Listing = BTreeMap<PathBuf, (Change, u64, Option<SystemTime>)>;

pub(crate) struct Watch {
    places: Places,
    listing: Listing,
    /// The paths that events have named. A file may change and keep its size and time.
    touched: Arc<Mutex<BTreeSet<PathBuf>>>,
    wake: mpsc::SyncSender<()>,
    woken: mpsc::Receiver<()>,
    _watcher: RecommendedWatcher,
}

fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

impl Places {
    fn all(&self) -> impl Iterator<Item = (Change, PathBuf)> {
        let classes = self.classes.iter().map(|path| (Change::Classes, absolute(path)));
        classes.chain(self.settings.iter().map(|path| (Change::Settings, absolute(path))))
    }

    fn list(&self) -> Listing {
        let ignored: Vec<_> = self.ignored.iter().map(|path| absolute(path)).collect();
        let files = self
            .all()
            .flat_map(|(kind, root)| jarward_frontend::files_of(&root).into_iter().map(move |it| (kind, it)));
        let stamped = files.filter(|(_, file)| !ignored.contains(file)).filter_map(|(kind, file)| {
            let metadata = fs::metadata(&file).ok()?;
            Some((file, (kind, metadata.len(), metadata.modified().ok())))
        });
        stamped.collect()
    }
}

impl Watch {
    /// Any change from now on will be noticed.
    pub(crate) fn start(places: Places) -> Result<Self> {
        let ((wake, woken), touched) = (mpsc::sync_channel(1), Arc::<Mutex<BTreeSet<_>>>::default());
        let (noted, again) = (Arc::clone(&touched), wake.clone());
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                noted
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .extend(event.into_iter().flat_map(|it| it.paths));
                let _ = wake.try_send(());
            }
        })
        .context("cannot watch files")?;
        // A path is made, replaced and removed in the folders above it, and a link's target in others.
        let roots = places.all().flat_map(|(_, path)| fs::canonicalize(&path).into_iter().chain([path]));
        let roots: BTreeSet<_> = roots.collect();
        let above: BTreeSet<_> =
            roots.iter().filter_map(|root| root.ancestors().skip(1).find(|it| it.is_dir())).collect();
        let above = above.into_iter().map(|folder| (folder, RecursiveMode::NonRecursive));
        let folders =
            roots.iter().filter(|root| root.is_dir()).map(|root| (root.as_path(), RecursiveMode::Recursive));
        for (folder, mode) in above.chain(folders) {
            match watcher.watch(folder, mode) {
                Err(error) if !has_gone(&error) => {
                    return Err(error).with_context(|| format!("cannot watch {}", folder.display()));
                }
                // A build is at work, and the watch has to be set up again once that is over.
                Err(_) => _ = again.try_send(()),
                Ok(()) => {}
            }
        }
        Ok(Self { listing: places.list(), places, touched, wake: again, woken, _watcher: watcher })
    }

    /// Watches other places from now on, and forgets no change in those that stay.
    pub(crate) fn follow(&mut self, places: Places) -> Result<()> {
        if places == self.places {
            return Ok(());
        }
        let earlier = mem::replace(self, Self::start(places)?);
        let then = earlier.places.list();
        self.listing.retain(|file, _| !then.contains_key(file) || earlier.listing.contains_key(file));
        for (file, stamp) in earlier.listing {
            if self.listing.contains_key(&file) || !file.exists() {
                self.listing.insert(file, stamp);
            }
        }
        let _ = self.wake.try_send(());
        Ok(())
    }

    /// The most that has changed since the start, or since the last time that this returned.
    pub(crate) fn wait(&mut self) -> Result<Change> {
        let (before, mut touched) = (self.listing.clone(), BTreeSet::new());
        loop {
            self.woken.recv().context("cannot watch files any longer")?;
            loop {
                thread::sleep(REST);
                let earlier = mem::replace(self, Self::start(self.places.clone())?);
                let mut named =
                    mem::take(&mut *earlier.touched.lock().unwrap_or_else(PoisonError::into_inner));
                named.retain(|file| before.contains_key(file));
                touched.append(&mut named);
                if earlier.listing == self.listing {
                    break;
                }
            }
            let differs =
                |file: &PathBuf| before.get(file) != self.listing.get(file) || touched.contains(file);
            let changed = before.iter().chain(&self.listing).filter(|(file, _)| differs(file));
            if let Some(change) = changed.map(|(_, &(kind, ..))| kind).max() {
                return Ok(change);
            }
        }
    }
}

fn has_gone(error: &notify::Error) -> bool {
    match &error.kind {
        ErrorKind::Io(error) => error.kind() == std::io::ErrorKind::NotFound,
        kind => matches!(kind, ErrorKind::PathNotFound),
    }
}
