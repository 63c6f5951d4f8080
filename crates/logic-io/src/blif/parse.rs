//! Parses BLIF into models, each with its own nets.

use std::borrow::Cow;

use logic_core::{Cover, Cube};
use rustc_hash::FxHashSet;
use techlib::{Cell, Library};

use super::cells::Cells;
use super::latch::Latch;
use super::lex::{Word, for_each_line};
use crate::ParseErrorKind as Kind;
use crate::error::Fault;
use crate::flip_flop::FlipFlop;
use crate::nets::{NetId, Scope};
use crate::text::Span;

/// The models of a file, of which there is at least one.
pub(super) fn parse<'a>(
    text: &'a str,
    library: Option<&'a Library>,
) -> Result<Vec<Model<'a>>, Fault> {
    let mut parser = Parser { cells: library.map(Cells::new), ..Parser::default() };
    for_each_line(text, |first, rest| parser.line(first, rest))?;
    if parser.is_in_state_table {
        return Err(Kind::CutShort("`.end_kiss`").at(text.len()..text.len()));
    }
    let unencoded = parser.models.iter().chain(&parser.open).filter(|m| m.statements.is_empty());
    if let Some(span) = unencoded.filter_map(|model| model.state_table.clone()).next() {
        return Err(Kind::StateTable.at(span));
    }
    let is_bare = parser.open.as_ref().is_none_or(|model| !model.has_outputs());
    if parser.models.is_empty() && is_bare {
        return Err(Kind::CutShort("the outputs of a model").at(text.len()..text.len()));
    }
    // A table with inputs and no rows is a legal 0, but as a file's last words it has lost its
    // rows.
    if let Some(Statement::Table(table)) =
        parser.open.as_ref().and_then(|model| model.statements.last())
        && table.cubes.is_empty()
        && !table.fanins.is_empty()
    {
        return Err(Kind::CutShort("the rows of this table, or `.end`").at(table.span.clone()));
    }
    let exdc = parser.dont_cares.map(Box::new);
    parser.models.extend(parser.open.map(|model| Model { exdc, ..model }));
    parser.models.iter_mut().for_each(Model::imply_constants);
    bind_instances(&mut parser.models, parser.cells.as_ref())?;
    Ok(parser.models)
}

/// Yosys writes a cell or a flip-flop as a `.subckt`. A model with logic in the file comes before
/// the library.
fn bind_instances<'a>(models: &mut [Model<'a>], cells: Option<&Cells<'a>>) -> Result<(), Fault> {
    let with_logic = models.iter().filter(|model| model.black_box.is_none());
    let defined: FxHashSet<_> = with_logic.filter_map(|model| model.name.clone()).collect();
    for statement in models.iter_mut().flat_map(|model| &mut model.statements) {
        if let Statement::Instance(instance) = statement
            && !defined.contains(&instance.model)
        {
            if let Some(cells) = cells.filter(|cells| cells.find(&instance.model).is_some()) {
                *statement = cells.bind(instance)?;
            } else if let Some(kind) = FlipFlop::named(&instance.model) {
                *statement = Statement::Latch(Latch::of(kind, instance)?);
            }
        }
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Model<'a> {
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) span: Span,
    pub(super) scope: Scope<'a>,
    pub(super) inputs: Vec<(NetId, Span)>,
    pub(super) outputs: Vec<NetId>,
    pub(super) statements: Vec<Statement<'a>>,
    /// The network after `.exdc`.
    pub(super) exdc: Option<Box<Model<'a>>>,
    /// The place of `.blackbox`.
    pub(super) black_box: Option<Span>,
    /// The place of the state table that SIS keeps beside the encoded logic.
    pub(super) state_table: Option<Span>,
    /// Whether something other than the end of the file closes the model.
    pub(super) is_ended: bool,
}

pub(super) enum Statement<'a> {
    Table(Table),
    /// A cell with several outputs may leave some open.
    Cell {
        cell: &'a Cell,
        fanins: Vec<NetId>,
        outputs: Vec<Option<NetId>>,
        span: Span,
    },
    Latch(Latch),
    Instance(Instance<'a>),
}

pub(super) struct Table {
    pub(super) fanins: Vec<NetId>,
    pub(super) output: NetId,
    pub(super) cubes: Cover,
    pub(super) is_off_set: bool,
    pub(super) span: Span,
}

pub(super) struct Instance<'a> {
    pub(super) model: Cow<'a, str>,
    pub(super) pins: Vec<Pin<'a>>,
    pub(super) span: Span,
}

pub(super) struct Pin<'a> {
    pub(super) formal: Cow<'a, str>,
    pub(super) actual: NetId,
    pub(super) span: Span,
}

#[derive(Default)]
struct Parser<'a> {
    cells: Option<Cells<'a>>,
    models: Vec<Model<'a>>,
    open: Option<Model<'a>>,
    /// The network after `.exdc`, while it is open.
    dont_cares: Option<Model<'a>>,
    is_in_state_table: bool,
}

impl<'a> Parser<'a> {
    fn line(&mut self, first: &Word<'a>, rest: &[Word<'a>]) -> Result<(), Fault> {
        let span = first.span.start..rest.last().unwrap_or(first).span.end;
        match &*first.text {
            word if self.is_in_state_table => self.is_in_state_table = word != ".end_kiss",
            ".start_kiss" => {
                self.model(&span)?.state_table = Some(span.clone());
                self.is_in_state_table = true;
            }
            ".blackbox" => self.model(&span)?.black_box = Some(span.clone()),
            row if !row.starts_with('.') => {
                let model = self.dont_cares.as_mut().or(self.open.as_mut());
                match model.and_then(|model| model.statements.last_mut()) {
                    Some(Statement::Table(table)) => table.add_row(row, rest, span)?,
                    _ => return Err(Kind::StrayText.at(span)),
                }
            }
            ".names" => self.model(&span)?.add_table(rest, span)?,
            ".latch" => self.model(&span)?.add_latch(rest, span)?,
            ".subckt" => {
                let model = self.model(&span)?;
                let instance = model.instance(rest, span)?;
                model.statements.push(Statement::Instance(instance));
            }
            ".gate" => {
                let instance = self.model(&span)?.instance(rest, span.clone())?;
                let cells = self.cells.as_ref().ok_or(Kind::NoLibrary.at(span.clone()))?;
                let statement = cells.bind(&instance)?;
                self.model(&span)?.statements.push(statement);
            }
            ".barbuf" | ".conn" => self.model(&span)?.add_buffer(rest, span)?,
            ".inputs" => self.model(&span)?.add_inputs(rest),
            ".outputs" => self.model(&span)?.add_outputs(rest),
            ".exdc" => {
                self.model(&span)?;
                self.dont_cares.get_or_insert(Model { span, ..Model::default() });
            }
            ".model" => {
                self.close();
                let name = rest.first().map(|word| word.text.clone());
                self.open = Some(Model { name, span, ..Model::default() });
            }
            ".end" => self.close(),
            directive if states_no_logic(directive) => {}
            other => return Err(Kind::Unsupported(other.into()).at(first.span.clone())),
        }
        Ok(())
    }

    /// The model that a directive belongs to. Only the first needs no `.model`.
    fn model(&mut self, span: &Span) -> Result<&mut Model<'a>, Fault> {
        if self.open.is_none() && !self.models.is_empty() {
            return Err(Kind::Expected("`.model` after `.end`").at(span.clone()));
        }
        Ok(self.dont_cares.as_mut().unwrap_or(self.open.get_or_insert_default()))
    }

    fn close(&mut self) {
        let exdc = self.dont_cares.take().map(Box::new);
        self.models.extend(self.open.take().map(|model| Model { is_ended: true, exdc, ..model }));
    }
}

/// Whether a directive gives only timing, clocking, attributes or the codes of states.
fn states_no_logic(directive: &str) -> bool {
    let bare = directive.strip_prefix(".default_").unwrap_or(&directive[1..]);
    let known = "area delay wire wire_load_slope input_arrival input_required output_arrival \
                 output_required input_drive max_input_load output_load and_gate_delay clock \
                 cycle clock_event attr attrib param cname latch_order code";
    known.split(' ').any(|known| known == bare)
}

impl<'a> Model<'a> {
    fn has_outputs(&self) -> bool {
        let may_hold_state =
            |statement| matches!(statement, &Statement::Latch(_) | &Statement::Instance(_));
        !self.outputs.is_empty() || self.statements.iter().any(may_hold_state)
    }

    /// Defines the constants that Yosys's `write_blif -impltf` takes for granted.
    fn imply_constants(&mut self) {
        for (name, value) in [("$false", false), ("$true", true)] {
            let Some(net) = self.scope.find(name) else { continue };
            let drives = |statement: &Statement| match statement {
                Statement::Table(Table { output, .. })
                | Statement::Latch(Latch { state: output, .. }) => *output == net,
                Statement::Cell { outputs, .. } => outputs.contains(&Some(net)),
                Statement::Instance(_) => false,
            };
            if !self.statements.iter().any(drives) && self.inputs.iter().all(|i| i.0 != net) {
                let table = Table::constant(net, value, self.span.clone());
                self.statements.push(Statement::Table(table));
            }
        }
    }

    fn net(&mut self, word: &Word<'a>) -> NetId {
        self.scope.net(word.text.clone())
    }

    fn add_inputs(&mut self, words: &[Word<'a>]) {
        for word in words {
            let net = self.net(word);
            self.inputs.push((net, word.span.clone()));
        }
    }

    fn add_outputs(&mut self, words: &[Word<'a>]) {
        for word in words {
            let net = self.net(word);
            self.outputs.push(net);
        }
    }

    fn add_table(&mut self, words: &[Word<'a>], span: Span) -> Result<(), Fault> {
        let [fanins @ .., output] = words else {
            return Err(Kind::Expected("the nets of the table after `.names`").at(span));
        };
        let fanins = fanins.iter().map(|word| self.net(word)).collect();
        let output = self.net(output);
        let table = Table { fanins, output, cubes: Cover::new(), is_off_set: false, span };
        self.statements.push(Statement::Table(table));
        Ok(())
    }

    /// A plain wire: `.barbuf` of ABC, or `.conn` of Yosys.
    fn add_buffer(&mut self, words: &[Word<'a>], span: Span) -> Result<(), Fault> {
        let [input, output] = words else {
            return Err(Kind::Expected("the input and the output of a wire").at(span));
        };
        let (fanins, output) = (vec![self.net(input)], self.net(output));
        let cubes = vec![Cube::from_values([Some(true)])];
        let table = Table { fanins, output, cubes, is_off_set: false, span };
        self.statements.push(Statement::Table(table));
        Ok(())
    }

    fn add_latch(&mut self, words: &[Word<'a>], span: Span) -> Result<(), Fault> {
        let is_type = |word: &Word| matches!(&*word.text, "fe" | "re" | "ah" | "al" | "as");
        let is_value = |word: &Word| matches!(&*word.text, "0" | "1" | "2" | "3");
        let is_sound = match words {
            [_, _] => true,
            [_, _, value] => is_value(value),
            [_, _, kind, _] => is_type(kind),
            [_, _, kind, _, value] => is_type(kind) && is_value(value),
            _ => false,
        };
        if !is_sound {
            return Err(Kind::Expected("`.latch input output [type control] [0|1|2|3]`").at(span));
        }
        let (data, state) = (vec![self.net(&words[0])], self.net(&words[1]));
        let cell = match words.get(2..4).map(|clock| [&*clock[0].text, &*clock[1].text]) {
            None | Some([_, "NIL"] | ["as", _]) => "$_FF_",
            Some(["re", _]) => "$_DFF_P_",
            Some(["fe", _]) => "$_DFF_N_",
            Some(["ah", _]) => "$_DLATCH_P_",
            Some(_) => "$_DLATCH_N_",
        };
        let kind = FlipFlop::named(cell).expect("a cell of Yosys");
        let controls = kind.control_pins().map(|_| self.net(&words[3])).collect();
        let value = words.last().filter(|_| words.len() % 2 == 1);
        let initial = value.and_then(|word| "01".find(&*word.text)).map(|digit| digit == 1);
        self.statements.push(Statement::Latch(Latch {
            kind,
            data,
            controls,
            state,
            initial,
            span,
        }));
        Ok(())
    }

    fn instance(&mut self, words: &[Word<'a>], span: Span) -> Result<Instance<'a>, Fault> {
        let [model, pins @ ..] = words else {
            return Err(Kind::Expected("the name of a model or a cell").at(span));
        };
        let pins = pins.iter().map(|word| self.pin(word)).collect::<Result<_, _>>()?;
        Ok(Instance { model: model.text.clone(), pins, span })
    }

    fn pin(&mut self, word: &Word<'a>) -> Result<Pin<'a>, Fault> {
        let halves: Option<[Cow<'a, str>; 2]> = match &word.text {
            Cow::Borrowed(text) => text.split_once('=').map(|(a, b)| [a.into(), b.into()]),
            Cow::Owned(text) => {
                text.split_once('=').map(|(a, b)| [a, b].map(|s| s.to_owned().into()))
            }
        };
        match halves {
            Some([formal, actual]) if !formal.is_empty() && !actual.is_empty() => {
                Ok(Pin { formal, actual: self.scope.net(actual), span: word.span.clone() })
            }
            _ => Err(Kind::Expected("`port=net`").at(word.span.clone())),
        }
    }
}

impl Table {
    pub(super) fn constant(output: NetId, value: bool, span: Span) -> Self {
        let cubes = Vec::from_iter(value.then(|| Cube::from_values([])));
        Self { fanins: Vec::new(), output, cubes, is_off_set: false, span }
    }

    fn add_row(&mut self, first: &str, rest: &[Word], span: Span) -> Result<(), Fault> {
        let inputs = self.fanins.len();
        let (pattern, value) = match rest {
            [] => ("", first),
            [value] => (first, &*value.text),
            _ => ("", ""),
        };
        if pattern.len() != inputs || value.len() != 1 {
            let is_row = first.starts_with(['0', '1', '-']);
            let kind = if is_row { Kind::RowWidth { inputs, outputs: 1 } } else { Kind::StrayText };
            return Err(kind.at(span));
        }
        if let Some(odd) = pattern.chars().find(|c| !matches!(c, '0' | '1' | '-')) {
            return Err(Kind::InputValue(odd).at(span));
        }
        if let Some(odd) = value.chars().find(|c| !matches!(c, '0' | '1')) {
            return Err(Kind::OutputValue(odd).at(span));
        }
        if !self.cubes.is_empty() && self.is_off_set != (value == "0") {
            return Err(Kind::MixedTable.at(span));
        }
        self.is_off_set = value == "0";
        let values = pattern.bytes().map(|byte| (byte != b'-').then_some(byte == b'1'));
        self.cubes.push(Cube::from_values(values));
        Ok(())
    }
}
