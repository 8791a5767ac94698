//! `acscope-bench FOLDER ROUNDS` writes the workloads into a folder for the browser, and runs them natively.

mod workloads;

use anyhow::{Context, Result};
use contest::Field;
use serde_json::json;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<()> {
    let [_, folder, rounds] = &env::args().collect::<Vec<_>>()[..] else { anyhow::bail!("run `cargo xtask bench`") };
    let corpus =
        env::var_os("ACSCOPE_CORPUS").context("set ACSCOPE_CORPUS to the folder of real rules and captures")?;
    let folder = Path::new(folder);
    let rounds = rounds.parse()?;
    let texts = workloads::texts(corpus.as_ref())?;
    for (name, pieces) in &texts {
        let lengths: Vec<usize> = pieces.iter().map(Vec::len).collect();
        fs::write(folder.join(format!("{name}.text")), pieces.concat())?;
        fs::write(folder.join(format!("{name}.lengths")), serde_json::to_string(&lengths)?)?;
    }
    let mut rows = Vec::new();
    let mut builds = Vec::new();
    for (set, words) in workloads::keyword_sets(corpus.as_ref())? {
        eprintln!("native: {set}");
        let words = serde_json::to_string(&words)?;
        fs::write(folder.join(format!("{set}.words")), &words)?;
        let field = Field::new(&words)?;
        for (name, pieces) in &texts {
            let lengths: Vec<usize> = pieces.iter().map(Vec::len).collect();
            let mut row = field.scan(&pieces.concat(), &lengths, rounds)?;
            row["keywords"] = json!(set);
            row["text"] = json!(name);
            rows.push(row);
        }
        builds.push(json!({"keywords": set, "ms": field.build(rounds)}));
    }
    Ok(fs::write(folder.join("native.json"), json!({"rows": rows, "builds": builds}).to_string())?)
}
