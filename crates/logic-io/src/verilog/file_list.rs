//! The `.f` lists of simulators: the files of a design, its include folders and its macros.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::VerilogError;
use super::lex::{Place, is_blank, is_word, run};
use super::limits::INCLUDES;
use super::sources::{File, Role, Sources, joined};
use crate::ParseErrorKind::{CutShort, Expected};
use crate::error::Fault;

/// Adds what the list at `path` names to `sources`, and gives its macros.
pub(super) fn add(sources: &mut Sources, path: &Path) -> Result<Vec<(String, String)>, Fault> {
    let mut lists = Lists { sources, open: vec![], seen: FxHashSet::default(), defines: vec![] };
    lists.read(path, Place::default())?;
    Ok(lists.defines)
}

struct Lists<'s, 'f> {
    sources: &'s mut Sources<'f>,
    /// The lists that are being read, outermost first.
    open: Vec<usize>,
    /// A file or a list that is named twice is read once.
    seen: FxHashSet<usize>,
    defines: Vec<(String, String)>,
}

impl Lists<'_, '_> {
    fn read(&mut self, path: &Path, place: Place) -> Result<(), Fault> {
        let list = self.sources.open(path, place)?;
        if let Some(first) = self.open.iter().position(|&open| open == list) {
            let chain = self.open[first..].iter().chain([&list]);
            let chain = chain.map(|&list| self.sources[list].name()).collect();
            return Err(place.fault(VerilogError::IncludeCycle(chain)));
        }
        INCLUDES.check(self.open.len() + 1, &place.span())?;
        if !self.seen.insert(list) {
            return Ok(());
        }
        self.open.push(list);
        let folder = self.sources[list].folder().to_owned();
        let mut words = words(&self.sources[list])?.into_iter();
        while let Some((word, place)) = words.next() {
            match word.as_str() {
                "-f" | "-F" | "-v" | "-I" | "-D" | "-incdir" | "-define" => {
                    let missing = || place.fault(Expected("a value after this option"));
                    let (value, place) = words.next().ok_or_else(missing)?;
                    self.entry(&word, &value, &folder, place)?;
                }
                // Every file is read as SystemVerilog.
                "-sv" | "-sverilog" | "+v2k" => {}
                _ if word.starts_with("-I") || word.starts_with("-D") => {
                    self.entry(&word[..2], &word[2..], &folder, place)?;
                }
                _ if word.starts_with("+incdir+") || word.starts_with("+define+") => {
                    let (option, values) = word.split_at("+incdir+".len());
                    for value in values.split('+').filter(|value| !value.is_empty()) {
                        self.entry(option, value, &folder, place)?;
                    }
                }
                _ if word.starts_with(['-', '+']) => {
                    return Err(place.fault(VerilogError::ListOption(word)));
                }
                _ => self.entry("", &word, &folder, place)?,
            }
        }
        self.open.pop();
        Ok(())
    }

    fn entry(
        &mut self,
        option: &str,
        value: &str,
        folder: &Path,
        place: Place,
    ) -> Result<(), Fault> {
        let path = joined(folder, value);
        match option {
            "-D" | "-define" | "+define+" => {
                let define = parse_define(value);
                self.defines
                    .push(define.ok_or_else(|| place.fault(Expected("NAME or NAME=VALUE")))?);
            }
            _ if value.contains('$') => {
                return Err(place.fault(VerilogError::ListVariable(value.into())));
            }
            "-I" | "-incdir" | "+incdir+" => self.sources.include_folders.push(path),
            "-f" | "-F" => self.read(&path, place)?,
            _ => {
                let file = self.sources.open(&path, place)?;
                let role = if option == "-v" { Role::Library } else { Role::Design };
                if self.seen.insert(file) {
                    self.sources.roots.push((file, role));
                }
            }
        }
        Ok(())
    }
}

/// The name and the body of the macro `NAME=VALUE`, or of `NAME`, whose body is 1.
pub fn parse_define(definition: &str) -> Option<(String, String)> {
    let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    (is_name && name.bytes().all(is_word)).then(|| (name.into(), value.into()))
}

/// The words of a list, without comments and without the quotes that hold blanks in a path.
fn words(list: &File) -> Result<Vec<(String, Place)>, Fault> {
    let (text, mut position, mut words) = (list.text.as_str(), 0, Vec::new());
    let place = |start, length| Place::new(list.start + start..list.start + start + length);
    while position < text.len() {
        let rest = &text[position..];
        position += match rest.as_bytes() {
            [first, ..] if is_blank(*first) => 1,
            [b'\\'] | [b'\\', b'\r' | b'\n', ..] => 1,
            bytes @ ([b'#', ..] | [b'/', b'/', ..]) => run(bytes, 1, |byte| byte != b'\n'),
            [b'/', b'*', ..] => {
                let unclosed = || place(position, 2).fault(CutShort("the end of this comment"));
                rest[2..].find("*/").ok_or_else(unclosed)? + "/**/".len()
            }
            _ => {
                let unclosed =
                    || place(position, 1).fault(Expected("a closing quote on this line"));
                let (word, length) = word(rest).ok_or_else(unclosed)?;
                words.push((word, place(position, length)));
                length
            }
        };
    }
    Ok(words)
}

/// The word that `text` starts with, and its length there.
fn word(text: &str) -> Option<(String, usize)> {
    let (mut word, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next().filter(|first| !first.is_ascii_whitespace()) {
        rest = &rest[first.len_utf8()..];
        // A `'` within a word belongs to a number.
        if first == '"' || first == '\'' && word.is_empty() {
            let quoted;
            (quoted, rest) = rest.split_once(first).filter(|(quoted, _)| !quoted.contains('\n'))?;
            // The quotes of `NAME="text"` make a string.
            word += &if word.ends_with('=') { format!("\"{quoted}\"") } else { quoted.into() };
        } else {
            word.push(first);
        }
    }
    Some((word, text.len() - rest.len()))
}
