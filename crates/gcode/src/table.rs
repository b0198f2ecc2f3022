//! The toolpath as rows of CSV or JSON, for robot cells. Each row is the end of one straight move, or a wait.

use onebead_geom::Point3;
use onebead_motion::{LayerMotion, Step};
use onebead_settings::Settings;

use crate::dialects::role_name;
use crate::fixed::Fixed;
use crate::text::{Text, harmless};

/// What stands before each column (layer, x, y, z, speed, width, wait, role), and what ends the row.
pub(crate) struct Table {
    prefixes: [&'static str; 8],
    end: &'static str,
}

pub(crate) const CSV: Table = Table { prefixes: ["", ",", ",", ",", ",", ",", ",", ","], end: "" };
pub(crate) const CSV_HEADER: &str = "layer,x,y,z,speed,width,wait,role\n";

/// Every row begins with a comma, which the writer drops from the first.
pub(crate) const JSON: Table = Table {
    prefixes: [
        ",{\"layer\":",
        ",\"x\":",
        ",\"y\":",
        ",\"z\":",
        ",\"speed\":",
        ",\"width\":",
        ",\"wait\":",
        ",\"role\":\"",
    ],
    end: "\"}",
};
pub(crate) const JSON_FOOTER: &str = "]}\n";

pub(crate) fn json_header(name: &str, settings: &Settings) -> String {
    let (part, height) = (harmless(name), settings.bead.height);
    format!(r#"{{"part":"{part}","units":{{"length":"mm","speed":"mm/s","wait":"s"}},"height":{height},"moves":["#)
        + "\n"
}

impl Table {
    /// The rows of one layer.
    pub fn rows(&self, layer: &LayerMotion, settings: &Settings) -> Vec<u8> {
        let at = layer.arrival.map(|arrival| arrival.to);
        let mut rows = Rows { table: self, text: Text::new(0, false), layer: layer.number, at };
        for step in &layer.steps {
            match step {
                Step::Lay(moves) => moves.iter().for_each(|m| rows.go(m.to, m.speed, m.width, role_name(m.role))),
                Step::Wipe(moves) => moves.iter().for_each(|m| rows.go(m.to, m.speed, 0.0, "wipe")),
                Step::Vertical(travel) | Step::Across(travel) => rows.go(travel.to, travel.speed, 0.0, "travel"),
                Step::Start(_) => rows.wait(settings.extruder.prime_time, "prime"),
                Step::Pause(seconds) => rows.wait(*seconds, "pause"),
                Step::Begin | Step::Stop => {}
            }
        }
        rows.text.into_bytes()
    }
}

struct Rows<'a> {
    table: &'a Table,
    text: Text,
    layer: usize,
    at: Option<Point3>,
}

impl Rows<'_> {
    fn go(&mut self, to: Point3, speed: f64, width: f64, role: &str) {
        if self.at.replace(to) != Some(to) {
            self.row([to.x, to.y, to.z, speed, width, 0.0], role);
        }
    }

    fn wait(&mut self, seconds: f64, role: &str) {
        if let Some(at) = self.at.filter(|_| seconds > 0.0) {
            self.row([at.x, at.y, at.z, 0.0, 0.0, seconds], role);
        }
    }

    fn row(&mut self, numbers: [f64; 6], role: &str) {
        let [before_layer, before_numbers @ .., before_role] = self.table.prefixes;
        let mut line = self.text.line().word(before_layer, Fixed::nearest(self.layer as f64, 0));
        for (prefix, number) in before_numbers.into_iter().zip(numbers) {
            line = line.word(prefix, Fixed::nearest(number, 3).trimmed());
        }
        line.push(before_role).push(role).push(self.table.end).end();
    }
}
