//! The keyword sets and the texts.

use acscope_engines::random::Random;
use acscope_input::text::{Text, TextFormat, read_text};
use acscope_input::{Options, Select, Source};
use anyhow::{Context, Result, ensure};
use contest::KeywordSet;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const TEXT_BYTES: usize = 2_000_000;
/// TCP's default segment size, to which longer payloads are cut.
const PACKET_BYTES: usize = 536;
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
fn contents(folder: &Path, select: Select) -> Result<Vec<Vec<u8>>> {
    let files = files(folder, &["rules", "gz"])?;
    let sources: Vec<Source> = files.iter().map(|bytes| Source { name: "rules", bytes }).collect();
    let mut options = Options::default();
    options.select = select;
    let keywords = acscope_input::read(&sources, &options)?.keywords;
    Ok(keywords.iter().map(|(_, keyword)| keyword.bytes.clone()).collect::<BTreeSet<_>>().into_iter().collect())
}

fn exact(words: &[Vec<u8>]) -> KeywordSet {
    KeywordSet { words: words.to_vec(), nocase: false }
}

fn case_blind(words: &[Vec<u8>]) -> KeywordSet {
    let folded: BTreeSet<_> = words.iter().map(|word| word.to_ascii_lowercase()).collect();
    KeywordSet { words: folded.into_iter().collect(), nocase: true }
}

pub fn keyword_sets(corpus: &Path) -> Result<Vec<(String, KeywordSet)>> {
    let mut sets = Vec::new();
    for name in ["snort-2005", "snort3-community"] {
        let all = contents(&corpus.join(name), Select::All)?;
        let long: Vec<_> = all.iter().filter(|word| word.len() >= 4).cloned().collect();
        sets.extend([(name.to_string(), exact(&all)), (format!("{name}-4-bytes-up"), exact(&long))]);
    }
    let community = contents(&corpus.join("snort3-community"), Select::FastPattern)?;
    sets.push(("snort3-community-fast-case-blind".into(), case_blind(&community)));
    sets.push(("et-open-fast".into(), exact(&contents(&corpus.join("et-open"), Select::FastPattern)?)));
    let dictionary = fs::read_to_string(WORDS).context(WORDS)?;
    let mut random = Random::new(1975);
    let mut words: Vec<Vec<u8>> = dictionary.lines().map(Into::into).collect();
    words.sort_by_cached_key(|_| random.bits());
    sets.extend([10, 1000, 100_000].map(|count| (format!("{count}-words"), exact(&words[..count]))));
    sets.push(("100-words-case-blind".into(), case_blind(&words[..100])));
    Ok(sets)
}

/// The payloads of the captures, with none twice.
fn payloads(folder: &Path) -> Result<Vec<Vec<u8>>> {
    let mut seen = BTreeSet::new();
    let mut payloads = Vec::new();
    for bytes in files(folder, &["pcap", "pcapng"])? {
        if let Text::Capture(capture) = read_text(bytes, TextFormat::Capture)? {
            let all = capture.packets.iter().map(|packet| capture.payload(packet).to_vec());
            payloads.extend(all.filter(|payload| seen.insert(payload.clone())));
        }
    }
    Ok(payloads)
}

/// The parts of a text, which are scanned one by one.
type Pieces = Vec<Vec<u8>>;

pub fn texts(corpus: &Path) -> Result<[(&'static str, Pieces); 4]> {
    let mut random = Random::new(2010);
    let all = payloads(&corpus.join("traffic"))?;
    let packets: Vec<Vec<u8>> =
        all.iter().step_by(2).flat_map(|one| one.chunks(PACKET_BYTES)).map(Into::into).collect();
    let payloads = packets.concat();
    let prose = files(Path::new(PROSE), &[""])?.concat();
    ensure!(payloads.len() >= TEXT_BYTES && prose.len() >= TEXT_BYTES, "the captures or the prose are missing");
    Ok([
        ("prose", vec![prose[..TEXT_BYTES].to_vec()]),
        ("random", vec![(0..TEXT_BYTES).map(|_| random.bits() as u8).collect()]),
        ("payloads", vec![payloads]),
        ("packets", packets),
    ])
}
