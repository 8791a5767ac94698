//! Text and tables for LaTeX. The output is ASCII, and needs no font beyond the default ones.

use crate::sheet::Sheet;

/// Rows in one `tabular`, which cannot break across pages, and columns in one, which must fit across a page.
const BLOCK: (usize, usize) = (40, 14);

/// Text that prints as itself.
pub fn escape(text: &str) -> String {
    let each = text.chars().map(|character| match character {
        ' ' => "\\ ".into(),
        '\u{a0}' => "~".into(),
        '#' | '%' | '&' => format!("\\{character}"),
        '\\' | '{' | '}' | '$' | '^' | '_' | '~' | '<' | '>' | '|' | '"' => {
            format!("\\texttt{{\\char{}}}", u32::from(character))
        }
        // Braces keep these from forming ligatures, or from being read as a row's optional argument.
        '-' | '`' | '\'' | '[' | ']' | '*' => format!("{{{character}}}"),
        '!'..='~' => character.into(),
        _ => match SYMBOLS.iter().find(|symbol| symbol.0 == character) {
            Some((_, command)) => (*command).into(),
            None => accented(character).unwrap_or_else(|| format!("(U+{:04X})", u32::from(character))),
        },
    });
    each.collect()
}

/// Each accent's command, the letters that bear it, and the same letters bare.
const ACCENTS: &[(&str, &str, &str)] = &[
    ("`", "ÀÈÌÒÙàèìòù", "AEIOUaeiou"),
    ("'", "ÁÉÍÓÚÝĆŃŚŹáéíóúýćńśź", "AEIOUYCNSZaeiouycnsz"),
    ("^", "ÂÊÎÔÛâêîôû", "AEIOUaeiou"),
    ("~", "ÃÑÕãñõ", "ANOano"),
    ("\"", "ÄËÏÖÜäëïöüÿ", "AEIOUaeiouy"),
    ("r", "ÅŮåů", "AUau"),
    ("c", "ÇŞçş", "CScs"),
    ("v", "ČĚŇŘŠŽčěňřšž", "CENRSZcenrsz"),
    ("u", "ĂĞăğ", "AGag"),
];

fn accented(character: char) -> Option<String> {
    let (command, letter) = ACCENTS.iter().find_map(|(command, letters, bare)| {
        Some((command, bare.chars().nth(letters.chars().position(|letter| letter == character)?)?))
    })?;
    Some(format!("\\{command}{{{}}}", if letter == 'i' { "\\i".into() } else { letter.to_string() }))
}

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('␣', "\\texttt{\\char32}"), ('“', "\\textsf{``}"), ('”', "\\textsf{''}"), ('…', "\\ldots{}"), ('–', "\\textsf{--}"),
    ('—', "\\textsf{---}"), ('−', "$-$"), ('×', "$\\times$"), ('·', "$\\cdot$"), ('ε', "$\\varepsilon$"), ('′', "$'$"),
    ('←', "$\\leftarrow$"), ('→', "$\\rightarrow$"), ('↑', "$\\uparrow$"), ('↓', "$\\downarrow$"), ('≥', "$\\geq$"),
    ('≤', "$\\leq$"), ('≠', "$\\neq$"), ('≈', "$\\approx$"), ('∗', "$*$"), ('∞', "$\\infty$"), ('✓', "$\\surd$"),
    ('✕', "$\\times$"), ('✗', "$\\times$"), ('•', "$\\bullet$"), ('∅', "$\\emptyset$"), ('²', "$^2$"), ('÷', "$\\div$"),
    ('›', "$\\rangle$"), ('‹', "$\\langle$"), ('δ', "$\\delta$"), ('↔', "$\\leftrightarrow$"), ('↕', "$\\updownarrow$"),
    ('⋯', "$\\cdots$"), ('☐', "$[\\,]$"), ('‘', "\\textsf{`}"), ('’', "\\textsf{'}"), ('ß', "\\ss{}"), ('æ', "\\ae{}"),
    ('Æ', "\\AE{}"), ('œ', "\\oe{}"), ('ø', "\\o{}"), ('Ø', "\\O{}"),
    ('⌈', "$\\lceil$"), ('⌉', "$\\rceil$"), ('⋮', "$\\vdots$"), ('∧', "$\\wedge$"), ('⇄', "$\\leftrightarrow$"),
];

/// A whole table, as `tabular`s to `\input`. A wide one is cut into blocks that each repeat its first column.
pub fn sheet(sheet: &Sheet) -> String {
    let mut tex = String::new();
    for first_row in (0..sheet.row_count.max(1)).step_by(BLOCK.0) {
        let rows: Vec<Vec<String>> = sheet.rows(first_row..first_row + BLOCK.0).map(|row| row.cells).collect();
        for first_column in (1..sheet.columns.len().max(2)).step_by(BLOCK.1) {
            let columns = || [0].into_iter().chain(first_column..sheet.columns.len().min(first_column + BLOCK.1));
            let line = |cells: &[String]| {
                let each: Vec<String> =
                    columns().map(|column| cells.get(column).map_or(String::new(), |cell| escape(cell))).collect();
                each.join(" & ") + " \\\\\n"
            };
            let layout = "l".repeat(columns().count());
            let body = rows.iter().map(|row| line(row)).collect::<String>();
            tex +=
                &format!("\\begin{{tabular}}{{{layout}}}\n{}\\hline\n{body}\\end{{tabular}}\n\n", line(&sheet.columns));
        }
    }
    tex
}
