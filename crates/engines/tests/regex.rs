//! The regex design against the thesis's example, its traps and regex-automata.

mod support;

use acscope_engines::keywords::Syntax;
use acscope_engines::regex::cursor::Event;
use acscope_engines::regex::cut::Misfit;
use acscope_engines::regex::growth::{self, CASES, Sizes};
use acscope_engines::regex::{DESIGN, Fate, Regex};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Keywords, Scanner, Settings, StateId, Unobserved, naive};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regex_automata::hybrid::dfa::{DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};
use std::sync::Arc;
use support::{dice, keywords_and_text, seeded, settings_from};

fn build(syntax: Syntax, sources: &[impl AsRef<[u8]>], settings: &Settings) -> Regex {
    Regex::build(&Keywords::written_in(syntax, sources), settings, &mut Unobserved).unwrap()
}

fn one(syntax: Syntax, source: &str) -> Regex {
    build(syntax, &[source], &Settings::default())
}

fn ends(engine: &Regex, text: impl AsRef<[u8]>) -> Vec<usize> {
    engine.matches(text.as_ref()).iter().map(|hit| hit.end).collect()
}

/// Every end of a match, from regex-automata's own parse and lazy DFA.
fn oracle(pattern: &str, text: &[u8]) -> Vec<usize> {
    let dfa = DFA::builder()
        .configure(DFA::config().match_kind(MatchKind::All))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build(pattern)
        .unwrap();
    let mut cache = dfa.create_cache();
    let mut state = OverlappingState::start();
    let next = || {
        dfa.try_search_overlapping_fwd(&mut cache, &Input::new(text), &mut state).unwrap();
        state.get_match().map(|found| found.offset())
    };
    std::iter::from_fn(next).collect()
}

/// Holds an engine to the oracle, with the pre-filter on and off, in bulk and step by step.
fn check(syntax: Syntax, patterns: &[(String, String)], text: &[u8], settings: &Settings) {
    let sources = Keywords::written_in(syntax, patterns.iter().map(|(ours, _)| ours));
    let mut expected = Vec::new();
    for (id, source) in sources.iter() {
        let (_, theirs) = patterns.iter().find(|(ours, _)| ours.as_bytes() == source.bytes).unwrap();
        expected.extend(oracle(theirs, text).into_iter().map(|end| (end, id)));
    }
    expected.sort();
    assert!(Regex::reference(&sources, text).iter().map(|hit| (hit.end, hit.keyword)).eq(expected.iter().copied()));
    let mut on_graphs = Vec::new();
    let engine = Regex::build(&sources, settings, &mut Unobserved).unwrap();
    engine.scan_and_count_reads(text, &mut |hit| on_graphs.push((hit.end, hit.keyword)));
    on_graphs.sort();
    assert_eq!(on_graphs, expected);
    for prefilter in ["on", "off"] {
        let engine = DESIGN.build(&sources, &settings.clone().with("prefilter", prefilter)).unwrap();
        let found: Vec<_> = engine.matches(text).iter().map(|hit| (hit.end, hit.keyword)).collect();
        assert_eq!(found, expected, "pre-filter {prefilter}, {settings:?}");
        let stepped = Timeline::whole(engine, text).list(0..u64::MAX);
        assert!(stepped.iter().map(|found| (found.hit.end, found.hit.keyword)).eq(expected.iter().copied()));
    }
}

#[test]
fn the_worked_example_has_ten_graphs_and_48_states() {
    let engine = build(Syntax::Gaps, &Vec::from_iter(DESIGN.examples[0].keywords.lines()), &Settings::default());
    let graphs = engine.graphs();
    let mut listed: Vec<_> = graphs.graphs.iter().collect();
    listed.sort_by_key(|graph| graph.name);
    let listed: Vec<_> = listed.iter().map(|one| format!("{} {:?}", one.name, one.states)).collect();
    assert_eq!(
        listed.join(", "),
        "G0 0..13, G1 13..20, G2 20..25, G3 25..30, G4 30..32, G5 32..36, G6 36..38, T0 38..40, T1 40..45, T2 45..48"
    );
    let duties = || (0..48).filter_map(|state| Some((state, graphs.duty(StateId(state))?)));
    let outputs = |pattern| duties().filter(move |(_, duty)| duty.outputs.iter().any(|id| id.0 == pattern));
    assert_eq!(
        [0, 1, 2, 3].map(|pattern| outputs(pattern).map(|(state, _)| state).collect::<Vec<_>>()),
        [vec![4, 16, 21, 28, 37], vec![7, 19, 24, 29, 37], vec![12, 34], vec![44, 47]]
    );
    let switching = duties().filter(|(state, duty)| *state < 13 && duty.switch.is_some());
    assert!(switching.map(|(state, _)| state).eq([1, 3, 6, 8, 10]));
    assert!(duties().filter(|(_, duty)| !duty.forks.is_empty()).map(|(state, _)| state).eq([9, 31, 35, 39]));
    assert_eq!(ends(&engine, DESIGN.examples[0].text), [9, 9, 23]);
}

#[test]
fn a_graph_counts_only_from_the_end_of_its_string_unless_broken() {
    assert_eq!(
        [ends(&one(Syntax::Gaps, "ab*bc"), "abc"), ends(&one(Syntax::Gaps, "ab*bc"), "abbc")],
        [vec![], vec![4]]
    );
    assert_eq!(ends(&build(Syntax::Gaps, &["ab*bc"], &Settings::default().with("broken", "on")), "abc"), [3]);
}

#[test]
fn a_bounded_gap_tries_every_occurrence() {
    assert_eq!(ends(&one(Syntax::Gaps, "q{0,2}u{1,1}v"), "quu-v"), [5]);
}

#[test]
fn combinations_of_switching_states_stay_within_their_budget() {
    let patterns: Vec<_> = ('b'..='u').map(|letter| format!("a*{letter}*z{letter}")).collect();
    let engine = build(Syntax::Gaps, &patterns, &Settings::default());
    assert!(engine.graphs().graphs.len() <= 2 + 20 + 32 && engine.graphs().uncombined > 0);
    assert_eq!(ends(&engine, "a utsrqponmlkjihgfedcb zb zu"), [25, 28]);
}

#[test]
fn work_for_a_byte_does_not_grow_with_the_text() {
    let text = [vec![b'a'; 2 << 20], vec![b'b']].concat();
    for source in ["a.{1000}b", "(a|aa)+b"] {
        let engine = one(Syntax::Pcre, source);
        let mut cursor = engine.start(&text, None);
        let mut events = Vec::<Event>::new();
        let mut found = Vec::new();
        while !engine.finished(&cursor, &text) {
            engine.step(&mut cursor, &text, &mut events, &mut |hit| found.push(hit.end));
            let ranges: usize = cursor.queues.iter().map(|queue| queue.ranges.len()).sum();
            assert!(events.drain(..).count() + ranges + cursor.traversals.len() + cursor.nfa.len() < 12, "{source}");
        }
        assert_eq!(found, [text.len()], "{source}");
    }
}

#[test]
fn what_cannot_run_is_refused_alone_and_by_name() {
    let long = "a".repeat(20_000);
    for (source, cause) in [
        (r"/(a)\1/", "back-reference"),
        ("a(?!b)", "look-ahead"),
        ("(?<=a)b", "look-behind"),
        ("(?>a)b", "atomic group"),
        ("a++b", "possessive"),
        ("(a(?R))", "recursion"),
        ("/a/q", "“q” is not a flag"),
        ("(a", "unclosed group"),
        ("[a", "not closed"),
        ("a**", "nothing that can repeat"),
        ("a.{70000}", "limit of 65,535"),
        ("(((ab){1000}){1000}){1000}", "limit of 100,000 states"),
        (&long, "limit of 16,384 bytes"),
    ] {
        let engine = build(Syntax::Pcre, &[source, "b"], &Settings::default());
        assert!(matches!(&engine.fates()[0], Fate::Refused(why) if why.contains(cause)), "{:?}", engine.fates()[0]);
        assert_eq!(ends(&engine, "aab"), [3]);
    }
    assert!(matches!(&one(Syntax::Gaps, "a{3,1}b").fates()[0], Fate::Refused(why) if why.contains("out of order")));
    assert_eq!(one(Syntax::Pcre, "(ab)+c").fates(), [Fate::Nfa(Misfit::RepeatedGroup)]);
    assert_eq!(one(Syntax::Pcre, "(ab|cd){9}").fates(), [Fate::Nfa(Misfit::Alternatives)]);
}

#[test]
fn pcre_is_read_as_pcre() {
    let cases: &[(&str, &[u8], &[usize])] = &[
        ("/a$/", b"a\na\n", &[3]),
        ("/a$/E", b"a\n", &[]),
        ("/a$/m", b"a\na\n", &[1, 3]),
        (r"/\n^/m", b"\n\n", &[1]),
        ("/a|b/A", b"ba", &[1]),
        ("/a b # c/x", b"a b ab", &[6]),
        ("/[ ]a/x", b" a", &[2]),
        (r"m?^a\s+/?smiR", b"\nA /", &[4]),
        ("/a.+?c/G", b"abcc", &[3, 4]),
        (r"/x{a}{,2}\<\;/", b"x{a}{,2}<;", &[10]),
        (r"/[]\w-.[&&~~]{3}/", b"]-&", &[3]),
        (r"/[a-c-e][[:^alpha:]]/", b"d1-1", &[4]),
        (r"/\xff\x9\0\101\e\cA\x{41}/", b"\xff\x09\0A\x1b\x01A", &[7]),
        (r"/\xc3\xa9|a/", "éa".as_bytes(), &[2, 3]),
        (r"/\Qa.\E\h\v/", b"ab \na. \r", &[8]),
        ("/(?i)a(?-i:b)(?#note)(?P<name>c)/", b"ABC AbC", &[7]),
        ("/^$/", b"", &[0]),
    ];
    for &(source, text, expected) in cases {
        let engine = one(Syntax::Pcre, source);
        assert_eq!((engine.fates(), &ends(&engine, text)[..]), (&[Fate::Graphs][..], expected), "{source}");
    }
}

#[test]
fn the_prefilter_skips_most_of_an_innocent_text() {
    let text = "the quick brown fox jumps over the lazy dog ".repeat(20) + "attack a vector";
    let engine = Arc::new(one(Syntax::Gaps, "attack{1,8}vector"));
    let timeline = Timeline::whole(engine.clone(), text.as_bytes());
    assert_eq!(timeline.match_count(), 1);
    assert!(timeline.cursor(&*engine, timeline.steps()).skipped * 10 > text.len() * 9);
    assert!(timeline.steps() as usize * 3 < text.len());
}

#[test]
fn the_six_cases_grow_as_the_thesis_says_and_the_graphs_do_not() {
    for (pattern, growth) in CASES {
        let sizes = [4, 8, 12].map(|j| Sizes::of(&growth::case(pattern, j)).unwrap());
        let [small, middle, large] = sizes.map(|sizes| sizes.dfa.unwrap().states);
        let seen = match (middle - small, large - middle) {
            (0, 0) => "constant",
            (first, second) if first == second => "linear",
            (first, second) if second < 3 * first => "quadratic",
            _ => "exponential",
        };
        assert_eq!((seen, sizes[0].states), (growth, sizes[2].states), "{pattern}: {sizes:?}");
    }
}

/// A pattern with gaps, and the same for the oracle.
fn gapped() -> impl Strategy<Value = (String, String)> {
    let gap = prop_oneof![
        3 => Just(("*".to_string(), ".*".to_string())),
        2 => (0..6u32, 0..4u32).prop_map(|(min, more)| format!("{{{min},{}}}", min + more)).prop_map(|gap| (gap.clone(), format!(".{gap}"))),
    ];
    vec(prop_oneof![3 => "[abc]{1,2}".prop_map(|word| (word.clone(), word)), 2 => gap], 1..8).prop_map(|parts| {
        let (ours, theirs): (String, String) = parts.into_iter().unzip();
        (ours, format!("(?s){theirs}"))
    })
}

/// PCRE that regex-automata reads the same way, given the flag `E` and a text that does not end in a newline.
fn pcre() -> impl Strategy<Value = (String, String)> {
    let atoms = ["a", "b", "A", "ab", "abab", "bab ", ".", ".*", "[ab]", "[^a]", r"\s", r"\n", "^", "$", r"\b", r"\B"];
    let quantifiers = ["*", "+", "?", "*?", "{2}", "{3}", "{0,2}", "{1,3}", "{2,}"];
    let body = select(atoms.to_vec()).prop_map(String::from).prop_recursive(3, 12, 4, move |inner| {
        prop_oneof![
            4 => vec(inner.clone(), 2..5).prop_map(|parts| parts.concat()),
            1 => vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
            3 => (inner, select(quantifiers.to_vec())).prop_map(|(part, times)| format!("({part}){times}")),
        ]
    });
    (body, select(vec!["i", "s", "m", "sm", "ism"]))
        .prop_map(|(body, flags)| (format!("/{body}/{flags}E"), format!("(?{flags}){body}")))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn gaps_end_where_the_oracle_does(patterns in vec(gapped(), 1..6), text in "[abc-]{0,40}", dice in dice()) {
        check(Syntax::Gaps, &patterns, text.as_bytes(), &settings_from(&DESIGN, &dice));
    }

    #[test]
    fn pcre_ends_where_the_oracle_does(patterns in vec(pcre(), 1..5), text in "(ab|[abAB \n-]){0,24}", dice in dice()) {
        check(Syntax::Pcre, &patterns, text.trim_end_matches('\n').as_bytes(), &settings_from(&DESIGN, &dice));
    }

    #[test]
    fn a_queue_stays_within_the_slots_that_the_ledger_counts((pattern, _) in gapped(), text in "[abc-]{0,60}") {
        let engine = one(Syntax::Gaps, &pattern);
        let text = text.as_bytes();
        let mut cursor = engine.start(text, None);
        while !engine.finished(&cursor, text) {
            engine.step(&mut cursor, text, &mut Unobserved, &mut |_| {});
            for queue in &cursor.queues {
                prop_assert!(queue.ranges.len() <= engine.graphs().counters[queue.counter].slots() as usize);
            }
        }
    }

    #[test]
    fn plain_keywords_match_as_in_every_design((keywords, text) in keywords_and_text(), dice in dice()) {
        let engine = DESIGN.build(&keywords, &settings_from(&DESIGN, &dice)).unwrap();
        prop_assert_eq!(engine.matches(&text), naive::matches(&keywords, &text));
    }

    #[test]
    fn no_source_panics(source in r"[ab\\()\[\]{}?*+|^$.,:<>=#'/0-9QEPxcim-]{1,14}", text in "[ab1]{0,6}") {
        for syntax in [Syntax::Gaps, Syntax::Pcre] {
            prop_assert!(ends(&one(syntax, &source), &text).iter().all(|&end| end <= text.len()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    /// So many patterns are filtered one by one, by their strings and by their runs of a class.
    #[test]
    fn many_patterns_end_where_the_oracle_does(
        mut patterns in vec(pcre(), 8..14),
        run in "(-|a|\\[aB\\]|\\(b\\|A\\{3\\}\\))\\{[2-4],6?\\}",
        text in "(ab|bab |aaa|---|[abAB \n-]){0,16}",
    ) {
        patterns.push((format!("/{run}/"), run));
        check(Syntax::Pcre, &patterns, text.trim_end_matches('\n').as_bytes(), &Settings::default());
    }
}

/// A pattern with bounds on either side of the 64 offsets that a word of a bitmap has.
fn long_gaps() -> impl Strategy<Value = (String, String)> {
    let bounds = r"(\*|\+|\{(1|2|63|64|65|130)(,|,130)?\}|\{[01],(1|5|63|64|65)\})";
    let place = r"(\^|\$|\\b|\\B|b|ab|-)?";
    let body = format!(r"{place}((a|\.|\[\^b\]|\(a\|-\)){bounds}{place}){{1,2}}");
    (proptest::string::string_regex(&body).unwrap(), select(vec!["s", "m"]))
        .prop_map(|(body, flags)| (format!("/{body}/{flags}E"), format!("(?{flags}){body}")))
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn bitmaps_carry_from_word_to_word(
        patterns in vec(long_gaps(), 10..12),
        text in "(a{0,70}(b|-|\n|ab)){0,8}",
        cut in select(vec![64, 128, 1000]),
    ) {
        check(Syntax::Pcre, &patterns, text[..cut.min(text.len())].trim_end_matches('\n').as_bytes(), &Settings::default());
    }
}

#[test]
fn bitmaps_know_a_last_newline_and_leave_long_work_to_the_graphs() {
    let sources = ["/b$/", "/b$/m", r"/\n^/m", "/^$/m", r"/\n$/", "/c(ab)+/", "/c(ab)*a/", "/b$/E"];
    let engine = build(Syntax::Pcre, &sources, &Settings::default());
    for text in [0, 31, 32, 1500].map(|copies| format!("\nc{}\n", "ab".repeat(copies))) {
        let (whole, later) = (text.as_bytes(), &text.as_bytes()[1..]);
        for text in [whole, later, b""] {
            assert_eq!(engine.matches(text), Regex::reference(Engine::keywords(&engine), text));
        }
    }
}

#[test]
fn of_many_patterns_only_those_that_a_text_could_match_read_it() {
    let mut sources: Vec<String> = (0..20).map(|number| format!("/[a-z]+=key{number}x/")).collect();
    sources.push("/[a-z][0-9]{9}/".into());
    let engine = build(Syntax::Pcre, &sources, &Settings::default());
    let read = |text: &str| engine.scan_and_count_reads(text.as_bytes(), &mut |_| {});
    assert_eq!(read("plain words and 12345678"), 0);
    assert!((1..=11).contains(&read("words=key7x")) && (1..=10).contains(&read("a123456789")));
}

#[test]
fn a_large_nfa_is_shortened_or_announced() {
    let leading = one(Syntax::Pcre, "/(aa|a){1,5000}b/");
    assert!(leading.nfa().nodes.len() < 10 && !leading.coverage().contains("slowly"));
    assert_eq!(ends(&leading, "b-ab-aaab"), [4, 9]);
    assert!(one(Syntax::Pcre, "/c(aa|a){1,5000}b/").coverage().contains("will scan very slowly"));
}
