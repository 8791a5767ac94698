//! Each option on and just past its edge, and what is said of it.

use crate::judge;
use acscope_input::Dialect::{self, Snort3, Suricata};

fn check(dialect: Dialect, payload: &[u8], cases: &[(&str, &str)]) {
    let verdicts: Vec<_> = cases.iter().map(|&(options, _)| (options, judge(dialect, options, payload).0)).collect();
    let wrong = verdicts.iter().zip(cases).filter(|(ours, case)| ours.1 != case.1).map(|(ours, _)| ours);
    assert_eq!(Vec::from_iter(wrong), Vec::<&(&str, String)>::new());
}

#[test]
fn contents_keep_to_their_windows() {
    let cases = [
        (r#"content:"cde"; depth:5;"#, "yes"),
        (r#"content:"cde"; depth:4;"#, "no"),
        (r#"content:"cde"; offset:2; depth:3;"#, "yes"),
        (r#"content:"cde"; offset:3;"#, "no"),
        (r#"content:"CDE";"#, "no"),
        (r#"content:"CDE"; nocase;"#, "yes"),
        (r#"content:"abc"; startswith;"#, "yes"),
        (r#"content:"bcd"; startswith;"#, "no"),
        (r#"content:"hij"; endswith;"#, "yes"),
        (r#"content:"ghi"; endswith;"#, "no"),
        (r#"content:"abc"; content:"fg"; distance:2; within:2;"#, "yes"),
        (r#"content:"abc"; content:"fg"; distance:1; within:2;"#, "no"),
        (r#"content:"abc"; content:"fg"; distance:3;"#, "no"),
        (r#"content:"efg"; content:"cd"; distance:-5; within:2;"#, "yes"),
        (r#"content:"efg"; content:"cd"; distance:-4;"#, "no"),
        (r#"content:"abc"; content:!"fg"; within:3;"#, "yes"),
        (r#"content:"abc"; content:!"fg"; within:4;"#, "no"),
        (r#"content:"abc"; dsize:10;"#, "yes"),
        (r#"content:"abc"; dsize:>10;"#, "no"),
        (r#"content:"abc"; pcre:"/^d.f/R";"#, "yes"),
        (r#"content:"abc"; pcre:"/^e/R";"#, "no"),
        (r#"pcre:"/(?<=B)C(?!x)/i";"#, "yes"),
    ];
    check(Suricata, b"abcdefghij", &cases);
}

#[test]
fn the_sensors_count_isdataat_from_different_bytes() {
    let after = |count| format!(r#"content:"abc"; isdataat:{count},relative;"#);
    check(Suricata, b"abcde", &[(&after(2), "yes"), (&after(3), "no")]);
    check(Snort3, b"abcde", &[(&after(1), "yes"), (&after(2), "no")]);
    check(
        Suricata,
        b"abcde",
        &[(r#"content:"cde"; isdataat:!1,relative;"#, "yes"), ("isdataat:4;", "yes"), ("isdataat:5;", "no")],
    );
}

#[test]
fn numbers_are_read_tested_jumped_over_and_kept() {
    let cases = [
        (r#"content:"LEN"; byte_test:2,=,3,0,relative;"#, "yes"),
        (r#"content:"LEN"; byte_test:2,>,3,0,relative;"#, "no"),
        (r#"content:"LEN"; byte_test:2,=,768,0,relative,little;"#, "yes"),
        (r#"content:"LEN"; byte_test:1,!&,2,1,relative;"#, "no"),
        (r#"content:"END"; byte_test:2,=,42,0,relative,string,dec;"#, "yes"),
        (r#"content:"END"; byte_test:4,>,0,0,relative;"#, "no"),
        (r#"content:"LEN"; byte_jump:2,0,relative; content:"END"; within:3;"#, "yes"),
        (r#"content:"LEN"; byte_jump:2,0,relative,post_offset 1; content:"END"; within:3;"#, "no"),
        (r#"content:"LEN"; byte_extract:2,0,size,relative; content:"END"; distance:size; within:3;"#, "yes"),
        (r#"content:"LEN"; byte_extract:1,0,size,relative; content:"END"; distance:size; within:3;"#, "no"),
    ];
    check(Suricata, b"LEN\x00\x03xyzEND42", &cases);
}

#[test]
fn a_typed_request_has_the_buffers_of_http() {
    let request = b"POST /a/../login%2Ephp HTTP/1.1\r\nHost: Shop.Example:8080\r\nContent-Length: 6\r\n\r\nuser=x";
    let cases = [
        (r#"http.uri; content:"/login.php"; bsize:10;"#, "yes"),
        (r#"http.uri.raw; content:"/login.php";"#, "no"),
        (r#"http.host; content:"shop.example"; endswith;"#, "yes"),
        (r#"content:"user="; http_client_body; content:"POST"; http_method;"#, "yes"),
        (r#"http.method; content:"POST"; http.user_agent; content:!"curl";"#, "no"),
    ];
    check(Suricata, request, &cases);
}

#[test]
fn what_is_not_evaluated_is_undecided_unless_the_rest_says_no() {
    let cases = [
        (r#"content:"abc"; geoip:src,IS;"#, "geoip"),
        (r#"content:"xyz"; geoip:src,IS;"#, "no"),
        (r#"content:"abc"; detection_filter:track by_src,count 1,seconds 9; geoip:src,IS;"#, "geoip"),
    ];
    check(Suricata, b"abcdef", &cases);
}

#[test]
fn searches_without_end_meet_a_limit() {
    let near_miss = [&[b'a'; 60][..], b"!"].concat();
    check(Suricata, &near_miss, &[(r#"content:"aaaa"; pcre:"/^(a+)+\1$/";"#, "pcre")]);
    let retries = r#"content:"a"; content:"a"; within:50; content:"a"; within:50; content:"b"; within:50;"#;
    let (verdict, explanation) = judge(Suricata, retries, &[&b"b"[..], &near_miss].concat());
    assert_eq!(verdict, "content");
    assert!(explanation.steps.last().unwrap().says.contains("the limit of 2,900 tries"));
}

#[test]
fn the_last_step_says_why_not() {
    let cases = [
        (r#"content:"user"; offset:10;"#, "“user” is at 9, but offset 10 starts the search at 10."),
        (r#"content:"Admin";"#, "“admin” is at 14, but the rule wants “Admin”, and has no nocase."),
        (r#"content:"root";"#, "“root” is nowhere in the 19 bytes of payload."),
        (r#"content:"login"; content:!"user";"#, "“user” is at 9, and must not be there."),
        (r#"content:"login"; content:"user"; within:7;"#, "“user” is at 9, but within 7 ends the search at 12."),
    ];
    for (options, ending) in cases {
        let says = judge(Suricata, options, b"login as user admin").1.steps.pop().unwrap().says;
        assert!(says.ends_with(ending), "{says}");
    }
}

#[test]
fn the_steps_show_each_window_and_retry() {
    let (_, explanation) = judge(Suricata, r#"content:"id="; content:"root"; within:4;"#, b"uid=guest&id=root");
    let tries = explanation.steps[2..].iter().map(|step| (step.cursor, step.window.clone(), step.found.clone()));
    let expected = [
        (None, 0..17, Some(1..4)),
        (Some(4), 4..8, None),
        (None, 2..17, Some(10..13)),
        (Some(13), 13..17, Some(13..17)),
    ];
    assert_eq!(Vec::from_iter(tries), expected);
}
