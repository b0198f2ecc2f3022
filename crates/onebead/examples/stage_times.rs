//! Slices a part by a preset, and prints what the print takes and where the slicer's time went.
//!
//! ```sh
//! cargo run --release --example stage_times -- samples/pyramid.stl baam
//! ```

use std::collections::BTreeMap;
use std::time::Duration;

use onebead::settings::Loader;
use onebead::{Event, Job};

fn main() -> anyhow::Result<()> {
    let [_, part, preset] = &std::env::args().collect::<Vec<_>>()[..] else {
        anyhow::bail!("usage: stage_times PART PRESET");
    };
    let settings = Loader::new().preset(preset)?.finish()?;

    let mut times = BTreeMap::new();
    let job = Job::new(&settings).observe(|event| {
        if let Event::Worked(stage, time) = event {
            *times.entry(stage).or_insert(Duration::ZERO) += time;
        }
    });
    let report = job.slice_file(part, std::io::sink())?;

    println!("{report}");
    for (stage, time) in times {
        println!("{stage:?}: {time:.1?}");
    }
    Ok(())
}
