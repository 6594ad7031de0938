//! Replacing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files that exist. It is locked while one is created, renamed or removed.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the files that [`replace_file`] is still filling, for a process that is about to exit.
/// Every call of `replace_file` then blocks for ever, so that none can leave a new one.
pub fn discard_unfinished_files() {
    // The wait has an end, since this very thread may have run out of memory holding the lock.
    for _ in 0..1000 {
        if let Ok(paths) = UNFINISHED.try_lock() {
            for path in paths.iter() {
                let _ = fs::remove_file(path);
            }
            return std::mem::forget(paths);
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

/// Has `fill` write a file beside `path`, and renames it to `path` once it is complete.
///
/// A link is followed and permissions are kept. A pipe or device is written in place.
pub fn replace_file(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // Opening the old file refuses a directory, and a file that is not ours to write.
    let permissions = match File::options().write(true).open(path) {
        Ok(mut old) => match old.metadata()? {
            metadata if metadata.is_file() => Some(metadata.permissions()),
            _ => return fill(&mut old),
        },
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = behind_links(path);
    let (temporary, mut file) = create_beside(&target)?;
    let filled = permissions
        .map_or(Ok(()), |permissions| file.set_permissions(permissions))
        .and_then(|()| fill(&mut file))
        .and_then(|()| file.sync_all());
    drop(file);
    let mut paths = unfinished();
    paths.retain(|path| *path != temporary);
    let renamed = filled.and_then(|()| fs::rename(&temporary, target));
    if renamed.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    renamed
}

/// Fails as [`replace_file`] would before its first byte, and changes nothing.
pub fn check_replaceable(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        // Opening a pipe would wait for its reader, and closing it would send that reader away.
        Ok(old) if !old.is_file() && !old.is_dir() => return Ok(()),
        Ok(_) => drop(File::options().write(true).open(path)?),
        Err(error) => {
            let last = path.as_os_str().as_encoded_bytes().last();
            let names_file = last.is_some_and(|&last| !std::path::is_separator(last.into()));
            if error.kind() != io::ErrorKind::NotFound || !names_file {
                return Err(error);
            }
        }
    }
    let (temporary, _) = create_beside(&behind_links(path))?;
    let mut paths = unfinished();
    paths.retain(|path| *path != temporary);
    fs::remove_file(temporary)
}

/// Where `path` leads, even if nothing is there yet.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(link);
    }
    path
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static SERIAL: AtomicU32 = AtomicU32::new(0);
    let mut paths = unfinished();
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".inline-lp-{}-{serial}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => {
                let file = created?;
                paths.push(path.clone());
                return Ok((path, file));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failure_half_way_leaves_the_old_file_and_nothing_else() {
        let folder = std::env::temp_dir().join(format!("inline-lp-replace-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join("model.lp");
        fs::write(&path, "old").unwrap();
        let result = replace_file(&path, |file| {
            file.write_all(b"half of the new")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        fs::remove_dir_all(folder).unwrap();
    }
}
