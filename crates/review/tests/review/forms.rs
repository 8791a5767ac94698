//! Rule text stays text in Markdown and in SARIF.

use crate::{load, rule};
use acscope_input::Dialect::Suricata;
use acscope_review::diff::{Diff, Side};
use acscope_review::{lint, markdown, sarif};
use acscope_sensor::ShapeCache;
use pulldown_cmark::{Event, Options, Parser, Tag};

#[test]
fn markdown_shows_a_message_as_it_is_written() {
    for message in ["<img src=x> a|b `c` **d** _e_ [f](g) ~~h~~ $i$", "![j](k) &copy @all #1 www.example.com :x:"] {
        let sides =
            [String::new(), rule(1, &format!("msg:\"{message}\"; content:\"<b>\";"))].map(|text| load(Suricata, text));
        let sides = sides.each_ref().map(|(parsed, loaded)| Side { parsed, loaded });
        let written = markdown::of(&Diff::new(sides, &mut ShapeCache::default(), &mut |_| {}).section(""));
        let mut shown = String::new();
        for event in Parser::new_ext(&written, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
            match event {
                Event::Text(text) => shown += &text,
                Event::Start(Tag::TableCell) => shown.push('\n'),
                Event::Start(Tag::Heading { .. } | Tag::Paragraph | Tag::Strong) | Event::End(_) => {}
                Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableRow) => {}
                other => panic!("{other:?} in {written}"),
            }
        }
        assert!(shown.replace('\u{2060}', "").contains(&format!("\n{message}")), "{shown}");
        assert!(["@all", "#1", "www.example", ":x:"].iter().all(|link| !shown.contains(link)));
    }
}

#[test]
fn sarif_points_at_the_line_and_escapes_its_own_markup() {
    let (parsed, loaded) = load(Suricata, format!("\n{}", rule(7, r#"content:"[{";"#)));
    let mut findings = lint::findings(&parsed, &loaded);
    findings[0].file = "./my rules/ü.rules".into();
    let run = &sarif::of(&findings)["runs"][0];
    let result = &run["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "my%20rules/%C3%BC.rules");
    assert_eq!(place["region"]["startLine"], 2);
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "short-fast-pattern"
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"“\[{{”"));
}
