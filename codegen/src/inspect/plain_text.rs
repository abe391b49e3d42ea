//! The Markdown that the manual's templates write, laid out for a terminal.

/// A column with a wider cell goes on lines of its own.
const WIDEST_COLUMN: usize = 44;

/// An operation's page, up to its definition.
pub fn of_page(markdown: &str) -> String {
    let lines = markdown.lines().take_while(|line| *line != "## Definition");
    let lines =
        Vec::from_iter(lines.filter(|line| !line.starts_with("<!--") && !line.starts_with("![")));
    let blocks = lines.split(|line| line.is_empty()).filter(|block| !block.is_empty());
    Vec::from_iter(blocks.map(block)).join("\n")
}

fn block(lines: &[&str]) -> String {
    if let Some(title) = lines[0].strip_prefix("# ").map(inline) {
        return format!("{title}\n{}\n", "=".repeat(title.chars().count()));
    }
    match lines[0].strip_prefix("## ") {
        Some(heading) => format!("{heading}:\n"),
        None if lines[0].starts_with('|') => table(lines),
        None => lines.iter().map(|line| inline(line) + "\n").collect(),
    }
}

fn table(lines: &[&str]) -> String {
    // A bar in a cell is escaped, and an author's text has no control characters.
    let cells = |line: &&str| {
        let line = line.replace("\\|", "\0");
        Vec::from_iter(
            line[1..line.len() - 1].split('|').map(|cell| inline(cell.trim()).replace('\0', "|")),
        )
    };
    let rows = Vec::from_iter(lines.iter().filter(|line| !line.starts_with("|---")).map(cells));
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let used =
        (0..rows[0].len()).filter(|column| rows[1..].iter().any(|row| !row[*column].is_empty()));
    let (narrow, wide): (Vec<_>, Vec<_>) =
        used.map(|column| (column, width(column))).partition(|(_, width)| *width <= WIDEST_COLUMN);
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let line = String::from_iter(
            narrow.iter().map(|(column, width)| format!("  {:width$}", row[*column])),
        );
        text += &format!("{}\n", line.trim_end());
        let below = wide
            .iter()
            .map(|(column, _)| &row[*column])
            .filter(|cell| index > 0 && !cell.is_empty());
        text.extend(below.map(|cell| format!("      {cell}\n")));
    }
    text
}

/// Without code marks, emphasis, escapes or the addresses of links.
fn inline(markdown: &str) -> String {
    let (mut text, mut is_code, mut rest) = (String::new(), false, markdown.chars());
    while let Some(c) = rest.next() {
        match c {
            '`' => is_code = !is_code,
            _ if is_code => text.push(c),
            '\\' => text.extend(rest.next()),
            '*' | '[' => {}
            ']' => rest.by_ref().take_while(|c| *c != ')').for_each(drop),
            _ => text.push(c),
        }
    }
    text
}
