//! Recent work in IndexedDB. Each has a small record, and parts that are written only when they change.

use super::work::Work;
use super::workspace::{self, Manifest, Part};
use idb::builder::{DatabaseBuilder, ObjectStoreBuilder};
use idb::{Database, ObjectStore, Transaction, TransactionMode};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

const RECORDS: &str = "records";
const PARTS: &str = "parts";
/// Works that are kept.
const MOST: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub id: String,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub title: String,
    manifest: Manifest,
}

/// Why the storage did not do its job.
pub struct Failure(pub String);

impl From<idb::Error> for Failure {
    fn from(_: idb::Error) -> Self {
        Self("the browser's storage is blocked or full".into())
    }
}

struct Stores {
    database: Database,
    transaction: Transaction,
    records: ObjectStore,
    parts: ObjectStore,
}

impl Stores {
    async fn open(mode: TransactionMode) -> Result<Self, Failure> {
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
    async fn recent(&self) -> Result<Vec<Record>, Failure> {
        let all = self.records.get_all(None, None)?.await?;
        let mut records: Vec<Record> =
            all.iter().filter_map(|json| serde_json::from_str(&json.as_string()?).ok()).collect();
        records.sort_by(|a, b| b.saved.total_cmp(&a.saved));
        Ok(records)
    }

    fn drop_parts(&self, record: &Record, from: usize) -> Result<(), Failure> {
        for index in from..record.manifest.parts.len() {
            self.parts.delete(part_key(&record.id, index))?;
        }
        Ok(())
    }

    async fn finish(self) -> Result<(), Failure> {
        let committed = self.transaction.await?.is_committed();
        self.database.close();
        committed.then_some(()).ok_or_else(|| Failure("the browser's storage is full".into()))
    }
}

fn part_key(id: &str, index: usize) -> JsValue {
    format!("{id}/{index}").into()
}

/// The works that are kept, the latest first.
pub async fn recent() -> Result<Vec<Record>, Failure> {
    Stores::open(TransactionMode::ReadOnly).await?.recent().await
}

pub async fn load(record: &Record) -> Result<Work, Failure> {
    let stores = Stores::open(TransactionMode::ReadOnly).await?;
    let mut blobs = Vec::new();
    for index in 0..record.manifest.parts.len() {
        let part = stores.parts.get(part_key(&record.id, index))?.await?;
        blobs.push(part.and_then(|part| part.dyn_into().ok()).ok_or_else(|| Failure("a part of it is gone".into()))?);
    }
    workspace::put_together(&record.manifest, blobs).await.map_err(Failure)
}

/// Stores `work`, of which `before` is what this page last stored under the same id. Returns the works now kept.
pub async fn save(id: &str, work: &Work, before: Option<&Work>) -> Result<Vec<Record>, Failure> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    let mut kept = stores.recent().await?;
    let (manifest, parts) = workspace::take_apart(work);
    let mut written: Vec<Part> = Vec::new();
    if let Some(old) = kept.iter().position(|record| record.id == id).map(|index| kept.remove(index)) {
        stores.drop_parts(&old, parts.len())?;
        // Another tab may have stored under this id since, and then nothing that is there can be relied on.
        let ours = before.map(workspace::take_apart).filter(|(manifest, _)| manifest.parts == old.manifest.parts);
        written = ours.map(|(_, parts)| parts).unwrap_or_default();
    }
    for (index, part) in parts.iter().enumerate().filter(|&(index, part)| written.get(index) != Some(part)) {
        let blob = part.blob().map_err(|_| Failure("the browser has no room for it".into()))?;
        stores.parts.put(&blob, Some(&part_key(id, index)))?;
    }
    let record = Record { id: id.into(), saved: js_sys::Date::now(), title: work.title(), manifest };
    stores.records.put(&serde_json::to_string(&record).expect("a record is plain data").into(), Some(&id.into()))?;
    kept.insert(0, record);
    for record in kept.split_off(kept.len().min(MOST)) {
        stores.drop_parts(&record, 0)?;
        stores.records.delete(JsValue::from(&record.id))?;
    }
    stores.finish().await.map(|()| kept)
}

/// Removes all that is kept.
pub async fn clear() -> Result<(), Failure> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    stores.records.clear()?;
    stores.parts.clear()?;
    stores.finish().await
}
