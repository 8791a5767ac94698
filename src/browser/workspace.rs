//! Work as a manifest and its parts, which is how the browser stores it and how a workspace file holds it.

use crate::state::link::{self, Link};
use crate::state::setup::{Setup, Upload};
use crate::state::work::Work;
use acscope_input::limits::TEXT_BYTES;
use js_sys::{Array, Uint8Array};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

const FORMAT: &str = "acscope-workspace";
/// Version 2 adds the old rules. Work without them is still written as 1, which every release reads.
const VERSION: u32 = 2;
const LONGEST_MANIFEST: f64 = 4e6;
pub const EXTENSION: &str = ".acscope";

#[derive(Debug, thiserror::Error)]
pub enum WorkspaceError {
    #[error("the browser could not read it")]
    Unreadable,
    #[error("it is not an acscope workspace")]
    Foreign,
    #[error("it has format version {0}, and this acscope reads up to {VERSION}")]
    Newer(u32),
    #[error("it is cut short or damaged")]
    Damaged,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Role {
    Keywords,
    Text,
    KeywordFile,
    TextFile,
    OldRuleFile,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    role: Role,
    name: String,
    size: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    format: String,
    version: u32,
    /// The link's parameters, less the input.
    link: String,
    pub parts: Vec<Entry>,
}

#[derive(Clone, PartialEq)]
pub enum Part {
    Typed(Rc<String>),
    File(Blob),
}

impl Part {
    pub fn blob(&self) -> Result<Blob, JsValue> {
        match self {
            Self::Typed(text) => Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(text.as_bytes()))),
            Self::File(blob) => Ok(blob.clone()),
        }
    }
}

pub fn take_apart(work: &Work) -> (Manifest, Vec<Part>) {
    let typed = |role, name: &str, text: &Rc<String>| {
        (Entry { role, name: name.into(), size: text.len() as u64 }, Part::Typed(text.clone()))
    };
    let file = |role, Upload { name, blob }: &Upload| {
        (Entry { role, name: name.clone(), size: blob.size() as u64 }, Part::File(blob.clone()))
    };
    let Setup { rules, text, old_rules, .. } = &work.setup;
    let (parts, contents) = [typed(Role::Keywords, &rules.name, &rules.typed), typed(Role::Text, "", &text.typed)]
        .into_iter()
        .chain(rules.files.iter().map(|upload| file(Role::KeywordFile, upload)))
        .chain(text.files.iter().map(|upload| file(Role::TextFile, upload)))
        .chain(old_rules.iter().map(|upload| file(Role::OldRuleFile, upload)))
        .unzip();
    (
        Manifest {
            format: FORMAT.into(),
            version: if old_rules.is_empty() { 1 } else { VERSION },
            link: link::choices(work),
            parts,
        },
        contents,
    )
}

pub async fn bytes_of(blob: &Blob) -> Result<Vec<u8>, WorkspaceError> {
    let buffer = JsFuture::from(blob.array_buffer()).await.map_err(|_| WorkspaceError::Unreadable)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

pub async fn put_together(manifest: &Manifest, blobs: Vec<Blob>) -> Result<Work, WorkspaceError> {
    if manifest.version > VERSION {
        return Err(WorkspaceError::Newer(manifest.version));
    }
    let mut work = Link::parse(&manifest.link).work();
    let Setup { rules, text, old_rules, .. } = &mut work.setup;
    for (entry, blob) in manifest.parts.iter().zip(blobs) {
        if blob.size() as u64 != entry.size
            || entry.size > TEXT_BYTES && matches!(entry.role, Role::Keywords | Role::Text)
        {
            return Err(WorkspaceError::Damaged);
        }
        let typed =
            async || String::from_utf8(bytes_of(&blob).await?).map(Rc::new).map_err(|_| WorkspaceError::Damaged);
        match entry.role {
            Role::Keywords => {
                rules.typed = typed().await?;
                rules.name.clone_from(&entry.name);
            }
            Role::Text => text.typed = typed().await?,
            Role::KeywordFile => rules.files.push(Upload { name: entry.name.clone(), blob }),
            Role::OldRuleFile => old_rules.push(Upload { name: entry.name.clone(), blob }),
            Role::TextFile => text.files.push(Upload { name: entry.name.clone(), blob }),
        }
    }
    Ok(work)
}

/// A workspace file: the manifest on one line, then the parts end to end.
pub fn to_file(work: &Work) -> Result<Blob, JsValue> {
    let (manifest, parts) = take_apart(work);
    let line = serde_json::to_string(&manifest).expect("a manifest is plain data") + "\n";
    let blobs = [Part::Typed(Rc::new(line))].iter().chain(&parts).map(Part::blob).collect::<Result<Array, _>>()?;
    Blob::new_with_blob_sequence(&blobs)
}

pub async fn from_file(file: &Blob) -> Result<Work, WorkspaceError> {
    let slice = |start: f64, size: f64| {
        file.slice_with_f64_and_f64(start, start + size).map_err(|_| WorkspaceError::Unreadable)
    };
    let head = bytes_of(&slice(0.0, LONGEST_MANIFEST)?).await?;
    let line = head.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let manifest = serde_json::from_slice::<Manifest>(line).ok().filter(|manifest| manifest.format == FORMAT);
    let manifest = manifest.ok_or(WorkspaceError::Foreign)?;
    let mut start = line.len() as f64 + 1.0;
    let mut blobs = Vec::new();
    for entry in &manifest.parts {
        blobs.push(slice(start, entry.size as f64)?);
        start += entry.size as f64;
    }
    put_together(&manifest, blobs).await
}
