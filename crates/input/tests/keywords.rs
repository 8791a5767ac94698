//! Lists, content strings and rules, as people write them.

mod support;

use acscope_engines::KeywordId;
use acscope_input::{Dialect, Format, Select, Severity};
use serde_json::Value;
use support::{read_as, read_plain, words};

fn rule(options: &str) -> String {
    format!("alert tcp any any -> any 80 ({options})\n")
}

#[test]
fn the_table_of_cases_passes() {
    for case in serde_json::from_str::<Vec<Value>>(include_str!("cases/rules.json")).unwrap() {
        let list = |name: &str| case[name].as_array().cloned().unwrap_or_default();
        let parsed = read_as(case["input"].as_str().unwrap(), |options| {
            for flag in list("flags").chunks(2) {
                match (flag[0].as_str().unwrap(), flag[1].as_str().unwrap()) {
                    ("--select", value) => options.select = value.parse().unwrap(),
                    (_, value) => options.dialect = Some(value.parse().unwrap()),
                }
            }
        });
        let found = parsed.keywords.iter().map(|(_, keyword)| {
            let bytes = if keyword.nocase { keyword.bytes.to_ascii_lowercase() } else { keyword.bytes.clone() };
            serde_json::json!({"hex": bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>(), "nocase": keyword.nocase})
        });
        assert_eq!(found.collect::<Vec<_>>(), list("keywords"), "{}", case["name"]);
        let lines: Vec<Value> = parsed.diagnostics.iter().map(|diagnostic| diagnostic.line.into()).collect();
        assert_eq!(lines, list("diagnostic_lines"), "{}", case["name"]);
    }
}

#[test]
fn lists_are_taken_literally() {
    assert_eq!(words(&read_plain(b"a b\r#c\r\xff\r|41|")), ["a b", "#c", "\\xff", "|41|"]);
    assert_eq!(words(&read_plain("a,b\nc")), ["a,b", "c"]);
    assert_eq!(words(&read_plain(",")), [","]);
    assert_eq!(words(&read_plain("['he', 'she']")), ["he", "she"]);
    assert_eq!(words(&read_plain("[\"he\", \"she\"]")), ["he", "she"]);
    assert_eq!(words(&read_as("a, b", |options| options.format = Some(Format::Lines))), ["a, b"]);
    assert_eq!(words(&read_plain("drop (x)\nlog(\nalert(1);\npass it on")).len(), 4);
    assert_eq!(read_plain("he, she").summary(), "read as a list split at commas: 2 keywords");
    let spaced = read_plain("he\nshe ");
    assert_eq!((words(&spaced), spaced.diagnostics[0].line), (vec!["he".into(), "she ".into()], 2));
}

#[test]
fn utf16_is_read_in_either_order() {
    let units = || "\u{feff}hé\r\n京都".encode_utf16();
    for bytes in [units().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(), units().flat_map(u16::to_be_bytes).collect()]
    {
        assert_eq!(words(&read_plain(bytes)), words(&read_plain("hé\n京都")));
    }
}

#[test]
fn a_bad_content_line_leaves_the_others() {
    let parsed = read_plain("\"a\" \"b\", \"c\",nocase\n\"|zz|\"\nbare\n# note\nCONTENT : !\"d\" ; depth:4; NoCase;\n");
    assert_eq!(words(&parsed), ["a", "b", "c/i", "d/i"]);
    assert_eq!(parsed.diagnostics.iter().map(|one| one.line).collect::<Vec<_>>(), [2, 3]);
}

#[test]
fn each_kind_of_broken_rule_names_its_line_and_spares_the_next() {
    for (broken, cause) in [
        (rule("content:\"open; sid:1;"), "never closed"),
        (rule("content:\"|41\";"), "hex run"),
        (rule("content:\"\";"), "empty"),
        (rule("content:bare;"), "double quotes"),
        (rule("msg:\"m\" content:\"lost\";"), "missing"),
        (rule("content:\"a\"; nocase content:\"lost\";"), "missing"),
        (rule("content:\"a\"; depth:4 nocase;"), "missing"),
        (rule("content:\"a\"; fast_pattern:5,2;"), "past the end"),
        ("alert tcp any any -> any 80 (content:\"a\";\n".into(), "no )"),
        ("alert tcp any -> any 80 (content:\"a\";)\n".into(), "header"),
        ("stray words\n".into(), "not a rule"),
    ] {
        let parsed = read_plain(rule("content:\"before\";") + &broken + &rule("content:\"after\";"));
        assert_eq!(words(&parsed), ["before", "after"], "{broken}");
        let [only] = &parsed.diagnostics[..] else { panic!("{broken}: {:?}", parsed.diagnostics) };
        assert!(
            only.line == 2 && only.severity == Severity::Error && only.message.contains(cause),
            "{broken}: {only:?}"
        );
    }
}

#[test]
fn comments_variables_and_odd_values_are_no_fault() {
    let parsed = read_plain(concat!(
        "ipvar HOME_NET [10.0.0.0/8, 192.168.0.0/16]\npreprocessor frag3: a \\\n b\n/* old\n",
        "alert tcp any any -> any 1 (content:\"gone\";)\n*/\n",
        "custom sctp any any <> [1.1.1.1, 2.2.2.2] any (reference:url,a.b/(c)#d\"e; content:\"“a”\"; sid:7) # note\n",
        "alert\n(\n  content:\"b\", /* why */\n    nocase;\n  pcre:\"/content:\\\"x;/\";\n)\n",
    ));
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(words(&parsed), ["\\xe2\\x80\\x9ca\\xe2\\x80\\x9d", "b/i"]);
    assert_eq!(
        (parsed.rules[0].sid, parsed.rules[0].header.both_ways, parsed.rules[1].pcres.len()),
        (Some(7), true, 1)
    );
    assert_eq!(parsed.keywords.rule_sets().variables["HOME_NET"], "[10.0.0.0/8,192.168.0.0/16]");
}

#[test]
fn snort_3_escapes_and_hashes_come_with_a_warning() {
    let parsed = read_plain(rule(r#"content:"a\r\n\x41"; protected_content:"00ff"; nocase;"#));
    assert_eq!(words(&parsed), ["a\\r\\nA"]);
    assert_eq!(parsed.diagnostics.iter().filter(|one| one.severity == Severity::Warning).count(), 4);
}

#[test]
fn repeats_merge_and_remember_their_rules() {
    let input = rule("content:\"GET\"; nocase; sid:1;")
        + "#"
        + &rule("content:\"off\";")
        + &rule("content:\"get\"; nocase; sid:3;");
    let parsed = read_plain(&input);
    assert_eq!(
        parsed.rules_of(KeywordId(0)).map(|rule| (rule.line, rule.sid)).collect::<Vec<_>>(),
        [(1, Some(1)), (3, Some(3))]
    );
    assert_eq!(parsed.summary(), "read as Snort 2 rules: 1 keyword from 2 rules (1 rule commented out)");
    assert_eq!(words(&read_as(&input, |options| options.include_disabled = true)), ["GET/i", "off"]);
    assert!(read_as(&input, |options| options.files_off = vec!["input".into()]).keywords.is_empty());
}

#[test]
fn each_dialect_is_detected_and_picks_its_own_fast_pattern() {
    for (options, dialect, expected) in [
        (
            r#"http_uri; content:"/a",nocase; pkt_data; content:"longer"; content:!"the longest";"#,
            Dialect::Snort3,
            "longer",
        ),
        (r#"content:"longer"; content:"/a"; http_uri;"#, Dialect::Snort2, "/a"),
        (r#"uricontent:"/a"; content:"longer";"#, Dialect::Snort2, "/a"),
        (r#"content:"0123456"; fast_pattern:1,3; content:"the longest";"#, Dialect::Snort2, "123"),
        (r#"content:"longer"; http.uri; content:"/a";"#, Dialect::Suricata, "/a"),
        (r#"content:"ab"; http.method; content:"OPTIONS";"#, Dialect::Suricata, "ab"),
        (r#"content:"aaaa"; startswith; content:"abcd";"#, Dialect::Suricata, "abcd"),
    ] {
        let parsed = read_as(rule(options), |options| options.select = Select::FastPattern);
        assert_eq!((parsed.files[0].dialect, words(&parsed)), (Some(dialect), vec![expected.into()]), "{options}");
    }
    assert_eq!(
        words(&read_as(rule("content:\"a\"; content:\"bb\";"), |options| options.select = Select::First)),
        ["a"]
    );
}

#[test]
fn snort_2_pairs_hex_digits_across_a_space_and_snort_3_does_not() {
    let read = |dialect| words(&read_as(rule("content:\"a|4 1 42|\";"), |options| options.dialect = Some(dialect)));
    assert_eq!([read(Dialect::Snort2), read(Dialect::Snort3)], [["aAB"], ["a\\x04\\x01B"]]);
}
