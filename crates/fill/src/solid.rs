//! Solid fill: stripes where there is room for them, and loops along the narrow bands.

use onebead_geom::{Point, Polygon, Region, Ring, Widths, polyline::perimeter};

use crate::stripes::stripes;

// Lengths here are in bead widths.
/// Half the thickness of the widest band that is filled lengthwise. Stripes across it would be all turns.
const BAND: f64 = 2.0;
/// The same for fill that bridges, whose stripes do better to run from wall to wall.
const BRIDGING_BAND: f64 = 1.0;
/// How far the stripes carry on into a corner or a band before it counts as one.
const SPILL: f64 = 1.5;
/// The least length round a band that leaves a striped area.
const SHORTEST_BAND: f64 = 10.0;
/// How far the ends of stripes are pressed into the bead round them, to fill the notches between them.
const PRESS: f64 = 0.15;
/// The tolerance of the line between stripes and bands, which no bead follows.
const ROUGHLY: f64 = 0.2;

/// The rings that fill a region solid. Stripes run straight, at `degrees` from the X axis.
pub fn solid_fill(region: &Region, degrees: f64, is_bridging: bool, widths: Widths) -> Vec<Ring> {
    let (width, tolerance) = (widths.nominal, widths.tolerance());
    let half = if is_bridging { BRIDGING_BAND } else { BAND } * width;
    let core = region.simplified(ROUGHLY * width).offset_mitered(-half);
    let is_band = |piece: &Polygon| {
        let is_whole = || region.polygons.iter().any(|own| (own.area() - piece.area()).abs() < tolerance * width);
        perimeter(&piece.outer) > SHORTEST_BAND * width || is_whole()
    };
    let beyond = region.difference(&core.offset_mitered(half + SPILL * width));
    let mut bands: Region = beyond.polygons.into_iter().filter(is_band).collect();
    let striped = if core.is_empty() { core } else { region.difference(&bands.offset(width, tolerance)) };

    let along = Point::from_angle(degrees.to_radians());
    let mut rings = Vec::new();
    while !bands.is_empty() {
        rings.extend(bands.rings().cloned());
        bands = bands.simplified(tolerance / 2.0).offset(-width, tolerance);
    }
    rings.extend(
        striped.offset(PRESS * width, tolerance).polygons.iter().flat_map(|piece| stripes(piece, along, width)),
    );
    rings
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Bounds, polyline::signed_area};

    use super::*;

    const WIDTHS: Widths = Widths { nominal: 10.0, narrowest: 5.0, widest: 15.0 };

    fn rectangle(min: (f64, f64), max: (f64, f64)) -> Region {
        Region::from_rings([&Bounds::between(min.into(), max.into()).corners().to_vec()])
    }

    #[test]
    fn the_dark_stripes_are_half_of_a_frame_at_any_angle() {
        let frame = rectangle((-200., -200.), (200., 200.)).difference(&rectangle((-60., -60.), (60., 60.)));
        for degrees in [0.0, 17.0, 45.0, 90.0, 135.0] {
            let (rings, frame) = (solid_fill(&frame, degrees, false, WIDTHS), frame.offset(PRESS * 10.0, 0.1));
            let dark: f64 = rings.iter().map(|ring| signed_area(ring)).sum();
            assert!((dark / frame.area() - 0.5).abs() < 0.01, "{degrees}: {dark}");
            assert!((frame.within(&rings).area() / dark - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn a_band_is_filled_lengthwise_even_where_it_leaves_a_wide_area() {
        let band = rectangle((0., 0.), (600., 30.));
        assert_eq!(solid_fill(&band, 45.0, false, WIDTHS).len(), 2);
        let rings = solid_fill(&band.union(&rectangle((0., 0.), (100., 100.))), 45.0, false, WIDTHS);
        assert_eq!(rings.iter().filter(|ring| ring.iter().any(|point| point.x > 200.0)).count(), 2);
    }
}
