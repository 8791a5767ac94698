//! Rule sets as they are published, and input past each limit.

mod support;

use acscope_input::text::{TextFormat, read_text};
use acscope_input::{Options, Refusal, Source, limits, read};
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::{Cursor, Write};
use support::{read_as, read_plain, words};

const MEMBERS: [(&str, &str); 3] = [
    ("rules/web.rules", "alert tcp any any -> any 80 (content:\"GET\"; sid:1;)\n"),
    ("LICENSE", "Not a keyword\n"),
    ("rules/ftp.rules", "\nalert tcp any any -> any 21 (content:\"USER\"; sid:2;)\n"),
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar_header(path: &str, size: u64) -> tar::Header {
    let mut header = tar::Header::new_gnu();
    header.set_path(path).unwrap();
    header.set_size(size);
    header.set_cksum();
    header
}

fn tar() -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (path, text) in MEMBERS {
        builder.append(&tar_header(path, text.len() as u64), text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

fn zip() -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, text) in MEMBERS {
        writer.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn refusal(bytes: &[u8]) -> Refusal {
    read(&[Source { name: "input", bytes }], &Options::default()).map(|parsed| parsed.summary()).unwrap_err()
}

#[test]
fn each_kind_of_archive_gives_its_rule_files() {
    for archive in [tar(), gzip(&tar()), zip()] {
        let parsed = read_plain(&archive);
        assert_eq!(words(&parsed), ["GET", "USER"]);
        assert!(parsed.describe(&parsed.origins[1][0]).starts_with("rules/ftp.rules, line 2: sid 2"));
        assert_eq!(words(&read_as(&archive, |options| options.files_off = vec![MEMBERS[0].0.into()])), ["USER"]);
    }
    assert_eq!(words(&read_plain(gzip(MEMBERS[0].1.as_bytes()))), ["GET"]);
}

#[test]
fn a_cut_archive_is_refused_not_read_in_part() {
    for archive in [gzip(&tar()), zip(), tar()[..1040].to_vec()] {
        assert!(matches!(refusal(&archive[..archive.len() / 2]), Refusal::Damaged { .. }));
    }
}

#[test]
fn input_past_each_limit_is_refused_by_name() {
    let lines =
        |count: usize, length: usize| (0..count).map(|number| format!("{number:0length$}\n")).collect::<String>();
    let bomb = gzip(&[b'a'; 1 << 20]).repeat(4096);
    let cases = [
        (bomb.clone(), "64.0 MiB"),
        (gzip(tar_header("padding", limits::ARCHIVE_BYTES).as_bytes()), "1.00 GiB"),
        (lines(limits::KEYWORDS + 1, 6).into(), "200,000 keywords"),
        (lines(4200, 1000).into(), "4.00 MiB"),
        (vec![b'a'; limits::KEYWORD_LENGTH + 1], "line 1: a keyword passes the limit of 64.0 KiB"),
    ];
    for (input, named) in cases {
        assert!(refusal(&input).to_string().contains(named), "{}", refusal(&input));
    }
    assert_eq!(read_text([gzip(b"\xd4\xc3\xb2\xa1"), bomb].concat(), TextFormat::Capture), Err(Refusal::TextBytes));
}

#[test]
fn input_at_a_limit_is_read() {
    assert_eq!(read_plain(vec![b'a'; limits::KEYWORD_LENGTH]).keywords.longest(), limits::KEYWORD_LENGTH);
    let list: String = (0..limits::KEYWORDS).map(|number| format!("{number}\n")).collect();
    assert_eq!(read_plain(list).keywords.len(), limits::KEYWORDS);
}
