//! Seeded texts that match a pattern, and texts that just miss it.

use acscope_engines::regex::tree::Tree;

/// A small generator, so that the texts are the same everywhere.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound.max(1)
    }
}

/// Takes one way through the pattern, with repeats near their bounds. If `sloppy`, some are just outside them.
pub fn spell(tree: &Tree, sloppy: bool, dice: &mut Dice, text: &mut Vec<u8>) {
    match tree {
        Tree::Byte(class) => {
            let from = dice.below(256) as u8;
            text.extend((from..=255).chain(0..from).find(|&byte| class.has(byte)));
        }
        Tree::Look(_) => {}
        Tree::Sequence(parts) => parts.iter().for_each(|part| spell(part, sloppy, dice, text)),
        Tree::Either(parts) => spell(&parts[dice.below(parts.len())], sloppy, dice, text),
        Tree::Repeat { inner, min, max } => {
            let most = max.unwrap_or(min + 3);
            let counts = [*min, (min + 1).min(most), most, min.saturating_sub(1), most + 1];
            for _ in 0..counts[dice.below(if sloppy { 5 } else { 3 })] {
                spell(inner, sloppy, dice, text);
            }
        }
    }
}

/// A text spelt from the pattern, as it is and with one slip of each kind.
pub fn near(tree: &Tree, dice: &mut Dice) -> Vec<Vec<u8>> {
    let mut exact = Vec::new();
    let mut sloppy = Vec::new();
    spell(tree, false, dice, &mut exact);
    spell(tree, true, dice, &mut sloppy);
    let (before, after) = exact.split_at(dice.below(exact.len()));
    let rest = after.get(1..).unwrap_or_default();
    let other = [b"\n\0 &"[dice.below(4)]];
    let slips: [&[&[u8]]; 7] = [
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
