//! The `pcre` options of the real rule sets: what runs where, and that it ends where Perl's own engine does.

#[path = "support/samples.rs"]
mod samples;
mod support;

use acscope_engines::keywords::Syntax;
use acscope_engines::random::Random;
use acscope_engines::regex::{self, Fate, Regex};
use acscope_engines::{Engine, Keywords, Settings, Unobserved};
use acscope_input::{Format, Options};
use std::io::Write;
use std::process::{Command, Stdio};
use support::{corpus_rules, read_as, read_plain};

/// Reads lines of a pattern and its texts, all in hex, and prints for each text every offset at which a match ends.
const ORACLE: &str = r#"
    no warnings; use re 'eval'; our (%ends, %tried);
    while (<STDIN>) {
        chomp; my ($source, @texts) = map { pack "H*", $_ } split / /, $_, -1;
        my (undef, $body, $flags) = $source =~ /^m?(.)(.*)\1(\w*)$/s;
        my $start = $flags =~ /A/ ? '\A' : '';
        $flags =~ tr/ismx//cd;
        # A long chain of lazy gaps would take exponential time, so each is left once at an offset.
        my $gap = 0;
        $body =~ s/\]\*\?\K/'(?(?{ $tried{' . ++$gap . ', pos()}++ })(*FAIL))'/ge unless $body =~ /\(/;
        my $pattern = qr/$start(?$flags:$body)(?{ $ends{pos()} = 1 })(*FAIL)/;
        for (@texts) {
            %ends = %tried = (); /$pattern/;
            print join(" ", sort { $a <=> $b } keys %ends), "\n";
        }
    }
"#;

fn perl_ends(cases: &[(&[u8], Vec<Vec<u8>>)]) -> Vec<Vec<usize>> {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let line = |(source, texts): &(&[u8], Vec<Vec<u8>>)| {
        texts.iter().fold(hex(source), |line, text| line + " " + &hex(text)) + "\n"
    };
    let input: String = cases.iter().map(line).collect();
    let mut command = Command::new("perl");
    let mut perl = command.args(["-e", ORACLE]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("perl");
    let mut stdin = perl.stdin.take().unwrap();
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = perl.wait_with_output().unwrap();
    assert!(output.status.success());
    let lines = String::from_utf8(output.stdout).unwrap();
    lines.lines().map(|line| line.split_whitespace().map(|end| end.parse().unwrap()).collect()).collect()
}

/// Whether the source shows a back-reference, look-around or an atomic group, judged without the parser.
fn is_beyond_automata(source: &[u8]) -> bool {
    let signs = ["(?=", "(?!", "(?<=", "(?<!", "(?>", r"\1", r"\2", "(?P="];
    signs.iter().any(|sign| String::from_utf8_lossy(source).contains(sign))
}

fn check(folder: &str, distinct: usize) {
    let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
    let build = |keywords: &Keywords, prefilter| {
        Regex::build(keywords, &Settings::default().with("prefilter", prefilter), &mut Unobserved).unwrap()
    };
    let together = build(&parsed.keywords, "on");
    let patterns = together.keywords();
    let running = Vec::from_iter(together.running());
    eprintln!("{folder}: {}", together.coverage());
    assert_eq!(patterns.len(), distinct);
    for ((_, source), fate) in patterns.iter().zip(together.fates()) {
        let refused = matches!(fate, Fate::Refused(_));
        assert_eq!(refused, is_beyond_automata(&source.bytes), "{}: {fate:?}", source.bytes.escape_ascii());
    }
    assert!(together.nfa().entries.len() * 10 <= running.len());

    let mut random = Random::new(1975);
    let cases = running.iter().map(|&id| {
        let tree = regex::read_pattern(patterns, id).unwrap().tree;
        (&patterns.get(id).bytes[..], (0..2).flat_map(|_| samples::near(&tree, &mut random)).collect())
    });
    let cases: Vec<(&[u8], Vec<Vec<u8>>)> = cases.collect();
    let mut answers = perl_ends(&cases).into_iter();
    for (&id, (source, texts)) in running.iter().zip(&cases) {
        let alone = Keywords::written_in(Syntax::Pcre, [source]);
        let engines = [build(&alone, "on"), build(&alone, "off")];
        let mut outcomes = [false; 2];
        for (number, text) in texts.iter().enumerate() {
            let expected = answers.next().unwrap();
            outcomes[usize::from(expected.is_empty())] = true;
            let shared =
                (number < 2).then(|| together.matches(text).into_iter().filter(|hit| hit.keyword == id).collect());
            for found in engines.iter().map(|engine| engine.matches(text)).chain(shared) {
                let ends: Vec<usize> = found.iter().map(|hit| hit.end).collect();
                assert_eq!(ends, expected, "{} on {}", String::from_utf8_lossy(source), text.escape_ascii());
            }
        }
        assert_eq!(outcomes, [true; 2], "a text matches {} and one misses", String::from_utf8_lossy(source));
    }
}

#[test]
fn the_2005_patterns_agree_with_perl() {
    check("snort-2005", 310);
}

#[test]
fn the_community_patterns_agree_with_perl() {
    check("snort3-community", 712);
}

#[test]
fn patterns_are_detected_only_where_they_are_plain_to_see() {
    let sources = |parsed: acscope_input::ParsedInput| {
        let patterns = parsed.keywords.expressions()?.iter();
        Some(patterns.map(|(_, source)| String::from_utf8_lossy(&source.bytes).into_owned()).collect::<Vec<_>>())
    };
    assert_eq!(sources(read_plain("/a.*b/i\npcre:\"/c/R\";\n")).unwrap(), ["/a.*b/i", "/c/R"]);
    assert_eq!(sources(read_plain("a.*b")).unwrap(), ["a.*b"]);
    assert_eq!(sources(read_plain("/a.*b/\nplain")).unwrap(), ["/a.*b/", "plain"]);
    for keywords in ["/cgi-bin/\n/etc/", "cmd.exe", "a.*b\nplain\nwords", "/bin/sh?"] {
        assert_eq!(sources(read_plain(keywords)), None, "{keywords}");
    }
    let nocase = read_as("\\s{1,2}\n\\S{1,2}", |options| (options.format, options.nocase) = (Some(Format::Pcre), true));
    assert_eq!(sources(nocase).unwrap(), ["\\s{1,2}", "\\S{1,2}"]);
}
