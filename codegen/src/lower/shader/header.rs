//! One header: its public functions and whatever they call, each defined before its first use.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use sameshade_values::{Scalar, Shape, Type};

use super::syntax::{Syntax, Written};
use super::{lift, original_name, printer, public_name, result_struct, syntax_of};
use crate::check::Program;
use crate::expand::Overload;
use crate::ir::{Expr, Function, InstanceId, Op, Primitive, Statement};
use crate::lower::{grouped, joined, text};
use crate::spec::{ShapeKind, Target};
use crate::syntax::{Field, Results};

/// How a function of the header is declared and called.
#[derive(Clone)]
pub struct Interface {
    pub name: String,
    /// For each parameter as declared: its position in the operation's order, and its type.
    pub params: Vec<(usize, Type)>,
    pub results: Vec<(String, Type)>,
    pub style: Results,
    /// The name of the struct, in that style.
    pub structure: String,
}

pub struct Header<'a> {
    program: &'a Program<'a>,
    target_index: usize,
    pub target: &'a Target,
    pub syntax: &'static dyn Syntax,
    /// The target's functions and types, which a variable must not hide.
    pub builtin_names: HashSet<String>,
    /// Starts the names of private functions. No other header has the same.
    prefix: String,
    overloads: &'a [&'a Overload<'a>],
    /// The overload that bodies call for an instance and a shape, where there is one.
    callable: HashMap<(InstanceId, Shape), usize>,
    public: HashMap<usize, Rc<Interface>>,
    private: HashMap<(InstanceId, Shape), Rc<Interface>>,
    float_from_bits: Option<String>,
    last_summary: &'a str,
    definitions: Vec<String>,
}

impl<'a> Header<'a> {
    pub fn new(
        program: &'a Program,
        target_index: usize,
        prefix: String,
        overloads: &'a [&'a Overload],
    ) -> Self {
        let config = &program.spec.config;
        let target = &config.targets[target_index];
        let mut callable = HashMap::new();
        for (index, overload) in overloads.iter().enumerate() {
            let broadcasts = overload.lift != Shape::Scalar
                && overload.params.iter().any(|ty| ty.shape != overload.lift);
            if !broadcasts && overload.types().all(|ty| ty.shape != Shape::Vector(1)) {
                callable.entry((overload.instance, overload.lift)).or_insert(index);
            }
        }
        let names = program.spec.operations.iter().flat_map(|operation| &operation.names);
        let functions = names
            .filter(|name| config.dialects[name.dialect].name == target.name)
            .map(|name| name.name.text.clone());
        let shapes = [ShapeKind::Scalar, ShapeKind::Vector, ShapeKind::Matrix]
            .into_iter()
            .flat_map(ShapeKind::shapes);
        let types = shapes
            .flat_map(|shape| Scalar::ALL.map(|scalar| target.types.name(Type { scalar, shape })))
            .flatten();
        Self {
            program,
            target_index,
            target,
            syntax: syntax_of(target),
            builtin_names: functions.chain(types).collect(),
            prefix,
            overloads,
            callable,
            public: HashMap::new(),
            private: HashMap::new(),
            float_from_bits: None,
            last_summary: "",
            definitions: Vec::new(),
        }
    }

    pub fn define_all(mut self) -> Vec<String> {
        // With callees first, a function's overloads stay together.
        let mut depths = HashMap::new();
        let mut functions =
            grouped(0..self.overloads.len(), |index| &self.overloads[*index].name.distinct_name);
        functions.sort_by_cached_key(|indexes| {
            indexes
                .iter()
                .map(|index| self.call_depth(self.overloads[*index].instance, &mut depths))
                .max()
        });
        for index in functions.concat() {
            self.define_public(index);
        }
        self.definitions
    }

    fn call_depth(&self, instance: InstanceId, known: &mut HashMap<InstanceId, usize>) -> usize {
        if let Some(depth) = known.get(&instance) {
            return *depth;
        }
        let callees =
            self.program.instances[instance].shader_body(self.target_index).map(Function::callees);
        let depth =
            callees.into_iter().flatten().map(|callee| 1 + self.call_depth(callee, known)).max();
        *known.entry(instance).or_insert(depth.unwrap_or(0))
    }

    /// A type as a declaration writes it.
    pub fn written(&self, ty: Type) -> Written {
        Written {
            name: self.target.types.name(ty).expect("the target has every type that is reached"),
            scalar: Some(ty.scalar),
        }
    }

    /// The function to call for `instance` on arguments of `shape`, defined if it was not yet.
    pub fn callee(&mut self, instance: InstanceId, shape: Shape) -> Rc<Interface> {
        let is_lifted = self.program.operation_of(instance).is_per_component();
        let key = (instance, if is_lifted { without_unit_vectors(shape) } else { Shape::Scalar });
        match (self.callable.get(&key), self.private.get(&key)) {
            (Some(index), _) => self.define_public(*index),
            (None, Some(interface)) => Rc::clone(interface),
            (None, None) => self.define_private(key.0, key.1),
        }
    }

    /// A function whose result is not a constant expression, even when its argument is.
    pub fn float_from_bits(&mut self) -> String {
        if let Some(name) = &self.float_from_bits {
            return name.clone();
        }
        let (bits, float) = (Type::from(Scalar::U32), Type::from(Scalar::F32));
        let mut function = Function::default();
        let param = function.add_local("bits", bits, false);
        let value =
            Expr::new(float, Op::Primitive(Primitive::FromBits), vec![function.read(param)]);
        function.body.push(Statement::Return(vec![value]));
        let interface = Interface {
            name: format!("{}_float", self.prefix),
            params: vec![(0, bits)],
            results: vec![(String::new(), float)],
            style: Results::FirstReturned,
            structure: String::new(),
        };
        self.define("Makes infinity or NaN, which a constant cannot be.", &function, &[&interface]);
        self.float_from_bits.insert(interface.name).clone()
    }

    fn define_public(&mut self, index: usize) -> Rc<Interface> {
        if let Some(interface) = self.public.get(&index) {
            return Rc::clone(interface);
        }
        let overload = self.overloads[index];
        let signature = &overload.name.signature;
        let interface = Interface {
            name: public_name(self.target, overload),
            params: overload
                .name
                .order
                .iter()
                .copied()
                .zip(overload.params.iter().copied())
                .collect(),
            results: named(&signature.results, overload.results.iter().copied()),
            style: self.syntax.results(signature.style, overload.results.len()),
            structure: result_struct(self.target, overload).unwrap_or_default(),
        };
        let function = self.body(
            overload.instance,
            overload.lift,
            &overload.name.to_operation_order(&overload.params),
        );
        let original = original_name(self.target, overload)
            .map(|name| Interface { name, ..interface.clone() });
        self.define(
            &overload.operation.summary,
            &function,
            &Vec::from_iter([&interface].into_iter().chain(&original)),
        );
        Rc::clone(self.public.entry(index).or_insert(Rc::new(interface)))
    }

    fn define_private(&mut self, id: InstanceId, lift: Shape) -> Rc<Interface> {
        let (instance, routine) = (&self.program.instances[id], self.program.routine_of(id));
        let shaped = |ty: &Type| ty.with_shape(without_unit_vectors(ty.shape.max(lift)));
        let sizes = lift
            .sizes()
            .into_iter()
            .chain(instance.sizes.values().copied())
            .map(|size| format!("x{size}"));
        let name =
            format!("{}_{}_{}{}", self.prefix, routine.name, instance.key, joined(sizes, ""));
        let params = Vec::from_iter(instance.params.iter().map(shaped));
        let function = self.body(id, lift, &params);
        let interface = Interface {
            params: params.into_iter().enumerate().collect(),
            results: named(&routine.signature.results, instance.results.iter().map(shaped)),
            style: self.syntax.results(Results::FirstReturned, instance.results.len()),
            structure: format!("{name}_result"),
            name,
        };
        self.define(&self.program.operation_of(id).summary, &function, &[&interface]);
        Rc::clone(self.private.entry((id, lift)).or_insert(Rc::new(interface)))
    }

    fn body(&self, instance: InstanceId, lift: Shape, params: &[Type]) -> Function {
        match lift {
            Shape::Scalar => self.program.instances[instance]
                .shader_body(self.target_index)
                .expect("bodies are checked")
                .clone(),
            _ => lift::lifted(self.program, instance, self.target_index, params, lift),
        }
    }

    /// Defines `function` under each of `interfaces`, which differ only in name.
    fn define(&mut self, summary: &'a str, function: &Function, interfaces: &[&Interface]) {
        let printed = Vec::from_iter(
            interfaces.iter().map(|interface| printer::print(self, function, interface)),
        );
        if std::mem::replace(&mut self.last_summary, summary) != summary {
            self.definitions.push(format!("\n// {}", text::shader_comment(summary)));
        }
        let interface = interfaces[0];
        if interface.style == Results::Struct {
            let members = interface
                .results
                .iter()
                .map(|(name, ty)| self.syntax.binding(&self.written(*ty), name));
            self.definitions
                .push(self.syntax.structure(&interface.structure, &Vec::from_iter(members)));
        }
        self.definitions.extend(printed);
    }
}

/// Inside a function, a vector of one is written as a scalar: only HLSL has both.
pub fn without_unit_vectors(shape: Shape) -> Shape {
    if shape == Shape::Vector(1) { Shape::Scalar } else { shape }
}

fn named(fields: &[Field], types: impl Iterator<Item = Type>) -> Vec<(String, Type)> {
    fields.iter().map(|field| field.name.text.clone()).zip(types).collect()
}
