//! The screw commands that a machine's builder or its site has made up.

use super::Reading;
use super::block::number;

/// Ingersoll's call, which also stops the screw, at 0.
const KNOWN_CALL: &str = "EXTRUDER({rpm})";

/// What a line tells the screw.
pub(super) enum Order {
    Start,
    Turn { rpm: f64 },
    Stop,
}

pub(super) struct Commands {
    /// What stands before and after the speed.
    turns: Vec<(String, String)>,
    starts: Vec<String>,
    stops: Vec<String>,
}

impl Commands {
    pub fn new(reading: &Reading) -> Self {
        let (on, off) = (lines(&reading.screw_on), lines(&reading.screw_off));
        let around_speed = |line: &str| line.split_once("{rpm}").map(|(before, after)| (before.into(), after.into()));
        let turns: Vec<_> = on.iter().map(String::as_str).chain([KNOWN_CALL]).filter_map(around_speed).collect();
        // A line of both templates, such as a dwell, switches nothing.
        let only_in = |these: &[String], those: &[String]| -> Vec<String> {
            these.iter().filter(|line| !those.contains(line) && !line.contains('{')).cloned().collect()
        };
        Self { turns, starts: only_in(&on, &off), stops: only_in(&off, &on) }
    }

    pub fn order(&self, line: &str) -> Option<Order> {
        let line = line.trim();
        let turn = |(before, after): &(String, String)| {
            let rest = line.strip_prefix(before)?;
            number(rest).filter(|&(_, length)| rest[length..].starts_with(after)).map(|(rpm, _)| Order::Turn { rpm })
        };
        let is_among = |lines: &[String]| lines.iter().any(|known| known == line);
        let stop = || is_among(&self.stops).then_some(Order::Stop);
        stop().or_else(|| is_among(&self.starts).then_some(Order::Start)).or_else(|| self.turns.iter().find_map(turn))
    }
}

fn lines(templates: &[String]) -> Vec<String> {
    templates
        .iter()
        .flat_map(|text| text.lines())
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(Into::into)
        .collect()
}
