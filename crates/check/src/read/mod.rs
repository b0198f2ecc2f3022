//! Turns G-code back into layers of beads.

mod arc;
mod block;
mod control;
mod label;
mod layers;
mod screw;

use std::ops::RangeInclusive;

use onebead_geom::{Layer, Outline};

use crate::measure::{Motion, measure_with};
use crate::{Measurement, Nominal};
use control::Control;

/// What a program does not say about itself and its machine.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The bead and the walls that the program was sliced for.
    pub nominal: Nominal,
    /// Whether lengths are inches until the program names a unit.
    pub inches: bool,
    /// Z less W, in mm, when the nozzle touches the bed.
    pub z_zero: f64,
    /// The volume that one millimetre of E feeds: the filament's section, or 1 where E is a volume.
    pub volume_per_e: f64,
    /// The volume that one turn of the screw feeds. Without it, a turning screw lays the nominal bead.
    pub volume_per_turn: Option<f64>,
    /// The site's own lines that start the screw or change its speed, with `{rpm}` where the speed stands.
    pub screw_on: Vec<String>,
    /// The site's own lines that stop the screw.
    pub screw_off: Vec<String>,
    /// The machine's range on X, Y, Z and W, in mm, as the program gives them.
    pub ranges: [RangeInclusive<f64>; 4],
}

impl Reading {
    /// Millimetres, the bed at Z0, E as a volume, and a machine without bounds.
    pub fn new(nominal: Nominal) -> Self {
        Self {
            nominal,
            inches: false,
            z_zero: 0.0,
            volume_per_e: 1.0,
            volume_per_turn: None,
            screw_on: Vec::new(),
            screw_off: Vec::new(),
            ranges: std::array::from_fn(|_| f64::NEG_INFINITY..=f64::INFINITY),
        }
    }
}

/// A line of a program that cannot be followed.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {fault}")]
pub struct ReadError {
    line: usize,
    fault: Fault,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{0} is not followed by a plain number; write out variables and expressions")]
    NoNumber(char),
    #[error("the move goes more than {} m from the origin; check the program's units", control::FARTHEST / 1e3)]
    TooFar,
    #[error("the arc has no centre; give it I and J, or an R of at least half the way")]
    NoCentre,
    #[error("the arc is not in the XY plane; only arcs under G17 can be read")]
    UprightArc,
}

/// How fast a program prints one layer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// The feed of each move of each bead, in mm/s.
    pub speeds: Vec<f32>,
    /// The time of the layer's moves at their feeds, with no acceleration and no pauses.
    pub seconds: f64,
}

/// What a machine would lay down.
///
/// A move lays material when E advances or, in a program with no E, while the screw turns. It belongs to the layer
/// that its higher end is in.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    nominal: Nominal,
    layers: Vec<Layer>,
    paces: Vec<Pace>,
    motions: Vec<Motion>,
}

impl Program {
    /// Follows a program in any of onebead's dialects, or from a slicer for filament printers.
    pub fn read(gcode: &str, reading: &Reading) -> Result<Self, ReadError> {
        let gcode = gcode.trim_start_matches('\u{feff}');
        let lines = gcode.split(if gcode.contains('\n') { '\n' } else { '\r' });
        let mut control = Control::new(reading, lines.clone().any(block::feeds_e));
        for (text, line) in lines.zip(1..) {
            control.run(text, line).map_err(|fault| ReadError { line, fault })?;
        }
        Ok(control.finish())
    }

    /// The layers that have some bead, from the bottom. Each width follows from the material fed.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The pace of each of [`Program::layers`].
    pub fn paces(&self) -> &[Pace] {
        &self.paces
    }

    /// Measures the program against the part. `outlines[i]` is the cross-section at the middle of layer `i + 1`.
    pub fn measure(&self, outlines: &[Outline]) -> Measurement {
        measure_with(&self.layers, &self.motions, outlines, self.nominal)
    }
}
