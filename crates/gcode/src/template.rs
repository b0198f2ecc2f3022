//! The code that differs from site to site. Its placeholders were checked when the settings were read.

use onebead_motion::LayerChange;

use crate::fixed::Fixed;

/// The codes that move, park, clean or purge the nozzle, in one dialect or another.
const MOVING_G: [u32; 10] = [0, 1, 2, 3, 12, 27, 28, 30, 74, 75];
const MOVING_M: [u32; 7] = [68, 69, 125, 237, 240, 600, 601];
/// Those that wait or stop the screw.
const WAITING_G: [u32; 1] = [4];
const WAITING_M: [u32; 10] = [0, 1, 5, 25, 66, 109, 116, 190, 226, 400];
const WAITING_WORDS: [&str; 2] = ["PAUSE", "STOPRE"];

/// The template with numbers in place of its placeholders, and single braces for double ones.
pub(crate) fn fill<'a>(template: &str, values: impl Iterator<Item = &'a (&'a str, Fixed)> + Clone) -> String {
    let fill_piece = |piece: &str| {
        let used = values.clone().filter(|(name, _)| piece.contains(name));
        used.fold(piece.to_owned(), |text, (name, value)| text.replace(name, &value.trimmed().to_string()))
    };
    template.split("{{").map(|piece| fill_piece(piece).replace("}}", "}")).collect::<Vec<_>>().join("{")
}

/// What the code does to the gantry, as far as its words tell.
pub(crate) fn effect(code: &str) -> LayerChange {
    let code = code.split(['\r', '\n']).map(without_comments).collect::<Vec<_>>().join(" ");
    let has = |letter, known: &[u32]| codes(&code, letter).any(|number| known.contains(&number));
    let has_waiting_word = code.split_whitespace().any(|word| WAITING_WORDS.contains(&word));
    if has('G', &MOVING_G) || has('M', &MOVING_M) {
        LayerChange::Moves
    } else if has('G', &WAITING_G) || has('M', &WAITING_M) || has_waiting_word {
        LayerChange::Waits
    } else {
        LayerChange::Flows
    }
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
        for code in ["M1", "m01", "M117 Hello\nG4 P1", "(wait) G04P1", "PAUSE"] {
            assert_eq!(effect(code), LayerChange::Waits, "{code}");
        }
        for code in ["N10G0X0", "M1\nM68", "; park\rG27"] {
            assert_eq!(effect(code), LayerChange::Moves, "{code}");
        }
        for code in ["", "; G4 P1", "(M0)", "M117 Layer {layer}", "M106 S255", "LOG1", "SET_PRINT_STATS_INFO A=1"] {
            assert_eq!(effect(code), LayerChange::Flows, "{code}");
        }
    }
}
