//! Targets, from the arguments that name them.

use std::path::Path;

use flows::Contender;
use techlib::Target;

use crate::disk::read;
use crate::failure::Failure;
use crate::{Warn, libraries};

/// Reads a built-in target, a target file or a library, and applies `KEY=VALUE` settings to it.
pub fn target(argument: &str, settings: &[String], warn: Warn) -> Result<Target, Failure> {
    let target = contender(argument, warn)?.target;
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
pub(crate) fn contender(argument: &str, warn: Warn) -> Result<Contender, Failure> {
    let _span = tracing::info_span!("target").entered();
    Contender::built_in(argument).map_or_else(|| target_file(argument, warn), Ok)
}

pub(crate) fn keys_and_values(settings: &[String]) -> Result<Vec<(&str, &str)>, Failure> {
    let refusal = |setting| Failure::usage(format!("--set {setting}: expected KEY=VALUE"));
    settings.iter().map(|setting| setting.split_once('=').ok_or_else(|| refusal(setting))).collect()
}

/// The refusal of a name that no built-in target has.
pub fn unknown(name: &str) -> Failure {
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

fn target_file(file: &str, warn: Warn) -> Result<Contender, Failure> {
    let path = Path::new(file);
    if !path.exists() && !file.contains(['.', '/']) {
        return Err(unknown(file));
    }
    if let Some(target) = libraries::target(file, warn)? {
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
            libraries::announced(libraries::joined(files)?, file, warn),
        ),
    };
    target.map(|target| Contender::new(target, &text)).map_err(|error| {
        let span = error.span.clone().unwrap_or_default();
        Failure::usage(&error).at(file, error.line.unwrap_or(1), &text, span)
    })
}
