//! Circuits and targets, from the arguments that name them.

use std::io::Read;
use std::path::Path;

use logic_core::{Circuit, generate};
use logic_io::{Format, ReadOptions};
use techlib::Target;

use crate::failure::Failure;
use crate::terminal;

/// Reads a file, standard input or a generator. Its warnings are printed, and returned too.
pub(crate) fn circuit(argument: &str) -> Result<(Circuit, Vec<String>), Failure> {
    let path = Path::new(argument);
    if !path.exists()
        && let Some(generated) = generate::from_description(argument)
    {
        let circuit =
            generated.map_err(|error| Failure::usage(format!("`{argument}`: {error}")))?;
        return Ok((circuit, Vec::new()));
    }
    let (file, bytes) = match argument {
        "-" => ("<stdin>", standard_input()?),
        _ => (argument, read(argument).map_err(|failure| hint_at_generators(failure, argument))?),
    };
    let mut options = ReadOptions::default();
    options.format = path.extension().and_then(|ending| Format::from_extension(ending.to_str()?));
    let stem = path.file_stem().filter(|_| argument != "-");
    options.name = stem.map_or("stdin".into(), |stem| stem.to_string_lossy().into_owned());
    let reading = tracing::info_span!("read").in_scope(|| logic_io::read(&bytes, &options));
    let reading = reading.map_err(|error| {
        let text = logic_io::decode(&bytes);
        let failure = Failure::usage(&error.kind).at(file, error.line, &text, error.span.clone());
        error.kind.help().into_iter().fold(failure, Failure::help)
    })?;
    let warnings: Vec<String> = reading.warnings.iter().map(ToString::to_string).collect();
    warnings.iter().for_each(|warning| terminal::warn(format!("{file}: {warning}")));
    Ok((reading.circuit, warnings))
}

/// Reads a built-in target or a target file, and applies `KEY=VALUE` settings to it.
pub(crate) fn target(argument: &str, settings: &[String]) -> Result<Target, Failure> {
    let target = Target::built_in(argument).map_or_else(|| target_file(argument), Ok)?;
    settings.iter().try_fold(target, |target, setting| {
        let refused = |cause: String| Failure::usage(format!("--set {setting}: {cause}"));
        let (key, value) =
            setting.split_once('=').ok_or_else(|| refused("expected KEY=VALUE".into()))?;
        target.with_setting(key, value).map_err(|error| refused(error.cause))
    })
}

pub(crate) fn unknown_target(name: &str) -> Failure {
    let distance = |known: &&str| strsim::damerau_levenshtein(&name.to_lowercase(), known);
    let help = match Target::built_in_names().min_by_key(distance).filter(|n| distance(n) <= 2) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => {
            format!("the built-ins are {}", Target::built_in_names().collect::<Vec<_>>().join(", "))
        }
    };
    Failure::usage(format!("there is no target `{name}`")).help(help)
}

fn target_file(file: &str) -> Result<Target, Failure> {
    if !Path::new(file).exists() && !file.contains(['.', '/']) {
        return Err(unknown_target(file));
    }
    let bytes = read(file)?;
    let text = logic_io::decode(&bytes);
    Target::parse(&text).map_err(|error| {
        let span = error.span.clone().unwrap_or_default();
        Failure::usage(&error).at(file, error.line.unwrap_or(1), &text, span)
    })
}

fn read(file: &str) -> Result<Vec<u8>, Failure> {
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
