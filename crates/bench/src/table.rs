//! Markdown tables.

use std::fmt;

pub struct Table {
    rows: Vec<Vec<String>>,
    /// How many columns, from the left, hold words and not numbers.
    labels: usize,
}

impl Table {
    pub fn new(labels: usize, headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut table = Self { rows: Vec::new(), labels };
        table.row(headings);
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        // A part is named after its file, which may be called anything.
        let plain = |cell: String| cell.replace(char::is_control, " ").replace('|', "\\|").replace('<', "&lt;");
        self.rows.push(cells.into_iter().map(|cell| plain(cell.into())).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule: String = (0..self.rows[0].len()).map(|i| if i < self.labels { "---|" } else { "--:|" }).collect();
        writeln!(f, "| {} |\n|{rule}", self.rows[0].join(" | "))?;
        self.rows[1..].iter().try_for_each(|row| writeln!(f, "| {} |", row.join(" | ")))
    }
}

/// A figure, or a dash where there is none.
pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> String {
    value.into().filter(|value| value.is_finite()).map_or("-".into(), |value| format!("{value:.decimals$}"))
}

#[test]
fn a_name_cannot_break_out_of_its_cell() {
    let mut table = Table::new(1, ["part", "s"]);
    table.row(["a|b\n".into(), number(f64::NAN, 1)]);
    assert_eq!(table.to_string(), "| part | s |\n|---|--:|\n| a\\|b  | - |\n");
}
