//! The page and the pictures, as files.

use onebead_geom::{Bead, Concern, Layer, Point3, Role, Warning, Waypoint};
use onebead_preview::{Move, Picture, Preview};
use tiny_skia::Pixmap;

fn html(preview: &Preview) -> String {
    let mut bytes = Vec::new();
    preview.write_html(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A layer of one bead, 10 mm wide and 200 mm along X.
fn bar(number: usize, y: f64) -> Layer {
    let moves = vec![Waypoint { at: Point3::new(200.0, y, 4.0), width: 10.0, role: Role::Lattice }];
    Layer { number, z: 4.0, beads: vec![Bead { start: Point3::new(0.0, y, 4.0), moves, climbs: false }] }
}

#[test]
fn a_users_text_adds_no_markup_and_arrives_whole() {
    let text = "</script><!-- job --><img src=x> \"ü\"\n";
    let mut preview = Preview::new(text, 4.0);
    preview.add_fact(text, text);
    preview.add_warnings(&[Warning::new(Concern::Mesh, text)]);
    let page = html(&preview);
    assert_eq!(page.matches('<').count(), html(&Preview::new("", 4.0)).matches('<').count());
    let json = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let job: serde_json::Value = serde_json::from_str(json).unwrap();
    assert_eq!([&job["title"], &job["facts"][0][1], &job["warnings"][0]["message"]], [text; 3]);
}

#[test]
fn the_page_refers_to_nothing_outside_itself() {
    let page = html(&Preview::new("part.stl", 4.0));
    for reference in ["http:", "https:", " src=", "style.css", "\nimport "] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
fn a_move_takes_a_few_bytes() {
    let at = |turn: u32| Point3::new(f64::from(turn * 7919 % 10007), f64::from(turn * 104_729 % 9973), 400.0) / 100.0;
    let step = |i| Move { from: at(i), to: at(i + 1), speed: 250.0, width: 10.0, role: Some(Role::Solid) };
    let mut preview = Preview::new("", 4.0);
    let empty = html(&preview).len();
    preview.add_layer(1, 4.0, (0..10_000).map(step));
    assert!((1000..80_000).contains(&(html(&preview).len() - empty)));
}

#[test]
fn a_png_has_y_upward_and_beads_at_their_width() {
    let mut bytes = Vec::new();
    Picture::new(&bar(2, 100.0), Some(&bar(1, 0.0))).write_png(&mut bytes).unwrap();
    let pixmap = Pixmap::decode_png(&bytes).unwrap();
    assert_eq!((pixmap.width(), pixmap.height()), (1200, 700));
    let red = |x, y| pixmap.pixel(x, y).unwrap().red();
    assert_eq!([red(600, 100), red(600, 350), red(600, 600)], [66, 255, 222], "the bead, paper, the ghost");
    assert_eq!((0..350).filter(|&y| red(600, y) < 150).count(), 50);
    assert_eq!([red(100, 100), red(110, 100)], [255, 255], "the start");
}

#[test]
fn an_svg_is_in_millimetres_and_an_empty_layer_draws_too() {
    let svg = |layer: &Layer| {
        let mut bytes = Vec::new();
        Picture::new(layer, None).write_svg(&mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    assert!(svg(&bar(2, 7.0)).contains(r#"stroke-width="10.000" d="M 20.00,20.00 220.00,20.00""#));
    let empty = Layer { number: 1, z: 4.0, beads: Vec::new() };
    assert!(svg(&empty).contains(r#"viewBox="0 0 4.00 4.00""#));
    Picture::new(&empty, None).write_png(Vec::new()).unwrap();
}
