//! Runs the program in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A folder that is removed at the end of the test.
pub struct Scratch(TempDir);

/// What a run of the program printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `block.stl`, 200 x 150 x 40 mm.
    pub fn with_block() -> Self {
        let scratch = Self::new();
        scratch.write("block.stl", block([200.0, 150.0, 40.0]));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies in a part from `samples/`.
    pub fn add_sample(&self, name: &str) {
        fs::copy(repository("samples").join(name), self.path(name)).unwrap();
    }

    /// The names in the folder, hidden ones included, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program, about to run in this folder. Spaces part the arguments.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_onebead"));
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.args(arguments.split(' ').filter(|argument| !argument.is_empty()));
        command
    }

    /// Runs the program, which must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Printed {
        expect(0, &mut self.command(arguments))
    }

    /// Runs the program, which must exit with this status, print no result and change no file. Gives the error.
    #[track_caller]
    pub fn refuse(&self, status: i32, arguments: &str) -> String {
        let contents =
            || self.files().into_iter().map(|name| (fs::read(self.path(&name)).ok(), name)).collect::<Vec<_>>();
        let before = contents();
        let Printed { stdout, stderr } = expect(status, &mut self.command(arguments));
        assert!(stdout.is_empty(), "`{arguments}` printed a result");
        assert!(contents() == before, "`{arguments}` changed the folder, which now holds {:?}", self.files());
        assert_mentions(&stderr, &["error: "]);
        stderr
    }
}

/// Runs a command, which must exit with this status.
#[track_caller]
pub fn expect(status: i32, command: &mut Command) -> Printed {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{stderr}");
    Printed { stdout, stderr }
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// The ASCII STL of a box with a corner at the origin.
pub fn block(size: [f64; 3]) -> String {
    const FACES: [[usize; 4]; 6] = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let vertex = |corner: usize| {
        let [x, y, z] = [0, 1, 2].map(|axis| size[axis] * (corner >> axis & 1) as f64);
        format!("vertex {x} {y} {z}\n")
    };
    let facet = |corners: [usize; 3]| {
        format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", corners.map(vertex).concat())
    };
    format!("solid block\n{}endsolid block\n", FACES.map(|[a, b, c, d]| facet([a, b, c]) + &facet([a, c, d])).concat())
}
