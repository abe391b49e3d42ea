//! What the fuzzer runs. The tests here run the random bodies that `build/` writes.

use std::sync::LazyLock;

use sameshade_codegen::{Error, Options, Output, Sources, check, generate};

/// A few operations for bodies to call. With all of them, each try would take a hundred times as long.
const CALLABLE: [&str; 2] = ["/cross.toml", "/add_with_carry.toml"];

static SPEC: LazyLock<Sources> = LazyLock::new(|| {
    let is_kept =
        |path: &str| !path.contains('/') || CALLABLE.iter().any(|name| path.ends_with(name));
    Sources::from_files(sameshade_spec::files().filter(|(path, _)| is_kept(path)))
});

/// Checks `bytes` as an operation's file or, after a `{`, as its body. Generating takes far
/// longer, so it is done for one length in sixteen.
pub fn compile(bytes: &[u8]) -> Result<Option<Output>, Error> {
    const START: &str = "summary = ''\nsignature = '(x: f32, v: vec<i32, 3>) -> f32'\nnames.glsl = 'trial'\n\
                         edges = [{ args = [1, [2, 3, 4]], is = 1 }]\nbody = '''\n";
    let (mut sources, mut options) = (SPEC.clone(), Options::default());
    options.format = false;
    match bytes.strip_prefix(b"{") {
        Some(body) => sources.set("trial/trial.toml", [START.as_bytes(), body, b"'''"].concat()),
        None => sources.set("trial/trial.toml", bytes),
    }
    if bytes.len().is_multiple_of(16) {
        return generate(&sources, &options).map(Some);
    }
    check(&sources)?;
    Ok(None)
}

#[test]
fn the_fuzzer_can_reach_the_last_step() {
    let body = format!("{:48}", "{glsl::cross(glsl::vec3(v), [x, 0, 0]).x + x");
    assert!(compile(body.as_bytes()).unwrap().is_some());
    assert!(compile(b"{x +").is_err());
}

/// Each edge row is what the evaluator gives, so the generated tests hold Rust to it.
#[cfg(test)]
mod random_bodies {
    include!(concat!(env!("OUT_DIR"), "/random/rust/functions.rs"));

    mod tests {
        include!(concat!(env!("OUT_DIR"), "/random/rust/tests.rs"));

        #[test]
        fn all_three_headers_agree_too() {
            assert!(
                sameshade_verify::holds_on_lavapipe(
                    &all(),
                    concat!(env!("OUT_DIR"), "/random").as_ref()
                )
                .unwrap()
            );
        }
    }
}
