//! Lines of text. A job has millions, nearly all numbers, so these are spelled with no call and no check of bounds.

use crate::fixed::Fixed;

/// The room for one [`Line`]: any index of one byte, and a word of eight from there.
const LINE_ROOM: usize = 256 + 8;

/// The four digits of each number below 10,000, one to a byte, the first in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// Text that is being written.
pub(crate) struct Text {
    /// The text, then room for more.
    bytes: Vec<u8>,
    length: usize,
    crlf: bool,
}

/// A line of a dozen words at most, which joins its text when it is ended.
#[must_use]
pub(crate) struct Line<'a> {
    room: &'a mut [u8; LINE_ROOM],
    used: u8,
    text_length: &'a mut usize,
    crlf: bool,
}

impl Text {
    /// Empty text with room for about this many moves.
    pub fn new(moves: usize, crlf: bool) -> Self {
        const BYTES_PER_MOVE: usize = 44;
        Self { bytes: Vec::with_capacity(moves * BYTES_PER_MOVE + LINE_ROOM), length: 0, crlf }
    }

    #[inline(always)]
    pub fn line(&mut self) -> Line<'_> {
        if self.bytes.len() < self.length + LINE_ROOM {
            self.make_room();
        }
        let room = self.bytes[self.length..].first_chunk_mut().expect("room was just made");
        Line { room, used: 0, text_length: &mut self.length, crlf: self.crlf }
    }

    #[cold]
    fn make_room(&mut self) {
        const STRIDE: usize = 4096;
        self.bytes.resize(self.bytes.capacity().clamp(self.length + LINE_ROOM, self.length + STRIDE), 0);
    }

    /// Adds each line that is not blank, however long, with this text's line ends.
    pub fn lines(&mut self, lines: &str) {
        for line in lines.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()) {
            self.bytes.truncate(self.length);
            self.bytes.extend_from_slice(line.as_bytes());
            self.length = self.bytes.len();
            self.line().end();
        }
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.bytes.truncate(self.length);
        self.bytes
    }
}

impl Line<'_> {
    #[inline(always)]
    pub fn push(mut self, text: &str) -> Self {
        self.room[usize::from(self.used)..][..text.len()].copy_from_slice(text.as_bytes());
        self.used += text.len() as u8;
        self
    }

    /// Adds a number after its prefix, such as `" X"`.
    #[inline(always)]
    pub fn word(self, prefix: &str, Fixed { count, decimals }: Fixed) -> Self {
        const EIGHT_DIGITS: u64 = 100_000_000;
        let mut line = self.push(prefix);
        let (mut rest, mut most_zeros) = (count.unsigned_abs(), 7 - decimals);
        if count < 0 {
            line = line.push("-");
        }
        if rest >= EIGHT_DIGITS {
            line = line.push(itoa::Buffer::new().format(rest / EIGHT_DIGITS));
            (rest, most_zeros) = (rest % EIGHT_DIGITS, 0);
        }
        let [high, low] = [rest / 10_000, rest % 10_000].map(|four| u64::from(FOUR_DIGITS[four as usize]));
        let digits = high | low << 32;
        let zeros = most_zeros.min(digits.trailing_zeros() as usize / 8);
        let ascii = digits | u64::from_le_bytes([b'0'; 8]);
        line = line.push_low_bytes(ascii >> (8 * zeros), 8 - zeros - decimals);
        if decimals > 0 {
            line = line.push_low_bytes(ascii >> (8 * (8 - decimals)) << 8 | u64::from(b'.'), 1 + decimals);
        }
        line
    }

    /// Adds the word, if there is a number for it.
    #[inline(always)]
    pub fn maybe(self, prefix: &str, number: Option<Fixed>) -> Self {
        match number {
            Some(number) => self.word(prefix, number),
            None => self,
        }
    }

    #[inline(always)]
    fn push_low_bytes(mut self, bytes: u64, count: usize) -> Self {
        self.room[usize::from(self.used)..][..8].copy_from_slice(&bytes.to_le_bytes());
        self.used += count as u8;
        self
    }

    #[inline(always)]
    pub fn end(self) {
        let line = if self.crlf { self.push("\r\n") } else { self.push("\n") };
        *line.text_length += usize::from(line.used);
    }
}

/// A user's name for something, cut down to what every control takes as part of a comment.
pub(crate) fn harmless(name: &str) -> String {
    const LONGEST: usize = 60;
    let keep = |c: char| if c.is_ascii_alphanumeric() || " .-+".contains(c) { c } else { '_' };
    name.chars().take(LONGEST).map(keep).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(number: Fixed) -> String {
        let mut text = Text::new(0, false);
        text.line().word("", number).end();
        String::from_utf8(text.into_bytes()).unwrap().trim_end().into()
    }

    #[test]
    fn numbers_read_as_the_standard_library_writes_them() {
        for value in [0.0, 0.000_012, 0.0406, 0.9996, -0.712, 1.0, -15.26, 99_999.123_456] {
            for decimals in 0..=6 {
                assert_eq!(written(Fixed::nearest(value, decimals)), format!("{value:.decimals$}"));
            }
        }
    }

    #[test]
    fn every_group_of_four_digits_is_spelled_right_in_every_place() {
        for count in (0..10_000).flat_map(|group| [group, group * 10_001, group * 100_000_001]) {
            assert_eq!(written(Fixed { count, decimals: 0 }), count.to_string());
        }
    }

    #[test]
    fn a_tiny_number_has_no_sign_and_no_exponent() {
        assert_eq!(written(Fixed::nearest(-1e-7, 3)), "0.000");
    }

    #[test]
    fn a_speed_is_rounded_down_but_not_to_a_halt() {
        let speeds = [399.999, 279.4 * 60.0 / 25.4, 0.001].map(|speed| written(Fixed::at_most(speed, 2).trimmed()));
        assert_eq!(speeds, ["399.99", "660", "0.01"]);
    }
}
