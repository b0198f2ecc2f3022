//! Everything that the user reads: results on standard output, the rest on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Context;
use clap::builder::styling::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};
use onebead_geom::Warning;

/// More warnings of one kind than this would bury those of other kinds.
const WARNINGS_SHOWN_PER_CONCERN: usize = 5;

/// An error in how the program was called, which exits with status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

pub struct Terminal {
    quiet: bool,
}

impl Terminal {
    pub fn new(quiet: bool) -> Self {
        Self { quiet }
    }

    /// Writes a command's result to standard output, ending in a newline. A reader may leave early, as `head` does.
    pub fn print(&self, result: impl Display) -> anyhow::Result<()> {
        let text = result.to_string();
        match writeln!(io::stdout(), "{}", printable(text.strip_suffix('\n').unwrap_or(&text))) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written.context("cannot write to standard output"),
        }
    }

    /// Tells how a command went, unless it was asked to be quiet.
    pub fn note(&self, text: impl Display) {
        if !self.quiet {
            tell(&printable(text.to_string().trim_end()));
        }
    }

    /// Prints one `warning:` line.
    pub fn warn(&self, text: impl Display) {
        tell_labelled("warning", AnsiColor::Yellow, &text.to_string());
    }

    /// Prints the first few warnings of each kind, and counts the rest.
    pub fn warn_of(&self, warnings: &[Warning]) {
        let mut left_out = 0;
        for alike in warnings.chunk_by(|a, b| a.concern == b.concern) {
            alike.iter().take(WARNINGS_SHOWN_PER_CONCERN).for_each(|warning| self.warn(warning));
            left_out += alike.len().saturating_sub(WARNINGS_SHOWN_PER_CONCERN);
        }
        if left_out > 0 {
            self.warn(format!("{left_out} more like these; `slice` lists them all in --report and --preview"));
        }
    }

    /// A progress bar that shows only on a terminal, and clears itself when dropped.
    pub fn progress_bar(&self) -> ProgressBar {
        if self.quiet || !io::stderr().is_terminal() {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{msg:24} {wide_bar} {elapsed:>4}").expect("the template is valid");
        let bar = ProgressBar::no_length().with_style(style);
        bar.enable_steady_tick(Duration::from_millis(250));
        bar
    }

    /// Prints an error with its causes, and gives the exit status for it.
    pub fn fail(&self, error: &anyhow::Error) -> ExitCode {
        let reader_left = error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe);
        if !reader_left {
            tell_labelled("error", AnsiColor::Red, &with_causes(error));
        }
        ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
    }
}

fn with_causes(error: &anyhow::Error) -> String {
    let causes = error.chain().skip(1).map(ToString::to_string);
    causes.fold(error.to_string(), |told, cause| if told.contains(&cause) { told } else { format!("{told}: {cause}") })
}

/// Further lines are indented, so that a newline in a file's name cannot pass for a message of ours.
fn tell_labelled(label: &str, colour: AnsiColor, message: &str) {
    let style = colour.on_default().bold();
    tell(&format!("{style}{label}:{style:#} {}", printable(message.trim_end()).replace('\n', "\n  ")));
}

/// `anstream` drops the colours in a pipe. If standard error fails, there is nowhere left to say so.
fn tell(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// Spells out control characters, which a terminal would obey.
fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\t' => shown.push(c),
            _ if c.is_control() => shown += &format!("\\u{:04x}", c as u32),
            _ => shown.push(c),
        }
    }
    shown
}
