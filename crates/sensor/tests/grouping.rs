//! Which automata each sensor makes, on rules small enough to follow.

mod support;

use acscope_input::Dialect::{Snort3, Suricata};
use acscope_input::rules::RuleErrorKind;
use acscope_sensor::{Change, Config, ConfigError, Figures, Method, Plan};
use support::{automata, load, numbered, read_as, report_of};

const A: &str = r#"content:"a";"#;

#[test]
fn snort_files_a_rule_under_its_shorter_list_of_ports() {
    let rules = numbered(&[
        ("tcp any any -> any 80", A),
        ("tcp any 21 -> any 1024:", A),
        ("tcp any any -> any 1:1024", A),
        ("udp any any <> any 53", A),
        ("ip any any -> any any", A),
    ]);
    assert_eq!(
        automata(&load(Snort3, &rules, &[])),
        [
            "tcp pkt_data to port 80: [1]",
            "tcp pkt_data from port 21: [2]",
            "tcp pkt_data any port: [3, 5]",
            "udp pkt_data to port 53: [4]",
            "udp pkt_data from port 53: [4]",
            "udp pkt_data any port: [5]",
            "icmp pkt_data any port: [5]",
            "ip pkt_data any port: [5]",
        ]
    );
    assert_eq!(automata(&load(Snort3, &rules, &[("split_any_any", "false")]))[0], "tcp pkt_data to port 80: [1, 3, 5]");
    let single = automata(&load(Snort3, &rules, &[("enable_single_rule_group", "true")]));
    assert_eq!(single[0], "tcp pkt_data any port: [1, 2, 3, 5]");
}

#[test]
fn in_snort_a_small_list_of_ports_joins_a_large_one_on_all_of_its_ports() {
    let groups = |large: usize| {
        let mut rules = vec![("tcp any any -> any [80,81]", A); large];
        rules.push(("tcp any any -> any [81,82]", A));
        let names = automata(&load(Snort3, &numbered(&rules), &[]));
        names
            .iter()
            .map(|name| format!("{} {}", name.split(": ").next().unwrap(), name.matches(',').count() + 1))
            .collect::<Vec<_>>()
    };
    assert_eq!(groups(8), ["tcp pkt_data to port 80 8", "tcp pkt_data to port 81 9", "tcp pkt_data to port 82 1"]);
    assert_eq!(groups(9), ["tcp pkt_data to ports 80:81 10", "tcp pkt_data to port 82 1"]);
}

#[test]
fn snort_groups_services_by_direction_and_section() {
    let rules = numbered(&[
        ("tcp any any -> any 80", r#"flow:to_server; http_uri; content:"/a"; http_client_body; content:"b";"#),
        ("tcp any any -> any 21", r#"flow:to_client; content:"a"; service:ftp;"#),
        ("http2", r#"flow:to_server; content:"a";"#),
    ]);
    assert_eq!(
        automata(&load(Snort3, &rules, &[])),
        [
            "tcp pkt_data to port 21: [2]",
            "ftp pkt_data to client: [2]",
            "http http_uri to server, body: [1]",
            "http2 pkt_data to server: [3]",
            "http2 http_uri to server, body: [1]",
            "http2 pkt_data to server, body: [3]",
            "http3 http_uri to server, body: [1]",
        ]
    );
}

#[test]
fn a_repeated_sid_is_one_rule_and_a_stub_switches_one_off() {
    let rule = |word: &str, rev: u32| format!("alert udp any any -> any 53 (content:\"{word}\"; sid:7; rev:{rev};)\n");
    let rules = rule("first", 2) + &rule("second", 2) + &rule("third", 1);
    for (dialect, kept) in [(Snort3, 1), (Suricata, 0)] {
        let plan = load(dialect, &rules, &[]).plan;
        assert_eq!(plan.rules.iter().map(|loaded| loaded.rule).collect::<Vec<_>>(), [kept]);
        assert_eq!(plan.refused.iter().filter(|refused| refused.error.kind == RuleErrorKind::Duplicate).count(), 2);
    }
    let stubbed = load(Snort3, &(rules + "alert (gid:1; sid:7; enable:no;)"), &[]);
    assert_eq!((stubbed.plan.rules.len(), stubbed.total().instances), (1, 0));
}

#[test]
fn suricata_shares_automata_across_ports_unless_told_not_to() {
    let rules = numbered(&[
        ("tcp any any -> any 80", r#"flow:to_server; content:"a";"#),
        ("tcp any any -> any 81", r#"flow:to_server; content:"b"; depth:4;"#),
        ("tcp-pkt any any -> any 81", r#"flow:to_server; content:"c";"#),
        ("tls any any -> any 443", r#"tls.sni; dotprefix; content:"d";"#),
        ("tls any any -> any 444", r#"tls.sni; dotprefix; content:"e";"#),
    ]);
    let transformed = "tls tls.sni (dotprefix) to server: [4, 5]";
    assert_eq!(
        automata(&load(Suricata, &rules, &[])),
        ["tcp payload (packet) to server: [2, 3]", "tcp payload (stream) to server: [1, 2]", transformed]
    );
    assert_eq!(
        automata(&load(Suricata, &rules, &[("sgh-mpm-context", "full")])),
        [
            transformed,
            "tcp payload (packet) to server, TCP port 81: [2, 3]",
            "tcp payload (stream) to server, TCP port 80: [1]",
            "tcp payload (stream) to server, TCP port 81: [2]",
        ]
    );
}

#[test]
fn suricata_joins_the_port_groups_past_its_profile() {
    let rules = numbered(
        &["53", "70", "70", "72", "74"]
            .map(|port| (format!("udp any any -> any {port}"), r#"flow:to_server; content:"ab";"#))
            .each_ref()
            .map(|(header, options)| (header.as_str(), *options)),
    );
    let options = [("sgh-mpm-context", "full"), ("profile", "custom"), ("toserver-groups", "2")];
    assert_eq!(
        automata(&load(Suricata, &rules, &options)),
        [
            "udp payload to server, UDP port 53: [1]",
            "udp payload to server, UDP port 70: [2, 3]",
            "udp payload to server, UDP other ports: [4, 5]",
        ]
    );
}

#[test]
fn suricata_enters_equal_bytes_again_only_with_other_limits() {
    let patterns = |second: &str| {
        let header = "udp any any -> any any";
        let rules = numbered(&[(header, r#"flow:to_server; content:"abcd"; offset:2; depth:6;"#), (header, second)]);
        load(Suricata, &rules, &[]).shapes[0].patterns
    };
    assert_eq!(patterns(r#"flow:to_server; content:"xy"; depth:2; content:"abcd"; distance:0; within:6;"#), 1);
    assert_eq!(patterns(r#"flow:to_server; content:"xy"; depth:2; content:"abcd"; distance:1; within:6;"#), 2);
}

#[test]
fn suricata_has_automata_for_protocol_detection_whatever_the_rules() {
    let detection = |options| load(Suricata, &numbered(&[("tcp any any -> any any", "")]), options).total();
    let (stock, without_http) = (detection(&[]), detection(&[("app-layer.protocols.http.enabled", "no")]));
    assert_eq!((stock.instances, without_http.instances), (4, 4));
    assert!(without_http.states < stock.states);
}

#[test]
fn a_header_that_cannot_be_resolved_is_refused_with_its_cause() {
    for (header, cause) in [
        ("tcp any any -> any $NO_PORTS", "$NO_PORTS is not defined"),
        ("tcp any any -> any 70000", "not a port"),
        ("tcp any any -> any [80,!80]", "nothing to match"),
        ("tcp !any any -> any 80", "nothing to match"),
        ("tcp 1.2.3 any -> any 80", "not an address"),
        ("tcp $LOOP_NET any -> any 80", "names itself"),
        ("modbus any any -> any any", "app-layer.protocols.modbus.enabled"),
    ] {
        let plan = load(Suricata, &numbered(&[(header, A)]), &[("LOOP_NET", "[$LOOP_NET,$LOOP_NET]")]).plan;
        assert!(plan.rules.is_empty() && plan.refused[0].error.message.contains(cause), "{header}: {:?}", plan.refused);
    }
}

#[test]
fn configuration_files_set_options_and_variables() {
    let rules = numbered(&[("tcp any any -> any $HTTP_PORTS", r#"flow:to_server; content:"abcdef";"#)]);
    let lua = "HTTP_PORTS = '8000 8001'\nsearch_engine = { search_method = 'hyperscan', max_pattern_len = 3 }";
    let parsed = read_as(Snort3, &[("snort.lua", lua.as_bytes()), ("a.rules", rules.as_bytes())]);
    let report = report_of(&parsed, Snort3, &[]);
    assert_eq!((automata(&report), report.total().states), (vec!["tcp pkt_data to ports 8000:8001: [1]".into()], 4));
    let (_, remarks) = Config::from_input(Snort3, &parsed);
    assert!(matches!(&remarks[..], [(setting, remark)] if setting.line == 2 && remark.contains("Hyperscan")));

    let yaml = "mpm-algo: ac-ks\ndetect:\n  sgh-mpm-context: full\nvars:\n  port-groups:\n    HTTP_PORTS: \"81\"\n";
    let report =
        report_of(&read_as(Suricata, &[("s.yaml", yaml.as_bytes()), ("a.rules", rules.as_bytes())]), Suricata, &[]);
    assert_eq!(automata(&report), ["tcp payload (stream) to server, TCP port 81: [1]"]);
    assert_eq!(report.plan.config.method(), Method::AcKs);
}

#[test]
fn an_option_of_the_other_sensor_or_a_bad_value_is_an_error() {
    let mut config = Config::new(Snort3);
    assert!(matches!(config.set("mpm-algo", "ac"), Err(ConfigError::UnknownOption { .. })));
    assert!(matches!(config.set("max_pattern_len", "-1"), Err(ConfigError::BadValue { .. })));
    assert!(matches!(config.set("search_method", "hyperscan"), Err(ConfigError::Hyperscan { .. })));
    assert_eq!(config, Config::new(Snort3));
}

#[test]
fn a_change_names_the_automata_that_grow_and_adds_up() {
    let rules = [
        ("tcp any any -> any 80", r#"content:"abc";"#),
        ("udp any any -> any 53", A),
        ("tcp any any -> any 80", r#"content:"ABde";"#),
    ];
    let change = Change::between(&load(Snort3, &numbered(&rules[..2]), &[]), &load(Snort3, &numbered(&rules), &[]));
    let [(name, grown)] = &change.automata[..] else { panic!("{change:?}") };
    assert_eq!((name.as_str(), grown.growth(|figures| figures.states)), ("tcp pkt_data to port 80", 2));
    assert_eq!(grown.growth(Figures::total_bytes), change.total.growth(Figures::total_bytes));
}

#[test]
fn groups_that_multiply_past_the_limit_are_an_error() {
    let named = (1..=5000).map(|port| format!("alert tcp any any -> any {port} ({A} sid:{port};)\n"));
    let any = (5001..=10_000).map(|sid| format!("alert tcp any any -> any any (sid:{sid};)\n"));
    let parsed = read_as(Snort3, &[("many.rules", named.chain(any).collect::<String>().as_bytes())]);
    let mut config = Config::new(Snort3);
    assert!(Plan::new(&parsed.rules, &config).is_ok());
    config.set("split_any_any", "false").unwrap();
    assert!(Plan::new(&parsed.rules, &config).is_err());
}
