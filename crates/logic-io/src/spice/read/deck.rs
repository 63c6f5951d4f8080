//! The subcircuits and models of a SPICE file, and the design's transistors with all unfolded.

use rustc_hash::FxHashMap;
use techlib::{Model, SpiceCard};

use crate::error::Fault;
use crate::{ParseErrorKind as Kind, limits};

/// The most subcircuits within each other.
const MOST_NESTING: usize = 64;

pub(super) struct Deck<'a> {
    subcircuits: FxHashMap<&'a str, Subcircuit<'a>>,
    /// The `.model` cards of MOSFETs.
    mosfets: FxHashMap<&'a str, Model>,
    globals: Vec<&'a str>,
    design: &'a str,
}

pub(super) struct Subcircuit<'a> {
    pub(super) head: &'a SpiceCard,
    cards: Vec<&'a SpiceCard>,
}

/// Elements between nets that are known by name. Those of an instance start with its path.
#[derive(Default)]
pub(super) struct Flat {
    /// The nets are the drain, the two gates and the source.
    pub(super) transistors: Vec<(Model, [String; 4])>,
    pub(super) wires: Vec<[String; 2]>,
    cards: usize,
}

impl<'a> Deck<'a> {
    /// `end` is the length of the file. Elements outside a subcircuit are a test bench's.
    pub(super) fn new(cards: &'a [SpiceCard], end: usize) -> Result<Self, Fault> {
        let (mut subcircuits, mut mosfets) = (FxHashMap::default(), FxHashMap::default());
        let (mut open, mut globals, mut design) =
            (Vec::<Subcircuit>::new(), vec!["0", "gnd"], None);
        for card in cards {
            let refuse = |kind: Kind| kind.at(card.span.clone());
            match Vec::from_iter(card.words.iter().map(String::as_str))[..] {
                [".subckt"] => return Err(refuse(Kind::Expected("a name after `.subckt`"))),
                [".subckt", ..] => open.push(Subcircuit { head: card, cards: Vec::new() }),
                [".ends", ..] => {
                    let closed =
                        open.pop().ok_or(refuse(Kind::Expected("`.subckt` before `.ends`")))?;
                    let (name, span) = (closed.head.words[1].as_str(), closed.head.span.clone());
                    if subcircuits.insert(name, closed).is_some() {
                        return Err(Kind::Repeated(format!(".subckt {name}")).at(span));
                    }
                    design = Some(name).filter(|name| Model::from_name(name).is_none()).or(design);
                }
                [".model", name, "nmos", ..] => drop(mosfets.insert(name, Model::Nmos)),
                [".model", name, "pmos", ..] => drop(mosfets.insert(name, Model::Pmos)),
                [".global", ref nets @ ..] => globals.extend(nets),
                [".model" | ".param", ..] => {}
                [".end", ..] => break,
                _ => open.last_mut().into_iter().for_each(|inner| inner.cards.push(card)),
            }
        }
        if !open.is_empty() {
            return Err(Kind::CutShort("`.ends`").at(end..end));
        }
        let design = design.ok_or(Kind::Expected("the design as a `.subckt`").at(0..0))?;
        Ok(Self { subcircuits, mosfets, globals, design })
    }

    /// The last subcircuit that is no device.
    pub(super) fn design(&self) -> &Subcircuit<'a> {
        &self.subcircuits[self.design]
    }

    pub(super) fn flatten(&self) -> Result<Flat, Fault> {
        let mut flat = Flat::default();
        self.unfold(self.design(), &str::to_owned, 0, &mut flat)?;
        Ok(flat)
    }

    /// Adds the elements of `inner`, whose nets `net` names.
    fn unfold(
        &self,
        inner: &Subcircuit,
        net: &dyn Fn(&str) -> String,
        depth: usize,
        flat: &mut Flat,
    ) -> Result<(), Fault> {
        for card in &inner.cards {
            flat.cards = limits::CARDS.check(flat.cards + 1, &card.span)?;
            let refuse = |kind: Kind| kind.at(card.span.clone());
            let name = &card.words[0];
            match (name.as_bytes()[0], positional(&card.words[1..])) {
                (b'c', _) => {}
                (b'v', [a, b, level @ ..]) if is_zero(level) => flat.wires.push([net(a), net(b)]),
                (b'm' | b'x', _) if card.words.iter().any(|word| is_multiplier(word)) => {
                    return Err(refuse(Kind::Expected("a card for each device, and no `m=`")));
                }
                (b'm' | b'x', [pins @ .., model]) => {
                    let pins = Vec::from_iter(pins.iter().map(|pin| net(pin)));
                    if let Some(kind) =
                        Model::from_name(model).or(self.mosfets.get(&**model).copied())
                    {
                        flat.transistors.push((kind, terminals(kind, pins).map_err(refuse)?));
                        continue;
                    }
                    let unknown = || refuse(Kind::UnknownDevice(model.clone()));
                    let child = self.subcircuits.get(&**model).ok_or_else(unknown)?;
                    let (names, ports) = (pins.len(), child.ports().len());
                    if names != ports {
                        return Err(refuse(Kind::NameCount { names, ports }));
                    } else if depth == MOST_NESTING {
                        return Err(refuse(Kind::RecursiveModel(model.clone())));
                    }
                    let bound =
                        FxHashMap::from_iter(child.ports().iter().map(String::as_str).zip(pins));
                    // No name has a blank, and two instances of one name still get nets of their
                    // own.
                    let path = format!("{name} {}", flat.cards);
                    let net = |local: &str| match bound.get(local) {
                        Some(outer) => outer.clone(),
                        None if self.globals.contains(&local) => local.to_owned(),
                        None => format!("{local} of {path}"),
                    };
                    self.unfold(child, &net, depth + 1, flat)?;
                }
                (b'.', _) => return Err(refuse(Kind::Unsupported(name.clone()))),
                _ => return Err(refuse(Kind::Element(name.clone()))),
            }
        }
        Ok(())
    }
}

impl Subcircuit<'_> {
    pub(super) fn ports(&self) -> &[String] {
        positional(&self.head.words[2..])
    }
}

/// The words before the first parameter.
fn positional(words: &[String]) -> &[String] {
    &words[..words.iter().take_while(|word| !word.contains('=') && *word != "params:").count()]
}

fn is_zero(level: &[String]) -> bool {
    let mut volts = level.iter().filter(|word| *word != "dc").peekable();
    volts.peek().is_some() && volts.all(|word| word.trim_end_matches('v').parse() == Ok(0.0))
}

fn is_multiplier(word: &str) -> bool {
    word.strip_prefix("m=").is_some_and(|count| count.parse() != Ok(1.0))
}

fn terminals(model: Model, pins: Vec<String>) -> Result<[String; 4], Kind> {
    match (model.gate_count(), <[String; 4]>::try_from(pins)) {
        (1, Ok([drain, gate, source, _bulk])) => Ok([drain, gate.clone(), gate, source]),
        (1, Err(_)) => Err(Kind::Expected("the nets `drain gate source bulk`")),
        (_, pins) => pins.or(Err(Kind::Expected("the nets `drain gate1 gate2 source`"))),
    }
}
