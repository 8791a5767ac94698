//! The table of strings that avoid every keyword, against listing them all.

use acscope_engines::classic::{self, avoid::Avoiding};
use acscope_engines::random::Random;
use acscope_engines::{Keywords, Settings, Unobserved, naive};

fn table(keywords: &Keywords, letters: &[u8], longest: usize) -> Avoiding {
    Avoiding::new(&classic::automaton(keywords, &Settings::default(), &mut Unobserved), letters, longest)
}

#[test]
fn totals_are_those_of_trying_every_string() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let letters = &b"abc"[..random.within(1..=3)];
        let word = |random: &mut Random| -> Vec<u8> {
            (0..random.within(1..=4)).map(|_| b'a' + random.below(3) as u8).collect()
        };
        let keywords = Keywords::exact((0..random.within(0..=4)).map(|_| word(&mut random)).collect::<Vec<_>>());
        let table = table(&keywords, letters, 6);
        let mut strings = vec![Vec::new()];
        for length in 0..=6 {
            let clean = strings.iter().filter(|string| naive::matches(&keywords, string).is_empty()).count();
            assert_eq!(table.total(length), clean as u64, "seed {seed}, length {length}");
            strings =
                strings.iter().flat_map(|string| letters.iter().map(|&next| [&string[..], &[next]].concat())).collect();
        }
    }
}

#[test]
fn the_table_ends_where_a_total_would_overflow() {
    let table = table(&Keywords::exact(["11"]), b"01", 200);
    // The totals are Fibonacci's numbers, of which the 93rd is the last in 64 bits.
    assert_eq!((table.longest(), table.total(91)), (91, 12_200_160_415_121_876_738));
}
