//! The files of a design. They lie end to end in one range of offsets, so a [`Place`] tells its file.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::VerilogError;
use super::lex::{self, Lexer, Place};
use super::limits::LENGTH;
use crate::error::Fault;
use crate::{FileSystem, Location, ParseError, ReadOptions, Warning, decode};

/// Files are added through a shared reference, while tokens borrow from the earlier ones.
#[derive(Default)]
pub(super) struct Sources<'f> {
    file_system: Option<&'f dyn FileSystem>,
    files: boxcar::Vec<File>,
    /// The index of each file, by every path that has led to it.
    indices: Mutex<FxHashMap<PathBuf, usize>>,
    expansions: boxcar::Vec<String>,
    /// The file that the caller gave as bytes. Messages do not name it.
    given: Option<usize>,
    /// The files that are read one after the other.
    pub(super) roots: Vec<(usize, Role)>,
    pub(super) include_folders: Vec<PathBuf>,
    /// Whether the tokens of a macro have their place in its body, and not that of its use.
    pub(super) points_into_macros: bool,
}

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Design,
    /// It is skipped if an earlier file has included it.
    UnlessIncluded,
    /// Its modules count only where the design uses and lacks them.
    Library,
}

impl<'f> Sources<'f> {
    pub(super) fn new(file_system: Option<&'f dyn FileSystem>) -> Self {
        Self { file_system, ..Self::default() }
    }

    /// Adds the file that the caller has read.
    pub(super) fn give(&mut self, path: &Path, text: String) -> Result<(), Fault> {
        let index = self.add(path, text)?;
        if let Some(file_system) = self.file_system {
            self.indices().insert(file_system.canonical(path), index);
        }
        self.given = Some(index);
        self.roots.push((index, Role::Design));
        Ok(())
    }

    /// Puts the folders of `options` before those of a list, and lets its macros replace `listed`.
    pub(super) fn configure(
        &mut self,
        options: &ReadOptions,
        listed: &[(String, String)],
    ) -> Result<(), Fault> {
        self.include_folders.splice(0..0, options.include_folders.iter().cloned());
        let line = |(name, value): &(String, String)| {
            format!("`define {name} {} \n", value.replace(['\r', '\n'], " "))
        };
        let text: String = listed.iter().chain(&options.defines).map(line).collect();
        if !text.is_empty() {
            self.roots.insert(0, (self.add(Path::new("<defines>"), text)?, Role::Design));
        }
        Ok(())
    }

    /// The index of the file at `path`, which `place` asks for.
    pub(super) fn open(&self, path: &Path, place: Place) -> Result<usize, Fault> {
        self.find(path, place)?.ok_or_else(|| unreadable(path, "there is no such file", place))
    }

    /// The index of the file that `includer` calls `name`.
    pub(super) fn include(
        &self,
        name: &str,
        includer: usize,
        place: Place,
    ) -> Result<usize, Fault> {
        if self.file_system.is_none() {
            return Err(place.fault(VerilogError::Unsupported("`include".into())));
        }
        for folder in [self[includer].folder()].into_iter().chain(self.folders()) {
            if let Some(index) = self.find(&joined(folder, name), place)? {
                return Ok(index);
            }
        }
        Err(place.fault(VerilogError::IncludeNotFound(name.into())))
    }

    /// The bytes of all files so far.
    pub(super) fn length(&self) -> usize {
        let last = self.files.count().checked_sub(1);
        last.map_or(0, |last| self[last].start + self[last].text.len())
    }

    pub(super) fn has_several_files(&self) -> bool {
        self.files.count() > 1
    }

    /// Keeps the expansion of a macro for as long as the files.
    pub(super) fn keep(&self, text: String) -> &str {
        &self.expansions[self.expansions.push(text)]
    }

    /// The index of the file that holds `offset`.
    pub(super) fn index_at(&self, offset: usize) -> usize {
        let (mut low, mut high) = (0, self.files.count());
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if self[middle].start <= offset { &mut low } else { &mut high }) = middle;
        }
        low
    }

    /// Whether `fault` starts at the use of a macro.
    pub(super) fn is_at_macro(&self, fault: &Fault) -> bool {
        let first = |file: &File| {
            let start = fault.span.start.checked_sub(file.start)?;
            file.text.as_bytes().get(start).copied()
        };
        self.files.get(self.index_at(fault.span.start)).and_then(first) == Some(b'`')
    }

    pub(super) fn locate(&self, fault: Fault) -> ParseError {
        if fault.span == (0..0) {
            return fault.locate(&[]);
        }
        let is_given = self.given == Some(self.index_at(fault.span.start));
        let location = self.location(&fault);
        let Location { line, span, .. } = location.clone();
        let location = (!is_given).then(|| Box::new(location));
        ParseError { line, span, location, ..fault.locate(&[]) }
    }

    pub(super) fn location(&self, fault: &Fault) -> Location {
        let File { path, text, start } = &self[self.index_at(fault.span.start)];
        let span = fault.span.start - start..(fault.span.end - start).min(text.len());
        let ParseError { line, span, .. } = fault.kind.clone().at(span).locate(text.as_bytes());
        Location { path: path.clone(), text: text.clone(), line, span }
    }

    /// A warning for each file that has some of `places`, about their lines.
    pub(super) fn warnings(
        &self,
        mut places: Vec<Place>,
        about: impl Fn(Vec<usize>) -> Warning,
    ) -> Vec<Warning> {
        places.sort_unstable();
        let index = |place: &Place| self.index_at(place.span().start);
        let of_file = |places: &[Place]| {
            let (index, file) = (index(&places[0]), &self[index(&places[0])]);
            let starts = places.iter().map(|place| place.span().start - file.start);
            let warning = about(lex::lines_of(starts, &file.text));
            if self.given == Some(index) {
                warning
            } else {
                Warning::InFile(file.name(), Box::new(warning))
            }
        };
        places.chunk_by(|a, b| index(a) == index(b)).map(of_file).collect()
    }

    fn folders(&self) -> impl Iterator<Item = &Path> {
        self.include_folders.iter().map(PathBuf::as_path)
    }

    fn find(&self, path: &Path, place: Place) -> Result<Option<usize>, Fault> {
        let (Some(file_system), mut indices) = (self.file_system, self.indices()) else {
            return Ok(None);
        };
        if let Some(&index) = indices.get(path) {
            return Ok(Some(index));
        }
        let canonical = file_system.canonical(path);
        let index = match indices.get(&canonical) {
            Some(&index) => index,
            None => match file_system.read(path) {
                Ok(bytes) => self.add(path, decode(&bytes).into_owned())?,
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                Err(error) => return Err(unreadable(path, error, place)),
            },
        };
        indices.extend([(canonical, index), (path.to_owned(), index)]);
        Ok(Some(index))
    }

    fn add(&self, path: &Path, text: String) -> Result<usize, Fault> {
        // A gap keeps the end of a file apart from the start of the next, and 0 out of all.
        let start = self.length() + 1;
        LENGTH.check(start + text.len(), &(0..0))?;
        Ok(self.files.push(File { path: path.to_owned(), text, start }))
    }

    fn indices(&self) -> MutexGuard<'_, FxHashMap<PathBuf, usize>> {
        self.indices.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::ops::Index<usize> for Sources<'_> {
    type Output = File;

    fn index(&self, index: usize) -> &File {
        &self.files[index]
    }
}

impl File {
    pub(super) fn lexer(&self) -> Lexer<'_> {
        Lexer::new(&self.text, self.start)
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

/// The path `name` from `folder`. A backslash separates, as on Windows.
pub(super) fn joined(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.replace('\\', "/")).components().collect()
}

fn unreadable(path: &Path, cause: impl ToString, place: Place) -> Fault {
    place.fault(VerilogError::Unreadable(path.display().to_string(), cause.to_string()))
}
