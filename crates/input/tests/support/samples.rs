//! Seeded texts that match a pattern, and texts that just miss it.

use acscope_engines::random::Random;
use acscope_engines::regex::tree::Tree;

/// Takes one way through the pattern, with repeats near their bounds. If `sloppy`, some are just outside them.
pub fn spell(tree: &Tree, sloppy: bool, random: &mut Random, text: &mut Vec<u8>) {
    match tree {
        Tree::Byte(class) => {
            let from = random.below(256) as u8;
            text.extend((from..=255).chain(0..from).find(|&byte| class.has(byte)));
        }
        Tree::Look(_) => {}
        Tree::Sequence(parts) => parts.iter().for_each(|part| spell(part, sloppy, random, text)),
        Tree::Either(parts) => spell(&parts[random.below(parts.len())], sloppy, random, text),
        Tree::Repeat { inner, min, max } => {
            let most = max.unwrap_or(min + 3);
            let counts = [*min, (min + 1).min(most), most, min.saturating_sub(1), most + 1];
            for _ in 0..counts[random.below(if sloppy { 5 } else { 3 })] {
                spell(inner, sloppy, random, text);
            }
        }
    }
}

/// A text spelt from the pattern, as it is and with one slip of each kind.
pub fn near(tree: &Tree, random: &mut Random) -> Vec<Vec<u8>> {
    let mut exact = Vec::new();
    let mut sloppy = Vec::new();
    spell(tree, false, random, &mut exact);
    spell(tree, true, random, &mut sloppy);
    let (before, after) = exact.split_at(random.below(exact.len()));
    let rest = after.get(1..).unwrap_or_default();
    let other = [b"\n\0 &"[random.below(4)]];
    let slips: [&[&[u8]]; 8] = [
        &[exact.get(1..).unwrap_or_default()],
        &[before],
        &[before, rest],
        &[before, &other, rest],
        &[&exact[..exact.len().saturating_sub(1)]],
        &[&exact.to_ascii_uppercase()],
        &[b"x\n", &exact, b"\n"],
        &[&exact, &other, &exact],
    ];
    let slips = slips.map(|parts| parts.concat());
    [exact.clone(), sloppy].into_iter().chain(slips).collect()
}
