//! Rules and configuration files as Snort 3 and Suricata read them.

mod support;

use acscope_input::Dialect::{self, Snort2, Snort3, Suricata};
use acscope_input::rules::snort3::Snort3Rule;
use acscope_input::rules::suricata::SuricataRule;
use acscope_input::rules::{Bound, Direction, Rule, RuleErrorKind};
use acscope_input::{Options, ParsedInput, Severity, Source, read};
use support::{read_as, read_plain, words};

fn one_rule(dialect: Dialect, text: &str) -> Rule {
    let parsed = read_as(text, |options| options.dialect = Some(dialect));
    assert_eq!(parsed.rules.len(), 1, "{text}: {:?}", parsed.diagnostics);
    parsed.rules[0].clone()
}

fn with_options(dialect: Dialect, options: &str) -> Rule {
    one_rule(dialect, &format!("alert tcp any any -> any 80 ({options} sid:1;)"))
}

fn read_files(files: &[(&str, &str)]) -> ParsedInput {
    let sources: Vec<Source> = files.iter().map(|(name, text)| Source { name, bytes: text.as_bytes() }).collect();
    read(&sources, &Options::default()).unwrap()
}

#[test]
fn each_sensor_reads_its_own_bytes() {
    for (dialect, content, expected) in [
        (Suricata, r#""|41,42|""#, "AB"),
        (Suricata, r#""|4 1|""#, "A"),
        (Snort3, r#""|4 1|""#, "\\x04\\x01"),
        (Snort3, r#""a\qb\a""#, "aqb\\x07"),
        (Snort3, r#""a\|42\|""#, "aB"),
        (Snort3, r#""ab|43""#, "ab"),
        (Snort3, r#""ab",width 16"#, "\\x00a\\x00b"),
        (Snort3, r#""ab" /* wide */, width 16, endian little"#, "a\\x00b\\x00"),
    ] {
        let rule = with_options(dialect, &format!("content:{content};"));
        assert_eq!(rule.contents[0].keyword.bytes.escape_ascii().to_string(), expected, "{content}");
    }
}

#[test]
fn a_pcre_may_hold_a_bare_quote_and_name_its_captures() {
    let parsed = read_plain(concat!(
        "alert tcp any any -> any 80 (pcre:\"/[^\"]+, flow:x/\"; content:\"kept\"; sid:1;)\n",
        "config http any any -> any any (pcre:\"/(a)(b)/Ri, flow:one,pkt:two\"; sid:2;)\n",
    ));
    assert_eq!((words(&parsed), &parsed.diagnostics[..]), (vec!["kept".to_owned()], &[][..]));
    assert_eq!(parsed.rules[0].pcres[0].source, b"/[^\"]+, flow:x/");
    let second = &parsed.rules[1].pcres[0];
    assert_eq!((&second.source[..], second.flags()), (&b"/(a)(b)/Ri"[..], "Ri".into()));
    assert_eq!(second.captures, ["flow:one", "pkt:two"]);
}

#[test]
fn a_stray_semicolon_gets_a_warning() {
    for options in [r#"content:"a";;"#, r#"content:"a"; reference:url,a.b/?c;d=e;"#] {
        let parsed = read_plain(format!("alert tcp any any -> any 80 ({options} sid:1;)"));
        assert!(matches!(&parsed.diagnostics[..], [only] if only.severity == Severity::Warning), "{options}");
    }
}

#[test]
fn a_rule_keeps_its_header_buffers_and_positions() {
    let rule = one_rule(Snort3, r#"drop tcp any -> any ( content:"a",offset 0x10,depth 4; sid:3; rev:2; )"#);
    assert_eq!((rule.action.as_str(), rule.header.source_ports.as_str(), rule.rev), ("drop", "any", Some(2)));
    assert_eq!(rule.contents[0].position.offset, Some(Bound::Number(16)));

    let rule = with_options(Suricata, r#"byte_extract:1,0,n; http.uri; to_lowercase; content:"a"; within:n; bsize:9;"#);
    assert_eq!(rule.contents[0].position.within, Some(Bound::Variable("n".into())));
    let loaded = SuricataRule::new(&rule);
    let uri = &loaded.inspections[1];
    assert_eq!((uri.buffer.name.as_str(), &uri.transforms[..]), ("http_uri", &["to_lowercase".to_owned()][..]));
    assert_eq!(uri.options().map(|place| rule.options[place].name.as_str()).collect::<Vec<_>>(), ["content", "bsize"]);
    assert_eq!((loaded.refusal, loaded.protocol, loaded.direction), (None, Some("http"), Some(Direction::ToServer)));
}

#[test]
fn each_sensor_picks_its_fast_pattern_and_says_why() {
    for (dialect, options, expected, reason) in [
        (Snort3, r#"content:"ab"; http_raw_cookie; content:"longer";"#, "pkt_data ab", "no automaton"),
        (Snort3, r#"content:"abcd",fast_pattern_offset 1; content:"longer";"#, "pkt_data bcd", "cut"),
        (Snort3, r#"content:!"exact"; content:!"any",nocase;"#, "pkt_data any", "negated"),
        (Snort3, r#"raw_data; content:"ab"; http_uri; content:"cd";"#, "pkt_data ab", "first"),
        (
            Snort3,
            r#"flow:to_client; dce_iface:uuid 00000000-0000-0000-0000-000000000000;"#,
            "dce_iface \x05\0\x02",
            "dce_iface",
        ),
        (Suricata, r#"content:"ab"; base64_decode; base64_data; content:"longer";"#, "payload ab", "no automaton"),
        (Suricata, r#"http.stat_code; content:"200"; file_data; content:"a";"#, "file_data a", "ranks highest"),
        (Suricata, r#"http.host; content:"ab"; http.uri; content:"cd";"#, "http_uri cd", "order of buffers"),
        (Suricata, r#"content:"aA"; nocase; content:"ab";"#, "payload ab", "varied"),
        (Suricata, r#"content:"ab"; prefilter; content:"longer";"#, "payload ab", "marked"),
        (Suricata, r#"fileext:"exe";"#, "file.name .exe", "only"),
        (Snort2, r#"content:"ab"; content:"longer"; http_cookie;"#, "pkt_data ab", "only"),
    ] {
        let rule = with_options(dialect, options);
        let found = &rule.searched[0];
        assert_eq!(
            format!("{} {}", found.buffer, String::from_utf8_lossy(&found.keyword.bytes)),
            expected,
            "{options}"
        );
        assert!(found.reason.contains(reason), "{options}: {}", found.reason);
    }
    assert_eq!(with_options(Suricata, r#"content:"ab"; ttl:3; prefilter;"#).searched, []);
}

#[test]
fn what_a_sensor_refuses_has_its_kind_and_cause() {
    use RuleErrorKind::{Conflict, NeverMatches, Skipped, Syntax, UnknownOption, Value};
    for (dialect, options, kind, cause) in [
        (Snort3, r#"content:"a"; nocase;"#, UnknownOption, "nocase"),
        (Snort3, r#"content:"abcd",depth 3;"#, NeverMatches, "depth 3"),
        (Snort3, r#"content:"a",offset 1,distance 1;"#, Conflict, "distance"),
        (Snort3, r#"content:"|41,42|";"#, Value, "hex run"),
        (Snort3, r#"pcre:"/a/U";"#, Value, "flag U"),
        (Snort3, r#"content:"a"; enable:no;"#, Conflict, "stub"),
        (Snort3, r#"http_client_body; content:"a"; http_trailer; content:"b";"#, Conflict, "trailers"),
        (Snort3, "content:“a”;", Syntax, "curly"),
        (Suricata, r#"contnet:"a";"#, UnknownOption, "contnet"),
        (Suricata, r#"content:"a",nocase;"#, Value, "closing quote"),
        (Suricata, r#"content:"a;b";"#, Syntax, "\\;"),
        (Suricata, r#"content:"|4|";"#, Value, "lone digit"),
        (Suricata, r#"content:"abcd"; dsize:<3;"#, NeverMatches, "dsize"),
        (Suricata, r#"http.uri; content:"a"; dsize:9;"#, Conflict, "single packet"),
        (Suricata, r#"flow:to_client; http.uri; content:"a";"#, Conflict, "to server"),
        (Suricata, r#"http.uri; content:"a"; dns.query; content:"b";"#, Conflict, "dns"),
        (Suricata, r#"http.host; content:"A";"#, NeverMatches, "lower case"),
        (Suricata, r#"content:"a"; http.uri;"#, Conflict, "nothing is tested"),
        (Suricata, "requires:version >= 7 < 8 | >= 9;", Skipped, "version"),
    ] {
        let rule = with_options(dialect, options);
        let refusal = if dialect == Snort3 { Snort3Rule::new(&rule).refusal } else { SuricataRule::new(&rule).refusal };
        let refusal = refusal.unwrap_or_else(|| panic!("{options} loads"));
        assert!(refusal.kind == kind && refusal.message.contains(cause), "{options}: {refusal:?}");
    }
}

#[test]
fn a_refusal_names_the_line_of_the_option_or_of_the_rule() {
    let text = "\nalert tcp any any -> any 80 (\n  content:\"a\";\n  dept:3;\n  sid:1;\n)";
    assert_eq!(Snort3Rule::new(&one_rule(Snort3, text)).refusal.unwrap().line, 4);
    let refusal = SuricataRule::new(&one_rule(Suricata, text)).refusal.unwrap();
    assert!(refusal.line == 2 && refusal.message.contains("several lines"), "{refusal:?}");
    let indented = one_rule(Suricata, " alert tcp any any -> any 80 (sid:1;)");
    assert!(SuricataRule::new(&indented).refusal.unwrap().message.contains("white space"));
}

#[test]
fn an_include_that_is_not_given_gets_a_warning() {
    let conf = "var RULE_PATH ../rules\ninclude $RULE_PATH/given.rules\ninclude $RULE_PATH/absent.rules\n";
    let parsed = read_files(&[("snort.conf", conf), ("rules/given.rules", "alert ip any any -> any any (sid:1;)")]);
    assert_eq!(
        parsed.includes.iter().map(|one| one.path.as_str()).collect::<Vec<_>>(),
        ["../rules/given.rules", "../rules/absent.rules"]
    );
    assert!(matches!(&parsed.diagnostics[..], [only] if only.line == 3 && only.message.contains("absent.rules")));
}

#[test]
fn lua_is_read_in_the_order_in_which_snort_runs_it() {
    let main = "HOME_NET = [[ 10.0.0.0/8\r\n 172.16.0.0/12 ]] -- ours\r\ninclude('snort_defaults.lua')\r\n\
        --[==[ HOME_NET = 'gone' ]==]\r\nWEB_PORTS = 'too late'\r\nips = { variables = default_variables, mode = f(1, {2}) }\r\n\
        default_variables.ports['MORE_PORTS'] = '1:' .. 5\r\nsearch_engine = { }\r\nsearch_engine.split_any_any = false\r\n\
        if tweaks ~= nil then\r\n  search_engine.max_pattern_len = 9\r\nend\r\n";
    let defaults = "WEB_PORTS = ' 80' .. \" 81\"\ndefault_variables = { nets = { WEB_SERVERS = HOME_NET }; ports = { WEB_PORTS = WEB_PORTS } }";
    let parsed = read_files(&[("etc/snort_defaults.lua", defaults), ("etc/snort.lua", main)]);
    let variables: Vec<_> =
        parsed.keywords.rule_sets().variables.iter().map(|(name, value)| format!("{name}={value}")).collect();
    assert_eq!(variables, ["MORE_PORTS=1:5", "WEB_PORTS=[80,81]", "WEB_SERVERS=[10.0.0.0/8,172.16.0.0/12]"]);
    let setting = &parsed.settings[0];
    assert_eq!(
        (setting.name.as_str(), setting.value.as_str(), setting.line),
        ("search_engine.split_any_any", "false", 9)
    );
    assert_eq!(parsed.diagnostics.iter().map(|one| one.line).collect::<Vec<_>>(), [10, 6]);
    assert!(parsed.keywords.is_empty());
}

#[test]
fn without_its_defaults_file_snort_lua_gets_the_stock_values() {
    let main = "HOME_NET = '10.0.0.0/8'\ninclude 'snort_defaults.lua'\nips = { variables = default_variables }\n\
        ips.variables.ports.SSH_PORTS = SSH_PORTS .. ' 2222'";
    let parsed = read_files(&[("snort.lua", main)]);
    let variables = &parsed.keywords.rule_sets().variables;
    assert_eq!([&variables["SSH_PORTS"], &variables["SQL_SERVERS"]], ["[22,2222]", "10.0.0.0/8"]);
    assert!(variables["FILE_DATA_PORTS"].ends_with("55555,110,143]"));
}

#[test]
fn a_broken_configuration_names_its_line() {
    let deep = format!("\nx = {}", "{".repeat(10_000));
    for (name, text, cause) in [
        ("a.lua", "A_NET = 'any'\nB_NET = 'open", "never closed"),
        ("a.lua", "x = { a = 1\n b = 2 }", "missing"),
        ("a.lua", "\ninclude 'a.lua'", "too often"),
        ("a.lua", &deep, "too deeply"),
        ("a.yaml", "vars:\n  a: b: c\n", "not YAML"),
        ("a.yaml", "vars.port-groups:\n  HTTP_PORTS: [80, 81]\n", "in quotes"),
    ] {
        let parsed = read_files(&[(name, text)]);
        let first = &parsed.diagnostics[0];
        assert!(first.line == 2 && first.severity == Severity::Error && first.message.contains(cause), "{first:?}");
    }
}
