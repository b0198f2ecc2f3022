use crate::{assert_near, bead, drive, tower};

#[test]
fn two_lines_take_the_time_mass_and_money_worked_out_on_paper() {
    let lines = vec![bead(1, &[(100.0, 100.0), (1100.0, 100.0)]), bead(1, &[(1100.0, 700.0), (100.0, 700.0)])];
    let machine = ["machine.acceleration=1000", "machine.hourly_cost=360", "extruder.prime_time=0.5"];
    let total = drive(vec![lines], &machine).report.total;

    // Each move takes length / speed + speed / acceleration: two lines, a travel, and the 10 mm lift four times.
    let seconds = 2.0 * (0.5 + 10.1) + 2.3 + 4.0 * 0.52;
    assert_near(total.time_s, seconds);
    assert_eq!((total.beads, total.starts, total.bead_mm, total.travel_mm), (2, 2, 2000.0, 600.0));
    assert_near(total.mass_kg, 0.1);
    assert_near(total.cost, 0.1 * 5.0 + seconds / 10.0);
}

#[test]
fn the_json_has_each_layer_and_their_sum() {
    let json = serde_json::to_value(drive(tower(3), &[]).report).unwrap();
    assert_eq!((&json["layers"][2]["number"], &json["layers"][2]["z_mm"]), (&3.into(), &12.0.into()));
    for (key, total) in json["total"].as_object().unwrap() {
        let layers = json["layers"].as_array().unwrap().iter();
        assert_near(layers.map(|layer| layer[key].as_f64().unwrap()).sum(), total.as_f64().unwrap());
    }
}

#[test]
fn the_summary_is_three_lines() {
    let summary = drive(tower(4), &["speed.print=1"]).report.to_string();
    assert_eq!(summary, "4 layers, 4 beads, 1 start\n4.0 m of bead, 0.0 m of travel\n1 h 7 min, 0.20 kg, cost 1.00");
}
