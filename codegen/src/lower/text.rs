//! An author's prose, made safe for the places it is written to.

/// On one line, without characters that could end a comment or reorder what a reader sees.
pub fn one_line(text: &str) -> String {
    let is_direction_mark = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || is_direction_mark(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// One line of Markdown that is also safe in a table. Only `code spans` keep their meaning.
pub fn markdown(text: &str) -> String {
    let line = one_line(text);
    let pieces: Vec<&str> = line.split('`').collect();
    let inner = pieces.get(1..pieces.len() - 1).unwrap_or_default();
    if pieces.len().is_multiple_of(2) || inner.iter().any(|piece| piece.is_empty()) {
        return escaped(&line, true);
    }
    let render = |(index, piece): (usize, &&str)| match index % 2 {
        0 => escaped(piece, index == 0),
        // A backslash before a bar would undo the bar's escape, and a span has no other escapes.
        _ if piece.contains('\\') || piece.contains("{{") => escaped(piece, false),
        _ => format!("`{}`", piece.replace('|', "\\|")),
    };
    pieces.iter().enumerate().map(render).collect()
}

fn escaped(text: &str, starts_line: bool) -> String {
    let leading_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        let could_start_list = starts_line && at == leading_digits && "-+=.)".contains(c);
        if could_start_list || "\\`*_[]<>|#&~{}".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

/// Markdown for each paragraph.
pub fn paragraphs(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    let blocks = lines.split(|line| line.trim().is_empty()).filter(|block| !block.is_empty());
    blocks.map(|block| markdown(&block.join(" "))).collect()
}

/// Text for a `//` comment in a header, which must be ASCII.
pub fn shader_comment(text: &str) -> String {
    let ascii =
        |c: char| if c.is_ascii() { c.to_string() } else { format!("<U+{:04X}>", u32::from(c)) };
    let line: String = one_line(text).chars().map(ascii).collect();
    // A final backslash, or its trigraph, would join the next line to the comment.
    let end = if line.ends_with(['\\', '/']) { " ." } else { "" };
    line.replace("*/", "* /").replace("/*", "/ *") + end
}

/// A fenced block that nothing in `code` can close.
pub fn fenced(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    // mdBook expands `{{#..}}` even inside a fence.
    format!("{fence}{language}\n{}\n{fence}", code.replace("{{#", "{{ #"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markdown_keeps_only_code_spans() {
        assert_eq!(markdown("`a|b` is <b>*x*</b>"), r"`a\|b` is \<b\>\*x\*\</b\>");
        assert_eq!(markdown("```rust\npanic!()\n```"), r"\`\`\`rust panic!() \`\`\`");
        assert_eq!(markdown("# `odd"), r"\# \`odd");
        assert_eq!(markdown("1. {{#include x}}"), r"1\. \{\{\#include x\}\}");
        assert_eq!(markdown(""), "");
    }

    #[test]
    fn shader_comments_stay_on_their_line() {
        assert_eq!(shader_comment("a */ π\nb \\"), "a * / <U+03C0> b \\ .");
    }

    #[test]
    fn a_fence_is_longer_than_any_inside_it() {
        assert_eq!(fenced("text", "// ```"), "````text\n// ```\n````");
    }
}
