//! A student's results, right and wrong in the usual ways.

use acscope_classroom::check::trial::Case;
use acscope_classroom::check::{CheckError, Finding, Task, failure_links, reported_matches};
use acscope_engines::{Keywords, naive};
use acscope_figures::DisplayOptions;

fn keywords() -> Keywords {
    Keywords::exact(["he", "she", "his", "hers"])
}

fn matches(pasted: &str) -> Result<Finding, CheckError> {
    reported_matches(&keywords(), b"ushers", pasted, &DisplayOptions::default())
}

#[test]
fn matches_are_read_as_programs_print_them() {
    for pasted in [
        "1 1 4\n0 2 4\n3 2 6",
        "hers 2..6\r\nshe 1..4\r\n\r\nhe 2..4\r\n",
        "[[1,1,4],[0,2,4],[3,2,6]]",
        "[(1, 'she'), (2, 'he'), (2, 'hers')]",
    ] {
        assert!(matches(pasted).unwrap().agrees, "{pasted}");
    }
    let mut from_one = DisplayOptions::default();
    from_one.set(DisplayOptions::ORIGIN, "1");
    assert!(reported_matches(&keywords(), b"ushers", "she 2–4\nhe 3–4\nhers 3–6", &from_one).unwrap().agrees);
}

#[test]
fn the_first_difference_has_its_step_and_its_cause() {
    for (pasted, step, cause) in [
        ("she 1 4\nhers 2 6", "4", "inherits"),
        ("she 1 4\nhe 2 4", "7", "restart at the root"),
        ("she 1 4\nhe 2 4\nhe 2 4\nhers 2 6", "4", "twice"),
        ("his 0 3", "3", "the text has “ush” there"),
        ("she 1 3\nhe 2 3\nhers 2 5", "4", "each end is one less"),
        ("she 1 4\nhe 2 4\nhers 2 6\nhe 90 18446744073709551615", "7", "not a part of the text"),
    ] {
        let finding = matches(pasted).unwrap();
        assert!(!finding.agrees && finding.place.get("step") == step && finding.says.contains(cause), "{finding:?}");
    }
    assert_eq!(matches("he 2 4\nher 2 5").unwrap_err().to_string(), "line 2: “her” is not a keyword");
}

#[test]
fn a_failure_array_is_checked_in_either_numbering() {
    let check = |pasted| failure_links(&keywords(), pasted, &DisplayOptions::default());
    for pasted in ["0 0 0 1 2 0 3 0 3", "[-1, 0, 0, 0, 1, 2, 0, 3, 0, 3]", "0 0 0 0 0 1 0 2 3 2"] {
        assert!(check(pasted).unwrap().agrees, "{pasted}");
    }
    let finding = check("0 0 0 1 0 0 3 0 3").unwrap();
    assert!(finding.says.contains("“she” ends in “he”") && finding.place.get("step") == "27", "{finding:?}");
    assert!(
        check("0 0").unwrap_err().to_string().contains("10 states")
            && check("0\n99").unwrap_err().to_string().starts_with("line 2")
    );
}

#[test]
fn forgetting_inherited_outputs_shrinks_to_two_short_keywords() {
    let forgetful = |case: &Case| {
        let mut all = naive::matches(&Keywords::exact(&case.keywords), case.text.as_bytes());
        all.dedup_by_key(|hit| hit.end);
        let printed: String = all.iter().map(|hit| format!("{} {} {}\n", hit.keyword, hit.start, hit.end)).collect();
        Some(case.check(&printed).unwrap()).filter(|finding| !finding.agrees)
    };
    for seed in 0..10 {
        let (case, fault) =
            Case::generated(seed).skip(100).find_map(|case| forgetful(&case).map(|fault| (case, fault))).unwrap();
        let (case, _) = case.shrink(fault, forgetful);
        assert!(case.keywords.len() == 2 && case.text.len() <= 3, "{case:?}");
    }
}

#[test]
fn a_wrong_link_is_blamed_in_the_students_own_numbering() {
    let says = |pasted| failure_links(&keywords(), pasted, &DisplayOptions::default()).unwrap().says;
    assert!(says("0 0 0 0 0 1 0 2 3 0").contains("breadth first, is that of state 9 (“hers”)"));
    assert!(says("5 0 0 0 1 2 0 3 0 3").starts_with("The root has no failure link"));
}

#[test]
fn keywords_that_are_numbers_or_hold_signs_are_read_rightly() {
    for (words, text, pasted) in [
        (&["01", "1", "00"][..], "0010", "00 0 2\n01 1 3\n1 2 3"),
        (&["01", "1", "00"], "0010", "2 0 2\n0 1 3\n1 2 3"),
        (&["404", "http://", "a (b)"], "404 http://a (b)", "404 0 3\nhttp:// 4 11\na (b) 11 16"),
        (&["he", "she", "hers"], "ushers", "[(3, 'she'), (3, 'he'), (5, 'hers')]"),
        (&["he", "she"], "ushers", "1 4 she\r2 4 he"),
    ] {
        let keywords = Keywords::exact(words);
        let finding = reported_matches(&keywords, text.as_bytes(), pasted, &DisplayOptions::default()).unwrap();
        assert!(finding.agrees, "{pasted}: {}", finding.says);
    }
}

#[test]
fn a_check_follows_the_lists_numbers_the_filters_and_the_alphabet() {
    let says = |task: &Task, pasted| task.check(pasted, &DisplayOptions::default()).unwrap().says;
    let keywords = Keywords::exact(["от", "кот"]);
    let listed = [0, 0, 1].map(acscope_engines::KeywordId);
    let mut task = Task::new(&keywords, "а кот".as_bytes());
    task.listed = &listed;
    task.settings.set("alphabet", "unicode");
    assert!(says(&task, "2 2 5\n0 3 5\n1 3 5").contains("agree: 2 matches"));
    task.settings.set("matches", "leftmost-longest");
    assert!(says(&task, "кот 2 5").contains("agree: 1 match"));
    assert!(says(&task, "кот 2 5\nот 3 5").starts_with("You report “от” at 3..5, which does occur"));
}
