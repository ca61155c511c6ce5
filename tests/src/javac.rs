//! Runs javac in JVMs that stay for the next compilation. To start one takes longer than most compilations.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use crate::compile::QUICK_JVM;

/// It ends with its input, and so with this process.
struct Server {
    javac: PathBuf,
    child: Child,
    answers: BufReader<ChildStdout>,
}

static IDLE: Mutex<Vec<Server>> = Mutex::new(Vec::new());

/// Panics with the compiler's messages if it fails.
pub(crate) fn compile(javac: &Path, arguments: &[&str]) {
    let idle = IDLE.lock().unwrap().extract_if(.., |server| server.javac == javac).next();
    let mut server = idle.unwrap_or_else(|| Server::start(javac));
    writeln!(server.child.stdin.as_mut().unwrap(), "{}", arguments.join("\t")).unwrap();
    let mut messages = String::new();
    while !messages.contains('\0') {
        assert!(server.answers.read_line(&mut messages).unwrap() > 0, "javac has ended: {messages}");
    }
    IDLE.lock().unwrap().push(server);
    assert!(messages.trim_end().ends_with("\x000"), "javac {}\n{messages}", arguments.join(" "));
}

impl Server {
    fn start(javac: &Path) -> Self {
        let mut java = Command::new(javac.with_file_name("java"));
        java.args(QUICK_JVM).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/src/CompileServer.java"));
        let mut child = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { javac: javac.to_owned(), answers: BufReader::new(child.stdout.take().unwrap()), child }
    }
}
