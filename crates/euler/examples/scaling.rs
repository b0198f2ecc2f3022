//! Times the transformation of 10⁴, 10⁵ and 10⁶ cells, on one core.
//!
//! `cargo run --release -p onebead-euler --example scaling`
//!
//! The time is that of choosing the offsets and transforming; checking the input is timed apart. Each case runs in a
//! process of its own, so that the peak memory, which only Linux reports, is that case's.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use onebead_euler::spatial::Polyhedron;
use onebead_euler::{Parameters, planar, spatial};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    if let [_, kind, cells] = &std::env::args().collect::<Vec<_>>()[..] {
        let (cells, [check, transform]) = if kind == "triangles" { triangles } else { tetrahedra }(cells.parse()?)?;
        let each = transform * 1e6 / cells as f64;
        println!(
            "| {kind} | {cells} | {check:.3} | {transform:.3} | {each:.2} | {} |",
            peak_megabytes().unwrap_or_default()
        );
        return Ok(());
    }
    println!("| Mesh | Cells | Check, s | Transform, s | µs a cell | Peak, MB |\n|---|---|---|---|---|---|");
    for kind in ["triangles", "tetrahedra"] {
        for cells in ["1e4", "1e5", "1e6"] {
            Command::new(std::env::current_exe()?).args([kind, cells]).status()?;
        }
    }
    Ok(())
}

/// A grid of squares, each cut into four.
fn triangles(about: f64) -> Outcome<(usize, [f64; 2])> {
    let (points, cells) = grid(about / 4.0, 2, |[x, y, _], at| {
        let ring = [[0, 0], [2, 0], [2, 2], [0, 2]].map(|[i, j]| at([x + i, y + j, 0]));
        (0..4).map(|i| [ring[i], ring[(i + 1) % 4], at([x + 1, y + 1, 0])]).collect()
    });
    let start = Instant::now();
    let base = planar::Complex::new(points.into_iter().map(|point| point.truncate()).collect(), &cells)?;
    let checked = Instant::now();
    let euler = base.transform(&base.offsets(|_| Parameters::default())?)?;
    assert!(euler.notices().is_empty());
    Ok((cells.len(), [checked - start, checked.elapsed()].map(|time| time.as_secs_f64())))
}

/// A block of cubes, each cut into 24.
fn tetrahedra(about: f64) -> Outcome<(usize, [f64; 2])> {
    let (points, cells) = grid(about / 24.0, 3, |corner, at| {
        let tetrahedron = |i: usize| {
            let (axis, side, ring) = (i / 8, i / 4 % 2 * 2, [[0, 0], [2, 0], [2, 2], [0, 2]]);
            let ([a, b], [c, d]) = (ring[i % 4], ring[(i + 1) % 4]);
            let nodes = [[1, 1, 1], [side, 1, 1], [side, a, b], [side, c, d]];
            nodes.map(|node| at([0, 1, 2].map(|k| corner[k] + node[(k + axis) % 3])))
        };
        (0..24).map(tetrahedron).collect()
    });
    let start = Instant::now();
    let base = spatial::Complex::new(points, cells.iter().map(|cell| Polyhedron::pyramid(cell)))?;
    let checked = Instant::now();
    let euler = base.transform(&base.offsets(|_| Parameters::default())?)?;
    assert!(euler.notices().is_empty());
    Ok((cells.len(), [checked - start, checked.elapsed()].map(|time| time.as_secs_f64())))
}

/// About this many boxes, two steps wide, on jittered points. `cut` gets a box's corner, and the number of any point.
fn grid<Cell>(
    boxes: f64,
    dimensions: u32,
    cut: impl Fn([usize; 3], &dyn Fn([usize; 3]) -> u32) -> Vec<Cell>,
) -> (Vec<spatial::Point>, Vec<Cell>) {
    let across = boxes.powf(1.0 / f64::from(dimensions)).round() as usize;
    let (row, digits) = (2 * across + 1, |i: usize, base: usize| [i % base, i / base % base, i / base / base]);
    let point = |i: usize| {
        let node = spatial::Point::from(digits(i, row).map(|step| step as f64));
        node + 0.1 * (i as f64 * spatial::Point::new(1.0, 2.3, 3.7)).map(f64::sin)
    };
    let at = |[x, y, z]: [usize; 3]| (x + row * (y + row * z)) as u32;
    let cells = (0..across.pow(dimensions)).flat_map(|i| cut(digits(i, across).map(|step| 2 * step), &at));
    ((0..row.pow(dimensions)).map(point).collect(), cells.collect())
}

fn peak_megabytes() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.0}", kilobytes * 1024.0 / 1e6))
}
