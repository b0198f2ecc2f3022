//! The figures as text.

use onebead_check::{Figures, LayerFigures};

/// What says nothing of a single layer.
const TOTALS_ONLY: [&str; 3] = ["layers", "empty_layers", "paths_per_island"];

/// A line for each figure, under the name that a limit takes.
pub fn total(figures: &Figures) -> String {
    let place = |name| match name {
        "crossings" => figures.first_crossing_at.map(|place| format!("the first on {place}")),
        "longest_span_mm" => figures.longest_span_at.map(|place| place.to_string()),
        "widest_void_mm" => figures.widest_void_at.map(|place| place.to_string()),
        "moves_outside" => figures.first_outside_line.map(|line| format!("the first on line {line}")),
        _ => None,
    };
    let row = |(name, value)| format!("{name:<18}{:>10}  {}", cell(value), place(name).unwrap_or_default());
    lines(figures.named().into_iter().map(row))
}

/// A line for each layer, and a column for each figure.
pub fn layers(layers: &[LayerFigures]) -> String {
    let row = |first: &str, figures: &Figures, text: fn(&str, Option<f64>) -> String| {
        let columns = figures.named().into_iter().filter(|(name, _)| !TOTALS_ONLY.contains(name));
        let cells = columns.map(|(name, value)| format!(" {:>1$}", text(name, value), name.len().max(9)));
        format!("{first:>5}{}", cells.collect::<String>())
    };
    let head = row("layer", &Figures::default(), |name, _| name.into());
    let body = layers.iter().map(|layer| row(&layer.layer.to_string(), &layer.figures, |_, value| cell(value)));
    lines(std::iter::once(head).chain(body))
}

fn cell(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}

fn lines(rows: impl Iterator<Item = String>) -> String {
    rows.map(|row| format!("{}\n", row.trim_end())).collect()
}
