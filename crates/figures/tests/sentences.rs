//! What the pictures and sentences say of matches.

use acscope_engines::{Keywords, Settings, design};
use acscope_figures::export::svg;
use acscope_figures::palette::Theme;
use acscope_figures::{DisplayOptions, FrameRequest, Phase, Player};

fn player(id: &str, settings: &[(&str, &str)], words: &[&str], text: &str) -> Player {
    let settings: Settings = settings.iter().copied().collect();
    let keywords = Keywords::exact(words).in_alphabet(&settings).unwrap();
    Player::whole(design(id).unwrap(), &keywords, &settings, text.as_bytes()).unwrap()
}

fn story(player: &Player) -> String {
    (0..=player.timeline().steps()).map(|step| player.says(step, &DisplayOptions::default()) + "\n").collect()
}

#[test]
fn each_match_is_told_under_its_verdict_and_by_its_finder() {
    for (id, setting, words, text, expected) in [
        (
            "classic",
            ("matches", "leftmost-longest"),
            &["he", "she"][..],
            "she",
            "Match: “she” at 0..3. Found, but not reported: “he”",
        ),
        ("classic", ("words", "whole"), &["he"], "she", "“he” at 1..3, since only whole words count."),
        (
            "classic",
            ("broken", "on"),
            &["he", "she"],
            "she",
            "Missed: “he” at 1..3, because its state does not inherit",
        ),
        ("bit-split", ("broken", "on"), &["cat", "hat"], "bat", "that is enough. False: “"),
        (
            "bit-split",
            ("group", "1"),
            &["at", "hat"],
            "hat",
            "of group 2 have a bit in common. Other groups agree: group 1 on “at”.",
        ),
        ("bidirectional", ("lanes", "4"), &["ab", "cd"], "ab--cd--", "slice 2 finds “cd”"),
        (
            "classic",
            ("alphabet", "unicode"),
            &["кот"],
            "я кот",
            "Read “т” and follow its edge to state 3 (“кот”). Match: “кот” at 2..5.",
        ),
    ] {
        let story = story(&player(id, &[setting], words, text));
        assert!(story.contains(expected), "{story}");
        assert!(setting != ("broken", "on") || !story.contains("the AND is empty"), "{story}");
    }
}

#[test]
fn the_tape_has_a_bar_for_every_match() {
    let player = player("p-ac", &[], &["international", "nation", "intern", "rna"], "an international");
    let tape = player.draw(&FrameRequest::new(Phase::Scan, u64::MAX)).tape;
    assert_eq!(tape.shapes.iter().filter(|shape| shape.tip == "match").count(), 4);
}

#[test]
fn tables_spell_characters_and_list_no_empty_slot() {
    let display = DisplayOptions::default();
    let cells = |player: &Player| -> Vec<String> {
        let sheets = player.sheets(0, &display);
        sheets.iter().flat_map(|sheet| sheet.rows(0..99)).flat_map(|row| row.cells).collect()
    };
    assert!(
        cells(&player("classic", &[("alphabet", "unicode")], &["苹果"], "")).iter().any(|cell| cell.contains("苹果"))
    );
    assert!(cells(&player("p-ac", &[], &["he", "she"], "")).iter().all(|cell| !cell.is_empty()));
}

#[test]
fn a_file_has_its_fonts_and_no_buttons() {
    let mut request = FrameRequest::new(Phase::Scan, 1);
    request.display.set("picture", "tiles");
    let frame = player("bit-split", &[], &["he"], "he").draw(&request);
    assert!(frame.scene.shapes.iter().any(|shape| shape.tip == "Set the tiles to 64 rows"));
    let file = svg::document(&frame, Theme::Light);
    assert!(file.contains("@font-face") && !file.contains(">64 rows<"));
}
