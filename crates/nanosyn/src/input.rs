//! Circuits and targets, from the arguments that name them.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use flows::Contender;
use logic_core::{Circuit, generate};
use logic_io::{Design, Format, ParseError, ReadOptions, TableError, Warning};
use techlib::{Library, Target};

use crate::disk::{self, Disk};
use crate::failure::Failure;
use crate::output::Outputs;
use crate::{libraries, terminal};

/// The options of every command that reads a circuit.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading circuits")]
pub(crate) struct Reader {
    /// The Verilog module or BLIF model to read [default: the top one]
    #[arg(long, value_name = "NAME")]
    top: Option<String>,
    /// The genlib or Liberty library of a mapped netlist; repeat it for several Liberty files
    #[arg(long, value_name = "FILE")]
    library: Vec<String>,
    /// A folder to search for Verilog's included files; may be repeated
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    include_folders: Vec<PathBuf>,
    /// Define a Verilog macro, as 1 if it has no value; may be repeated
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    defines: Vec<(String, String)>,
    #[arg(skip)]
    disk: Disk,
    /// Whether a PLA's `-`, BLIF's `.exdc` and Verilog's `x` leave outputs free
    #[arg(long, value_name = "HOW", default_value = "zero", value_parser = ["use", "zero"])]
    dont_cares: String,
    /// The cells of the libraries, which are read once for all circuits.
    #[arg(skip)]
    cells: OnceLock<Library>,
}

impl Reader {
    /// Reads a file, a folder, a list, standard input or a generator. Its warnings are printed, and returned too.
    pub(crate) fn circuit(&self, argument: &str) -> Result<(Circuit, Vec<String>), Failure> {
        self.read(argument, self.top.clone())
    }

    /// Reads one circuit of several. `--top` applies to it only if its format has modules.
    pub(crate) fn one_of_several(&self, argument: &str) -> Result<(Circuit, Vec<String>), Failure> {
        let ending = Path::new(argument).extension().and_then(|ending| ending.to_str());
        let has_modules = ending
            .and_then(Format::from_extension)
            .is_none_or(|format| matches!(format, Format::Verilog | Format::Blif));
        self.read(argument, self.top.clone().filter(|_| has_modules))
    }

    pub(crate) fn pair(&self, [first, second]: [&str; 2]) -> Result<[Circuit; 2], Failure> {
        Ok([self.one_of_several(first)?.0, self.one_of_several(second)?.0])
    }

    /// Every file that the command reads, given its other ones.
    pub(crate) fn sources<'a>(&'a self, others: &[&'a str]) -> Vec<&'a str> {
        others.iter().copied().chain(self.library.iter().map(String::as_str)).collect()
    }

    /// Refuses `outputs` if one is among the files that the circuits have included or listed.
    pub(crate) fn protect<F: Copy>(&self, outputs: &Outputs<F>) -> Result<(), Failure> {
        outputs.spare(&self.disk.files_read())
    }

    fn read(&self, argument: &str, top: Option<String>) -> Result<(Circuit, Vec<String>), Failure> {
        let path = Path::new(argument);
        if !path.exists()
            && argument.contains(':')
            && let Some(generated) =
                tracing::info_span!("read").in_scope(|| generate::from_description(argument))
        {
            let refused = |error| Failure::usage(format!("`{argument}`: {error}"));
            return Ok((generated.map_err(refused)?, Vec::new()));
        }
        let is_folder = argument != "-" && path.is_dir();
        let members = if is_folder { disk::verilog_files(path)? } else { Vec::new() };
        let (file, bytes) = match argument {
            "-" => ("<stdin>", standard_input()?),
            _ if is_folder => (argument, Vec::new()),
            _ => {
                (argument, read(argument).map_err(|failure| hint_at_generators(failure, argument))?)
            }
        };
        let mut options = ReadOptions::default();
        options.format =
            path.extension().and_then(|ending| Format::from_extension(ending.to_str()?));
        let stem = path.file_stem().filter(|_| argument != "-");
        options.name = stem.map_or("stdin".into(), |stem| stem.to_string_lossy().into_owned());
        options.top = top;
        options.include_folders.clone_from(&self.include_folders);
        options.defines.clone_from(&self.defines);
        options.uses_dont_cares = self.dont_cares == "use";
        if !self.library.is_empty() && self.cells.get().is_none() {
            _ = self.cells.set(libraries::functions(&self.library)?);
        }
        options.library = self.cells.get().cloned();
        let design = match path.extension() {
            _ if is_folder => Design::Folder(&members),
            Some(ending) if ending.eq_ignore_ascii_case("f") => Design::List(path),
            _ => Design::File(Path::new(file), &bytes),
        };
        let reading = tracing::info_span!("read")
            .in_scope(|| logic_io::read_design(design, &self.disk, &options));
        let reading = reading.map_err(|error| refusal(&error, file, &bytes))?;
        Ok((reading.circuit, announce(&reading.warnings, file)))
    }
}

pub(crate) fn refusal(error: &ParseError, file: &str, bytes: &[u8]) -> Failure {
    let (failure, span) = (Failure::usage(&error.kind), error.span.clone());
    let mut failure = match &error.location {
        Some(other) => failure.at(&other.path.to_string_lossy(), error.line, &other.text, span),
        None => failure.at(file, error.line, &logic_io::decode(bytes), span),
    };
    if let Some(body) = &error.in_macro {
        failure = failure.in_macro(body);
    }
    error.kind.help().into_iter().fold(failure, Failure::help)
}

pub(crate) fn table_refusal(error: TableError, file: &str, bytes: &[u8]) -> Failure {
    Failure::usage(error.cause).at(file, error.line, &logic_io::decode(bytes), error.span)
}

fn define(argument: &str) -> Result<(String, String), &'static str> {
    logic_io::parse_define(argument).ok_or("expected NAME or NAME=VALUE")
}

pub(crate) fn announce(warnings: &[Warning], file: &str) -> Vec<String> {
    warnings.iter().for_each(|warning| terminal::warn(format!("{file}: {warning}")));
    warnings.iter().map(ToString::to_string).collect()
}

/// Reads a built-in target, a target file or a library, and applies `KEY=VALUE` settings to it.
pub(crate) fn target(argument: &str, settings: &[String]) -> Result<Target, Failure> {
    let target = contender(argument)?.target;
    target.with_settings(&keys_and_values(settings)?).map_err(|error| {
        // The error's own key tells which of several settings is at fault.
        let cause = if settings.len() > 1 { error.to_string() } else { error.cause };
        let failure = Failure::usage(format!("--set {}: {cause}", settings.join(" --set ")));
        if settings.iter().any(|setting| setting.contains(',') && !setting.contains(['{', '['])) {
            failure.help("`nanosyn compare` takes several values")
        } else {
            failure
        }
    })
}

/// A target as it is written, with its file's marks of what is assumed.
pub(crate) fn contender(argument: &str) -> Result<Contender, Failure> {
    let _span = tracing::info_span!("target").entered();
    Contender::built_in(argument).map_or_else(|| target_file(argument), Ok)
}

pub(crate) fn keys_and_values(settings: &[String]) -> Result<Vec<(&str, &str)>, Failure> {
    let refusal = |setting| Failure::usage(format!("--set {setting}: expected KEY=VALUE"));
    settings.iter().map(|setting| setting.split_once('=').ok_or_else(|| refusal(setting))).collect()
}

pub(crate) fn unknown_target(name: &str) -> Failure {
    let typed = name.to_lowercase();
    let distance = |known: &&str| strsim::damerau_levenshtein(&typed, known);
    let slip = Target::built_in_names().min_by_key(distance).filter(|known| distance(known) <= 2);
    let whole = || Target::built_in_names().find(|known| typed.len() > 2 && known.contains(&typed));
    let help = match slip.or_else(whole) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => {
            format!("the built-ins are {}", Target::built_in_names().collect::<Vec<_>>().join(", "))
        }
    };
    Failure::usage(format!("there is no target `{name}`")).help(help)
}

fn target_file(file: &str) -> Result<Contender, Failure> {
    let path = Path::new(file);
    if !path.exists() && !file.contains(['.', '/']) {
        return Err(unknown_target(file));
    }
    if let Some(target) = libraries::target(file)? {
        return Ok(Contender::new(target, ""));
    }
    let bytes = read(file)?;
    let text = logic_io::decode(&bytes);
    let folder = path.parent().unwrap_or(Path::new(""));
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let beside = |name: &String| folder.join(name).to_string_lossy().into_owned();
    let target = match &Vec::from_iter(Target::liberty_files(&text).iter().map(beside))[..] {
        [] => Target::parse(&text),
        files => Target::parse_with_liberty(
            &text,
            &name,
            libraries::announced(libraries::joined(files)?, file),
        ),
    };
    target.map(|target| Contender::new(target, &text)).map_err(|error| {
        let span = error.span.clone().unwrap_or_default();
        Failure::usage(&error).at(file, error.line.unwrap_or(1), &text, span)
    })
}

pub(crate) fn read(file: &str) -> Result<Vec<u8>, Failure> {
    std::fs::read(file).map_err(|error| Failure::usage(format!("cannot read `{file}`: {error}")))
}

fn standard_input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    match std::io::stdin().read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::usage(format!("cannot read standard input: {error}"))),
    }
}

fn hint_at_generators(failure: Failure, argument: &str) -> Failure {
    let help = "the generators are adder, multiplier, comparator, majority, parity, truth and expr";
    if argument.contains(':') { failure.help(help) } else { failure }
}
