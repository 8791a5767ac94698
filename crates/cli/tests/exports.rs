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
