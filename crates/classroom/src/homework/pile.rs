//! The files that a class has handed in, read but not yet marked.

use super::hand_in::{HandIn, LONGEST};
use std::io::{Cursor, Read};

/// The largest file that is worth reading, in bytes. Only a zip of a whole class comes near it.
pub const LARGEST_FILE: u64 = 64 << 20;
const MOST_MEMBERS: usize = 5000;

/// A file that is not marked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetAside {
    /// Its name.
    pub file: String,
    /// Why not.
    pub reason: String,
}

/// Hand-ins with their files' names, and the files that are none.
#[derive(Clone, Debug, Default)]
pub struct Pile {
    pub(super) hand_ins: Vec<(String, HandIn)>,
    pub(super) set_aside: Vec<SetAside>,
}

impl Pile {
    /// Adds a file, or the files in a zip, as course platforms give them.
    pub fn add(&mut self, name: &str, bytes: &[u8]) {
        match () {
            () if bytes.len() as u64 > LARGEST_FILE => {
                self.refuse(name, format!("it is past {} MiB", LARGEST_FILE >> 20))
            }
            () if bytes.starts_with(b"PK") && name.to_lowercase().ends_with(".zip") => self.add_zip(name, bytes),
            () => self.add_one(name, bytes),
        }
    }

    /// Notes a file that could not be read, and why.
    pub fn refuse(&mut self, name: &str, reason: impl ToString) {
        self.set_aside.push(SetAside { file: name.into(), reason: reason.to_string() });
    }

    /// Whether no file has been added.
    pub fn is_empty(&self) -> bool {
        self.hand_ins.is_empty() && self.set_aside.is_empty()
    }

    fn add_one(&mut self, name: &str, bytes: &[u8]) {
        match HandIn::read(bytes) {
            Ok(hand_in) => self.hand_ins.push((name.into(), hand_in)),
            Err(error) => self.refuse(name, error),
        }
    }

    fn add_zip(&mut self, name: &str, bytes: &[u8]) {
        let mut archive = match zip::ZipArchive::new(Cursor::new(bytes)) {
            Ok(archive) if archive.len() <= MOST_MEMBERS => archive,
            Ok(_) => return self.refuse(name, format!("it holds more than {MOST_MEMBERS} files")),
            Err(error) => return self.refuse(name, format!("it is damaged: {error}")),
        };
        for index in 0..archive.len() {
            let path =
                archive.by_index_raw(index).map(|member| String::from_utf8_lossy(member.name_raw()).replace('\\', "/"));
            let path = path.unwrap_or_else(|_| format!("file {}", index + 1));
            // Folders, and the hidden files that a desktop puts in them.
            if path.rsplit('/').next().is_none_or(|file| file.is_empty() || file.starts_with('.')) {
                continue;
            }
            let path = format!("{name}/{path}");
            let mut bytes = Vec::new();
            match archive
                .by_index(index)
                .and_then(|member| Ok(member.take(LONGEST as u64 + 1).read_to_end(&mut bytes)?))
            {
                Ok(_) if bytes.starts_with(b"PK") && path.ends_with(".zip") => {
                    self.refuse(&path, "it is a zip in a zip; unpack it first")
                }
                Ok(_) => self.add_one(&path, &bytes),
                Err(error) => self.refuse(&path, format!("it cannot be unpacked: {error}")),
            }
        }
    }
}
