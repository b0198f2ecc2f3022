//! The code that differs from site to site. Its placeholders were checked when the settings were read.

use crate::fixed::Fixed;

/// The G and M codes that move the nozzle, wait, or stop the screw, in one dialect or another.
const HALTING_G: [u32; 6] = [0, 1, 2, 3, 4, 28];
const HALTING_M: [u32; 14] = [0, 1, 5, 25, 66, 68, 69, 109, 116, 190, 226, 400, 600, 601];
const HALTING_WORDS: [&str; 2] = ["PAUSE", "STOPRE"];

/// The template with numbers in place of its placeholders, and single braces for double ones.
pub(crate) fn fill<'a>(template: &str, values: impl Iterator<Item = &'a (&'a str, Fixed)> + Clone) -> String {
    let fill_piece = |piece: &str| {
        let used = values.clone().filter(|(name, _)| piece.contains(name));
        used.fold(piece.to_owned(), |text, (name, value)| text.replace(name, &value.trimmed().to_string()))
    };
    template.split("{{").map(|piece| fill_piece(piece).replace("}}", "}")).collect::<Vec<_>>().join("{")
}

/// Whether the code holds something that must not run while the screw turns.
pub(crate) fn halts(code: &str) -> bool {
    code.lines().map(without_comments).any(|line| {
        line.split_whitespace().any(|word| HALTING_WORDS.contains(&word))
            || codes(&line, 'G').any(|code| HALTING_G.contains(&code))
            || codes(&line, 'M').any(|code| HALTING_M.contains(&code))
    })
}

fn without_comments(line: &str) -> String {
    let line = line.split(';').next().unwrap_or_default();
    let outside = line.split(')').filter_map(|piece| piece.split('(').next());
    outside.collect::<Vec<_>>().join(" ").to_ascii_uppercase()
}

/// The number after each `letter` that does not end a longer name.
fn codes(line: &str, letter: char) -> impl Iterator<Item = u32> + '_ {
    let starts_word = |&(at, _): &(usize, &str)| !line[..at].ends_with(|c: char| c.is_alphabetic() || c == '_');
    let number = |(at, _): (usize, &str)| line[at + 1..].split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    line.match_indices(letter).filter(starts_word).filter_map(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_become_numbers_and_double_braces_single() {
        let values = [("{rpm}", Fixed::nearest(212.5, 2))];
        assert_eq!(fill("M3 S{rpm} {{rpm}} {{{rpm}}}", values.iter()), "M3 S212.5 {rpm} {212.5}");
    }

    #[test]
    fn waits_and_moves_halt_the_flow_but_messages_do_not() {
        for code in ["M1", "m01", "M117 Hello\nG4 P1", "(wait) G04P1", "N10G0X0", "PAUSE"] {
            assert!(halts(code), "{code}");
        }
        for code in ["", "; G4 P1", "(M0)", "M117 Layer {layer}", "M106 S255", "LOG1", "SET_PRINT_STATS_INFO A=1"] {
            assert!(!halts(code), "{code}");
        }
    }
}
