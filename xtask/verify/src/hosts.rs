//! Shaders that include the headers as engines do, and not as we would like them to.

use anyhow::Result;
use sameshade_codegen::bundle::Request;
use sameshade_gpu::{Checker, Language, Stage};

use crate::bundles::Bundler;
use crate::catalog::{Catalog, is_usable, target_of};
use crate::shader::frame::{Frame, Words};

/// What common engines and shader libraries define before they include anything.
const MACROS: &str = "#define saturate(x) clamp(x, 0.0, 1.0)
#define mod(x, y) ((x) - (y) * floor((x) / (y)))
#define lerp(x, y, s) ((x) + (s) * ((y) - (x)))
#define frac(x) ((x) - floor(x))
#define mul(a, b) ((b) * (a))
#define half float
#define real float
#define PI 3.14159265
#define FLT_MAX 3.402823466e+38
";

pub struct Host {
    pub description: &'static str,
    pub stage: Stage,
    pub source: String,
}

const LANGUAGES: [Language; 3] = [Language::Glsl, Language::Hlsl, Language::Wgsl];

pub struct Hosts {
    /// For each language, two bundles whose names start with `my_` and `your_`. The second
    /// assumes finite numbers.
    bundles: Vec<String>,
}

impl Hosts {
    pub fn new(bundler: &Bundler) -> Result<Self> {
        let requests = LANGUAGES.iter().flat_map(|language| {
            [("my_", false), ("your_", true)].map(|(prefix, assume_finite)| Request {
                target: target_of(*language).to_owned(),
                only: vec!["glsl".to_owned()],
                prefix: prefix.to_owned(),
                assume_finite,
                ..Request::default()
            })
        });
        Ok(Self { bundles: bundler.texts(&Vec::from_iter(requests))? })
    }

    pub fn all(&self, checker: &Checker, catalog: &Catalog) -> Vec<Host> {
        let (language, stage) = (checker.language(), Stage::Fragment);
        let frame = Frame::compiled(language, checker.profile(), stage);
        let folder = format!("shaders/{}/", target_of(language));
        let paths = catalog.headers.keys().map(String::as_str);
        let forward = Vec::from_iter(
            paths.filter(|path| path.starts_with(&folder) && is_usable(path, checker.features())),
        );
        let backward = Vec::from_iter(forward.iter().copied().rev());
        let host = |description, before: &str, paths: &[&str]| {
            let headers =
                String::from_iter(paths.iter().map(|path| catalog.headers[*path].as_str()));
            let program = frame.program(&[], Words::default());
            Host {
                description,
                stage,
                source: frame.directives(paths) + before + &headers + &program,
            }
        };
        let bundles =
            LANGUAGES.iter().zip(self.bundles.chunks(2)).filter(|(each, _)| **each == language);
        let bundles = String::from_iter(bundles.map(|(_, texts)| texts.concat()));
        if language == Language::Wgsl {
            let own = "fn glsl_mod_f32(x: f32, y: f32) -> f32 { return x - y * floor(x / y); }\n";
            return vec![
                host("all headers together", "", &forward),
                host("all headers in reverse", "", &backward),
                host(
                    "bundles with prefixes, after a host's `glsl_mod`",
                    &(own.to_owned() + &bundles),
                    &[],
                ),
            ];
        }
        let own = "#define glsl_mod(x, y) ((x) - (y) * floor((x) / (y)))\n";
        vec![
            host("all headers in reverse and then again", "", &[&backward[..], &forward].concat()),
            host("all headers after a host's macros", MACROS, &forward),
            host(
                "bundles with prefixes, after a host's `glsl_mod`",
                &(own.to_owned() + MACROS + &bundles),
                &[],
            ),
        ]
    }
}
