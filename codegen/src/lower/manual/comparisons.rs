//! Operations that are easily taken for each other, and a call that tells them apart.

use std::collections::{BTreeSet, HashMap};

use sameshade_values::{Number, Scalar, Value};

use crate::check::{Case, Evaluator};
use crate::expand::Catalog;
use crate::lower::text;
use crate::spec::{Name, Operation};

pub struct Comparisons<'a> {
    catalog: &'a Catalog<'a>,
    /// Each pair of operations' indexes, both ways round.
    pairs: BTreeSet<(usize, usize)>,
}

impl<'a> Comparisons<'a> {
    /// Pairs those that say so with `compare`, and those that two dialects call by one name.
    pub fn new(catalog: &'a Catalog) -> Self {
        let (program, dialects) = (&catalog.program, &catalog.program.spec.config.dialects);
        let indexes: HashMap<_, _> =
            program.subjects().map(|(index, each)| ((each.is_own, &each.name), index)).collect();
        let (mut pairs, mut namesakes) = (Vec::new(), HashMap::<&str, Vec<(usize, &Name)>>::new());
        for (index, operation) in program.subjects() {
            pairs.extend(
                operation
                    .compare
                    .iter()
                    .map(|other| (index, indexes[&(operation.is_own, &other.text)])),
            );
            for name in operation.names.iter().filter(|name| !dialects[name.dialect].has_same_bits)
            {
                namesakes.entry(&name.name.text).or_default().push((index, name));
            }
        }
        let has = |index: usize, name: &Name| {
            let mut own = program.spec.operations[index].names.iter();
            own.any(|own| own.dialect == name.dialect && own.name.text == name.name.text)
        };
        for group in namesakes.values() {
            let all = group.iter().flat_map(|a| group.iter().map(move |b| (*a, *b)));
            pairs.extend(
                all.filter(|(a, b)| !has(a.0, b.1) && !has(b.0, a.1)).map(|(a, b)| (a.0, b.0)),
            );
        }
        let pairs = pairs.into_iter().filter(|(a, b)| a != b).flat_map(|(a, b)| [(a, b), (b, a)]);
        Self { catalog, pairs: pairs.collect() }
    }

    pub fn others(&self, index: usize) -> impl Iterator<Item = usize> {
        self.pairs.range((index, 0)..(index + 1, 0)).map(|(_, other)| *other)
    }

    /// A sentence of Markdown for each other operation, whose page is in `folder`.
    pub fn of(&self, index: usize, folder: &str) -> Vec<String> {
        let sentence = |other: usize| {
            let operation = &self.catalog.program.spec.operations[other];
            let link = format!("[{}]({folder}{}.md)", self.first_name(operation), operation.name);
            match self.telling_call(index, other) {
                Some([args, ours, theirs]) => {
                    format!("{link} of `({args})` is `{theirs}`, not `{ours}`.")
                }
                None => format!("{link}: {}", text::markdown(&operation.summary)),
            }
        };
        self.others(index).map(sentence).collect()
    }

    /// Its first name, like "GLSL's `mod`".
    fn first_name(&self, operation: &Operation) -> String {
        let dialects = &self.catalog.program.spec.config.dialects;
        let first = operation.names.first();
        first.map_or(operation.name.clone(), |name| {
            format!("{}'s `{}`", dialects[name.dialect].title, name.name.text)
        })
    }

    /// The arguments of a row for which the two differ, finite if they can be, and both results.
    fn telling_call(&self, index: usize, other: usize) -> Option<[String; 3]> {
        let program = &self.catalog.program;
        let mut cases = Vec::from_iter(program.cases[index].iter().chain(&program.cases[other]));
        let is_plain = |number: &Number| number.to_f64().is_finite() && !number.is_subnormal();
        cases.sort_by_key(|case| {
            (
                program.instances[case.instance].key != Scalar::F32,
                !case.args.iter().flat_map(|arg| &arg.numbers).all(is_plain),
            )
        });
        let results = |operation: usize, case: &Case| {
            let model = &program.instances[case.instance];
            let id =
                *program.routines[operation].instances.get(&(model.key, model.sizes.clone()))?;
            let is_alike = program.instances[id].params == model.params;
            Some(Value::list(
                &is_alike.then(|| Evaluator::new(program).call(id, case.args.clone()))?.ok()?,
            ))
        };
        cases.into_iter().find_map(|case| {
            let (ours, theirs) = (results(index, case)?, results(other, case)?);
            let is_zero = |text: &str| text.trim_start_matches('-') == "0.0";
            (ours != theirs && !(is_zero(&ours) && is_zero(&theirs)))
                .then(|| [Value::list(&case.args), ours, theirs])
        })
    }
}
