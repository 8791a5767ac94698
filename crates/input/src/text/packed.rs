//! Captures in gzip, zip and tar files.

use super::capture::has_magic;
use crate::archive::{damaged, is_gzip, is_tar, is_zip, locked};
use crate::limits::{ARCHIVE_BYTES, Refusal, TEXT_BYTES};
use acscope_engines::print::counted;
use flate2::read::MultiGzDecoder;
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// Enough of a file to tell a capture, and a tar archive.
const HEAD: u64 = 512;
/// Packing within packing, such as a gzipped capture in a gzipped tar archive.
const DEEPEST: usize = 4;
const NOT_UNPACKED: [(&[u8], &str); 6] = [
    (b"\xfd7zXZ\0", "xz"),
    (b"\x28\xb5\x2f\xfd", "Zstandard"),
    (b"\x04\x22\x4d\x18", "LZ4"),
    (b"BZh91AY&SY", "bzip2"),
    (b"7z\xbc\xaf\x27\x1c", "7-Zip"),
    (b"Rar!\x1a\x07", "RAR"),
];

/// Whether a file that starts so is an archive that may hold captures, which only all of it can tell.
pub fn is_packed(head: &[u8]) -> bool {
    is_gzip(head) || is_zip(head) || is_tar(head)
}

/// What must be said of a file that starts so, if it is scanned as plain bytes.
pub fn packing_caveat(head: &[u8]) -> Option<String> {
    match NOT_UNPACKED.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some((_, name)) => Some(format!("the text is packed with {name}, and is scanned as it is; unpack it first")),
        None => (is_gzip(head) || is_zip(head)).then(|| {
            "the text is packed and holds no capture that can be read, so it is scanned as it is; unpack it first"
                .into()
        }),
    }
}

/// The captures of some files.
#[derive(Default)]
pub struct Unpacked {
    pub captures: Vec<(String, Vec<u8>)>,
    pub warnings: Vec<String>,
    /// Only the start of each capture is read, and only until one is found.
    peeks: bool,
    held: u64,
    inflated: u64,
    others: Vec<String>,
}

fn head_of(reader: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader
        .take(HEAD)
        .read_to_end(&mut head)
        .map_or_else(|error| if has_magic(&head) { Ok(0) } else { Err(error) }, Ok)?;
    Ok(head)
}

/// Whether a file, of which this may be only the start, holds a capture.
pub fn holds_capture(bytes: &[u8]) -> bool {
    let mut found = Unpacked { peeks: true, ..Unpacked::default() };
    // An archive that cannot be read to its end may still have shown one.
    let outcome = found.visit("", &mut &*bytes, 0);
    // Captures of attacks are shared under a password, and reading one says so.
    !found.captures.is_empty() || outcome == Err(locked(""))
}

impl Unpacked {
    /// Takes a file that is a capture, or may hold some.
    pub fn add(&mut self, name: String, bytes: Vec<u8>) -> Result<(), Refusal> {
        if !has_magic(&bytes) {
            return self.visit(&name, &mut &bytes[..], 0);
        }
        self.hold(name, bytes)
    }

    /// Says which files are left out, if any are.
    pub fn others(&self) -> Option<String> {
        let more = if self.others.len() > 3 { ", …" } else { "" };
        let names = self.others[..self.others.len().min(3)].join(", ").replace(char::is_control, " ");
        let files = counted(self.others.len(), "file");
        (!self.others.is_empty()).then(|| format!("{files} with no capture left out: {names}{more}"))
    }

    fn hold(&mut self, name: String, bytes: Vec<u8>) -> Result<(), Refusal> {
        self.held += bytes.len() as u64;
        self.captures.push((name, bytes));
        if self.held > TEXT_BYTES { Err(Refusal::TextBytes) } else { Ok(()) }
    }

    fn is_done(&self) -> bool {
        self.peeks && !self.captures.is_empty()
    }

    fn spend(&mut self, name: &str, bytes: u64) -> Result<(), Refusal> {
        self.inflated = self.inflated.saturating_add(bytes);
        if self.inflated > ARCHIVE_BYTES { Err(Refusal::ArchiveBytes(name.into())) } else { Ok(()) }
    }

    fn visit(&mut self, name: &str, reader: &mut dyn Read, depth: usize) -> Result<(), Refusal> {
        let head = head_of(reader).map_err(|cause| damaged(name, cause))?;
        let mut whole = head.as_slice().chain(reader);
        if has_magic(&head) {
            let mut bytes = Vec::new();
            let most = if self.peeks { HEAD } else { TEXT_BYTES - self.held + 1 };
            // What was unpacked before a cut is still a capture.
            if whole.take(most).read_to_end(&mut bytes).is_err() {
                self.warnings.push(format!("the packing of {name} is damaged or cut short"));
            }
            return self.hold(name.into(), bytes);
        }
        match () {
            () if depth == DEEPEST || !is_packed(&head) => self.others.push(name.into()),
            () if is_gzip(&head) => self.visit(name, &mut MultiGzDecoder::new(whole), depth + 1)?,
            () if is_tar(&head) => self.untar(name, &mut whole, depth + 1)?,
            () => {
                let mut bytes = Vec::new();
                whole.take(TEXT_BYTES).read_to_end(&mut bytes).map_err(|cause| damaged(name, cause))?;
                self.spend(name, bytes.len() as u64)?;
                self.unzip(name, &bytes, depth + 1)?;
            }
        }
        Ok(())
    }

    fn member(&mut self, path: &str, reader: &mut dyn Read, depth: usize) -> Result<(), Refusal> {
        // macOS adds one of these beside each file.
        let is_attributes = path.rsplit('/').next().is_some_and(|name| name.starts_with("._"));
        if is_attributes { Ok(()) } else { self.visit(path.trim_start_matches("./"), reader, depth) }
    }

    fn untar(&mut self, name: &str, reader: &mut dyn Read, depth: usize) -> Result<(), Refusal> {
        let mut archive = tar::Archive::new(reader.take(ARCHIVE_BYTES));
        for entry in archive.entries().map_err(|cause| damaged(name, cause))? {
            let mut entry = entry.map_err(|cause| damaged(name, cause))?;
            self.spend(name, entry.size().saturating_add(1024))?;
            if entry.header().entry_type().is_file() {
                let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                self.member(&path, &mut entry, depth)?;
            }
            if self.is_done() {
                break;
            }
        }
        Ok(())
    }

    fn unzip(&mut self, name: &str, bytes: &[u8], depth: usize) -> Result<(), Refusal> {
        let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else {
            // Its list of files is at its end, but its first file can be told without that.
            if let (true, Ok(Some(mut first))) = (self.peeks, zip::read::read_zipfile_from_stream(&mut &*bytes)) {
                return self.visit(name, &mut first, depth);
            }
            return Err(damaged(name, "its list of files is missing"));
        };
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(|cause| damaged(name, cause))?;
            let path = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
            let is_locked = entry.encrypted();
            drop(entry);
            if is_locked {
                return Err(locked(name));
            }
            if !path.ends_with('/') && !self.is_done() {
                self.spend(name, 1024)?;
                self.member(&path, &mut archive.by_index(index).map_err(|cause| damaged(name, cause))?, depth)?;
            }
        }
        Ok(())
    }
}
