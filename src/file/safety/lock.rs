//! One writer at a time: recto's own lock on a sheet, and those of Excel and LibreOffice.
//!
//! The lock is an OS file lock on a hidden file beside the sheet, so it is released however the
//! process ends. The file's text only says who holds it.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{env, fmt, process, thread};

use rustix::fs::OFlags;
use rustix::process::{Pid, Signal, getuid, kill_process};
use serde::{Deserialize, Serialize};

use super::permissions;
use crate::file::identity::{folder_of, real_path};

const FORMAT: u32 = 1;

/// Held until the last clone is dropped.
#[derive(Clone, Debug)]
pub struct Lock {
    path: PathBuf,
    /// `None` where no lock can be had, as in a read-only folder.
    _held: Option<Arc<Held>>,
}

#[derive(Debug)]
struct Held {
    path: PathBuf,
    file: File,
}

/// Who has a sheet open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holder {
    Recto(Owner),
    /// These programs leave their file behind when they crash, so it may be stale.
    Office {
        program: &'static str,
        user: String,
        file: PathBuf,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Owner {
    format: u32,
    user: String,
    uid: Option<u32>,
    host: String,
    pid: u32,
}

impl Lock {
    pub fn take(sheet: &Path) -> Result<Self, Holder> {
        let lock = Self::take_despite_office(sheet)?;
        Holder::office(sheet).map_or(Ok(lock), Err)
    }

    pub fn take_despite_office(sheet: &Path) -> Result<Self, Holder> {
        let path = lock_path(sheet);
        while let Ok(file) = open_lock_file(&path) {
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => return Err(Holder::Recto(Owner::read(&file))),
                Err(TryLockError::Error(_)) => break,
            }
            // Its last holder may have removed the file between our opening and locking it.
            if is_still_at(&file, &path) {
                // The lock works even if its owner cannot be written down.
                let _ = Owner::this_process().write(&file);
                return Ok(Self {
                    path: path.clone(),
                    _held: Some(Arc::new(Held { path, file })),
                });
            }
        }
        Ok(Self { path, _held: None })
    }

    /// Lets a save go ahead whoever has the sheet open. Their next save merges.
    pub fn unheld(sheet: &Path) -> Self {
        Self {
            path: lock_path(sheet),
            _held: None,
        }
    }

    pub fn covers(&self, sheet: &Path) -> bool {
        self.path == lock_path(sheet)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        if is_still_at(&self.file, &self.path) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn is_still_at(file: &File, path: &Path) -> bool {
    let inode = |metadata: io::Result<fs::Metadata>| metadata.ok().map(|file| file.ino());
    inode(file.metadata()) == inode(fs::symlink_metadata(path))
}

/// Held briefly, between checking a file and replacing it, so that two writers cannot overlap.
pub struct FolderLock {
    _folder: Option<File>,
}

impl FolderLock {
    /// Locks the folder that `file` is in. After five seconds it gives up and returns unlocked.
    pub fn wait(file: &Path) -> Self {
        let deadline = Instant::now() + Duration::from_secs(5);
        let folder = File::open(folder_of(&real_path(file))).ok();
        let is_busy = |folder: &File| matches!(folder.try_lock(), Err(TryLockError::WouldBlock));
        while folder.as_ref().is_some_and(is_busy) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(2));
        }
        Self { _folder: folder }
    }
}

fn lock_path(sheet: &Path) -> PathBuf {
    beside(&real_path(sheet), ".", ".recto-lock")
}

fn beside(sheet: &Path, prefix: &str, suffix: &str) -> PathBuf {
    let mut name = std::ffi::OsString::from(prefix);
    name.extend([sheet.file_name().unwrap_or_default(), suffix.as_ref()]);
    sheet.with_file_name(name)
}

/// In a shared folder anyone could put a link at this path, so links are refused.
fn open_lock_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options
        .read(true)
        .custom_flags((OFlags::NOFOLLOW | OFlags::NONBLOCK).bits() as i32);
    let mut tries = 10;
    let file = loop {
        let taken = match options.clone().write(true).create_new(true).open(path) {
            Ok(file) => {
                permissions::open_to_writers(folder_of(path), &file);
                return Ok(file);
            }
            Err(error) => error.kind() == io::ErrorKind::AlreadyExists,
        };
        let writable = options.clone().write(true).open(path);
        match writable.or_else(|_| options.open(path)) {
            // Its holder removed it just now, so try to create it again.
            Err(error) if taken && error.kind() == io::ErrorKind::NotFound && tries > 0 => {
                tries -= 1
            }
            opened => break opened?,
        }
    };
    let metadata = file.metadata()?;
    if metadata.is_file() && metadata.nlink() <= 1 {
        Ok(file)
    } else {
        Err(io::ErrorKind::InvalidInput.into())
    }
}

impl Owner {
    fn this_process() -> Self {
        let uid = getuid().as_raw();
        let user = env::var("USER")
            .or_else(|_| env::var("LOGNAME"))
            .unwrap_or_else(|_| format!("user {uid}"));
        let host = rustix::system::uname()
            .nodename()
            .to_string_lossy()
            .into_owned();
        Self {
            format: FORMAT,
            user,
            uid: Some(uid),
            host,
            pid: process::id(),
        }
    }

    fn read(file: &File) -> Self {
        serde_json::from_reader(io::BufReader::new(file.take(4096))).unwrap_or_default()
    }

    fn write(&self, file: &File) -> io::Result<()> {
        file.set_len(0)?;
        file.write_all_at(&serde_json::to_vec(self)?, 0)
    }

    /// Whether this is another recto of the same user on this machine, such as one left behind a
    /// connection that dropped without the server noticing.
    pub fn is_own_other_editor(&self) -> bool {
        let me = Self::this_process();
        let program = |pid: u32| fs::read(format!("/proc/{pid}/comm")).ok();
        (self.uid, &self.host) == (me.uid, &me.host)
            && self.pid != me.pid
            && program(self.pid).is_some_and(|theirs| Some(theirs) == program(me.pid))
    }

    /// Ends that editor as a dropped connection would, which leaves its journal to be recovered.
    pub fn hang_up(&self) -> io::Result<()> {
        let pid = i32::try_from(self.pid)
            .ok()
            .and_then(Pid::from_raw)
            .filter(|_| self.is_own_other_editor());
        let pid = pid.ok_or(io::ErrorKind::NotFound)?;
        kill_process(pid, Signal::HUP)?;
        Ok(kill_process(pid, Signal::CONT)?)
    }
}

fn office_holder(sheet: &Path) -> Option<Holder> {
    let head = |file: &Path| {
        fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
        let mut bytes = Vec::new();
        // Excel's file cannot always be read while Excel has it.
        let _ = File::open(file).and_then(|file| file.take(512).read_to_end(&mut bytes));
        Some(bytes)
    };
    let file = beside(sheet, ".~lock.", "#");
    if let Some(bytes) = head(&file) {
        // Full name, login, host, time, profile.
        let text = String::from_utf8_lossy(&bytes);
        let user = text
            .split(',')
            .take(2)
            .map(str::trim)
            .find(|name| !name.is_empty())
            .unwrap_or_default();
        return Some(Holder::Office {
            program: "LibreOffice",
            user: user.to_owned(),
            file,
        });
    }
    // A length, and then the name.
    let file = beside(sheet, "~$", "");
    let bytes = head(&file)?;
    let name = bytes
        .split_first()
        .and_then(|(&length, rest)| rest.get(..length.into()))
        .unwrap_or_default();
    let user = encoding_rs::WINDOWS_1252.decode(name).0.trim().to_owned();
    Some(Holder::Office {
        program: "Excel",
        user,
        file,
    })
}

impl Holder {
    /// Excel or LibreOffice, if its lock file is beside the sheet.
    pub fn office(sheet: &Path) -> Option<Self> {
        office_holder(sheet).or_else(|| office_holder(&real_path(sheet)))
    }

    pub fn user(&self) -> String {
        let (Self::Recto(Owner { user, .. }) | Self::Office { user, .. }) = self;
        if user.is_empty() {
            "someone".to_owned()
        } else {
            printable(user)
        }
    }

    /// Advice for the user, as a clause that can follow a semicolon.
    pub fn advice(&self) -> String {
        match self {
            Self::Recto(_) => "wait until they quit, or save under another name".to_owned(),
            Self::Office { file, .. } => format!(
                "close it there, or if it is closed, delete {}",
                file.display()
            ),
        }
    }
}

fn printable(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(60).collect()
}

impl fmt::Display for Holder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} has it open in ", self.user())?;
        match self {
            Self::Recto(owner) if owner.pid == 0 => f.write_str("recto"),
            Self::Recto(owner) => write!(
                f,
                "recto (process {} on {})",
                owner.pid,
                printable(&owner.host)
            ),
            Self::Office { program, .. } => f.write_str(program),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_holds_under_every_name_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let (sheet, link) = (folder.path().join("a.csv"), folder.path().join("link.csv"));
        fs::write(&sheet, "Title\n").unwrap();
        std::os::unix::fs::symlink(&sheet, &link).unwrap();
        let lock = Lock::take(&sheet).unwrap();
        assert!(lock.covers(&link));
        assert_eq!(
            Lock::take(&link).unwrap_err(),
            Holder::Recto(Owner::this_process())
        );
        drop(lock);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_lock_file_that_is_a_link_is_not_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let (sheet, other) = (folder.path().join("a.csv"), folder.path().join("other"));
        fs::write(&other, "kept").unwrap();
        std::os::unix::fs::symlink(&other, lock_path(&sheet)).unwrap();
        Lock::take(&sheet).unwrap();
        assert_eq!(fs::read_to_string(&other).unwrap(), "kept");
    }

    #[test]
    fn office_programs_are_noticed_and_named() {
        let folder = tempfile::tempdir().unwrap();
        let holder = |name: &str| {
            Lock::take(&folder.path().join(name))
                .unwrap_err()
                .to_string()
        };
        fs::write(folder.path().join("~$a.xlsx"), b"\x08Archives     ").unwrap();
        fs::write(
            folder.path().join(".~lock.b.csv#"),
            ",scanning,server,18.12.2026 10:00,file:///;",
        )
        .unwrap();
        assert_eq!(holder("a.xlsx"), "Archives has it open in Excel");
        assert_eq!(holder("b.csv"), "scanning has it open in LibreOffice");
        assert!(Lock::take_despite_office(&folder.path().join("a.xlsx")).is_ok());
    }
}
