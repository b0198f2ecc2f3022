//! The other slicers, set to the same job and to their own longest unbroken paths.

use std::f64::consts::FRAC_PI_4;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use onebead::Settings;

const PRUSA: &str = "prusa-slicer";
const CURA: &str = "CuraEngine";
const CURA_PRINTER: &str = "fdmprinter.def.json";
const CURA_EXTRUDER: &str = "fdmextruder.def.json";
/// The detail that a slicer may drop, in bead widths: the same as onebead's.
const RESOLUTION: f64 = 0.01;

pub struct Peer {
    engine: Engine,
    pattern: &'static str,
    pub version: String,
}

enum Engine {
    Prusa,
    Cura { definitions: PathBuf },
}

impl Peer {
    /// Grid is the pattern that stands on the layer below, as a lattice does. Zigzag gives CuraEngine fewer paths.
    pub fn installed(definitions: &Path) -> Vec<Self> {
        let mut peers = Vec::new();
        match version(PRUSA, "--help", "PrusaSlicer-") {
            Some(version) => peers.push(Self { engine: Engine::Prusa, pattern: "grid", version }),
            None => eprintln!("leaving out PrusaSlicer: {PRUSA} is not on the PATH"),
        }
        match version(CURA, "help", "Engine version ") {
            Some(version) if definitions.join(CURA_PRINTER).is_file() => {
                let engine = || Engine::Cura { definitions: definitions.into() };
                peers.extend(["grid", "zigzag"].map(|pattern| Self {
                    engine: engine(),
                    pattern,
                    version: version.clone(),
                }));
            }
            Some(_) => eprintln!(
                "leaving out CuraEngine: name the folder of {CURA_PRINTER} with --cura-definitions. On Debian, \
                 `apt-get download cura && dpkg -x cura_*.deb cura` puts it in cura/usr/share/cura/resources/definitions"
            ),
            None => eprintln!("leaving out CuraEngine: {CURA} is not on the PATH"),
        }
        peers
    }

    pub fn label(&self) -> String {
        format!("{} {}", if matches!(self.engine, Engine::Prusa) { "PrusaSlicer" } else { CURA }, self.pattern)
    }

    /// The peer's settings for the job, as `key=value` or a bare switch.
    pub fn options(&self, job: &Settings) -> Vec<String> {
        let options = match self.engine {
            Engine::Prusa => prusa_options(job, self.pattern),
            Engine::Cura { .. } => cura_options(job, self.pattern),
        };
        options.split_whitespace().map(String::from).collect()
    }

    pub fn command(&self, job: &Settings, part: &Path, out: &Path) -> Vec<OsString> {
        let options = self.options(job);
        let mut words: Vec<OsString> = Vec::new();
        match &self.engine {
            Engine::Prusa => {
                words.extend([PRUSA.into(), "--export-gcode".into()]);
                words.extend(options.iter().map(|option| format!("--{option}").into()));
            }
            Engine::Cura { definitions } => {
                // Some settings are read from the printer and some from its extruder, so both get them all.
                for (opening, file) in [(&[CURA, "slice", "-j"][..], CURA_PRINTER), (&["-e0", "-j"], CURA_EXTRUDER)] {
                    words.extend(opening.iter().map(OsString::from).chain([definitions.join(file).into()]));
                    words.extend(options.iter().flat_map(|option| ["-s".into(), option.into()]));
                }
                words.push("-l".into());
            }
        }
        words.extend([part.into(), "-o".into(), out.into()]);
        words
    }
}

/// The version that follows `marker` in a program's help.
fn version(program: &str, help: &str, marker: &str) -> Option<String> {
    let output = Command::new(program).arg(help).output().ok()?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let number = text.split_once(marker).and_then(|(_, after)| after.split(['+', ' ', '\n', '\r']).next());
    Some(format!("version {}", number.unwrap_or("unknown")))
}

fn prusa_options(job: &Settings, pattern: &str) -> String {
    let Settings { bead, walls, skin, infill, extruder, .. } = job;
    // PrusaSlicer's bead has round sides, so it has to be wider to lie as far from its neighbour.
    let (height, width) = (bead.height, bead.width + bead.height * (1.0 - FRAC_PI_4));
    format!(
        "layer-height={height} first-layer-height={height} extrusion-width={width:.3} \
         first-layer-extrusion-width={width:.3} nozzle-diameter={nozzle:.3} filament-diameter={filament} \
         perimeters={} top-solid-layers={} bottom-solid-layers={} fill-density={}% fill-pattern={pattern} \
         infill-anchor-max=1000 infill-overlap=0% no-extra-perimeters no-thick-bridges seam-position=nearest \
         skirts=0 retract-length=0 gcode-resolution={resolution} gcode-flavor=marlin2 start-gcode= end-gcode= \
         dont-arrange bed-shape=0x0,9000x0,9000x9000,0x9000 max-print-height=1200 loglevel=0",
        walls.count,
        skin.top,
        skin.bottom,
        infill.density,
        nozzle = 0.8 * bead.width,
        filament = extruder.filament_diameter,
        resolution = RESOLUTION * bead.width,
    )
}

/// CuraEngine does not work out the settings that Cura derives from others, so each is given.
fn cura_options(job: &Settings, pattern: &str) -> String {
    let Settings { bead, walls, skin, infill, extruder, .. } = job;
    let (width, height, bottom) = (bead.width, bead.height, skin.bottom);
    let directions = if pattern == "grid" { 2.0 } else { 1.0 };
    let spacing = if infill.density > 0.0 { directions * width * 100.0 / infill.density } else { 0.0 };
    format!(
        "layer_height={height} layer_height_0={height} infill_sparse_thickness={height} machine_nozzle_size={width} \
         line_width={width} wall_line_width={width} wall_line_width_0={width} wall_line_width_x={width} \
         skin_line_width={width} roofing_line_width={width} infill_line_width={width} material_diameter={filament} \
         wall_line_count={} top_layers={} bottom_layers={bottom} initial_bottom_layers={bottom} \
         infill_pattern={pattern} infill_line_distance={spacing} zig_zaggify_infill=true connect_infill_polygons=true \
         top_bottom_pattern=zigzag top_bottom_pattern_0=zigzag infill_overlap_mm=0 skin_overlap_mm=0 \
         infill_wipe_dist=0 wall_0_wipe_dist=0 z_seam_type=shortest adhesion_type=none retraction_enable=false \
         retraction_combing=off cool_min_layer_time=0 meshfix_maximum_resolution={shortest} \
         meshfix_maximum_deviation={resolution} machine_start_gcode= machine_end_gcode= center_object=false \
         machine_center_is_zero=true machine_width=20000 machine_depth=20000 machine_height=9000",
        walls.count,
        skin.top,
        filament = extruder.filament_diameter,
        shortest = width / 2.0,
        resolution = RESOLUTION * width,
    )
}
