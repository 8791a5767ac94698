//! Keyword lists as people paste them.

mod support;

use acscope_input::{Format, Options, ParsedInput, Source, content_string, read};
use serde_json::Value;
use support::{read_as, read_plain};

fn texts(parsed: &ParsedInput) -> Vec<String> {
    parsed.keywords.iter().map(|(_, keyword)| String::from_utf8_lossy(&keyword.bytes).into()).collect()
}

fn messages(parsed: &ParsedInput) -> Vec<String> {
    parsed.diagnostics.iter().map(|one| format!("{}: {}", one.line, one.message)).collect()
}

fn as_first_offered(input: &str) -> ParsedInput {
    let parsed = read_plain(input);
    let Some(other) = parsed.files[0].alternatives.first() else { return parsed };
    read_as(input, |options| {
        options.format = Some(other.format);
        options.column.clone_from(&other.column);
    })
}

#[test]
fn each_reported_case_is_read_rightly_or_offers_the_right_reading() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("cases/lists.json")).unwrap();
    for case in cases {
        for end in ["\n", "\r\n", "\r"] {
            let input = case["input"].as_str().unwrap().replace('\n', end);
            assert_eq!(read_plain(&input).diagnostics.is_empty(), case["ambiguous"] != true, "{input:?}");
            assert_eq!(Value::from(texts(&as_first_offered(&input))), case["keywords"], "{input:?}");
        }
    }
}

#[test]
fn arrays_of_every_language_give_their_strings() {
    for input in [
        "\u{feff}{\n  \"keywords\": [\"a,b\", \"c\\\"\", \"é\"]\n}",
        "WORDS: list[str] = [  # fruit\n  'a,b',  # it's first\n  'c\"',\n  '\\xe9',\n]\n",
        "from x import y\n\nwords = ('a,' 'b', r'c\"', u'\\u00e9')",
        "words = set([\"a,b\", '''c\"''', \"\\351\"])",
        "export const words = [\n  `a,b`, /* ] */\n  'c\"', // ]\n  \"\\u{e9}\",\n] as const;",
        "export default ['a,b', 'c\"', 'é'];",
        "const WORDS: &[&'static str] = &[\"a,b\", r#\"c\"\"#, \"\\u{E9}\"];",
        "let words = vec![String::from(\"a,b\"), \"c\\\"\".to_string(), \"é\".into()];",
        "#include <vector>\nstd::vector<std::string> words{\"a,b\", R\"(c\")\", \"\\xc3\\xa9\"};",
        "static const char *words[] =\n{\n  \"a,b\",\n  \"c\\\"\",\n  u8\"é\",\n  NULL\n};",
        "words = [“a,b”, ‘c\"’, “é”]",
    ] {
        let parsed = read_plain(input);
        assert_eq!(texts(&parsed), ["a,b", "c\"", "é"], "{input}");
        assert_eq!(parsed.diagnostics.len(), usize::from(input.contains("\"keywords\"")), "{:?}", messages(&parsed));
    }
    let escapes = read_plain(r#"["\ud83d\ude00\t\/", b"\x90\0"]"#);
    let bytes: Vec<&[u8]> = escapes.keywords.iter().map(|(_, keyword)| &keyword.bytes[..]).collect();
    assert_eq!(bytes, ["😀\t/".as_bytes(), b"\x90\0"]);
}

#[test]
fn what_an_array_loses_is_named_with_its_line() {
    let parsed = read_plain("words = [\n 'a',\n other,\n '',\n '\\d',\n]\nprint(words)\n");
    assert_eq!(texts(&parsed), ["a", "\\d"]);
    let mut lines: Vec<u32> = parsed.diagnostics.iter().map(|one| one.line).collect();
    lines.sort_unstable();
    assert_eq!(lines, [3, 4, 5, 7]);
    assert!(messages(&read_plain("['a',\n'b'"))[0].starts_with("2: the array is not closed"));
}

#[test]
fn keywords_that_only_look_like_code_or_tables_are_read_as_they_stand() {
    for input in [
        "alert(\"x\")",
        "onerror=alert('x')",
        "$_GET['cmd']\n$_POST['cmd']",
        "plum\nx = ['a', 'b']\nfig\nleek",
        "x=['a']\nplum",
        "#fig\n#plum\n//host/share",
        "1\n2\n3",
        "a,b\nplum\npear",
        ";cat /etc/passwd",
        "rule 34\nstrings",
        "token=0123456789abcdef0123",
    ] {
        let parsed = read_plain(input);
        assert_eq!((texts(&parsed).join("\n"), messages(&parsed)), (input.into(), Vec::new()));
    }
    assert_eq!(read_plain(r#"["|41|", "b"]"#).files[0].format, Format::Content);
}

#[test]
fn a_table_gives_the_chosen_column_whatever_its_separator() {
    let table = "Stock list,\n\nname,kind\n\"plum, red\",fruit\n,\n\nleek,vegetable\n,none\n";
    for separator in [",", ";", "\t"] {
        let input = table.replace(',', separator).replace(&format!("{separator} "), ", ");
        assert!(messages(&read_plain(&input)).iter().any(|message| message.contains("looks like a table")));
        let column = |name: &str| read_as(&input, |options| options.column = Some(name.into()));
        assert_eq!(texts(&column("1")), ["plum, red", "leek"]);
        assert_eq!(column("1").origins[1][0].line, 7);
        assert_eq!(column("1").diagnostics.iter().map(|one| one.line).collect::<Vec<_>>(), [1, 8]);
        assert_eq!(texts(&column("Kind")), ["fruit", "vegetable", "none"]);
        assert!(messages(&column("price"))[1].ends_with("there is no column “price”; there are “name”, “kind”"));
    }
    assert_eq!(texts(&as_first_offered("plum\tpear\tfig")), ["plum", "pear", "fig"]);
    assert_eq!(texts(&as_first_offered("\"a\",\"b\"\n\"plum\",\"fruit\"")), ["plum"]);
    assert_eq!(texts(&as_first_offered("Keyword\nplum")), ["plum"]);
    assert!(read_as("a,b\nc,d", |options| options.format = Some(Format::Lines)).diagnostics.is_empty());
}

#[test]
fn other_tools_signatures_are_named_and_give_their_plain_strings() {
    let yara = "import \"pe\"\nrule A : tag {\n meta:\n  note = \"$x = y\"\n strings:\n  // $no = \"no\"\n  $a = \"p\\x41\" wide ascii nocase\n  $b = { 41 // first\n 42 }\n  $c = { 41 ?? }\n  $d = /a+/\n condition:\n  $a or #b == 2\n}";
    let parsed = read_plain(yara);
    assert_eq!(support::words(&parsed), ["pA/i", "p\\x00A\\x00/i", "AB"]);
    assert_eq!(parsed.diagnostics.iter().map(|one| one.line).collect::<Vec<_>>(), [1, 10, 11]);
    assert_eq!(parsed.summary(), "read as YARA rules: 3 keywords");

    let clamav = "Own.A:0:*:706c756d\nOwn.B:1:EP+0:7065??72\nOwn.C;Engine:51-255,Target:0;0&1;666967;6c65656b\n44d88612fea8a8f36de82e1278abb02f:68:Own.D";
    let parsed = read_plain(clamav);
    assert_eq!(texts(&parsed), ["plum", "fig", "leek"]);
    assert_eq!(parsed.diagnostics.iter().map(|one| one.line).collect::<Vec<_>>(), [1, 2, 4]);
    assert!(messages(&parsed)[0].contains("ClamAV"));
}

#[test]
fn a_capture_or_a_damaged_archive_is_called_that() {
    let refusal = |bytes: &[u8]| read(&[Source { name: "mine", bytes }], &Options::default()).unwrap_err().to_string();
    assert!(refusal(include_bytes!("cases/captures/gre.pcap")).contains("it is a packet capture"));
    assert!(refusal(b"PK\x03\x04 and no more").starts_with("mine cannot be read: the archive is damaged"));
}

#[test]
fn text_prints_as_text_and_reads_back_the_same() {
    let parsed = read_plain(["苹果\nहिन्दी\n“a”\u{202e}\n".as_bytes(), b"\xc3\xa9\xff"].concat());
    let printed: Vec<String> = parsed.keywords.iter().map(|(_, keyword)| content_string(keyword)).collect();
    let expected = ["苹果", "हिन्दी", "|E2 80 9C|a|E2 80 9D E2 80 AE|", "|C3 A9 FF|"];
    assert_eq!(printed, expected.map(|inner| format!("content:\"{inner}\";")));
    assert_eq!(support::words(&read_plain(printed.join("\n"))), support::words(&parsed));
}

proptest::proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn no_scrap_of_code_makes_a_reader_panic(scrap in r#"(rule a |strings:|\$a ?= ?|[\[\]{}()"'`\\,:;=#/*\r\n\tbrRux0-9é“”]|\\u\{?d83d){0,30}"#) {
        for &format in Format::ALL {
            let parsed = read_as(&scrap, |options| options.format = Some(format));
            proptest::prop_assert!(parsed.keywords.characters() <= 3 * scrap.len() as u64);
        }
        read_plain(&scrap);
    }

    #[test]
    fn any_strings_written_as_json_read_back(words in proptest::collection::btree_set("\\PC{1,8}|[\\x00-\\x7f]{1,8}", 2..6)) {
        let parsed = read_plain(serde_json::to_string_pretty(&words).unwrap());
        proptest::prop_assert_eq!(texts(&parsed), Vec::from_iter(words));
    }
}

#[test]
fn patterns_hex_fences_and_unfolded_letters_are_not_misread_in_silence() {
    for input in ["ab.{2,4}cd", "/ab.*cd/\nplain"] {
        assert_eq!(
            read_plain(input).keywords.expressions().map(|patterns| patterns.len()),
            Some(input.lines().count())
        );
    }
    assert_eq!(texts(&read_plain("cmd.exe, c++, a.*b")), ["cmd.exe", "c++", "a.*b"]);
    assert_eq!(as_first_offered("a\nb\nc\\d+").files[0].format, Format::Pcre);
    assert_eq!(support::words(&as_first_offered("|90 90|/bin/sh")), ["\\x90\\x90/bin/sh"]);
    let fenced = read_plain("\n```json\n[\"plum\"]\n```\n");
    assert_eq!((texts(&fenced), fenced.origins[0][0].line), (vec!["plum".into()], 3));
    let folded = read_as("cat\n苹果\nкот", |options| options.nocase = true);
    assert_eq!(messages(&folded), ["3: ignoring case folds only A to Z, so “к” in “кот” matches only as written"]);
}
