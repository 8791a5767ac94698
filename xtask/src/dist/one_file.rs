//! The whole product as one HTML file, which asks for nothing.

use super::{BINDINGS, built, edited};
use anyhow::{Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};
use std::io::Write;

pub fn page(module: &[u8]) -> Result<String> {
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(module)?;
    // A browser turns CR LF into LF before it takes a script's hash.
    let script = |name: &str| built(name).map(|text| text.replace('\r', ""));
    let bindings = script(BINDINGS)?;
    let start = script("start.js")?;
    let worker = script("worker.js")?;
    ensure!(![&bindings, &start, &worker].iter().any(|text| text.contains("</script")), "a script cannot be inlined");
    let hash = |text: &str| format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)));
    let scripts = format!(
        "<script type=\"text/plain\" id=\"module\">{}</script>\n<script type=\"text/plain\" id=\"worker\">{worker}</script>\n\
         <script id=\"bindings\">{bindings}</script>\n<script>{start}</script>\n</body>",
        BASE64_STANDARD.encode(packed.finish()?)
    );
    let edits = [
        ("script-src 'self'".to_string(), format!("script-src {} {}", hash(&bindings), hash(&start))),
        ("worker-src 'self'; connect-src 'self'".into(), "worker-src blob:".into()),
        ("./icon.svg".into(), format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(built("icon.svg")?))),
        (format!("<script defer src=\"{BINDINGS}\"></script>"), String::new()),
        ("<script defer src=\"start.js\"></script>".into(), String::new()),
        ("</body>".into(), scripts),
    ];
    edits.iter().try_fold(built("index.html")?, |page, (old, new)| edited(&page, old, new))
}
