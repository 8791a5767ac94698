//! The ET rules on 100 MB of traffic, linted, and beside a set that lacks 30 of them.
//! It takes its rules and its traffic from the folder that `ACSCOPE_CORPUS` names, and saves the capture if given a path.

use acscope_alerts::{Inspection, Traffic};
use acscope_engines::header::Transport;
use acscope_input::text::{Datagrams, Segment, read_captures};
use acscope_input::{Options, ParsedInput, Source};
use acscope_review::diff::{Diff, Side};
use acscope_review::{Loaded, lint};
use acscope_sensor::ShapeCache;
use anyhow::{Context, Result};
use etherparse::{PacketBuilder, TcpHeader};
use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Instant;

const PAYLOAD_BYTES: usize = 100_000_000;
const CHANGED_RULES: usize = 30;

/// The TCP and UDP packets over IPv4 again and again, each time between other hosts of the same networks.
fn repeated(datagrams: &Datagrams) -> Result<Vec<u8>> {
    let mut file = acscope_input::text::PCAP_OF_RAW_IP.map(u32::to_le_bytes).concat();
    let mut bytes = 0;
    for (round, datagram) in (0..=u8::MAX).flat_map(|round| datagrams.list.iter().map(move |one| (round, one))) {
        let (IpAddr::V4(from), IpAddr::V4(to)) = (datagram.header.source, datagram.header.destination) else {
            continue;
        };
        let [from, to] = [from, to].map(|address| (address.to_bits() ^ u32::from(round) << 8).to_be_bytes());
        let (ip, payload, mut packet) = (PacketBuilder::ipv4(from, to, 64), datagrams.payload(datagram), Vec::new());
        match datagram.header.transport {
            Transport::Udp { source, destination } => ip.udp(source, destination).write(&mut packet, payload)?,
            Transport::Tcp { source, destination } => {
                let segment = datagram.segment;
                let mut tcp = TcpHeader::new(source, destination, segment.sequence, segment.window);
                tcp.acknowledgment_number = segment.acknowledgement;
                [tcp.syn, tcp.ack, tcp.fin, tcp.rst] =
                    [Segment::SYN, Segment::ACK, Segment::FIN, Segment::RST].map(|flag| segment.has(flag));
                ip.tcp_header(tcp).write(&mut packet, payload)?;
            }
            Transport::Icmp { .. } => continue,
        }
        file.extend([1, 0, packet.len() as u32, packet.len() as u32].map(u32::to_le_bytes).concat());
        file.extend(packet);
        bytes += payload.len();
        if bytes >= PAYLOAD_BYTES {
            break;
        }
    }
    Ok(file)
}

/// Runs a task, and prints its time beside that of reading and loading the rules.
fn timed(name: &str, loading: f64, task: impl FnOnce() -> Result<String>) -> Result<()> {
    let started = Instant::now();
    let result = task()?;
    let seconds = started.elapsed().as_secs_f64();
    println!("{name:6} {seconds:5.2} s, {:4.1} times the loading: {result}", seconds / loading);
    Ok(())
}

fn main() -> Result<()> {
    let corpus = PathBuf::from(std::env::var_os("ACSCOPE_CORPUS").context("ACSCOPE_CORPUS is not set")?);
    let archive = std::fs::read(corpus.join("et-open/et-open.tar.gz"))?;
    let load = |left_out: usize| -> Result<(ParsedInput, Loaded)> {
        let parsed = acscope_input::read(&[Source { name: "et-open.tar.gz", bytes: &archive }], &Options::default())?;
        let count = parsed.rules.len();
        let places = (0..count).filter(|place| place * left_out / count == (place + 1) * left_out / count).collect();
        let loaded = Loaded::of_some(&parsed, places, &acscope_review::config(&parsed, "")?)?;
        Ok((parsed, loaded))
    };
    let mut paths = corpus.join("traffic").read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let files = paths.iter().map(|path| Ok((String::new(), std::fs::read(path)?))).collect::<Result<Vec<_>>>()?;
    let capture = repeated(&read_captures(files)?.datagrams())?;
    if let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        std::fs::write(path, &capture)?;
    }

    let started = Instant::now();
    load(0)?;
    let loading = started.elapsed().as_secs_f64();
    timed("alerts", loading, || {
        let (parsed, loaded) = load(0)?;
        let traffic = Traffic::of_capture(&read_captures([(String::new(), capture)])?, &loaded.plan.config);
        let findings = Inspection::new(loaded.rules(&parsed), &traffic).finish(loaded.rules(&parsed), &traffic);
        let wake_ups = findings.total(|tally| tally.wake_ups);
        Ok(format!("{} bytes, {wake_ups} wake-ups, {} alerts", findings.bytes, findings.fires.len()))
    })?;
    timed("lint", loading, || load(0).map(|(parsed, loaded)| lint::summary(&lint::findings(&parsed, &loaded))))?;
    timed("diff", loading, || {
        let sides = [load(CHANGED_RULES)?, load(0)?];
        let sides = sides.each_ref().map(|(parsed, loaded)| Side { parsed, loaded });
        Ok(Diff::new(sides, &mut ShapeCache::default(), &mut |_| {}).headline())
    })
}
