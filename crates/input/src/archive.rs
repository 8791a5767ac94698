//! Rule sets as they are published: `.tar.gz`, `.gz`, `.tar` and `.zip`. Nothing is written to disk.

use crate::limits::{ARCHIVE_BYTES, RULE_BYTES, Refusal};
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::{Cursor, Read};

/// A file to read keywords from.
pub struct Member<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b\x08")
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub fn damaged(name: &str, cause: impl std::fmt::Display) -> Refusal {
    Refusal::damaged(name, format!("the archive is damaged or cut short ({cause})"))
}

pub fn locked(name: &str) -> Refusal {
    Refusal::damaged(name, "the archive is protected by a password; unpack it first")
}

pub fn is_tar(bytes: &[u8]) -> bool {
    bytes.get(257..263).is_some_and(|magic| magic == b"ustar\0" || magic == b"ustar " && bytes[..257].contains(&0))
}

/// Unpacks files within one allowance for all of them.
pub struct Unpacker {
    left: u64,
}

impl Unpacker {
    pub fn new() -> Self {
        Self { left: RULE_BYTES }
    }

    /// A plain file itself; an archive's `.rules` members or, if it has none, its `.txt` and `.list` members.
    pub fn unpack<'a>(&mut self, name: &str, bytes: &'a [u8]) -> Result<Vec<Member<'a>>, Refusal> {
        let mut head = Vec::new();
        if is_gzip(bytes) {
            MultiGzDecoder::new(bytes).take(512).read_to_end(&mut head).map_err(|cause| damaged(name, cause))?;
        }
        if crate::text::is_capture(bytes) || crate::text::is_capture(&head) {
            return Err(Refusal::damaged(name, "it is a packet capture, not keywords; give it as the text"));
        }
        let zipped = is_zip(bytes);
        if !(zipped || is_tar(bytes) || is_tar(&head)) {
            return Ok(vec![if is_gzip(bytes) {
                self.take(name, name.trim_end_matches(".gz"), MultiGzDecoder::new(bytes))?
            } else {
                self.spend(bytes.len() as u64)?;
                Member { name: name.into(), bytes: bytes.into() }
            }]);
        }
        for endings in [&[".rules"][..], &[".txt", ".list"]] {
            let wanted = |path: &str| {
                let file = path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase();
                !file.starts_with("._") && endings.iter().any(|ending| file.ends_with(ending))
            };
            let members = match () {
                () if zipped => self.unzip(name, bytes, wanted)?,
                () if is_gzip(bytes) => self.untar(name, MultiGzDecoder::new(bytes), wanted)?,
                () => self.untar(name, bytes, wanted)?,
            };
            if !members.is_empty() {
                return Ok(members);
            }
        }
        Err(Refusal::damaged(name, "the archive holds no .rules, .txt or .list file"))
    }

    fn untar(
        &mut self,
        name: &str,
        reader: impl Read,
        wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<Member<'static>>, Refusal> {
        let mut archive = tar::Archive::new(reader.take(ARCHIVE_BYTES));
        let mut members = Vec::new();
        let mut total = 0u64;
        for entry in archive.entries().map_err(|cause| damaged(name, cause))? {
            let entry = entry.map_err(|cause| damaged(name, cause))?;
            let path = String::from_utf8_lossy(&entry.path_bytes()).trim_start_matches("./").to_owned();
            let keep = entry.header().entry_type().is_file() && wanted(&path);
            total = total.saturating_add(entry.size()).saturating_add(1024);
            match () {
                () if keep && entry.size() > self.left => return Err(Refusal::RuleBytes),
                () if total > ARCHIVE_BYTES => return Err(Refusal::ArchiveBytes(name.into())),
                () if keep => {
                    let size = entry.size();
                    members.push(self.take(name, &path, entry)?);
                    if members.last().is_some_and(|member| (member.bytes.len() as u64) < size) {
                        return Err(damaged(name, format!("it ends in {path}")));
                    }
                }
                () => {}
            }
        }
        Ok(members)
    }

    fn unzip(
        &mut self,
        name: &str,
        bytes: &[u8],
        wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<Member<'static>>, Refusal> {
        let mut archive =
            zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged(name, "its list of files is missing"))?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(|cause| damaged(name, cause))?;
            let path = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
            if entry.encrypted() && wanted(&path) {
                return Err(locked(name));
            }
            drop(entry);
            if wanted(&path) {
                members.push(self.take(name, &path, archive.by_index(index).map_err(|cause| damaged(name, cause))?)?);
            }
        }
        Ok(members)
    }

    /// Reads no more than the allowance, whatever size the archive declares.
    fn take(&mut self, name: &str, path: &str, reader: impl Read) -> Result<Member<'static>, Refusal> {
        let mut bytes = Vec::new();
        reader.take(self.left + 1).read_to_end(&mut bytes).map_err(|cause| damaged(name, cause))?;
        self.spend(bytes.len() as u64)?;
        Ok(Member { name: path.into(), bytes: bytes.into() })
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(bytes).ok_or(Refusal::RuleBytes)?;
        Ok(())
    }
}
