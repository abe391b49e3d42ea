//! WGSL through Tint, inside one long-lived Node process.

use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use sameshade_tools::{Tool, require};
use serde_json::{Value, json};

use crate::child::Child;
use crate::{Features, Stage, UNWRITTEN};

const SERVER: &str = include_str!("tint/server.mjs");
const TIMEOUT: Duration = Duration::from_secs(300);

pub(crate) struct Tint {
    node: PathBuf,
    module: PathBuf,
    driver_manifest: Option<PathBuf>,
    /// Empty after a crash or a timeout, so that the next request starts afresh.
    server: Mutex<Option<Child>>,
    features: Features,
    report: String,
}

impl Tint {
    /// Uses Dawn's null back end, which accepts `f16` though SwiftShader does not.
    pub(crate) fn without_driver() -> Result<Option<Self>> {
        Self::start(None)
    }

    pub(crate) fn on_swiftshader() -> Result<Option<Self>> {
        let Some(manifest) = require(Tool::SwiftShader)? else { return Ok(None) };
        Self::start(Some(manifest))
    }

    fn start(driver_manifest: Option<PathBuf>) -> Result<Option<Self>> {
        let (Some(node), Some(module)) = (require(Tool::Node)?, require(Tool::Webgpu)?) else {
            return Ok(None);
        };
        let (server, features, report) = (Mutex::default(), Features::NONE, String::new());
        let mut tint = Self { node, module, driver_manifest, server, features, report };
        let about = tint.request(&json!({ "kind": "describe" })).context("cannot start Tint")?;
        tint.features.f16 = about["f16"] == true;
        tint.report = about["report"].as_str().context("Tint gave no report")?.to_owned();
        Ok(Some(tint))
    }

    pub(crate) fn features(&self) -> Features {
        self.features
    }

    pub(crate) fn report(&self) -> &str {
        &self.report
    }

    pub(crate) fn check(&self, stage: Stage, source: &str) -> Result<()> {
        let request = json!({ "kind": "check", "stage": stage.to_string(), "source": source });
        self.request(&request).map(drop)
    }

    pub(crate) fn run(
        &self,
        source: &str,
        input: &[u32],
        output_words: usize,
        workgroups: u32,
    ) -> Result<Vec<u32>> {
        let output = self.request(&json!({
            "kind": "run",
            "source": source,
            "input": input,
            "outputWords": output_words,
            "unwritten": UNWRITTEN,
            "workgroups": workgroups,
        }))?;
        Ok(serde_json::from_value(output)?)
    }

    fn request(&self, request: &Value) -> Result<Value> {
        let mut slot = self.server.lock().unwrap_or_else(PoisonError::into_inner);
        let mut server = slot.take().map_or_else(|| self.spawn(), Ok)?;
        // If the server is gone, its last words say more than the broken pipe.
        let sent = server.send(&request.to_string());
        let mut reply = server.reply(TIMEOUT)?;
        sent?;
        *slot = Some(server);
        if let Some(message) = reply["error"].as_str() {
            bail!("{}", message.trim_end());
        }
        Ok(reply["value"].take())
    }

    fn spawn(&self) -> Result<Child> {
        let mut command = Command::new(&self.node);
        command.args(["--input-type=module", "--eval", SERVER]).arg(&self.module);
        match &self.driver_manifest {
            // Older loaders know only the second name.
            Some(manifest) => command
                .arg("vulkan")
                .envs([("VK_DRIVER_FILES", manifest), ("VK_ICD_FILENAMES", manifest)]),
            None => command.arg("null"),
        };
        Child::spawn(command)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_costs_only_one_request() -> Result<()> {
        let Some(tint) = Tint::without_driver()? else { return Ok(()) };
        let source = "@compute @workgroup_size(1) fn main() {}";
        tint.server.lock().unwrap().as_mut().unwrap().send("not JSON")?;
        let message = tint.check(Stage::Compute, source).unwrap_err().to_string();
        assert!(message.starts_with("the process ended"), "{message}");
        tint.check(Stage::Compute, source)
    }
}
