//! What the code behind `onebead check` finds in each slicer's program.

use anyhow::{Context, Result};
use onebead_check::{Figures, Nominal, Program, Reading};

use crate::race::{Entry, Race};
use crate::setup::Bench;
use crate::table::{Table, number};

#[derive(Clone, Copy)]
enum Better {
    Less,
    More,
    Neither,
}

/// The figures that are shown, by their names in `onebead check`, with their decimals.
const COLUMNS: [(&str, usize, Better); 12] = [
    ("islands", 0, Better::Neither),
    ("paths", 0, Better::Less),
    ("starts", 0, Better::Less),
    ("travel_m", 0, Better::Less),
    ("crossings", 0, Better::Less),
    ("doubled_pct", 1, Better::Less),
    ("unsupported_pct", 1, Better::Less),
    ("longest_span_mm", 0, Better::Less),
    ("outline_pct", 1, Better::More),
    ("skin_pct", 1, Better::More),
    ("widest_void_mm", 0, Better::Less),
    ("litres", 0, Better::Neither),
];

/// The figures of one part. A slicer that failed on it has none.
pub struct Paths {
    part: String,
    ours: Option<Figures>,
    peers: Vec<(String, Option<Figures>)>,
}

pub fn measure(bench: &Bench, race: &Race) -> Result<Paths> {
    let (settings, part) = (&bench.settings, race.part.name.clone());
    if race.ours.cost().is_none() {
        return Ok(Paths { part, ours: None, peers: Vec::new() });
    }
    let outlines = onebead_slice::slice(&onebead_mesh::load(&race.part.path)?.place(settings)?, settings)?.outlines;
    let mut reading = Reading::new(Nominal::new(settings.bead.width, settings.bead.height, settings.walls.count));
    reading.volume_per_e = std::f64::consts::FRAC_PI_4 * settings.extruder.filament_diameter.powi(2);
    let figures = |entry: &Entry| -> Result<Option<Figures>> {
        let Some(_) = entry.cost() else { return Ok(None) };
        let program = Program::read(&std::fs::read_to_string(&entry.gcode)?, &reading);
        Ok(Some(program.with_context(|| format!("cannot follow {}", entry.label))?.measure(&outlines).total))
    };
    let peers = race.peers.iter().map(|peer| Ok((peer.label.clone(), figures(peer)?))).collect::<Result<_>>()?;
    Ok(Paths { part, ours: figures(&race.ours)?, peers })
}

/// A figure, rounded as it is shown.
fn shown(figures: &Option<Figures>, name: &str, decimals: usize) -> Option<f64> {
    let (_, value) = figures.as_ref()?.named().into_iter().find(|&(own, _)| own == name)?;
    number(value, decimals).parse().ok()
}

pub fn report(parts: &[Paths]) -> String {
    let mut table = Table::new(2, ["part", "slicer"].into_iter().chain(COLUMNS.map(|(name, ..)| name)));
    for Paths { part, ours, peers } in parts {
        for (label, figures) in [("onebead", ours)].into_iter().chain(peers.iter().map(|(label, f)| (&**label, f))) {
            let cells = COLUMNS.map(|(name, decimals, _)| number(shown(figures, name, decimals), decimals));
            table.row([part.clone(), label.into()].into_iter().chain(cells));
        }
    }
    let mut text = format!("## Path quality\n\nThe figures are those of `onebead check`.\n\n{table}");
    if parts.iter().any(|paths| !paths.peers.is_empty()) {
        text += &format!("\n### Where a peer wins\n\n{}", losses(parts));
    }
    text
}

fn losses(parts: &[Paths]) -> Table {
    let mut table = Table::new(2, ["figure", "parts, with onebead's figure and the best peer's"]);
    for (name, decimals, better) in COLUMNS {
        let best = match better {
            Better::Less => f64::min,
            Better::More => f64::max,
            Better::Neither => continue,
        };
        let loss = |paths: &Paths| {
            let ours = shown(&paths.ours, name, decimals)?;
            let theirs = paths.peers.iter().filter_map(|(_, figures)| shown(figures, name, decimals)).reduce(best)?;
            (best(ours, theirs) != ours).then(|| format!("{} ({ours}, {theirs})", paths.part))
        };
        let lost: Vec<String> = parts.iter().filter_map(loss).collect();
        table.row([name.into(), if lost.is_empty() { "none".into() } else { lost.join(", ") }]);
    }
    table
}

#[test]
fn a_peer_wins_by_less_doubling_or_more_skin_but_not_by_a_rounding() {
    let figures = |doubled, skin, travel| {
        let mut figures = Figures::default();
        (figures.doubled_pct, figures.skin_pct, figures.travel_m) = (doubled, Some(skin), travel);
        Some(figures)
    };
    let peers = vec![("peer".into(), figures(1.0, 99.0, 5.1)), ("failed".into(), None)];
    let text = losses(&[Paths { part: "gear".into(), ours: figures(2.0, 98.0, 5.2), peers }]).to_string();
    for row in ["doubled_pct | gear (2, 1)", "skin_pct | gear (98, 99)", "travel_m | none"] {
        assert!(text.contains(row), "{text}");
    }
}
