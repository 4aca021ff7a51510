//! Who may read and write the files that recto makes. Failures are ignored: only root can change a
//! file's owner, and some file systems have no modes.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::fs::{XattrFlags, fsetxattr, getxattr};

use crate::file::identity::folder_of;

const ACL: &str = "system.posix_acl_access";
const SET_GROUP: u32 = 0o2000;
/// Sticky and open to everyone, as `/tmp` is.
const PUBLIC: u32 = 0o1002;

/// Gives a draft the owner, mode and ACL of the file that it will replace.
pub fn copy(path: &Path, existing: &fs::Metadata, draft: &File) {
    let group = Some(existing.gid());
    let _ = fchown(draft, Some(existing.uid()), group).or_else(|_| fchown(draft, None, group));
    let _ = draft.set_permissions(existing.permissions());
    if let Some(list) = acl(path) {
        let _ = fsetxattr(draft, ACL, &list, XattrFlags::empty());
    }
}

/// In a group's folder, gives the group the same access to a new file as it has to the folder,
/// whatever the umask. Anywhere else the umask decides.
pub fn share_with_group(folder: &Path, new: &File) -> Option<()> {
    let (parent, own) = (fs::metadata(folder).ok()?, new.metadata().ok()?);
    let allowed = group_bits(folder, &parent);
    let is_shared = allowed & 0o020 != 0 || parent.mode() & SET_GROUP != 0;
    if !is_shared || parent.mode() & PUBLIC == PUBLIC {
        return None;
    }
    if own.gid() != parent.gid() {
        fchown(new, None, Some(parent.gid())).ok()?;
    }
    let added = allowed & if own.is_dir() { 0o070 } else { 0o060 };
    new.set_permissions(Permissions::from_mode(own.mode() | added))
        .ok()
}

/// Whoever can write in the folder must be able to take a lock over after a crash.
pub fn open_to_writers(folder: &Path, lock: &File) {
    let folder_mode = fs::metadata(folder).map_or(0o777, |folder| folder.mode());
    let mode = match folder_mode & 0o022 {
        0 => 0o600 | (folder_mode & 0o044),
        _ => 0o666,
    };
    let _ = lock.set_permissions(Permissions::from_mode(mode));
    share_with_group(folder, lock);
}

/// Like `fs::create_dir_all`, but folders made inside a group's folder are shared with the group.
pub fn create_folder(path: &Path) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<&Path> = path.ancestors().take_while(is_missing).collect();
    fs::create_dir_all(path)?;
    for folder in missing.into_iter().rev() {
        if let Ok(new) = File::open(folder) {
            share_with_group(folder_of(folder), &new);
        }
    }
    Ok(())
}

/// With an ACL, the mode's group bits are only a mask over the group's own entry.
fn group_bits(path: &Path, metadata: &fs::Metadata) -> u32 {
    const OWNING_GROUP: u8 = 4;
    let entry = acl(path).and_then(|list| {
        // A version, then for each entry a tag, permissions and an id.
        let mut entries = list.get(4..)?.chunks_exact(8);
        Some(entries.find(|entry| entry[0] == OWNING_GROUP)?[2])
    });
    metadata.mode() & (u32::from(entry.unwrap_or(0o7)) << 3)
}

fn acl(path: &Path) -> Option<Vec<u8>> {
    let mut list = [0; 4096];
    let length = getxattr(path, ACL, &mut list[..]).ok()?;
    Some(list[..length].to_vec())
}
