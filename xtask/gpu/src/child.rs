//! A child process whose output is read line by line, against a deadline.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{self, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

/// Tells a reply from whatever else the program and its libraries print.
const REPLY_MARKER: &str = "sameshade-reply:";
const LOG_LINES_SHOWN: usize = 20;

/// Killed when dropped.
pub(crate) struct Child {
    process: process::Child,
    lines: Receiver<String>,
}

impl Child {
    pub(crate) fn spawn(mut command: Command) -> Result<Self> {
        let (output, writer) = io::pipe()?;
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let process = command
            .spawn()
            .with_context(|| format!("cannot start {}", command.get_program().display()))?;
        Ok(Self { process, lines: lines_of(output) })
    }

    pub(crate) fn send(&mut self, line: &str) -> Result<()> {
        let input = self.process.stdin.as_mut().context("the process has no input")?;
        Ok(input.write_all(format!("{line}\n").as_bytes())?)
    }

    /// Returns the JSON value after the next marker, or fails with the last lines printed.
    pub(crate) fn reply(&mut self, timeout: Duration) -> Result<serde_json::Value> {
        let deadline = Instant::now() + timeout;
        let mut log = Vec::new();
        let reason = loop {
            match self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) => match line.split_once(REPLY_MARKER) {
                    Some((_, reply)) => {
                        // A browser's log goes on after the value.
                        let mut values = serde_json::Deserializer::from_str(reply).into_iter();
                        return Ok(values.next().context("the reply is empty")??);
                    }
                    None => log.push(line),
                },
                Err(RecvTimeoutError::Timeout) => break format!("no reply within {timeout:?}"),
                Err(RecvTimeoutError::Disconnected) => {
                    let _ = self.process.kill();
                    break format!("the process ended ({})", self.process.wait()?);
                }
            }
        };
        bail!("{reason}\n{}", log[log.len().saturating_sub(LOG_LINES_SHOWN)..].join("\n"))
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
        // Its own children hold the pipe until they follow it, and may write files until then.
        let deadline = Instant::now() + Duration::from_secs(2);
        while Instant::now() < deadline && self.lines.recv_timeout(Duration::from_secs(1)).is_ok() {
        }
    }
}

fn lines_of(output: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
        lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
    });
    receiver
}
