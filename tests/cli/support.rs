//! A scratch folder in which to run the program.

use lop_compare::Method;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_lop-compare");

/// Optimum 16, in the order 2 3 1 only.
pub const TINY: &str = "3\n0 1 2\n5 0 7\n4 3 0\n";

pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code().unwrap_or(-1), out, err }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no {words:?} in: {}", self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.out.contains(words), "no {words:?} in: {}", self.out);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::create_dir(desk.path("tmp")).unwrap();
        desk.write("tiny", TINY);
        desk
    }

    /// A desk with the third-party benchmark data under `data`.
    pub fn with_data() -> Self {
        let data = std::env::var_os("LOP_DATA").expect("LOP_DATA names the folder of the data");
        Self::new().linking(Path::new(&data), "data")
    }

    /// A desk with our own small inputs under `field`.
    pub fn with_field() -> Self {
        Self::new().linking(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/field"), "field")
    }

    fn linking(self, folder: &Path, name: &str) -> Self {
        std::os::unix::fs::symlink(folder.canonicalize().unwrap(), self.path(name)).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `program` in this folder, with its temporary files under `tmp`.
    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(shell_words::split(line).unwrap())
            .current_dir(self.0.path())
            .env("TMPDIR", self.path("tmp"));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn start(&self, line: &str) -> Child {
        self.command(PROGRAM, line).spawn().unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(self.start(line))
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Ran {
        self.run(line).exits(0)
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.ok(&format!("{line} --format json")).json()
    }

    /// The saved runs in an output folder.
    pub fn records(&self, out: &str) -> Vec<PathBuf> {
        let inside = |folder: &Path| {
            fs::read_dir(folder)
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
                .collect::<Vec<_>>()
        };
        let files =
            inside(&self.path(out).join("runs")).into_iter().flat_map(|folder| inside(&folder));
        let mut files: Vec<PathBuf> = files
            .filter(|file| file.extension().is_some_and(|extension| extension == "json"))
            .collect();
        files.sort();
        files
    }
}

/// A file of `examples/`, as a word of a command.
pub fn example(name: &str) -> String {
    shell_words::quote(&format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))).into()
}

/// There is at least one, so that no claim about all of them holds for lack of any.
#[track_caller]
pub fn runs(document: &Value) -> &[Value] {
    let runs = document["runs"].as_array().unwrap();
    assert!(!runs.is_empty(), "{document}");
    runs
}

/// The first run of `method`.
pub fn run_of<'a>(document: &'a Value, method: &str) -> &'a Value {
    runs(document).iter().find(|run| run["method"] == method).unwrap()
}

/// Waits for `condition`. The two minutes only keep a broken test from hanging.
#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        thread::sleep(Duration::from_millis(20));
    }
}

pub fn signal(child: &Child, signal: rustix::process::Signal) {
    rustix::process::kill_process(rustix::process::Pid::from_child(child), signal).unwrap();
}

/// The names of the `wanted` methods in the table that need no other program.
pub fn runnable_methods(wanted: fn(&Method) -> bool) -> String {
    let can_run = |method: &Method| match method {
        Method::Ilp(_) | Method::IlpLazy(_) => cfg!(feature = "highs"),
        Method::IlpGlpk(_) => false,
        _ => true,
    };
    Vec::from_iter(Method::all().filter(wanted).filter(can_run).map(|method| method.name()))
        .join(",")
}

#[cfg_attr(not(feature = "highs"), allow(dead_code))]
pub fn exact_methods() -> String {
    runnable_methods(Method::is_exact)
}
