//! TOML with spans, read through accessors that record what they cannot accept.
//!
//! Deriving `Deserialize` would stop at the first error in each file.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostics::{Checked, Diagnostics, Reported};
use crate::source::{Span, Text, Word};

pub struct Item {
    pub span: Span,
    pub kind: Kind,
}

pub enum Kind {
    Text(Text),
    /// A number, a boolean or a date, as text.
    Atom(Word),
    List(Vec<Item>),
    Table(Vec<(Word, Item)>),
}

impl Item {
    pub fn parse(file: usize, diagnostics: &Diagnostics) -> Checked<Self> {
        let source = diagnostics.text(file);
        let (table, errors) = DeTable::parse_recoverable(source);
        // One slip often confuses the parser for the rest of its line.
        let line_of = |at: usize| source.bytes().take(at).filter(|byte| *byte == b'\n').count();
        let mut last_line = None;
        for error in errors.iter().take(20) {
            let range = error.span().unwrap_or(0..0);
            if last_line.replace(line_of(range.start)) != Some(line_of(range.start)) {
                let line = source.lines().nth(line_of(range.start)).unwrap_or_default();
                let help = match line.chars().find(|c| "\u{a0}\u{200b}\u{feff}“”‘’".contains(*c))
                {
                    Some(pasted) => format!(
                        "this line has U+{:04X}; TOML needs plain spaces and quotes",
                        u32::from(pasted)
                    ),
                    None => {
                        "this is not valid TOML; check the quotes, commas and brackets up to here"
                            .to_owned()
                    }
                };
                diagnostics.error(Span::new(file, range), error.message(), help);
            }
        }
        if !errors.is_empty() {
            return Err(Reported);
        }
        Ok(Self { span: Span::new(file, 0..0), kind: table_kind(table.get_ref(), file, source) })
    }

    fn new(value: &Spanned<DeValue>, file: usize, source: &str) -> Self {
        let span = Span::new(file, value.span());
        let raw = source.get(value.span()).unwrap_or_default();
        let kind = match value.get_ref() {
            DeValue::String(text) => Kind::Text(Text::new(text, raw, span)),
            DeValue::Array(items) => {
                Kind::List(items.iter().map(|item| Self::new(item, file, source)).collect())
            }
            DeValue::Table(table) => table_kind(table, file, source),
            DeValue::Integer(integer) if matches!(integer.radix(), 2 | 8) => {
                let value = u64::from_str_radix(integer.as_str(), integer.radix());
                Kind::Atom(Word { text: value.map_or(raw.to_owned(), |x| x.to_string()), span })
            }
            _ => Kind::Atom(Word { text: raw.to_owned(), span }),
        };
        Self { span, kind }
    }

    pub fn expected(&self, what: &str, diagnostics: &Diagnostics) -> Reported {
        let found = match &self.kind {
            Kind::Text(_) => "a string".to_owned(),
            Kind::Atom(word) => format!("`{}`", word.text),
            Kind::List(_) => "a list".to_owned(),
            Kind::Table(_) => "a table".to_owned(),
        };
        diagnostics.error(
            self.span,
            format!("{found} does not belong here"),
            format!("write {what}"),
        )
    }

    pub fn text(&self, diagnostics: &Diagnostics) -> Checked<&Text> {
        match &self.kind {
            Kind::Text(text) => Ok(text),
            _ => Err(self.expected("a string in quotes", diagnostics)),
        }
    }

    pub fn string(&self, diagnostics: &Diagnostics) -> Checked<String> {
        Ok(self.text(diagnostics)?.value.trim().to_owned())
    }

    /// A string or an atom, since `1` and `"1"` mean the same.
    pub fn word(&self, diagnostics: &Diagnostics) -> Checked<Word> {
        match &self.kind {
            Kind::Text(text) => Ok(Word { text: text.value.trim().to_owned(), span: self.span }),
            Kind::Atom(word) => Ok(word.clone()),
            _ => Err(self.expected("a single value", diagnostics)),
        }
    }

    /// The value that `choices` pairs with this word.
    pub fn choice<T: Clone>(
        &self,
        kind: &str,
        choices: &[(&str, T)],
        diagnostics: &Diagnostics,
    ) -> Checked<T> {
        choose(&self.word(diagnostics)?, kind, choices, diagnostics)
    }

    pub fn flag(&self, diagnostics: &Diagnostics) -> Checked<bool> {
        self.choice("value", &[("true", true), ("false", false)], diagnostics)
    }

    /// The items of a list. Anything else counts as a list of one.
    pub fn list(&self) -> &[Item] {
        match &self.kind {
            Kind::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Reads every item of a list, going on past errors.
    pub fn each<T>(&self, read: impl FnMut(&Item) -> Checked<T>) -> Checked<Vec<T>> {
        Vec::from_iter(self.list().iter().map(read)).into_iter().collect()
    }

    /// The entries of a table whose keys are the author's own.
    pub fn entries(&self, diagnostics: &Diagnostics) -> Checked<&[(Word, Item)]> {
        match &self.kind {
            Kind::Table(entries) => Ok(entries),
            _ => Err(self.expected("a table: `{ key = value }`", diagnostics)),
        }
    }

    /// A table with no other keys than these.
    pub fn table<'a>(&'a self, keys: &[&str], diagnostics: &'a Diagnostics) -> Checked<Table<'a>> {
        let entries = self.entries(diagnostics)?;
        let mut unknown = Vec::new();
        for (key, _) in entries.iter().filter(|(key, _)| !keys.contains(&key.text.as_str())) {
            diagnostics.unknown(key.span, "key", &key.text, keys);
            unknown.push(key.text.as_str());
        }
        Ok(Table { span: self.span, entries, unknown, diagnostics })
    }
}

pub fn choose<T: Clone>(
    word: &Word,
    kind: &str,
    choices: &[(&str, T)],
    diagnostics: &Diagnostics,
) -> Checked<T> {
    let found = choices.iter().find(|(name, _)| *name == word.text);
    let names = choices.iter().map(|(name, _)| name);
    found
        .map(|(_, value)| value.clone())
        .ok_or_else(|| diagnostics.unknown(word.span, kind, &word.text, names))
}

fn table_kind(table: &DeTable, file: usize, source: &str) -> Kind {
    let entry = |(key, value): (&Spanned<toml::de::DeString>, _)| {
        let key = Word { text: key.get_ref().to_string(), span: Span::new(file, key.span()) };
        (key, Item::new(value, file, source))
    };
    let mut entries: Vec<(Word, Item)> = table.iter().map(entry).collect();
    entries.sort_by_key(|(key, _)| key.span);
    Kind::Table(entries)
}

pub struct Table<'a> {
    pub span: Span,
    entries: &'a [(Word, Item)],
    unknown: Vec<&'a str>,
    diagnostics: &'a Diagnostics,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<&'a Item> {
        self.entries.iter().find(|(other, _)| other.text == key).map(|(_, item)| item)
    }

    /// Whether the key is there, or a misspelling of it that has been reported.
    pub fn mentions(&self, key: &str) -> bool {
        let is_near = |other: &&str| strsim::osa_distance(key, other) <= other.len() / 3;
        self.get(key).is_some() || self.unknown.iter().any(is_near)
    }

    /// The item at `key`. If there is none, the error suggests `key = example`.
    pub fn require(&self, key: &str, example: &str) -> Checked<&'a Item> {
        self.get(key).ok_or_else(|| {
            if self.mentions(key) {
                return Reported;
            }
            let (message, help) =
                (format!("`{key}` is missing"), format!("add `{key} = {example}`"));
            self.diagnostics.error_about(key, self.span, message, help)
        })
    }

    /// Reads the item at `key`. A faulty one counts as absent once its error is recorded.
    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&'a Item) -> Checked<T>) -> Option<T> {
        self.get(key).and_then(|item| read(item).ok())
    }

    pub fn optional_string(&self, key: &str) -> Option<String> {
        self.optional(key, |item| item.string(self.diagnostics))
    }
}
