//! The names in a shader's source, outside its comments and strings. It serves every target.

use std::path::Path;
use std::{fmt, fs};

use crate::load::decode;
use crate::render::MARK;

pub struct Shader {
    path: String,
    text: String,
}

pub struct Name<'a> {
    pub text: &'a str,
    pub role: Role,
    shader: &'a Shader,
    offset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// As a macro or as a function.
    Defined,
    Called,
    /// As in an import, or in a macro that only renames it.
    Mentioned,
}

impl Shader {
    pub fn read(path: &Path) -> Result<Self, String> {
        let shown = path.display().to_string();
        let bytes = fs::read(path).map_err(|error| format!("cannot read {shown}: {error}"))?;
        // Names are ASCII, so a comment in a legacy code page does no harm.
        let (text, _) = decode::text(&bytes);
        if text.contains('\0') {
            return Err(format!("{shown} is neither UTF-8 nor UTF-16 with a byte-order mark"));
        }
        // An earlier bundle may lie among the files, and must not count as their own code.
        let is_ours = text.strip_prefix("// ").is_some_and(|line| line.starts_with(MARK));
        Ok(Self { path: shown, text: if is_ours { String::new() } else { text } })
    }

    pub fn names(&self) -> Vec<Name<'_>> {
        let tokens = tokens(&self.text);
        let text = |index: usize| tokens.get(index).map_or("", |(_, text)| *text);
        let role = |index: usize| {
            let before = text(index.wrapping_sub(1));
            match text(index + 1) {
                _ if before == "fn" || before == "define" => Role::Defined,
                "(" if is_type(before) && has_body(&tokens[index + 1..]) => Role::Defined,
                "(" => Role::Called,
                _ => Role::Mentioned,
            }
        };
        let words = tokens.iter().enumerate().filter(|(_, (_, text))| text.starts_with(is_in_word));
        let name =
            |(index, &(offset, text))| Name { text, role: role(index), shader: self, offset };
        words.map(name).collect()
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// WGSL needs no brackets around a condition, so a call too can stand between a word and a brace.
fn is_type(token: &str) -> bool {
    let before_conditions = ["if", "while", "switch"];
    token.starts_with(is_in_word) && !before_conditions.contains(&token)
}

/// Whether a brace follows the brackets that `tokens` start with.
fn has_body(tokens: &[(usize, &str)]) -> bool {
    // Far more than any list of parameters. Without a limit, unclosed brackets take quadratic time.
    const MOST_TOKENS: usize = 1024;
    let mut depth = 0;
    let end = tokens.iter().take(MOST_TOKENS).position(|(_, token)| {
        depth += i32::from(*token == "(") - i32::from(*token == ")");
        depth == 0
    });
    end.and_then(|end| tokens.get(end + 1)).is_some_and(|(_, token)| *token == "{")
}

/// Words and single marks, with their offsets.
fn tokens(text: &str) -> Vec<(usize, &str)> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let until = |end: &str, from: usize| rest[from..].find(end).map(|at| from + at + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("//") => (until("\n", 2), false),
            '/' if rest.starts_with("/*") => (until("*/", 2), false),
            '"' => (rest[1..].find(['"', '\n']).map(|at| at + 2), false),
            _ if is_in_word(first) => (rest.find(|c| !is_in_word(c)), true),
            _ => (Some(first.len_utf8()), !first.is_whitespace()),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        tokens.extend(is_token.then_some((text.len() - rest.len(), token)));
        rest = after;
    }
    tokens
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = 1 + self.shader.text[..self.offset].matches('\n').count();
        write!(f, "{}:{line}: `{}`", self.shader.path, self.text)
    }
}
