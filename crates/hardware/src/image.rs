//! The contents of one memory, read from the engine only when a row is asked for.

use acscope_engines::p_ac::ledger::EMPTY_SLOTS;

/// What a number in an address or a field stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A state, a code, a count or a pointer.
    Number,
    /// A byte of the text.
    Byte,
    /// A keyword's number.
    Keyword,
    /// A keyword's number plus one, or 0 for none.
    Link,
    /// Flags, each with its own meaning.
    Flags,
    /// An IPv6 address, or an IPv4 address mapped into one.
    Address,
}

/// A part of a row, or what a row's address means.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// What it holds, in a few words.
    pub name: String,
    /// Its width, at most 128.
    pub bits: u64,
    /// How to read it.
    pub unit: Unit,
}

pub(crate) fn field(name: impl Into<String>, bits: u64, unit: Unit) -> Field {
    Field { name: name.into(), bits, unit }
}

pub(crate) fn number(name: impl Into<String>, bits: u64) -> Field {
    field(name, bits, Unit::Number)
}

/// One memory, or one bank of registers with its values at power-up.
pub struct Image<'a> {
    /// The file's name, less `.mem`.
    pub name: String,
    /// The ledger line that counts its rows; but see [`Image::line_of`].
    pub line: &'static str,
    /// How many rows it has.
    pub rows: usize,
    /// What a row's address is.
    pub address: (&'static str, Unit),
    /// The parts of a row, the most significant first. Some may have no bits.
    pub fields: Vec<Field>,
    pub(crate) has_slots: bool,
    /// It is read by address, so that each pair of lanes needs a copy.
    pub(crate) is_ram: bool,
    read: Box<dyn Fn(usize, usize) -> u128 + 'a>,
}

impl std::fmt::Debug for Image<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Image").field("name", &self.name).finish_non_exhaustive()
    }
}

impl<'a> Image<'a> {
    /// `read` takes a row and the index of a field.
    pub(crate) fn new(
        name: impl Into<String>,
        line: &'static str,
        (rows, address): (usize, &'static str),
        fields: impl Into<Vec<Field>>,
        read: impl Fn(usize, usize) -> u128 + 'a,
    ) -> Self {
        let unit = match address {
            "byte" => Unit::Byte,
            "keyword" => Unit::Keyword,
            _ => Unit::Number,
        };
        let name = name.into();
        let fields = fields.into();
        let read = Box::new(read);
        Self { name, line, rows, address: (address, unit), fields, has_slots: false, is_ram: true, read }
    }

    pub(crate) fn in_logic(self) -> Self {
        Self { is_ram: false, ..self }
    }

    /// Bits in a row.
    pub fn width(&self) -> u64 {
        self.fields.iter().map(|field| field.bits).sum()
    }

    /// Bits in all rows.
    pub fn bits(&self) -> u64 {
        self.rows as u64 * self.width()
    }

    /// The field with this index in a row. Panics if there is no such row or field.
    pub fn value(&self, row: usize, field: usize) -> u128 {
        assert!(row < self.rows && field < self.fields.len(), "{} has no row {row} with a field {field}", self.name);
        (self.read)(row, field)
    }

    /// The ledger line that counts a row: the empty slots of P-AC's memories have a line of their own.
    pub fn line_of(&self, row: usize) -> &'static str {
        let is_empty = self.has_slots && (0..self.fields.len()).all(|field| self.value(row, field) == 0);
        if is_empty { EMPTY_SLOTS } else { self.line }
    }

    /// Whether a ledger line may count some of its rows.
    pub fn serves(&self, line: &str) -> bool {
        self.line == line || self.has_slots && line == EMPTY_SLOTS
    }

    /// The addresses of the rows that a ledger line counts.
    pub fn rows_of<'b>(&'b self, line: &'b str) -> impl Iterator<Item = usize> + 'b {
        (0..if self.serves(line) { self.rows } else { 0 }).filter(move |&row| self.line_of(row) == line)
    }

    /// A row as its file has it: hexadecimal, with zeros to fill the first digit.
    pub fn word(&self, row: usize) -> String {
        let mut word = String::new();
        self.write_word(row, &mut word);
        word
    }

    fn write_word(&self, row: usize, out: &mut String) {
        let mut digit = 0;
        let mut left = self.width();
        for (index, field) in self.fields.iter().enumerate() {
            let value = self.value(row, index);
            assert!(field.bits == 128 || value >> field.bits == 0, "{} of {} holds {value}", field.name, self.name);
            for bit in (0..field.bits).rev() {
                digit = digit << 1 | (value >> bit & 1) as usize;
                left -= 1;
                if left.is_multiple_of(4) {
                    out.push(b"0123456789ABCDEF"[std::mem::take(&mut digit)].into());
                }
            }
        }
    }

    /// A word a line.
    pub(crate) fn contents(&self) -> String {
        let mut text = String::with_capacity(self.rows * (self.width().div_ceil(4) as usize + 1));
        for row in 0..self.rows {
            self.write_word(row, &mut text);
            text.push('\n');
        }
        text
    }
}
