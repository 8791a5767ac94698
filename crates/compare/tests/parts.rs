//! Rankings, groups, filters and exports, on inputs small enough to count by eye.

mod support;

use acscope_compare::choices::{BASELINE, CAP, CLASS, OFF, POLICY, PRICED_IN, SERVICE};
use acscope_compare::section::{Block, Deed};
use acscope_compare::{Choices, Question, Study, export};
use acscope_engines::Keywords;
use acscope_input::{Options, Source};
use serde_json::json;
use support::{ask, column, ledger, read, section, words};

const RULES: &str = r#"portvar WEB [80,8080]
alert tcp any any -> any $WEB ( content:"alpha"; service:http; flow:to_server; metadata:policy balanced-ips drop; sid:1; )
alert tcp any any -> any 80 ( content:"alps"; content:"z"; classtype:recon; sid:2; )
alert tcp any any -> any any ( content:"any"; sid:3; )
alert tcp any 21 -> any any ( file_data; content:"ftp!"; gid:3; sid:4; )
alert udp any any -> any 53 ( dsize:>9; sid:5; )
"#;

#[test]
fn filters_leave_what_reading_only_those_rules_would() {
    let parsed = read(RULES);
    for (chosen, left) in [
        ((POLICY, "balanced-ips"), &["alpha"][..]),
        ((SERVICE, "http"), &["alpha"]),
        ((CLASS, "recon"), &["alps", "z"]),
        ((OFF, "1, 3:4,1:4"), &["alps", "z", "any"]),
        ((CAP, "3"), &["alp", "z", "any", "ftp"]),
    ] {
        for row in ask(&parsed, Question::Change, &[chosen])["savings"].as_array().unwrap() {
            let bits = |keywords| ledger(row["design"].as_str().unwrap(), "", keywords).total_bits() as i64;
            assert_eq!(row["change"], bits(&Keywords::exact(left)) - bits(&parsed.keywords), "{chosen:?}");
        }
    }
    let blocks = section(&parsed, Question::Change, &[(OFF, "3:4,2")]).blocks;
    let Block::Buttons(buttons) = &blocks[0] else { panic!("the list can be saved") };
    assert_eq!(buttons[0].deed, Deed::Save { name: "disablesid.conf".into(), content: "1:2\n3:4\n".into() });
}

#[test]
fn weak_fast_patterns_are_flagged() {
    let alike: String =
        (10..20).map(|sid| format!("alert tcp any any -> any 25 ( content:\"HELO\"; sid:{sid}; )\n")).collect();
    let answer = ask(&read(&(RULES.to_string() + &alike)), Question::Change, &[]);
    assert_eq!([column(&answer["none"], "rule"), column(&answer["short"], "rule")], [json!(["1:5"]), json!(["1:3"])]);
    assert_eq!(
        [column(&answer["shared"], "fast_pattern"), column(&answer["shared"], "rules")],
        [json!(["HELO"]), json!([10])]
    );
}

#[test]
fn the_costliest_are_ranked_by_the_states_that_only_they_need() {
    let sources =
        [Source { name: "a.rules", bytes: RULES.as_bytes() }, Source { name: "list", bytes: b"any\nalphabetical" }];
    let parsed = acscope_input::read(&sources, &Options::default()).unwrap();
    let answer = ask(&parsed, Question::Costliest, &[(PRICED_IN, "sparse")]);
    assert_eq!(column(&answer["keywords"], "keyword"), json!(["alphabetical", "ftp!", "any", "alps", "z"]));
    assert_eq!(column(&answer["keywords"], "own_states"), json!([7, 4, 2, 1, 1]));
    assert_eq!(
        [column(&answer["rules"], "rule"), column(&answer["rules"], "own_states")],
        [json!(["3:4", "1:2"]), json!([4, 2])]
    );
    assert_eq!(column(&answer["files"], "own_states"), json!([7, 6]));
    let bits = |keywords| ledger("sparse", "", keywords).total_bits() as i64;
    assert_eq!(
        answer["files"][1]["change_without_it"],
        bits(&Keywords::exact(["any", "alphabetical"])) - bits(&parsed.keywords)
    );
}

#[test]
fn a_pinned_baseline_shows_what_an_edit_adds() {
    let before = read("he\nshe");
    let after = read("he\nshe\nhers");
    let pinned = section(&before, Question::Designs, &[]).blocks.into_iter().find_map(|block| match block {
        Block::Buttons(mut buttons) => Some(buttons.remove(0).deed),
        _ => None,
    });
    let Some(Deed::Apply(link)) = pinned else { panic!("the totals can be pinned") };
    let changes = ask(&after, Question::Designs, &[(BASELINE, link.strip_prefix("compare.baseline=").unwrap())]);
    let bits = |keywords| ledger("classic", "", keywords).total_bits();
    assert_eq!(changes["baseline"][0]["change"], bits(&after.keywords) - bits(&before.keywords));
}

#[test]
fn results_fill_in_and_a_study_remembers_them() {
    let parsed = read(&words(900).join("\n"));
    let question = Question::named("p-ac").unwrap();
    let choices = Choices::default();
    let mut study = Study::default();
    assert_eq!(study.answer_so_far(&parsed, question, &choices).unwrap().progress, Some(0.0));
    let mut shares = Vec::new();
    let whole = study.answer(&parsed, question, &choices, &mut |share| shares.push(share)).unwrap();
    assert!(shares.len() >= 7 && shares.is_sorted_by(|one, next| one < next), "{shares:?}");
    assert_eq!(study.answer_so_far(&parsed, question, &choices).unwrap(), whole);
}

#[test]
fn what_rules_hold_stays_text_in_every_export() {
    let rules = r#"alert tcp any any -> any 80 ( msg:"@SUM(1)"; content:"=1+1"; service:<b>; sid:1; )
alert tcp any any -> any 80 ( msg:"</td><script>"; content:"<script>"; sid:2; )"#;
    let sources = [Source { name: "<img>.rules", bytes: rules.as_bytes() }, Source { name: "-2+3", bytes: b"word" }];
    let parsed = acscope_input::read(&sources, &Options::default()).unwrap();
    let sections = Question::all().map(|question| section(&parsed, question, &[])).collect::<Vec<_>>();
    let [html, csv, json] = export::FORMATS.map(|format| export::report(&sections, format).unwrap());
    assert!(["&lt;script&gt;", "&lt;img&gt;", "&lt;b&gt; to server"].iter().all(|text| html.contains(text)));
    assert!(["<script", "<img", "<b> to", " src=", "href=\"http"].iter().all(|markup| !html.contains(markup)));
    assert!(["'=1+1", "'@SUM(1)", "'-2+3"].iter().all(|text| csv.contains(text)));
    let fields = csv.split([',', '\n']).map(|field| field.trim_matches(['"', '\r']));
    assert_eq!(
        fields.filter(|field| field.starts_with(['=', '@', '+', '-'])).find(|field| field.parse::<f64>().is_err()),
        None
    );
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(column(&json["costliest"]["keywords"], "keyword"), json!(["<script>", "=1+1", "word"]));
}
