//! What `tests/bench/scan.js` calls.

use crate::KeywordSet;
use crate::matchers::{self, Scan};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub fn milliseconds() -> f64;
}

fn thrown(error: impl ToString) -> JsError {
    JsError::new(&error.to_string())
}

#[wasm_bindgen]
pub struct Field(crate::Field);

#[wasm_bindgen]
impl Field {
    #[wasm_bindgen(constructor)]
    pub fn new(words: &str) -> Result<Self, JsError> {
        crate::Field::new(words).map(Self).map_err(thrown)
    }

    pub fn scan(&self, text: &[u8], lengths: &[usize], rounds: u32) -> Result<String, JsError> {
        self.0.scan(text, lengths, rounds).map(|row| row.to_string()).map_err(thrown)
    }

    pub fn build(&self, rounds: u32) -> String {
        self.0.build(rounds).to_string()
    }
}

/// One worker's copy of our scanner and of a text, of which it scans a share.
#[wasm_bindgen]
pub struct Share {
    scan: Scan,
    text: Vec<u8>,
    lead: usize,
}

#[wasm_bindgen]
impl Share {
    #[wasm_bindgen(constructor)]
    pub fn new(words: &str, piece: &[u8], repeats: usize) -> Result<Self, JsError> {
        let set: KeywordSet = serde_json::from_str(words).map_err(thrown)?;
        Ok(Self {
            scan: matchers::ours(&set),
            text: piece.repeat(repeats),
            lead: set.words.iter().map(Vec::len).max().unwrap_or(0),
        })
    }

    /// The matches that end in one of `parts` equal parts.
    pub fn count(&self, part: usize, parts: usize) -> f64 {
        let start = self.text.len() / parts * part;
        let end = self.text.len() / parts * (part + 1);
        let from = start.saturating_sub(self.lead);
        ((self.scan)(&self.text[from..end]).count - (self.scan)(&self.text[from..start]).count) as f64
    }
}
