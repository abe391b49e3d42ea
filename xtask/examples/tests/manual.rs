//! The links and the snippets of the READMEs and the manual.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use sameshade_codegen::Sources;
use sameshade_examples::header;
use sameshade_gpu::{Compiler, Language};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[derive(Default)]
struct Page {
    links: Vec<String>,
    anchors: Vec<String>,
    /// Each block's language and code.
    snippets: Vec<(String, String)>,
}

fn read(path: &Path) -> Page {
    let (mut page, mut text) = (Page::default(), String::new());
    for event in Parser::new_ext(&fs::read_to_string(path).unwrap(), Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                page.links.push(dest_url.into_string())
            }
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                page.snippets.push((language.into_string(), String::new()));
                text.clear();
            }
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::End(TagEnd::Heading(_)) => {
                page.anchors.push(
                    text.to_lowercase()
                        .replace(' ', "-")
                        .replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), ""),
                );
            }
            Event::End(TagEnd::CodeBlock) => page.snippets.last_mut().unwrap().1 = text.clone(),
            _ => {}
        }
    }
    page
}

fn pages() -> Vec<(String, Page)> {
    let ledger = fs::read_to_string(root().join("generated/.generated")).unwrap();
    let manual =
        ledger.lines().filter(|path| path.ends_with(".md")).map(|path| format!("generated/{path}"));
    let paths =
        manual.chain(["README.md", "spec/README.md", "codegen/README.md"].map(String::from));
    paths.map(|path| (path.clone(), read(&root().join(path)))).collect()
}

fn snippets(is_wanted: impl Fn(&str) -> bool) -> Vec<(String, String, String)> {
    let all = pages().into_iter().flat_map(|(path, page)| {
        page.snippets.into_iter().map(move |(language, code)| (path.clone(), language, code))
    });
    let wanted = Vec::from_iter(all.filter(|(_, language, _)| is_wanted(language)));
    assert!(!wanted.is_empty());
    wanted
}

#[test]
fn no_link_is_broken() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        for link in page.links.iter().filter(|link| !link.is_empty()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let own = root().join(&path);
            let target = if file.is_empty() { own } else { own.with_file_name(file) };
            // The site has only the manual's folder.
            let manual = root().join("generated/docs").canonicalize().unwrap();
            let is_reachable = target
                .canonicalize()
                .is_ok_and(|target| !path.starts_with("generated/") || target.starts_with(manual));
            if !is_reachable
                || !(anchor.is_empty() || read(&target).anchors.iter().any(|each| each == anchor))
            {
                broken.push(format!("{path}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_page_is_in_the_sites_contents() {
    let contents = read(&root().join("generated/docs/SUMMARY.md")).links;
    for (path, _) in pages() {
        let Some(path) = path.strip_prefix("generated/docs/") else { continue };
        assert!(path == "SUMMARY.md" || contents.iter().any(|link| link == path), "{path}");
    }
}

#[test]
fn every_rust_snippet_is_a_doctest() {
    for (path, language, _) in
        snippets(|language| language.is_empty() || language.starts_with("rust"))
    {
        // An operation's definition is in the body language, and the compiler checks it.
        let is_definition =
            language == "rust,ignore" && path.starts_with("generated/docs/operations/");
        let is_listed = include_str!("../src/manual.rs").contains(&format!("\"{path}\""));
        assert!(is_definition || (is_listed && !language.contains("ignore")), "{path}");
    }
}

#[test]
fn every_operation_file_generates() {
    for (path, _, code) in snippets(|language| language == "toml")
        .into_iter()
        .filter(|(.., code)| code.starts_with("summary"))
    {
        let settings = include_bytes!("../spec/spec.toml");
        let mut sources = if path == "spec/README.md" {
            Sources::built_in()
        } else {
            Sources::from_files([("spec.toml", &settings[..])])
        };
        sources.set("manual/example.toml", code);
        sameshade_codegen::check(&sources).unwrap_or_else(|errors| panic!("{path}: {errors}"));
    }
}

/// The code with the text of each header that it includes, or that a comment says it follows.
fn with_headers(code: &str, target: &str) -> String {
    let line = |line: &str| {
        let included = line.strip_prefix("#include \"").and_then(|rest| rest.split('"').next());
        let named = included
            .or(line.strip_prefix("// After the text of ").map(|rest| rest.trim_end_matches('.')));
        named.map_or(format!("{line}\n"), |file| {
            header(&format!("{target}/{}", file.rsplit('/').next().unwrap())).unwrap()
        })
    };
    code.lines().map(line).collect()
}

fn linked(code: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hlsl.wgsl"), header("wgsl/hlsl.wgsl").unwrap()).unwrap();
    fs::write(folder.path().join("main.wesl"), code).unwrap();
    wesl::Wesl::new(folder.path())
        .use_stripping(false)
        .compile(&"package::main".parse().unwrap())
        .unwrap()
        .to_string()
}

#[test]
fn every_shader_snippet_compiles() -> anyhow::Result<()> {
    const WGSL_MAIN: &str = "@compute @workgroup_size(1) fn main() {}";
    for (path, language, code) in
        snippets(|language| ["glsl", "hlsl", "wgsl", "wesl"].contains(&language))
    {
        let (language, source) = match language.as_str() {
            "glsl" => (
                Language::Glsl,
                format!(
                    "#version 450\n{}layout(local_size_x = 1) in;\nvoid main() {{}}\n",
                    with_headers(&code, "glsl")
                ),
            ),
            "hlsl" => (
                Language::Hlsl,
                with_headers(&code, "hlsl") + "[numthreads(1, 1, 1)] void main() {}",
            ),
            "wgsl" => (Language::Wgsl, with_headers(&code, "wgsl") + WGSL_MAIN),
            _ => (Language::Wgsl, linked(&(code + WGSL_MAIN))),
        };
        if let Some(compiler) = Compiler::find(language)? {
            compiler.compile(&source).map_err(|error| error.context(path))?;
        }
    }
    Ok(())
}
