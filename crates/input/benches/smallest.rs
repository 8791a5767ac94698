//! The speed of the succinct automaton and the double array on real rules, beside daachorse's.
//!
//!     ACSCOPE_CORPUS=FOLDER cargo bench -p acscope-input --bench smallest

use acscope_engines::{Keywords, Settings, design};
use acscope_input::text::read_captures;
use acscope_input::{Options, Source, read};
#[cfg(any(unix, windows))]
use cpu_time::ThreadTime;
use daachorse::DoubleArrayAhoCorasick;
use std::path::Path;
#[cfg(not(any(unix, windows)))]
use std::time::Instant as ThreadTime;

const RUNS: usize = 5;

/// The files of a folder whose names end so, in order.
fn files(folder: &Path, ending: &str) -> Vec<(String, Vec<u8>)> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path().display().to_string());
    let mut paths: Vec<String> = paths.filter(|path| path.ends_with(ending)).collect();
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

/// The median speed in CPU time, and the matches.
fn timed(text: &[u8], scan: impl Fn() -> usize) -> String {
    let mut runs = [(); RUNS].map(|()| {
        let started = ThreadTime::now();
        let matches = scan();
        (started.elapsed(), matches)
    });
    runs.sort();
    let (took, matches) = runs[RUNS / 2];
    format!("{:.1} MB/s, {matches} matches", text.len() as f64 / 1e6 / took.as_secs_f64())
}

fn main() {
    let Some(corpus) = std::env::var_os("ACSCOPE_CORPUS") else { return eprintln!("ACSCOPE_CORPUS is not set") };
    let capture = read_captures(files(&Path::new(&corpus).join("traffic"), ".pcap")).unwrap();
    let traffic = capture.packets.iter().map(|packet| capture.payload(packet)).collect::<Vec<_>>().concat();
    for (folder, ending) in [("snort3-community", ".rules"), ("et-open", ".tar.gz")] {
        let files = files(&Path::new(&corpus).join(folder), ending);
        let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
        let keywords = read(&sources, &Options::default()).unwrap().keywords;
        let dense: Vec<u8> = keywords.iter().flat_map(|(_, keyword)| keyword.bytes.clone()).collect();
        for (name, text) in [("traffic", &traffic), ("the keywords end to end", &dense)] {
            println!("{folder}, on {name} ({} bytes)", text.len());
            for id in ["succinct", "double-array"] {
                let engine = design(id).unwrap().build(&keywords, &Settings::default()).unwrap();
                let scan = || {
                    let mut matches = 0;
                    engine.scan(text, None, &mut |_| matches += 1);
                    matches
                };
                println!("  {id}: {} bits, {}", engine.ledger().total_bits(), timed(text, scan));
            }
            // It knows no letter case, so it gets the keywords and the text in lower case, and checks nothing.
            let folded = Keywords::exact(keywords.ids().map(|id| keywords.pattern(id)));
            let peer = DoubleArrayAhoCorasick::<u32>::new(folded.iter().map(|(_, keyword)| &keyword.bytes)).unwrap();
            let text = text.to_ascii_lowercase();
            println!(
                "  daachorse: {} bits, {}",
                8 * peer.heap_bytes(),
                timed(&text, || peer.find_overlapping_iter(&text).count())
            );
        }
    }
}
