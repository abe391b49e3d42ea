//! Runs a script in headless Chromium, with WebGL2 and WebGPU on SwiftShader.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use sameshade_tools::{Tool, require};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::child::Child;

const PAGE: &str = r#"<!doctype html><meta charset="utf-8"><body><script src="page.js"></script>"#;
const HEADLESS: &[&str] = &["--headless", "--no-first-run", "--enable-logging=stderr"];
const OFFLINE: &[&str] = &[
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];
const SWIFTSHADER: &[&str] = &[
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    // A long compilation would otherwise count as a hang.
    "--disable-gpu-watchdog",
];

/// Headless Chromium. Threads may share it, since each evaluation starts its own.
#[derive(Clone)]
pub struct Browser {
    executable: PathBuf,
    timeout: Duration,
}

impl Browser {
    /// Returns the browser, or `None` after reporting a skip.
    ///
    /// # Errors
    ///
    /// Fails if [`require`] does.
    pub fn find() -> Result<Option<Self>> {
        let timeout = Duration::from_secs(120);
        Ok(require(Tool::Chromium)?.map(|executable| Self { executable, timeout }))
    }

    /// Replaces the two minutes that an evaluation may take.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Runs the body of an async function in a new page, and returns the string that it returns.
    ///
    /// # Errors
    ///
    /// Fails if the script throws, returns anything but a string, or outlasts the timeout.
    pub fn evaluate(&self, page_script: &str) -> Result<String> {
        let shell = Shell::new()?;
        let scratch = shell.create_temp_dir()?;
        let folder = scratch.path();
        let call = format!("evaluate({});", Value::from(page_script));
        shell.write_file(
            folder.join("page.js"),
            [include_str!("browser/page.js"), &call].concat(),
        )?;
        // A file counts as a secure context, which WebGPU needs.
        let page = folder.join("page.html");
        shell.write_file(&page, PAGE)?;

        // Chromium refuses to start its sandbox as root.
        let is_root = cfg!(unix) && cmd!(shell, "id -u").read()? == "0";
        let mut command = Command::new(&self.executable);
        command
            .args([HEADLESS, OFFLINE, SWIFTSHADER].concat())
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", folder.join("profile").display()))
            .arg(page)
            // A killed browser leaves its temporary files behind.
            .env("TMPDIR", folder);
        let reply = Child::spawn(command)?.reply(self.timeout).context("Chromium failed")?;
        match reply["value"].as_str() {
            Some(value) => Ok(value.to_owned()),
            None => bail!("the page's script failed: {}", reply["error"].as_str().unwrap_or("")),
        }
    }
}
