//! The words of one line.

/// A line's words and its comment.
#[derive(Debug, Default)]
pub(super) struct Block<'a> {
    values: [f64; 26],
    /// Bits, from A: the letters that have a number, and those that stand without one.
    numbered: u32,
    bare: u32,
    g: Codes,
    m: Codes,
    pub comment: &'a str,
}

/// The G or M codes of a line. No control takes more of them.
#[derive(Debug, Default)]
struct Codes {
    numbers: [u16; 8],
    count: usize,
}

impl Codes {
    fn push(&mut self, number: f64) {
        if let Some(free) = self.numbers.get_mut(self.count) {
            // G91.1 is not G91: it becomes a code that means nothing here.
            *free = if number.fract() == 0.0 { number as u16 } else { u16::MAX };
            self.count += 1;
        }
    }
}

fn bit(letter: u8) -> u32 {
    1 << (letter - b'A')
}

impl<'a> Block<'a> {
    /// Reads up to a `;`, or up to a name such as a macro's, whose arguments are no words.
    pub fn parse(line: &'a str) -> Self {
        let mut block = Self::default();
        let (bytes, mut at) = (line.as_bytes(), 0);
        while let Some(&byte) = bytes.get(at) {
            at += 1;
            match byte {
                b';' => return Self { comment: &line[at..], ..block },
                b'(' => {
                    block.comment = line[at..].split(')').next().unwrap_or_default();
                    at += block.comment.len();
                }
                _ if !byte.is_ascii_alphabetic() => {}
                _ if bytes.get(at).is_some_and(|&next| next.is_ascii_alphabetic() || next == b'_') => break,
                _ => at += block.take_word(byte.to_ascii_uppercase(), &line[at..]),
            }
        }
        block
    }

    /// Files the number at the start of `rest` under the letter, and says how many bytes it took.
    fn take_word(&mut self, letter: u8, rest: &str) -> usize {
        let Some((value, length)) = number(rest) else {
            self.bare |= bit(letter);
            return 0;
        };
        match letter {
            b'G' => self.g.push(value),
            // The rest of the line is a message.
            b'M' if value == 117.0 || value == 118.0 => return rest.len(),
            b'M' => self.m.push(value),
            _ => self.values[usize::from(letter - b'A')] = value,
        }
        self.numbered |= bit(letter);
        length
    }

    pub fn get(&self, letter: u8) -> Option<f64> {
        (self.numbered & bit(letter) != 0).then(|| self.values[usize::from(letter - b'A')])
    }

    /// Whether the letter stands without a number.
    pub fn is_bare(&self, letter: u8) -> bool {
        self.bare & bit(letter) != 0
    }

    pub fn g(&self) -> &[u16] {
        &self.g.numbers[..self.g.count]
    }

    pub fn m(&self) -> &[u16] {
        &self.m.numbers[..self.m.count]
    }
}

/// The number that some text starts with, and the bytes up to its end. G-code has no exponents: an E is a new word.
pub(super) fn number(text: &str) -> Option<(f64, usize)> {
    let start = text.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'=')).count();
    let end = start + text[start..].bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+')).count();
    text[start..end].parse().ok().filter(|value: &f64| value.is_finite()).map(|value| (value, end))
}

/// Whether a line is a move with an E word.
pub(super) fn feeds_e(line: &str) -> bool {
    let block = Block::parse(line);
    block.get(b'E').is_some() && block.g().iter().any(|code| (1..=3).contains(code))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_may_be_packed_spaced_or_in_lower_case() {
        let block = Block::parse("n5 g90G01x-.5 Y = 2.E3 (Z9 ü) F+60 ; Z8");
        assert_eq!(block.g(), [90, 1]);
        assert_eq!(b"XYEFZ".map(|letter| block.get(letter)), [Some(-0.5), Some(2.0), Some(3.0), Some(60.0), None]);
    }

    #[test]
    fn macros_and_messages_hold_no_words() {
        for line in ["PARK_AT X=5", "M117 X5 to go", "MSG(\"X5\")"] {
            assert_eq!(Block::parse(line).get(b'X'), None, "{line}");
        }
    }
}
