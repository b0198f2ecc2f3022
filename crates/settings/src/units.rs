//! Numbers that carry a unit, such as `"0.34 in"`.

use crate::declare::Unit;

/// The powers of length, time, mass and angle.
type Dimension = [i32; 4];

const LENGTH: Dimension = [1, 0, 0, 0];
const TIME: Dimension = [0, 1, 0, 0];
const MASS: Dimension = [0, 0, 1, 0];
const ANGLE: Dimension = [0, 0, 0, 1];

/// The spellings of each simple unit, and its size in millimetres, seconds, grams or degrees.
const SIMPLE_UNITS: &[(&[&str], f64, Dimension)] = &[
    (&["um", "µm", "μm"], 0.001, LENGTH),
    (&["mm"], 1.0, LENGTH),
    (&["cm"], 10.0, LENGTH),
    (&["m"], 1000.0, LENGTH),
    (&["in", "inch", "inches", "\""], 25.4, LENGTH),
    (&["ft", "foot", "feet"], 304.8, LENGTH),
    (&["ipm"], 25.4 / 60.0, [1, -1, 0, 0]),
    (&["ips"], 25.4, [1, -1, 0, 0]),
    (&["ms"], 0.001, TIME),
    (&["s", "sec", "second", "seconds"], 1.0, TIME),
    (&["min", "minute", "minutes"], 60.0, TIME),
    (&["h", "hr", "hour", "hours"], 3600.0, TIME),
    (&["g"], 1.0, MASS),
    (&["kg"], 1000.0, MASS),
    (&["lb"], 453.592_37, MASS),
    (&["°", "deg", "degree", "degrees"], 1.0, ANGLE),
    (&["rad"], 180.0 / std::f64::consts::PI, ANGLE),
];

/// The value of a text such as `660 in/min` in the wanted unit, if it is a number of that kind.
pub(crate) fn convert(text: &str, wanted: Unit) -> Option<f64> {
    let text = text.trim();
    let digits = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c)).unwrap_or(text.len());
    let (number, given) = text.split_at(digits);
    let number: f64 = number.parse().ok()?;
    let (given, wanted) = (plain(given), plain(wanted.0));
    if given.is_empty() || given == wanted {
        return Some(number);
    }
    let ((given_size, given_dimension), (wanted_size, wanted_dimension)) = (measure(&given)?, measure(&wanted)?);
    // Twelve digits, so that 0.34 in is 8.636 mm and not 8.636000000000001.
    (given_dimension == wanted_dimension).then(|| format!("{:.11e}", number * given_size / wanted_size).parse().ok())?
}

/// Spells `mm / s²` and `MM/S^2` alike.
fn plain(unit: &str) -> String {
    unit.to_lowercase().replace('²', "2").replace('³', "3").replace(|c: char| c == '^' || c.is_whitespace(), "")
}

/// The size and dimension of a simple unit, or of one over another, each with an optional power.
fn measure(unit: &str) -> Option<(f64, Dimension)> {
    if let Some((over, under)) = unit.split_once('/') {
        let ((over_size, over), (under_size, under)) = (raised(over)?, raised(under)?);
        return Some((over_size / under_size, std::array::from_fn(|i| over[i] - under[i])));
    }
    raised(unit)
}

fn raised(unit: &str) -> Option<(f64, Dimension)> {
    let (name, power) = [('2', 2), ('3', 3)]
        .iter()
        .find_map(|&(digit, power)| Some((unit.strip_suffix(digit)?, power)))
        .unwrap_or((unit, 1));
    let (_, size, dimension) = SIMPLE_UNITS.iter().find(|(spellings, ..)| spellings.contains(&name))?;
    Some((size.powi(power), dimension.map(|exponent| exponent * power)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_of_the_same_kind_convert() {
        for (text, unit, value) in [
            ("0.34 in", "mm", 8.636),
            ("-15.25IN", "mm", -387.35),
            ("1e-2 m", "mm", 10.0),
            ("660 in/min", "mm/s", 279.4),
            ("660 ipm", "mm/s", 279.4),
            ("0.5 m / s^2", "mm/s²", 500.0),
            ("1.5 min", "s", 90.0),
            ("1.25 cm3", "mm³", 1250.0),
            ("1140 kg/m³", "g/cm³", 1.14),
            ("45°", "degrees", 45.0),
            ("25%", "%", 25.0),
            ("400 RPM", "rpm", 400.0),
            ("12", "mm", 12.0),
        ] {
            assert_eq!(convert(text, Unit(unit)), Some(value), "{text}");
        }
    }

    #[test]
    fn other_kinds_and_other_text_do_not() {
        for text in ["660 in/min", "3 s", "4,26", "4,26 mm", "1/4 in", "1 2", "mm", "", "nan", "inf mm", "5 furlongs"] {
            assert_eq!(convert(text, Unit("mm")), None, "{text}");
        }
    }
}
