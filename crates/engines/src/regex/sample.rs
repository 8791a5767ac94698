//! Text that is spelt from a pattern, for someone who has patterns and no text.

use super::tree::{Look, Tree};

/// Spelling stops once the text is this long.
const MOST_BYTES: usize = 1500;

/// Takes one short way through a pattern, in bytes that are easy to read. `roll(n)` gives a number below n.
pub fn spell(tree: &Tree, roll: &mut dyn FnMut(usize) -> usize, text: &mut Vec<u8>) {
    match tree {
        Tree::Byte(class) => {
            let members = |(first, last): (u8, u8)| Vec::from_iter((first..=last).filter(|&byte| class.has(byte)));
            let choices = [(b'a', b'z'), (b' ', b'~'), (0, 255)].map(members);
            text.extend(choices.iter().find(|bytes| !bytes.is_empty()).map(|bytes| bytes[roll(bytes.len())]));
        }
        Tree::Look(Look::LineStart | Look::LineEnd) => text.push(b'\n'),
        Tree::Look(_) => {}
        Tree::Sequence(parts) => parts.iter().for_each(|part| spell(part, roll, text)),
        Tree::Either(parts) => spell(&parts[roll(parts.len())], roll, text),
        Tree::Repeat { inner, min, max } => {
            for _ in 0..(min + roll(3) as u32).min(max.unwrap_or(u32::MAX)) {
                let before = text.len();
                spell(inner, roll, text);
                if text.len() == before || text.len() >= MOST_BYTES {
                    break;
                }
            }
        }
    }
}
