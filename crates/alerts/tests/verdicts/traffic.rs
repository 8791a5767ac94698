//! Headers, streams, flowbits and messages, on captures of our own making.

use crate::{Sensor, verdict};
use acscope_alerts::example::{Recorder, capture};
use acscope_alerts::{Verdict, WakeUps};
use acscope_input::Dialect::Suricata;

const TCP: &str = "tcp any any -> any any";

fn check(file: Vec<u8>, cases: &[(&str, &str, &str)]) {
    let sensor = Sensor::numbered(Suricata, &Vec::from_iter(cases.iter().map(|case| (case.0, case.1))));
    let findings = sensor.inspect(&sensor.capture(file));
    let verdicts = cases.iter().enumerate().map(|(rule, case)| (case.0, case.1, verdict(&findings, rule)));
    assert_eq!(Vec::from_iter(verdicts), cases);
}

#[test]
fn a_header_and_a_flow_choose_the_traffic() {
    let login = r#"content:"login as";"#;
    let cases = [
        ("tcp $HOME_NET any -> $EXTERNAL_NET 2323", login, "yes"),
        ("tcp $EXTERNAL_NET any -> $HOME_NET any", login, "no"),
        ("tcp any 2323 <> any any", login, "yes"),
        ("tcp any any -> any !2000:3000", login, "no"),
        ("udp any any -> any any", login, "no"),
        ("http any any -> any any", login, "no"),
        (TCP, r#"flow:established,to_server; content:"login as";"#, "yes"),
        (TCP, r#"flow:to_client; content:"login as";"#, "no"),
    ];
    check(capture(), &cases);
}

#[test]
fn a_damaged_packet_leaves_a_rule_on_the_decoder_undecided() {
    let too_small = ("pkthdr any any -> any any", "decode-event:udp.pkt_too_small;");
    let mut file = Recorder::default().udp(9, b"").finish();
    // The IP header's length now ends the packet within the UDP header.
    let length = file.len() - 25;
    file[length] = 24;
    check(file.clone(), &[(too_small.0, too_small.1, "decode-event"), ("udp any any -> any any", "dsize:0;", "no")]);
    check(Recorder::default().finish(), &[(too_small.0, too_small.1, "no")]);
    let sensor = Sensor::numbered(Suricata, &[too_small]);
    assert!(matches!(sensor.explain(0, &sensor.capture(file), 1).verdict, Verdict::Undecided(_)));
}

#[test]
fn a_stream_holds_what_no_packet_does() {
    let file = Recorder::default().tcp(80, &[(true, b"GET /sec"), (true, b"ret HTTP/1.1\r\nHost: a\r\n\r\n")]).finish();
    let cases = [
        (TCP, r#"content:"/secret";"#, "yes"),
        ("tcp-pkt any any -> any any", r#"content:"/secret";"#, "no"),
        ("http any any -> any any", r#"http.uri; content:"/secret"; bsize:7;"#, "yes"),
    ];
    check(file, &cases);
}

#[test]
fn a_request_with_a_rare_method_leaves_undecided_only_what_would_fire() {
    let exchange = [(true, &b"NOTIFY /event HTTP/1.1\r\nHost: a\r\n\r\n"[..]), (false, b"HTTP/1.1 204 OK\r\n\r\n")];
    let http = "http any any -> any any";
    let cases = [(http, r#"http.uri; content:"/event";"#, "protocol"), (http, r#"http.uri; content:"/other";"#, "no")];
    check(Recorder::default().tcp(2869, &exchange).finish(), &cases);
}

#[test]
fn a_flowbit_holds_later_in_its_own_connection() {
    let cases = [
        (TCP, r#"content:"login as"; flowbits:set,tried; flowbits:noalert;"#, "no"),
        (TCP, r#"content:"denied"; flowbits:isset,tried;"#, "yes"),
        (TCP, r#"content:"denied"; flowbits:isnotset,tried;"#, "no"),
        (TCP, r#"content:"backup"; flowbits:isset,tried;"#, "no"),
        (TCP, r#"content:"login as"; geoip:src,IS; flowbits:set,abroad; flowbits:noalert;"#, "no"),
        (TCP, r#"content:"denied"; flowbits:isset,abroad;"#, "flowbits"),
    ];
    check(capture(), &cases);
}

#[test]
fn names_are_read_from_dns_queries_and_tls_hellos() {
    let sized = |bytes: &[u8]| [&(bytes.len() as u16).to_be_bytes(), bytes].concat();
    let server_name = [&[0, 0][..], &sized(&sized(&[&[0][..], &sized(b"shop.example")].concat()))].concat();
    let hello = [&[3, 3][..], &[7; 32], &[0], &sized(&[0x13, 1]), &[1, 0], &sized(&server_name)].concat();
    let record = [&[0x16, 3, 1][..], &sized(&[&[1, 0][..], &sized(&hello)].concat())].concat();
    let tls = "tls any any -> any any";
    let cases = [
        (tls, r#"tls.sni; dotprefix; content:".shop.example"; endswith;"#, "yes"),
        (tls, r#"tls.sni; content:"shop.example"; bsize:>12;"#, "no"),
    ];
    check(Recorder::default().tcp(443, &[(true, &record)]).finish(), &cases);
    let dns = "dns any any -> any any";
    let cases = [(dns, r#"dns.query; content:"shop.example";"#, "yes"), (dns, r#"content:"shop.example";"#, "no")];
    check(capture(), &cases);
}

#[test]
fn the_funnel_counts_each_rule_and_a_cap_wakes_more() {
    let file = [&b"admin admin"[..], b"the admin", b"administrator", b"adder"]
        .into_iter()
        .zip([7, 7, 8, 7])
        .fold(Recorder::default(), |recorder, (payload, port)| recorder.udp(port, payload));
    let sensor = Sensor::numbered(Suricata, &[("udp any any -> any 7", r#"content:"admin"; content:!"the";"#)]);
    let traffic = sensor.capture(file.finish());
    let findings = sensor.inspect(&traffic);
    let tally = &findings.rules[0];
    assert_eq!([findings.bytes, findings.hits, tally.wake_ups, tally.past_header, tally.alerts], [38, 4, 3, 2, 1]);
    assert_eq!((tally.wasted(), tally.first_wasted), (2, Some(2)));
    assert_eq!(WakeUps::under_caps(&sensor.rules, &[2, 5], &traffic).finish(&traffic), [4, 3]);
    let verdicts = [1, 2, 3, 4].map(|packet| sensor.explain(0, &traffic, packet).verdict == Verdict::Fires);
    assert_eq!(verdicts, [true, false, false, false]);
    assert!(sensor.explain(0, &traffic, 4).steps[0].says.contains("never wakes the rule"));
}
