//! Recent work in IndexedDB. Each has a small record, and parts that are written only when they change.

use super::workspace::{self, Manifest, Part, WorkspaceError};
use crate::sorting::sorted_by;
use crate::state::RecentWork;
use crate::state::work::{Document, Work};
use idb::builder::{DatabaseBuilder, ObjectStoreBuilder};
use idb::{Database, ObjectStore, Transaction, TransactionMode};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

const RECORDS: &str = "records";
const PARTS: &str = "parts";
/// Works that are kept.
const MOST: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    id: String,
    /// Milliseconds since 1970.
    #[serde(serialize_with = "whole")]
    saved: f64,
    title: String,
    manifest: Manifest,
    #[serde(default)]
    revision: String,
}

/// Writing a fraction would add a second float printer to the page.
fn whole<S: serde::Serializer>(milliseconds: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u64(*milliseconds as u64)
}

#[derive(Debug, thiserror::Error)]
pub enum StorageError {
    #[error("the browser's storage is blocked or full")]
    Blocked,
    #[error("the browser's storage is full")]
    Full,
    #[error("it was too large for the link, and this browser does not have it")]
    Unknown,
    #[error("a part of it is gone")]
    PartGone,
    #[error(transparent)]
    Workspace(#[from] WorkspaceError),
}

impl From<idb::Error> for StorageError {
    fn from(_: idb::Error) -> Self {
        Self::Blocked
    }
}

/// How a save ended, with the works that are now kept.
pub enum Saved {
    Written(Vec<RecentWork>),
    /// Another tab has stored other input under the id, so nothing was written.
    Superseded(Vec<RecentWork>),
}

fn titles(records: &[Record]) -> Vec<RecentWork> {
    records.iter().map(|record| RecentWork { id: record.id.clone(), title: record.title.clone() }).collect()
}

struct Stores {
    database: Database,
    transaction: Transaction,
    records: ObjectStore,
    parts: ObjectStore,
}

impl Stores {
    async fn open(mode: TransactionMode) -> Result<Self, StorageError> {
        let builder = DatabaseBuilder::new("acscope").version(1);
        let builder =
            [RECORDS, PARTS].map(ObjectStoreBuilder::new).into_iter().fold(builder, DatabaseBuilder::add_object_store);
        let database = builder.build().await?;
        let transaction = database.transaction(&[RECORDS, PARTS], mode)?;
        let records = transaction.object_store(RECORDS)?;
        let parts = transaction.object_store(PARTS)?;
        Ok(Self { database, transaction, records, parts })
    }

    /// The latest first.
    async fn recent(&self) -> Result<Vec<Record>, StorageError> {
        let all = self.records.get_all(None, None)?.await?;
        let records = all.iter().filter_map(|json| serde_json::from_str::<Record>(&json.as_string()?).ok());
        Ok(sorted_by(records, |a, b| b.saved.total_cmp(&a.saved)))
    }

    fn drop_parts(&self, record: &Record, from: usize) -> Result<(), StorageError> {
        for index in from..record.manifest.parts.len() {
            self.parts.delete(part_key(&record.id, index))?;
        }
        Ok(())
    }

    async fn finish(self) -> Result<(), StorageError> {
        let committed = self.transaction.await?.is_committed();
        self.database.close();
        committed.then_some(()).ok_or(StorageError::Full)
    }
}

fn part_key(id: &str, index: usize) -> JsValue {
    format!("{id}/{index}").into()
}

/// The works that are kept, the latest first.
pub async fn recent() -> Result<Vec<RecentWork>, StorageError> {
    Ok(titles(&Stores::open(TransactionMode::ReadOnly).await?.recent().await?))
}

pub async fn load(id: &str) -> Result<Document, StorageError> {
    let stores = Stores::open(TransactionMode::ReadOnly).await?;
    let record = stores.recent().await?.into_iter().find(|record| record.id == id).ok_or(StorageError::Unknown)?;
    let mut blobs = Vec::new();
    for index in 0..record.manifest.parts.len() {
        let part = stores.parts.get(part_key(id, index))?.await?;
        blobs.push(part.and_then(|part| part.dyn_into().ok()).ok_or(StorageError::PartGone)?);
    }
    let work = workspace::put_together(&record.manifest, blobs).await?;
    Ok(Document { id: record.id, revision: record.revision, own: true, work })
}

/// Stores a document over the revision `known`. `before` is that revision's work, if this tab wrote it.
pub async fn save(document: &Document, known: &str, before: Option<&Work>) -> Result<Saved, StorageError> {
    let Document { id, revision, work, .. } = document;
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    let mut kept = stores.recent().await?;
    if kept.iter().any(|record| record.id == *id && record.revision != known) {
        return stores.finish().await.map(|()| Saved::Superseded(titles(&kept)));
    }
    let (manifest, parts) = workspace::take_apart(work);
    let mut written: Vec<Part> = Vec::new();
    if let Some(old) = kept.iter().position(|record| record.id == *id).map(|index| kept.remove(index)) {
        stores.drop_parts(&old, parts.len())?;
        written = before.map(|before| workspace::take_apart(before).1).unwrap_or_default();
    }
    for (index, part) in parts.iter().enumerate().filter(|&(index, part)| written.get(index) != Some(part)) {
        stores.parts.put(&part.blob().map_err(|_| StorageError::Full)?.into(), Some(&part_key(id, index)))?;
    }
    let title = work.setup.title();
    let record = Record { id: id.clone(), saved: js_sys::Date::now(), title, manifest, revision: revision.clone() };
    stores.records.put(&serde_json::to_string(&record).expect("a record is plain data").into(), Some(&id.into()))?;
    kept.insert(0, record);
    for record in kept.split_off(kept.len().min(MOST)) {
        stores.drop_parts(&record, 0)?;
        stores.records.delete(JsValue::from(&record.id))?;
    }
    stores.finish().await.map(|()| Saved::Written(titles(&kept)))
}

/// Removes all that is kept.
pub async fn clear() -> Result<(), StorageError> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    stores.records.clear()?;
    stores.parts.clear()?;
    stores.finish().await
}
