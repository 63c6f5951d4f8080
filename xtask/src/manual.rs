//! The commands of a page of the manual, as a shell runs them.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::lab::{Lab, root, stdout_of};

impl Lab {
    /// Runs the `sh` blocks of a page in an empty folder, and holds each `text` block to the output of
    /// the block before it. `cargo run` stands for the binary, and other `cargo` commands do nothing.
    pub fn follow(&self, page: &str) -> Result<TempDir> {
        let folder = tempfile::tempdir()?;
        let prelude = r#"ln -sfn "$FIXTURES" fixtures; nanosyn() { "$BINARY" "$@"; }
            cargo() { [ "$1" != run ] || nanosyn "${@:4}"; }"#;
        let (text, mut output) = (fs::read_to_string(root().join(page))?, String::new());
        for block in text.split(&"`".repeat(3)).skip(1).step_by(2) {
            if let Some(script) = block.strip_prefix("sh\n") {
                let mut shell = Command::new("bash");
                shell
                    .env("BINARY", self.nanosyn().get_program())
                    .env("FIXTURES", root().join("fixtures"));
                output = stdout_of(
                    shell.current_dir(&folder).arg("-ec").arg(format!("{prelude}\n{script}")),
                )?;
            } else if let Some(shown) = block.strip_prefix("text\n") {
                ensure!(
                    output.contains(shown.trim_end()),
                    "{page} shows\n{shown}but the output is\n{output}"
                );
            }
        }
        Ok(folder)
    }
}
