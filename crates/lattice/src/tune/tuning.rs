//! The result of tuning, as a settings file.

use std::fmt;

use onebead_geom::Warning;
use onebead_settings::{InfillCell, Settings};
use toml::Value;

use super::Figures;
use crate::density::SHORTEST_EDGE;
use crate::warning;

/// Tuned offset parameters. It displays as a TOML file that goes on top of the settings that were tuned, with the
/// figures before and after in its comments.
#[derive(Clone, Debug)]
pub struct Tuning {
    pub(super) before: Figures,
    pub(super) after: Figures,
    pub(super) settings: Settings,
}

impl Tuning {
    /// Says so if no offsets were found that leave every edge long enough for the bead.
    pub fn warning(&self) -> Option<Warning> {
        (self.after.shortness(&self.settings) > 1.0).then(|| {
            warning(format!(
                "the shortest edge is still {:.2} mm, and the bead needs {:.2} mm; use larger cells or a narrower bead",
                self.after.shortest_edge,
                SHORTEST_EDGE * self.settings.bead.width
            ))
        })
    }
}

impl fmt::Display for Tuning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (when, figures) in [("Before", &self.before), ("After", &self.after)] {
            let Figures { aspect_ratio, shortest_edge, density, table, .. } = figures;
            write!(f, "# {when}: worst aspect ratio {aspect_ratio:.2}, shortest edge {shortest_edge:.1} mm")?;
            writeln!(f, "{}", density.map(|density| format!(", density {density:.1} %")).unwrap_or_default())?;
            table.lines().try_for_each(|line| writeln!(f, "#   {line}"))?;
            writeln!(f)?;
        }
        let infill = &self.settings.infill;
        writeln!(f, "[infill]")?;
        match &infill.file {
            Some(path) => writeln!(f, "file = {}", Value::from(path.to_string_lossy().as_ref()))?,
            None => writeln!(f, "mesh = {}", Value::try_from(infill.mesh).map_err(|_| fmt::Error)?)?,
        }
        let scale = infill.offset.is_none().then_some(infill.offset_scale);
        for pair in pairs([("cell_size", infill.cell_size), ("offset", infill.offset), ("offset_scale", scale)]) {
            writeln!(f, "{pair}")?;
        }
        if !infill.cells.is_empty() {
            writeln!(
                f,
                "# These hold for this mesh only. Tune again after any change to it or to the part.\ncells = ["
            )?;
            for &InfillCell { cell, offset, lambda, mu, .. } in &infill.cells {
                let own = pairs([("offset", offset), ("lambda", lambda), ("mu", mu)]).map(|pair| format!(", {pair}"));
                writeln!(f, "    {{ cell = {cell}{} }},", own.collect::<String>())?;
            }
            writeln!(f, "]")?;
        }
        Ok(())
    }
}

/// `key = value` for each value that is set.
fn pairs(keys: [(&str, Option<f64>); 3]) -> impl Iterator<Item = String> {
    keys.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?)))
}
