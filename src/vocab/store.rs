//! Finds a list by name: the user's own copy, then a shared one, then the bundled one.

use std::collections::HashMap;
use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use super::index::{Index, Writer};
use super::{About, Vocabulary, bundled};
use crate::{file, xdg};

const FOLDER: &str = "vocabularies";
const SUFFIX: &str = ".index";

pub(super) static BUNDLED: LazyLock<Vec<Arc<Vocabulary>>> = LazyLock::new(|| {
    let open = |&(name, bytes): &(&str, &'static [u8])| {
        let index = Index::open(bytes).expect("the build script wrote this index");
        Arc::new(Vocabulary::new(name, index, None).with_default_labels())
    };
    bundled::LISTS.iter().map(open).collect()
});

/// Caches the result of [`get`] for each name.
static FOUND: LazyLock<RwLock<HashMap<String, Option<Arc<Vocabulary>>>>> =
    LazyLock::new(RwLock::default);

/// Whom a list is installed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstallScope {
    User,
    Shared,
}

impl InstallScope {
    /// Makes the folder if need be.
    pub(super) fn folder(self) -> Result<PathBuf, (PathBuf, io::Error)> {
        let base = match self {
            Self::User => xdg::data_dir(),
            Self::Shared => xdg::shared_data_dirs().into_iter().next(),
        };
        let unset = || (FOLDER.into(), io::Error::other("no data folder is set"));
        let folder = base.ok_or_else(unset)?.join(FOLDER);
        let new: Vec<&Path> = folder
            .ancestors()
            .take_while(|path| !path.exists())
            .collect();
        fs::create_dir_all(&folder)
            .and_then(|()| new.iter().try_for_each(|path| self.share(path, 0o755)))
            .map_err(|cause| (folder.clone(), cause))?;
        Ok(folder)
    }

    /// Makes a shared path readable by everyone, which an administrator's umask often prevents.
    fn share(self, path: &Path, mode: u32) -> io::Result<()> {
        let own = fs::metadata(path)?.permissions().mode();
        if self == Self::User || own & mode == mode {
            return Ok(());
        }
        fs::set_permissions(path, Permissions::from_mode(own | mode))
    }
}

/// The list with this name. Its index is read in place, so even the first call is quick.
pub fn get(name: &str) -> Option<Arc<Vocabulary>> {
    if let Some(found) = FOUND
        .read()
        .unwrap_or_else(PoisonError::into_inner)
        .get(name)
    {
        return found.clone();
    }
    let mut found = FOUND.write().unwrap_or_else(PoisonError::into_inner);
    let find = || installed(name).or_else(|| bundled(name));
    found.entry(name.into()).or_insert_with(find).clone()
}

pub(super) fn bundled(name: &str) -> Option<Arc<Vocabulary>> {
    BUNDLED.iter().find(|list| list.name == name).cloned()
}

fn installed(name: &str) -> Option<Arc<Vocabulary>> {
    let file_name = format!("{}{SUFFIX}", name.to_lowercase());
    folders()
        .filter(|_| is_valid_name(name))
        .find_map(|folder| open(name, &folder.join(&file_name)).ok())
}

/// A warning for each installed index that is damaged or unreadable. This reads every index in
/// full.
pub fn damaged_index_warnings() -> Vec<String> {
    let fault = |(name, path): (String, PathBuf)| match open(&name, &path) {
        Ok(list) if list.index.is_intact() => None,
        Ok(_) => Some(format!(
            "{} is damaged, so some of its terms may be wrong; import the list again",
            path.display()
        )),
        Err(cause) => Some(format!("{} is skipped: {cause}", path.display())),
    };
    index_files().filter_map(fault).collect()
}

/// Names are restricted because they become file names.
pub(super) fn is_valid_name(name: &str) -> bool {
    let is_allowed = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | ' ');
    name.starts_with(char::is_alphanumeric) && name.len() <= 100 && name.chars().all(is_allowed)
}

/// Writes an index into `folder`, and clears the cache so that [`get`] finds it.
pub(super) fn put(
    name: &str,
    writer: Writer,
    about: &About,
    place: InstallScope,
    folder: &Path,
) -> io::Result<Arc<Vocabulary>> {
    let path = folder.join(format!("{name}{SUFFIX}"));
    file::write_atomically(&path, |out| writer.finish(about, out))?;
    place.share(&path, 0o644)?;
    FOUND
        .write()
        .unwrap_or_else(PoisonError::into_inner)
        .retain(|asked, _| asked.to_lowercase() != name);
    open(name, &path)
}

fn folders() -> impl Iterator<Item = PathBuf> {
    let bases = xdg::data_dir().into_iter().chain(xdg::shared_data_dirs());
    bases.map(|base| base.join(FOLDER))
}

pub(super) fn index_files() -> impl Iterator<Item = (String, PathBuf)> {
    let entries = folders().flat_map(fs::read_dir).flatten().flatten();
    entries.filter_map(|entry| {
        let name = entry.file_name().to_str()?.strip_suffix(SUFFIX)?.to_owned();
        is_valid_name(&name).then(|| (name, entry.path()))
    })
}

fn open(name: &str, path: &Path) -> io::Result<Arc<Vocabulary>> {
    let file = File::open(path)?;
    // SAFETY: an index is replaced by renaming and never changed in place, so its bytes stay put.
    #[allow(unsafe_code)]
    let bytes = unsafe { memmap2::Mmap::map(&file)? };
    let index = Index::open(bytes).map_err(io::Error::other)?;
    index.verify_words().map_err(io::Error::other)?;
    Ok(Arc::new(Vocabulary::new(name, index, Some(path.into()))))
}
