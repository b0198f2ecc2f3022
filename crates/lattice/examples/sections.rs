//! Draws a level section of each honeycomb's transformation, into the folder that is named.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use onebead_euler::Parameters;
use onebead_meshfile::Figure;
use onebead_triangulate::Honeycomb;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder for the pictures")?);
    for (name, honeycomb, z) in [("cubes", Honeycomb::Cubes, 0.06), ("tetrahedra", Honeycomb::Tetrahedra, 0.1)] {
        let patch = honeycomb.patch(1.0)?;
        let euler = patch.transform_once(&patch.offsets(|_| Parameters::default())?)?;
        let mut file = BufWriter::new(File::create(folder.join(format!("section-{name}.svg")))?);
        Figure::section(&euler, z).ok_or("the plane misses the patch")?.write_svg(&mut file)?;
        file.flush()?;
    }
    Ok(())
}
