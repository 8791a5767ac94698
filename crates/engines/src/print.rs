//! Numbers and sizes as people read them.

/// `1234567` as `1,234,567`.
pub fn grouped(number: impl TryInto<u64>) -> String {
    let digits = number.try_into().unwrap_or(0).to_string();
    let mut text = String::with_capacity(digits.len() + 6);
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A number with its noun: `1 state`, `2 matches`, `3 entries`.
pub fn counted(number: impl TryInto<u64>, noun: &str) -> String {
    let number: u64 = number.try_into().unwrap_or(0);
    let (stem, ending) = match noun {
        _ if number == 1 => (noun, ""),
        _ if noun.ends_with("ry") => (&noun[..noun.len() - 1], "ies"),
        _ if noun.ends_with("ch") || noun.ends_with('s') => (noun, "es"),
        _ => (noun, "s"),
    };
    format!("{} {stem}{ending}", grouped(number))
}

/// A number of bits in binary units: `618 bits`, `10.0 Kibit`.
pub fn bit_size(bits: u64) -> String {
    scaled(bits, "bit", ["Kibit", "Mibit", "Gibit", "Tibit"])
}

/// A number of bytes in binary units: `78 bytes`, `1.25 KiB`.
pub fn byte_size(bytes: u64) -> String {
    scaled(bytes, "byte", ["KiB", "MiB", "GiB", "TiB"])
}

fn scaled(amount: u64, unit: &str, multiples: [&str; 4]) -> String {
    if amount < 1024 {
        return counted(amount, unit);
    }
    let power = (amount.ilog2() / 10).min(4);
    let value = amount as f64 / (1u64 << (10 * power)) as f64;
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {}", multiples[power as usize - 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        assert_eq!([grouped(0), grouped(999), grouped(1_234_567)], ["0", "999", "1,234,567"]);
        assert_eq!(
            [counted(1, "entry"), counted(2, "entry"), counted(0, "match")],
            ["1 entry", "2 entries", "0 matches"]
        );
        assert_eq!([bit_size(618), bit_size(10_240), bit_size(189_186_048)], ["618 bits", "10.0 Kibit", "180 Mibit"]);
        assert_eq!(byte_size(1280), "1.25 KiB");
    }
}
