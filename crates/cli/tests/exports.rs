//! What `acscope export` writes is taken by the programs that it is for, whatever the keywords hold.

mod support;

use acscope_engines::DESIGNS;
use std::process::Command;
use support::Folder;

const HOSTILE: &str = r#"content:"a\"b\\c"; content:"}{%$#&_^~"; content:"|FF 00 0A|é"; content:"\\input{x}"; content:"</svg><"; content:"=1+1";"#;

fn hostile() -> Folder {
    let rule = format!("alert tcp any any -> any any ({HOSTILE} pcre:\"/[}}{{%$]+\\x5c.*\\xff_#/\"; sid:1;)\n");
    Folder::with(&[("bad.rules", &rule), ("bad.text", "a\"b\\c}{%$#&_^~ café")])
}

/// Exports a step of each design in both phases, and runs `program` on every file.
fn each_file_passes(kind: &str, program: impl Fn(&Folder, &str) -> Vec<String>) {
    let folder = hostile();
    for (design, phase) in DESIGNS.iter().flat_map(|design| [(design.id, ""), (design.id, " --build")]) {
        let line = format!("export bad.rules --text bad.text --design {design} --as {kind} --step 5 --out .{phase}");
        let files = folder.json(&line)["files"].as_array().unwrap().clone();
        assert!(!files.is_empty(), "{line}");
        for words in files.iter().map(|file| program(&folder, file.as_str().unwrap())) {
            let ran = Command::new(&words[0]).args(&words[1..]).current_dir(folder.0.path()).output();
            let ran = ran.unwrap_or_else(|error| panic!("{}: {error}; `cargo xtask test` installs it", words[0]));
            let said = String::from_utf8_lossy(&[ran.stdout, ran.stderr.clone()].concat()).into_owned();
            assert!(ran.status.success() && ran.stderr.is_empty(), "{line}: {said}");
        }
    }
}

fn words(line: String) -> Vec<String> {
    line.split(' ').map(String::from).collect()
}

fn latex(file: &str) -> Vec<String> {
    words(format!("pdflatex -interaction=nonstopmode -halt-on-error -draftmode {file}"))
}

#[test]
fn dot_passes_graphviz() {
    each_file_passes("dot", |_, file| words(format!("dot -Tcanon {file}")));
}

#[test]
fn tikz_compiles_to_a_page_of_the_pictures_size() {
    each_file_passes("tikz", |folder, file| {
        let tex = folder.read(file);
        assert!(!tex.contains("(U+"), "{file} lacks a symbol");
        let corner = tex.split("use as bounding box] (0,0) rectangle (").nth(1).unwrap();
        let (width, height) = corner[..corner.find(')').unwrap()].split_once(',').unwrap();
        // The page is measured where the picture is shipped out, after every package has had its say.
        let differs =
            |side: &str, length: &str| format!("\\ifdim\\pdfpage{side}={length}pt \\else\\errmessage{{cropped}}\\fi");
        let checked = format!("{}{}\\shipout", differs("width", width), differs("height", height));
        std::fs::write(folder.0.path().join(file), tex.replace("\\shipout", &checked)).unwrap();
        latex(file)
    });
}

/// Compiles a document, and gives its number of pages. Nothing may stick out of a page.
fn pages(folder: &Folder, file: &str) -> usize {
    let words = words(format!("pdflatex -interaction=nonstopmode -halt-on-error {file}"));
    let ran = Command::new(&words[0]).args(&words[1..]).current_dir(folder.0.path()).output().unwrap();
    let log = String::from_utf8_lossy(&ran.stdout).into_owned();
    assert!(ran.status.success() && !log.contains("Overfull") && !folder.read(file).contains("(U+"), "{file}: {log}");
    log.rsplit_once(".pdf (").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok()).unwrap()
}

#[test]
fn a_range_of_steps_compiles_to_a_slide_each() {
    let folder = hostile();
    for design in ["naive", "classic", "p-ac"] {
        folder.json(&format!(
            "export bad.rules --text bad.text --design {design} --as beamer --steps 3-5 --name run --out ."
        ));
        assert_eq!(pages(&folder, "run.tex"), 3, "{design}");
    }
}

#[test]
fn frames_and_a_fragment_go_into_a_deck_of_ones_own() {
    let folder = hostile();
    folder.json("export bad.rules --text bad.text --as fragment --step 5 --name week_3.tex --out .");
    folder.json("export words --text text --as frames --view picture=sliding --steps 6- --name end --dark --out .");
    let deck = "\\documentclass{beamer}\\usepackage{tikz}\\begin{document}\n\
        \\begin{frame}\\input{week_3}\\end{frame}\\input{end}\\end{document}\n";
    std::fs::write(folder.0.path().join("deck.tex"), deck).unwrap();
    assert_eq!(pages(&folder, "deck.tex"), 3);
}

#[test]
fn a_lesson_compiles_to_a_slide_for_each_click() {
    let folder = hostile();
    folder.json("slides counting --out .");
    // The title, six questions with their answers, and a run of seven steps.
    assert_eq!(pages(&folder, "counting.tex"), 1 + 2 * 6 + 7);
}

#[test]
fn steps_and_names_that_cannot_be_had_are_refused() {
    let folder = Folder::with(&[("long", &"ushers".repeat(40))]);
    for (words, cause) in [
        ("--text text --as beamer --steps 2-99", "the last step is 7"),
        ("--text text --as beamer --steps 5-2", "written as 3-8"),
        ("--text long --as beamer", "at most 150 steps"),
        ("--text text --as svg --steps 1-2", "--step"),
        ("--as fragment --name ../up", "a name has letters"),
    ] {
        let outcome = folder.run(&format!("export words --out . {words}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{words}: {}", outcome.err);
    }
}

#[test]
fn latex_tables_compile() {
    each_file_passes("latex", |folder, file| {
        let document =
            format!("\\documentclass{{article}}\\begin{{document}}\n{}\\end{{document}}\n", folder.read(file));
        std::fs::write(folder.0.path().join("paper.tex"), document).unwrap();
        latex("paper.tex")
    });
}

#[test]
fn pictures_and_animations_are_well_formed() {
    for kind in ["svg", "animation"] {
        each_file_passes(kind, |_, file| words(format!("xmllint --noout {file}")));
    }
}

#[test]
fn a_formula_in_a_table_stays_text() {
    let folder = Folder::with(&[("formula", "=1+1\n")]);
    let files = folder.json("export formula --as csv --out .");
    let table = folder.read(files["files"][0].as_str().unwrap());
    assert!(table.contains("'=1+1") && !table.contains(",=1"), "{table}");
}
