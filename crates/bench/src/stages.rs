//! The time of each stage, on one thread: on more, planning and writing overlap.

use anyhow::Result;
use onebead::{Event, Job, Stage};

use crate::parts::Part;
use crate::setup::Bench;
use crate::stopwatch::median;
use crate::table::{Table, number};

const STAGES: [Stage; 5] = [Stage::Mesh, Stage::Slice, Stage::Lattice, Stage::Plan, Stage::Write];

pub fn report(bench: &Bench, parts: &[Part]) -> Result<String> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let names = STAGES.map(|stage| format!("{stage:?}").to_lowercase());
    let mut table = Table::new(1, ["part".into()].into_iter().chain(names));
    for part in parts {
        eprintln!("timing the stages of {:?}", part.name);
        let runs: Option<Vec<_>> = (0..bench.runs).map(|_| pool.install(|| milliseconds(bench, part))).collect();
        let typical = |stage: usize| runs.as_ref().map(|runs| median(runs.iter().map(|run| run[stage]).collect()));
        table.row([part.name.clone()].into_iter().chain((0..STAGES.len()).map(|stage| number(typical(stage), 1))));
    }
    Ok(format!("## Stages\n\nMilliseconds on one thread, with the program written to nowhere.\n\n{table}"))
}

fn milliseconds(bench: &Bench, part: &Part) -> Option<[f64; STAGES.len()]> {
    let mut totals = [0.0; STAGES.len()];
    let job = Job::new(&bench.settings).observe(|event| {
        if let Event::Worked(stage, time) = event
            && let Some(column) = STAGES.iter().position(|&listed| listed == stage)
        {
            totals[column] += time.as_secs_f64() * 1e3;
        }
    });
    job.slice_file(&part.path, std::io::sink()).inspect_err(|error| eprintln!("  failed: {error}")).ok()?;
    Some(totals)
}
