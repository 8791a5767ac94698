//! `acscope scan` on large captures, against a plain text of the same size and against captures a tenth as large.
//! It takes its rules and its payloads from the folder that `ACSCOPE_CORPUS` names.

#[path = "../../input/tests/support/packets.rs"]
mod packets;

use acscope_input::limits::TEXT_BYTES;
use acscope_input::text::read_captures;
use anyhow::{Context, Result, ensure};
use packets::{ACK, framed, ipv4, ipv4_fragment, pcap, tcp, udp};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 3;

type CaptureOfScale<'a> = &'a dyn Fn(usize) -> Vec<u8>;

/// The payloads of real traffic, end to end.
fn traffic(corpus: &Path) -> Result<Vec<u8>> {
    let mut paths = corpus.join("traffic").read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let files = paths.iter().map(|path| Ok((String::new(), std::fs::read(path)?))).collect::<Result<Vec<_>>>()?;
    let capture = read_captures(files)?;
    Ok(capture.packets.iter().flat_map(|packet| capture.payload(packet)).copied().collect())
}

/// Segments of `length` bytes, dealt out to the flows in turn.
fn segments(traffic: &[u8], length: usize, count: usize, flows: usize) -> Vec<u8> {
    let frames = traffic.chunks_exact(length).cycle().take(count).enumerate().map(|(number, payload)| {
        let flow = number % flows;
        let mut ip = ipv4(6, &tcp(flow as u16, (number / flows * length) as u32, ACK, payload));
        ip[14] = (flow >> 16) as u8;
        framed(0, &ip)
    });
    pcap(1, frames)
}

/// All first fragments, and then all second ones.
fn fragments(traffic: &[u8], datagrams: usize) -> Vec<u8> {
    let frames = [(1, 0..48), (48, 48..96)].into_iter().flat_map(|(place, span)| {
        traffic.chunks_exact(88).cycle().take(datagrams).enumerate().map(move |(number, payload)| {
            let mut ip = ipv4_fragment(17, number as u16, place, &udp(9000, payload)[span.clone()]);
            ip[14] = (number >> 16) as u8;
            framed(0, &ip)
        })
    });
    pcap(1, frames)
}

/// The seconds of the fastest run with each of these options.
fn time(rules: &Path, text: &[u8], options: &[&str]) -> Result<Vec<f64>> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, text)?;
    let run = |options: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_acscope"));
        command.arg("scan").arg(rules).args(["--select", "fast-pattern", "--count", "--text"]).arg(file.path());
        let started = Instant::now();
        let status = command.args(options.split_whitespace()).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        ensure!(status.success(), "the scan with “{options}” failed");
        Ok(started.elapsed().as_secs_f64())
    };
    options.iter().map(|options| (0..RUNS).try_fold(f64::MAX, |best, _| Ok(best.min(run(options)?)))).collect()
}

fn main() -> Result<()> {
    let corpus = PathBuf::from(std::env::var_os("ACSCOPE_CORPUS").context("ACSCOPE_CORPUS is not set")?);
    let rules = corpus.join("snort3-community/snort3-community.rules");
    let traffic = traffic(&corpus)?;
    let size = TEXT_BYTES as usize - 24;
    let options = ["", "--streams", "--design bidirectional", "--design bidirectional --streams"];
    let plain: Vec<u8> = traffic.iter().copied().cycle().take(size).collect();
    let plain = time(&rules, &plain, &options)?;
    println!("A capture of 256 MiB, as a share of a plain text's speed");
    for length in [1400, 100] {
        let times = time(&rules, &segments(&traffic, length, size / (length + 70), 1000), &options)?;
        for ((options, plain), time) in options.iter().zip(&plain).zip(times) {
            println!("{:5.2}  {length}-byte payloads {options} ({time:.2} s against {plain:.2} s)", plain / time);
        }
    }
    println!("Ten times as many, as a multiple of the time, less that for an empty capture");
    let idle = time(&rules, &pcap(1, [[0; 0]; 0]), &options[..2])?;
    let kinds: [(&str, CaptureOfScale); 3] = [
        ("packets", &|scale| segments(&traffic, 100, 150_000 * scale, 1)),
        ("flows", &|scale| segments(&traffic, 100, 150_000 * scale, 75_000 * scale)),
        ("waiting fragments", &|scale| fragments(&traffic, 45_000 * scale)),
    ];
    for (kind, make) in kinds {
        let few = time(&rules, &make(1), &options[..2])?;
        let many = time(&rules, &make(10), &options[..2])?;
        for (place, options) in options[..2].iter().enumerate() {
            println!("{:5.1}  {kind} {options}", (many[place] - idle[place]) / (few[place] - idle[place]));
        }
    }
    Ok(())
}
