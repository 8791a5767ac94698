//! What an export holds, and what is refused.

mod support;

use acscope_engines::ledger::Kind;
use acscope_engines::{Engine, Keyword, Keywords, design};
use acscope_hardware::{Export, File, MOST_TEXT_BYTES, Packet, Refusal, images, zip};
use std::collections::{BTreeMap, BTreeSet};
use support::{DESIGNS, corpus, export, read, settings};

const CHOICES: [(&str, &str); 10] = [
    ("split-ac", ""),
    ("split-ac", "threshold=0.05 max-states=16"),
    ("split-ac", "grouping=header"),
    ("bit-split", ""),
    ("bit-split", "bits=2 group=70 tile=256"),
    ("p-ac", ""),
    ("p-ac", "k=1"),
    ("p-ac", "k=3 pipelines=2"),
    ("p-ac", "k=2 pipelines=8"),
    ("p-ac", "k=16"),
];

/// Counts the words that are really in the files.
fn assert_holds_the_ledger(engine: &dyn Engine, files: &[File]) {
    let by_name: BTreeMap<&str, &str> = files.iter().map(|file| (&*file.name, &*file.contents)).collect();
    let images = images(engine).unwrap();
    let mut stored = BTreeMap::new();
    assert_eq!(by_name.len(), files.len(), "names differ");
    assert_eq!(by_name.keys().filter(|name| name.ends_with(".mem")).count(), images.len());
    for image in &images {
        for (row, word) in by_name[&*format!("{}.mem", image.name)].lines().enumerate() {
            assert_eq!(word.len() as u64, image.width().div_ceil(4));
            *stored.entry(image.line_of(row).to_string()).or_default() += image.width();
        }
    }
    let counted: BTreeMap<String, u64> = engine.ledger().tables.into_iter().map(|one| (one.name, one.bits)).collect();
    assert_eq!(stored, counted);
}

#[test]
fn the_images_hold_each_ledger_line_exactly() {
    let rules = "alert tcp any any -> any 80 (content:\"GET /administrator\"; content:\"root\"; nocase;)";
    let mut inputs = vec![Keywords::exact(["a"]), Keywords::exact(["he", "she", "his", "hers"]), read(rules).keywords];
    inputs.extend(corpus("snort-2005/web-cgi.rules").map(|rules| read(rules).keywords));
    for (keywords, (id, pairs)) in inputs.iter().flat_map(|keywords| CHOICES.map(|choice| (keywords, choice))) {
        let (engine, files) = export(id, &settings(pairs), keywords, &[]);
        assert_holds_the_ledger(&*engine, &files);
        let profile = design(id).unwrap().profile(keywords, &settings(pairs)).unwrap();
        let ram = profile.ledger.tables.iter().filter(|table| table.kind == Kind::Ram).map(|table| table.bits);
        assert_eq!(profile.footprint.unwrap().ram_bits(), ram.sum::<u64>(), "{id} {pairs}");
        let (_, again) = export(id, &settings(pairs), keywords, &[]);
        assert!(files == again && zip(id, &files[..9]).unwrap() == zip(id, &again[..9]).unwrap());
    }
}

#[test]
fn no_text_of_the_input_reaches_the_vhdl() {
    let rule = r#"alert tcp $EVIL any -> any any (msg:"\"\; EVIL */"; content:"|0A|EVIL|22 0D 00 FF|--"; sid:1;)"#;
    let keywords = read(rule).keywords;
    for id in DESIGNS {
        let (_, files) = export(id, &settings("grouping=header"), &keywords, &[Packet::text(b"\nEVIL\"\r")]);
        assert!(files.iter().all(|file| file.contents.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~'))));
        let quoting = files.iter().filter(|file| file.contents.to_uppercase().contains("EVIL"));
        let quoting: BTreeSet<(&str, &str)> = quoting.map(|file| (&*file.name, &*file.contents)).collect();
        assert_eq!(quoting, [("keywords.txt", "0 exact \"\\nEVIL\\\"\\r\\x00\\xff--\"\n")].into());
    }
}

#[test]
fn what_cannot_be_exported_is_refused() {
    let refusal = |id: &str, pairs: &str, keywords: &Keywords, text: &[u8]| {
        let design = design(id).unwrap();
        let settings = settings(pairs);
        let engine = design.build(keywords, &settings).unwrap();
        Export::new(design, &settings, &*engine).and_then(|export| export.vhdl(&[Packet::text(text)])).unwrap_err()
    };
    let nested = Keywords::exact((1..20).map(|length| "a".repeat(length)));
    let many: Keywords = (0..2000).map(|number| Keyword::new(number.to_string(), false)).collect();
    assert_eq!(refusal("classic", "", &nested, b""), Refusal::Unsupported);
    assert_eq!(refusal("p-ac", "broken=on", &nested, b""), Refusal::Broken);
    assert_eq!(refusal("split-ac", "", &Keywords::default(), b""), Refusal::NoKeywords);
    assert!(matches!(refusal("bit-split", "tile=65536", &many, b""), Refusal::TooManyBits(_)));
    assert!(matches!(refusal("bit-split", "group=1", &many, b""), Refusal::TooManyImages(_)));
    assert!(matches!(refusal("p-ac", "", &nested, &vec![0; MOST_TEXT_BYTES + 1]), Refusal::TextTooLong(_)));
    assert_eq!(refusal("split-ac", "", &nested, &vec![b'a'; MOST_TEXT_BYTES]), Refusal::TooManyMatches);
}

#[test]
fn exactly_the_designs_for_a_chip_have_a_circuit() {
    for design in acscope_engines::all_designs() {
        let engine = design.build(&acscope_engines::Keywords::exact(["he"]), &Default::default()).unwrap();
        assert_eq!(acscope_hardware::images(&*engine).is_ok(), acscope_hardware::supports(design), "{}", design.id);
    }
}
