//! The syntax tree. Whatever nests lives in a flat list, so that dropping it never recurses.

use std::ops::Index;

use super::lex::Place;
use super::number::{Digit, Number};

#[derive(Default)]
pub(super) struct Source<'a> {
    pub(super) modules: Vec<Module<'a>>,
    pub(super) packages: Vec<Package<'a>>,
    /// The definitions outside all modules and packages.
    pub(super) unit: Block<'a>,
    pub(super) expressions: Vec<(Expression<'a>, Place)>,
    pub(super) statements: Vec<Statement>,
    pub(super) blocks: Vec<Block<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct ExpressionId(pub(super) u32);
#[derive(Clone, Copy)]
pub(super) struct StatementId(pub(super) u32);
#[derive(Clone, Copy)]
pub(super) struct BlockId(pub(super) u32);

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    pub(super) place: Place,
}

pub(super) struct Module<'a> {
    pub(super) name: Name<'a>,
    pub(super) ports: Vec<Name<'a>>,
    pub(super) body: Block<'a>,
    /// The modules that it has instances of.
    pub(super) uses: Vec<&'a str>,
    pub(super) has_implicit_nets: bool,
    /// The name of each port as an expression, which `.*` connects it to.
    pub(super) namesakes: Vec<ExpressionId>,
}

pub(super) struct Package<'a> {
    pub(super) name: Name<'a>,
    pub(super) body: Block<'a>,
    /// The packages that it names.
    pub(super) uses: Vec<Name<'a>>,
}

/// `import package::name`, or `import package::*`.
pub(super) struct Import<'a> {
    pub(super) package: Name<'a>,
    pub(super) name: Option<Name<'a>>,
}

/// The contents of a scope: a module, a generate block, a function or a `begin` block.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub(super) label: Option<Name<'a>>,
    pub(super) imports: Vec<Import<'a>>,
    /// The path and the value of each `defparam`.
    pub(super) defparams: Vec<(Vec<Name<'a>>, ExpressionId)>,
    pub(super) parameters: Vec<Parameter<'a>>,
    pub(super) declarations: Vec<Declaration<'a>>,
    pub(super) functions: Vec<Function<'a>>,
    pub(super) generates: Vec<Generate<'a>>,
    pub(super) items: Vec<Item<'a>>,
}

/// `[left:right]`.
pub(super) type Bounds = [ExpressionId; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct DataType {
    pub(super) storage: Storage,
    pub(super) is_signed: bool,
    pub(super) bounds: Option<Bounds>,
    /// The type of each element or, without bounds, of the whole. Nothing stands for one bit.
    pub(super) element: Option<ExpressionId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Storage {
    #[default]
    Unstated,
    Wire,
    Reg,
    /// Only a parameter is real.
    Real,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
    /// It may be unused or read, but not driven.
    Inout,
    /// A port that is also declared as `supply0` or `supply1`.
    Supply,
}

pub(super) struct Declaration<'a> {
    pub(super) name: Name<'a>,
    pub(super) direction: Option<Direction>,
    pub(super) data_type: DataType,
    /// The indices of an unpacked array.
    pub(super) elements: Option<Box<[Dimension]>>,
}

/// A dimension of an unpacked array.
#[derive(Clone, Copy)]
pub(super) enum Dimension {
    Range(Bounds),
    /// `[size]`, which counts from 0.
    Size(ExpressionId),
}

pub(super) struct Parameter<'a> {
    pub(super) name: Name<'a>,
    pub(super) data_type: DataType,
    pub(super) value: ExpressionId,
    pub(super) is_local: bool,
    /// How many declarations of its block take effect before it, for `$bits` to measure.
    pub(super) follows: usize,
    /// The indices of an unpacked array.
    pub(super) elements: Option<Box<[Dimension]>>,
}

impl<'a> Parameter<'a> {
    pub(super) fn local(name: Name<'a>, data_type: DataType, value: ExpressionId) -> Self {
        Self { name, data_type, value, is_local: true, follows: 0, elements: None }
    }
}

pub(super) struct Function<'a> {
    pub(super) result: Declaration<'a>,
    /// The arguments are its inputs.
    pub(super) locals: BlockId,
    pub(super) body: StatementId,
}

pub(super) enum Generate<'a> {
    /// The first block whose condition holds, or has none.
    Choice(Vec<(Option<ExpressionId>, BlockId)>),
    Loop {
        counter: Name<'a>,
        start: ExpressionId,
        condition: ExpressionId,
        next: ExpressionId,
        body: BlockId,
    },
}

pub(super) enum Item<'a> {
    Assign { target: ExpressionId, value: ExpressionId },
    Gate { gate: Gate, terminals: Box<[ExpressionId]> },
    Process { trigger: Trigger, body: StatementId, place: Place },
    // The `= value` in the declaration of a variable.
    Initial { target: ExpressionId, value: ExpressionId },
    // An `init` attribute, which is for the registers whose states the target carries.
    InitAttribute { target: ExpressionId, value: ExpressionId },
    Instance(Box<Instance<'a>>),
}

/// When a process runs.
pub(super) enum Trigger {
    /// `initial`.
    Start,
    /// `always @*`, a list of levels, or `always_comb`.
    Change,
    /// `always_latch`.
    Level,
    /// An `always` without an event, as SIS writes it for the one clock that it does not name.
    Tick,
    Edges(Box<[Edge]>),
}

/// `posedge signal` or `negedge signal`.
pub(super) struct Edge {
    pub(super) signal: ExpressionId,
    pub(super) is_falling: bool,
}

/// A gate primitive. `buf` and `not` have no operator.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub(super) operator: Option<Bitwise>,
    pub(super) is_inverted: bool,
}

pub(super) struct Instance<'a> {
    pub(super) module: Name<'a>,
    pub(super) parameters: std::rc::Rc<[Binding<'a>]>,
    pub(super) ports: Vec<Binding<'a>>,
    pub(super) name: &'a str,
    /// Where it has `.*`.
    pub(super) wildcard: Option<Place>,
}

/// `.name(value)`, or a value by position. Either may be left open.
pub(super) struct Binding<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) value: Option<ExpressionId>,
    pub(super) place: Place,
}

pub(super) enum Statement {
    Sequence {
        locals: Option<BlockId>,
        statements: Vec<StatementId>,
    },
    Assign {
        target: ExpressionId,
        value: ExpressionId,
        is_blocking: bool,
    },
    If {
        arms: Vec<(ExpressionId, StatementId)>,
        otherwise: Option<StatementId>,
        full: Option<Place>,
    },
    Case(Box<Case>),
    Return(ExpressionId),
    Loop {
        start: Option<StatementId>,
        condition: ExpressionId,
        body: Vec<StatementId>,
    },
}

pub(super) struct Case {
    pub(super) wildcards: Wildcards,
    /// Where `full_case`, `unique` or `priority` promises that some arm is always taken.
    pub(super) full: Option<Place>,
    pub(super) subject: ExpressionId,
    pub(super) arms: Vec<(Vec<ExpressionId>, StatementId)>,
    pub(super) otherwise: Option<StatementId>,
}

/// The digits that match anything: in `case`, `casez` and `casex`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wildcards {
    None,
    Z,
    XAndZ,
}

pub(super) enum Expression<'a> {
    Number(Number),
    /// `'0`, `'1`, `'x` or `'z`.
    Fill(Digit),
    Name(&'a str),
    /// `package::name`.
    Scoped(&'a str, &'a str),
    Real(f64),
    Math(Math, ExpressionId),
    Type(DataType),
    /// The type of a plain vector of this many bits.
    Vector(usize),
    /// The type of a packed struct.
    Struct {
        members: Box<[(Name<'a>, DataType)]>,
        is_signed: bool,
    },
    /// `$bits` of a type or of a value.
    Bits(ExpressionId),
    /// A type or a width, and the value.
    Cast(ExpressionId, ExpressionId),
    /// `'{entries}`, or `'{count{entries}}`.
    Pattern {
        count: Option<ExpressionId>,
        entries: Box<[(Key, ExpressionId)]>,
    },
    /// `block.name`, or a member of a struct.
    Member(ExpressionId, &'a str),
    Select(ExpressionId, Selector),
    Unary(Unary, ExpressionId),
    Binary(Binary, ExpressionId, ExpressionId),
    /// `c1 ? v1 : c2 ? v2 : otherwise`.
    Conditional(Box<[(ExpressionId, ExpressionId)]>, ExpressionId),
    Concatenation(Box<[ExpressionId]>),
    /// A count and a concatenation.
    Replication(ExpressionId, ExpressionId),
    /// The name of a function, and the arguments.
    Call(ExpressionId, Box<[ExpressionId]>),
}

/// What a value in a pattern is for.
#[derive(Clone, Copy)]
pub(super) enum Key {
    Next,
    /// A member or an index.
    Given(ExpressionId),
    Default,
}

/// A system function of a real number.
#[derive(Clone, Copy)]
pub(super) enum Math {
    Real(fn(f64) -> f64),
    /// `$rtoi`.
    Truncate,
}

#[derive(Clone, Copy)]
pub(super) enum Selector {
    Bit(ExpressionId),
    Part(Bounds),
    /// `[base +: width]`, or `[base -: width]`.
    Indexed {
        base: ExpressionId,
        width: ExpressionId,
        is_rising: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Unary {
    Plus,
    Minus,
    Complement,
    /// `!a` is the inverted reduction by `|`.
    Reduce {
        operator: Bitwise,
        is_inverted: bool,
    },
    Cast {
        is_signed: bool,
    },
    Clog2,
}

#[derive(Clone, Copy)]
pub(super) enum Binary {
    Arithmetic(Arithmetic),
    Shift(Shift),
    Power,
    Compare { relation: Relation, is_inverted: bool },
    Logical(Bitwise),
}

/// The operators whose operands both take the type of the context.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Bitwise(Bitwise),
    Xnor,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bitwise {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shift {
    Left,
    Right,
    SignedRight,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    /// `===`.
    Identical,
    /// `==?`.
    Matches,
    Less,
    Greater,
}

impl Source<'_> {
    pub(super) fn place(&self, id: ExpressionId) -> Place {
        self.expressions[id.0 as usize].1
    }
}

impl<'a> Index<ExpressionId> for Source<'a> {
    type Output = Expression<'a>;

    fn index(&self, id: ExpressionId) -> &Self::Output {
        &self.expressions[id.0 as usize].0
    }
}

impl Index<StatementId> for Source<'_> {
    type Output = Statement;

    fn index(&self, id: StatementId) -> &Statement {
        &self.statements[id.0 as usize]
    }
}

impl<'a> Index<BlockId> for Source<'a> {
    type Output = Block<'a>;

    fn index(&self, id: BlockId) -> &Self::Output {
        &self.blocks[id.0 as usize]
    }
}
