//! An operation's `[names]`.

use sameshade_values::Scalar;

use super::config::{shape_kinds, type_set};
use super::document::{Item, Kind, Table, choose};
use super::operation::load_signature;
use crate::diagnostics::{Checked, Diagnostics, quoted};
use crate::source::Word;
use crate::spec::{Config, LARGEST, Name, Operation, ShapeKind, WholeSlice};
use crate::syntax::Signature;

pub const KEYS: &[&str] = &[
    "name",
    "distinct_name",
    "signature",
    "types",
    "shapes",
    "sizes",
    "broadcast",
    "always_scalar",
    "operator",
    "names_result",
    "since",
    "note",
    "slice",
];

const MOST_NAMES: usize = 32;
const MOST_FORMS: usize = 32;

/// The name of a user's operation that lists none.
pub fn after_file(
    operation: &Operation,
    dialect: usize,
    config: &Config,
    diagnostics: &Diagnostics,
) -> Vec<Name> {
    let word = Word { text: operation.name.clone(), span: operation.span };
    vec![Loader { dialect, operation, config, diagnostics }.called(word)]
}

/// The names, and every dialect that has an entry, faulty or not.
pub fn load(
    item: Option<&Item>,
    operation: &Operation,
    config: &Config,
    diagnostics: &Diagnostics,
) -> (Vec<Name>, Vec<usize>) {
    let (mut names, mut named_by) = (Vec::new(), Vec::new());
    for (key, entry) in item.and_then(|item| item.entries(diagnostics).ok()).unwrap_or_default() {
        let Ok(dialect) = dialect_index(key, config, diagnostics) else { continue };
        if let Some(own) = config.own.as_ref().filter(|own| own.dialect != dialect) {
            let help =
                format!("write `{}`, which is this spec's name", config.dialects[own.dialect].name);
            diagnostics.error(key.span, "a built-in dialect cannot be given more names", help);
            continue;
        }
        if entry.list().len() > MOST_NAMES {
            diagnostics.error(
                key.span,
                format!("more than {MOST_NAMES} names"),
                "split the operation",
            );
            continue;
        }
        let loader = Loader { dialect, operation, config, diagnostics };
        names.extend(entry.list().iter().filter_map(|item| loader.name(item).ok()));
        named_by.push(dialect);
    }
    names.sort_by_key(|name| name.dialect);
    named_by.sort();
    (names, named_by)
}

pub fn dialect_index(word: &Word, config: &Config, diagnostics: &Diagnostics) -> Checked<usize> {
    let dialects: Vec<_> =
        config.dialects.iter().map(|dialect| dialect.name.as_str()).zip(0..).collect();
    choose(word, "dialect", &dialects, diagnostics)
}

/// The preprocessor condition of a version of a dialect's own language.
pub fn since(
    item: &Item,
    dialect: usize,
    config: &Config,
    diagnostics: &Diagnostics,
) -> Checked<String> {
    let targets =
        config.targets.iter().filter(|target| target.name == config.dialects[dialect].name);
    let versions = targets.flat_map(|target| &target.versions);
    let choices = Vec::from_iter(versions.map(|(name, text)| (name.as_str(), text.clone())));
    item.choice("version", &choices, diagnostics)
}

struct Loader<'a> {
    dialect: usize,
    operation: &'a Operation,
    config: &'a Config,
    diagnostics: &'a Diagnostics,
}

impl Loader<'_> {
    fn name(&self, item: &Item) -> Checked<Name> {
        let diagnostics = self.diagnostics;
        if let Kind::Text(_) = item.kind {
            return self.plain(item);
        }
        let table = item.table(KEYS, diagnostics)?;
        let mut name = self.plain(table.require("name", "\"its_name\"")?)?;
        let outcomes = [
            self.set(&table, "distinct_name", |item| {
                self.spelled(item).map(|word| name.distinct_name = word.text)
            }),
            self.set(&table, "signature", |item| self.own_signature(item, &mut name)),
            self.set(&table, "types", |item| self.types(item).map(|types| name.types = types)),
            self.set(&table, "shapes", |item| {
                shape_kinds(item, diagnostics).map(|shapes| name.shapes = shapes)
            }),
            self.set(&table, "sizes", |item| self.sizes(item).map(|sizes| name.sizes = sizes)),
            self.set(&table, "operator", |item| self.operator(item, &mut name)),
            self.set(&table, "names_result", |item| {
                item.flag(diagnostics).map(|flag| name.names_result = flag)
            }),
            self.set(&table, "since", |item| {
                since(item, self.dialect, self.config, diagnostics)
                    .map(|text| name.since = Some(text))
            }),
            self.forms(&table, &name.signature).map(|forms| name.forms = forms),
            self.set(&table, "slice", |item| {
                self.slice(item, &name).map(|slice| name.slice = Some(slice))
            }),
        ];
        if name.names_result && name.signature.fields().count() != 2 {
            let message = "only a function of one argument and one result can name its result";
            return Err(diagnostics.error(item.span, message, "remove `names_result`"));
        }
        name.note = table.optional_string("note");
        outcomes.into_iter().collect::<Checked<()>>().map(|()| name)
    }

    fn set(
        &self,
        table: &Table,
        key: &str,
        apply: impl FnOnce(&Item) -> Checked<()>,
    ) -> Checked<()> {
        table.get(key).map_or(Ok(()), apply)
    }

    fn spelled(&self, item: &Item) -> Checked<Word> {
        let word = item.word(self.diagnostics)?;
        Config::check_spelling(&word, self.diagnostics).map(|()| word)
    }

    fn plain(&self, item: &Item) -> Checked<Name> {
        self.spelled(item).map(|word| self.called(word))
    }

    /// The name with everything else as the operation and the dialect have it.
    fn called(&self, word: Word) -> Name {
        let operation = self.operation;
        let shapes = match operation.is_per_component() {
            true => self.config.dialects[self.dialect].shapes.clone(),
            false => vec![ShapeKind::Vector, ShapeKind::Matrix],
        };
        Name {
            dialect: self.dialect,
            distinct_name: word.text.clone(),
            name: word,
            signature: operation.signature.clone(),
            order: (0..operation.signature.params.len()).collect(),
            types: operation.types.clone(),
            shapes,
            sizes: (1..=LARGEST).collect(),
            forms: vec![Vec::new()],
            operator: None,
            names_result: false,
            since: None,
            note: None,
            slice: None,
        }
    }

    fn own_signature(&self, item: &Item, name: &mut Name) -> Checked<()> {
        let (theirs, diagnostics) = (&self.operation.signature, self.diagnostics);
        let parameter = self.operation.parameter.as_deref();
        let ours = load_signature(item.text(diagnostics)?, parameter, self.config, diagnostics)?;
        let known: Vec<(&str, usize)> = theirs.param_names().into_iter().zip(0..).collect();
        let position = |word| choose(word, "parameter", &known, diagnostics);
        let order =
            ours.params.iter().map(|field| position(&field.name)).collect::<Checked<Vec<_>>>()?;
        let counterparts =
            order.iter().map(|position| &theirs.params[*position]).chain(&theirs.results);
        if (order.len(), ours.results.len()) != (theirs.params.len(), theirs.results.len())
            || ours.fields().zip(counterparts).any(|(ours, theirs)| ours.sizes != theirs.sizes)
        {
            let message = "this does not have the operation's parameters, results and shapes";
            let help =
                "a dialect may only reorder parameters, rename results and change scalar types";
            return Err(diagnostics.error(item.span, message, help));
        }
        (name.signature, name.order) = (ours, order);
        Ok(())
    }

    fn types(&self, item: &Item) -> Checked<Vec<Scalar>> {
        let mut types = type_set(item, self.config, self.diagnostics)?;
        types.retain(|scalar| self.operation.types.contains(scalar));
        if types.is_empty() {
            let help = format!("choose from {}", quoted(&self.operation.types));
            return Err(self.diagnostics.error(
                item.span,
                "the operation has none of these types",
                help,
            ));
        }
        Ok(types)
    }

    fn sizes(&self, item: &Item) -> Checked<Vec<usize>> {
        item.each(|size| {
            size.choice("size", &[("1", 1), ("2", 2), ("3", 3), ("4", 4)], self.diagnostics)
        })
    }

    fn operator(&self, item: &Item, name: &mut Name) -> Checked<()> {
        let operators = ["+", "-", "*", "/", "%", "<<", ">>"].map(|symbol| (symbol, symbol));
        if self.operation.is_own {
            return Err(self.diagnostics.error(
                item.span,
                "only a built-in dialect has operators",
                "remove `operator`",
            ));
        }
        name.operator = Some(item.choice("operator", &operators, self.diagnostics)?.to_owned());
        if (name.signature.params.len(), name.signature.results.len()) != (2, 1) {
            let message = "an operator has two parameters and one result";
            return Err(self.diagnostics.error(item.span, message, "remove `operator`"));
        }
        Ok(())
    }

    fn slice(&self, item: &Item, name: &Name) -> Checked<WholeSlice> {
        let diagnostics = self.diagnostics;
        if self.operation.is_per_component() || name.names_result {
            let message =
                "`slice` is for a function of whole vectors that does not name its result";
            let help = "remove it: a per-component function has a slice form already";
            return Err(diagnostics.error(item.span, message, help));
        }
        let table = item.table(&["name", "over"], diagnostics)?;
        let known: Vec<(&str, usize)> = name.signature.param_names().into_iter().zip(0..).collect();
        let over = table.require("over", &format!("\"{}\"", known[0].0))?;
        let over = over.each(|param| param.choice("parameter", &known, diagnostics))?;
        if over.is_empty() {
            let help = "list the parameters that become slices in `over`";
            return Err(diagnostics.error(item.span, "no parameter is a slice", help));
        }
        let own = Word { text: name.distinct_name.clone(), span: name.name.span };
        Ok(WholeSlice { name: table.get("name").map_or(Ok(own), |item| self.spelled(item))?, over })
    }

    fn forms(&self, table: &Table, signature: &Signature) -> Checked<Vec<Vec<usize>>> {
        let known: Vec<(&str, usize)> = signature.param_names().into_iter().zip(0..).collect();
        let params = |item: &Item| {
            if !self.operation.is_per_component() {
                let message = "only a per-component operation broadcasts";
                return Err(self.diagnostics.error(item.span, message, "remove this key"));
            }
            item.each(|param| param.choice("parameter", &known, self.diagnostics))
        };
        let always = table.get("always_scalar").map_or(Ok(Vec::new()), params)?;
        let extra = table.get("broadcast").map_or(Ok(Vec::new()), |item| item.each(params))?;
        let forms =
            [Vec::new()].into_iter().chain(extra).map(|form| [form, always.clone()].concat());
        let forms: Vec<Vec<usize>> = forms.collect();
        if forms.len() > MOST_FORMS {
            return Err(self.diagnostics.error(
                table.span,
                format!("more than {MOST_FORMS} forms"),
                "list fewer under `broadcast`",
            ));
        }
        if forms.iter().any(|form| (0..known.len()).all(|position| form.contains(&position))) {
            let help = "leave one parameter out, to give the form its shape";
            return Err(self.diagnostics.error(
                table.span,
                "every parameter would be a scalar",
                help,
            ));
        }
        Ok(forms)
    }
}
