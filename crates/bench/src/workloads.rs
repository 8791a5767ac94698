//! The keyword sets and the texts.

use acscope_engines::random::Random;
use acscope_input::text::{Text, TextFormat, read_text};
use acscope_input::{Options, Source};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const TEXT_BYTES: usize = 2_000_000;
/// From Debian's `wamerican` and `fortunes`.
const WORDS: &str = "/usr/share/dict/american-english";
const PROSE: &str = "/usr/share/games/fortunes";

/// The contents of those files of a folder whose endings are wanted, by name.
fn files(folder: &Path, wanted: &[&str]) -> Result<Vec<Vec<u8>>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let paths: BTreeSet<_> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    let is_wanted = |path: &&std::path::PathBuf| {
        path.is_file() && wanted.iter().any(|ending| path.extension().unwrap_or_default() == *ending)
    };
    paths.iter().filter(is_wanted).map(|path| Ok(fs::read(path)?)).collect()
}

/// The rivals cannot mix letter cases, so every keyword is taken exactly as it is written.
fn contents(folder: &Path) -> Result<Vec<Vec<u8>>> {
    let files = files(folder, &["rules"])?;
    let sources: Vec<Source> = files.iter().map(|bytes| Source { name: "rules", bytes }).collect();
    let keywords = acscope_input::read(&sources, &Options::default())?.keywords;
    Ok(keywords.iter().map(|(_, keyword)| keyword.bytes.clone()).collect::<BTreeSet<_>>().into_iter().collect())
}

pub fn keyword_sets(corpus: &Path) -> Result<Vec<(String, Vec<Vec<u8>>)>> {
    let mut sets = Vec::new();
    for name in ["snort-2005", "snort3-community"] {
        let all = contents(&corpus.join(name))?;
        let long = all.iter().filter(|word| word.len() >= 4).cloned().collect();
        sets.extend([(name.to_string(), all), (format!("{name}-4-bytes-up"), long)]);
    }
    let dictionary = fs::read_to_string(WORDS).context(WORDS)?;
    let mut random = Random::new(1975);
    let mut words: Vec<Vec<u8>> = dictionary.lines().map(Into::into).collect();
    words.sort_by_cached_key(|_| random.bits());
    sets.extend([10, 1000, 100_000].map(|count| (format!("{count}-words"), words[..count].to_vec())));
    Ok(sets)
}

pub fn texts(corpus: &Path) -> Result<[(&'static str, Vec<u8>); 3]> {
    let mut payloads = Vec::new();
    let mut random = Random::new(2010);
    for bytes in files(&corpus.join("captures"), &["pcap", "pcapng"])? {
        if let Text::Capture(capture) = read_text(bytes, TextFormat::Capture)? {
            payloads.extend(capture.packets.iter().flat_map(|packet| capture.payload(packet)));
        }
    }
    let prose = files(Path::new(PROSE), &[""])?.concat();
    ensure!(!payloads.is_empty() && prose.len() >= TEXT_BYTES, "the captures or the prose are missing");
    Ok([
        ("prose", prose[..TEXT_BYTES].to_vec()),
        ("random", (0..TEXT_BYTES).map(|_| random.bits() as u8).collect()),
        ("payloads", payloads.into_iter().cycle().take(TEXT_BYTES).collect()),
    ])
}
