//! Lines of text with numbers in fixed point, which is fast and never has an exponent for a control to read as a word.

/// A number as a count of its last decimal place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fixed {
    count: i64,
    decimals: usize,
}

const POWERS_OF_TEN: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

impl Fixed {
    /// The nearest number with this many decimals.
    #[inline]
    pub fn nearest(value: f64, decimals: usize) -> Self {
        Self { count: (value * POWERS_OF_TEN[decimals] + 0.5f64.copysign(value)) as i64, decimals }
    }

    /// A speed that is no more than `value`, so that it keeps within a limit, but is never 0.
    #[inline]
    pub fn at_most(value: f64, decimals: usize) -> Self {
        const FLOAT_NOISE: f64 = 1e-6;
        Self { count: ((value * POWERS_OF_TEN[decimals] + FLOAT_NOISE) as i64).max(1), decimals }
    }

    /// The same number without zeros at the end of its decimals.
    pub fn trimmed(mut self) -> Self {
        while self.decimals > 0 && self.count % 10 == 0 {
            self = Self { count: self.count / 10, decimals: self.decimals - 1 };
        }
        self
    }

    #[inline]
    pub fn value(self) -> f64 {
        self.count as f64 / POWERS_OF_TEN[self.decimals]
    }
}

impl std::fmt::Display for Fixed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.*}", self.decimals, self.value())
    }
}

/// Text that is being written.
pub(crate) struct Text {
    bytes: Vec<u8>,
    crlf: bool,
}

impl Text {
    /// Empty text with room for about this many moves.
    pub fn new(moves: usize, crlf: bool) -> Self {
        const BYTES_PER_MOVE: usize = 48;
        Self { bytes: Vec::with_capacity(moves * BYTES_PER_MOVE), crlf }
    }

    #[inline]
    pub fn push(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds a number after its prefix, such as `" X"`.
    #[inline]
    pub fn word(&mut self, prefix: &str, number: Fixed) -> &mut Self {
        self.push(prefix).number(number);
        self
    }

    fn number(&mut self, Fixed { count, decimals }: Fixed) {
        if count < 0 {
            self.bytes.push(b'-');
        }
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(count.unsigned_abs()).as_bytes();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
        if whole.is_empty() {
            self.bytes.extend_from_slice(&b"0.000000"[..2 + decimals - fraction.len()]);
        } else {
            self.bytes.extend_from_slice(whole);
            self.bytes.extend((decimals > 0).then_some(b'.'));
        }
        self.bytes.extend_from_slice(fraction);
    }

    #[inline]
    pub fn end_line(&mut self) {
        if self.crlf {
            self.bytes.push(b'\r');
        }
        self.bytes.push(b'\n');
    }

    /// Adds each line that is not blank, with this text's line ends.
    pub fn lines(&mut self, lines: &str) {
        for line in lines.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()) {
            self.push(line).end_line();
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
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
        text.word("", number);
        String::from_utf8(text.into_bytes()).unwrap()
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
    fn a_tiny_number_has_no_sign_and_no_exponent() {
        assert_eq!(written(Fixed::nearest(-1e-7, 3)), "0.000");
    }

    #[test]
    fn a_speed_is_rounded_down_but_not_to_a_halt() {
        let speeds = [399.999, 279.4 * 60.0 / 25.4, 0.001].map(|speed| written(Fixed::at_most(speed, 2).trimmed()));
        assert_eq!(speeds, ["399.99", "660", "0.01"]);
    }
}
