//! The files of an export, and the reasons for refusing one.

use crate::circuit::{Circuit, source, supports};
use crate::documents;
use crate::testbench::{self, MOST_MATCHES, MOST_TEXT_BYTES, Packet};
use acscope_engines::print::{bit_size, byte_size, grouped};
use acscope_engines::settings::CLOCK;
use acscope_engines::{Design, Engine, Settings, all_designs};
use std::io::{self, Cursor, Write};
use zip::write::{SimpleFileOptions, ZipWriter};

/// The largest ledger that is exported.
pub const MOST_BITS: u64 = 64 << 20;
/// The most memory images in an export.
pub const MOST_IMAGES: usize = 30_000;

/// Why there is no export.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The design is not one for hardware.
    #[error("only {} have a circuit", designs_with_circuits())]
    Unsupported,
    /// The engine has been broken on purpose.
    #[error("a broken design is not exported as a circuit; turn “Break it” off")]
    Broken,
    /// There is nothing to store.
    #[error("a circuit needs at least one keyword")]
    NoKeywords,
    /// The tables are counted but too large to fill, for this reason.
    #[error("{0}")]
    Unfilled(String),
    /// The ledger has this many bits, which is past [`MOST_BITS`].
    #[error("the memories hold {}, and an export at most {}; use fewer keywords or cheaper settings", bit_size(*.0), bit_size(MOST_BITS))]
    TooManyBits(u64),
    /// There are this many memories, which is past [`MOST_IMAGES`].
    #[error("there are {} memories, and an export has at most {}; use fewer keywords or larger machines", grouped(*.0), grouped(MOST_IMAGES))]
    TooManyImages(usize),
    /// The text has this many bytes, which is past [`MOST_TEXT_BYTES`].
    #[error("the text has {}, and a test bench plays at most {}; use a shorter one", byte_size(*.0), byte_size(MOST_TEXT_BYTES as u64))]
    TextTooLong(u64),
    /// The text has more than [`MOST_MATCHES`].
    #[error("a test bench expects at most {} matches; use a shorter text", grouped(MOST_MATCHES))]
    TooManyMatches,
}

fn designs_with_circuits() -> String {
    let mut ids: Vec<&str> = all_designs().filter(|design| supports(design)).map(|design| design.id).collect();
    let last = ids.pop().unwrap_or_default();
    format!("{} and {last}", ids.join(", "))
}

/// One file of an export.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// A name with no folder in it, and nothing from the input.
    pub name: String,
    /// Its text, in ASCII.
    pub contents: String,
}

fn file(name: impl Into<String>, contents: impl Into<String>) -> File {
    File { name: name.into(), contents: contents.into() }
}

/// An engine that is fit to be exported.
pub struct Export<'a> {
    engine: &'a dyn Engine,
    circuit: Circuit<'a>,
    title: String,
}

impl std::fmt::Debug for Export<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Export").field("title", &self.title).finish_non_exhaustive()
    }
}

impl<'a> Export<'a> {
    /// Checks an engine that `design` has built with `settings`.
    pub fn new(design: &Design, settings: &Settings, engine: &'a dyn Engine) -> Result<Self, Refusal> {
        if !supports(design) {
            return Err(Refusal::Unsupported);
        } else if settings.broken() {
            return Err(Refusal::Broken);
        } else if engine.keywords().is_empty() {
            return Err(Refusal::NoKeywords);
        }
        let bits = engine.ledger().total_bits();
        let circuit = if bits > MOST_BITS { Err(Refusal::TooManyBits(bits)) } else { Circuit::new(engine) }?;
        if circuit.images.len() > MOST_IMAGES {
            return Err(Refusal::TooManyImages(circuit.images.len()));
        }
        // The clock is only a factor in the page's sums, and would read here as a claim.
        let chosen = design.settings.iter().filter(|&setting| *setting != CLOCK);
        let chosen: Vec<String> = chosen.map(|one| format!("{}={}", one.name, settings.word(one))).collect();
        Ok(Self { engine, circuit, title: format!("{} ({})", design.name, chosen.join(", ")) })
    }

    /// The memory map, the list of keywords, and an image of every memory.
    pub fn memories(&self) -> Vec<File> {
        let images = &self.circuit.images;
        let lists = [
            file("memories.csv", documents::memory_map(images)),
            file("keywords.txt", documents::keyword_list(self.engine.keywords())),
        ];
        lists
            .into_iter()
            .chain(images.iter().map(|image| file(format!("{}.mem", image.name), image.contents())))
            .collect()
    }

    /// A read-me, the circuit, a bench that plays `packets`, a script that routes it, and [`Export::memories`], which the circuit loads.
    pub fn vhdl(&self, packets: &[Packet]) -> Result<Vec<File>, Refusal> {
        let script = testbench::script(self.engine, packets)?;
        let package = self.circuit.package();
        let mut sources = vec![
            source!("common.vhd"),
            ("sizes.vhd", &package),
            source!("memory.vhd"),
            source!("rom.vhd"),
            source!("hit_queue.vhd"),
        ];
        sources.extend(self.circuit.sources.iter().copied());
        sources.extend([source!("reporter.vhd"), source!("matcher.vhd"), source!("bench.vhd")]);
        let order: Vec<&str> = sources.iter().map(|source| source.0).collect();
        let mut files = vec![file("README.md", documents::readme(&self.title, &self.circuit, self.engine, &order))];
        files.extend(sources.into_iter().map(|(name, text)| file(name, text)));
        files.push(file("bench.txt", script));
        files.push(file("fpga.sh", source!("fpga.sh").1.replace("{sources}", &order[..order.len() - 1].join(" "))));
        files.extend(self.memories());
        Ok(files)
    }
}

/// The files as a zip archive, inside one folder and with a fixed date.
pub fn zip(folder: &str, files: &[File]) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default()).compression_level(Some(3));
    for file in files {
        archive.start_file(format!("{folder}/{}", file.name), options)?;
        archive.write_all(file.contents.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}
