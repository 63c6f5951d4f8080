//! The targets of a comparison, and sweeps over their keys.

use techlib::Target;

use crate::Error;

/// A sweep may give this many contenders.
const MOST_CONTENDERS: usize = 1000;

/// A target of a comparison.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contender {
    /// What the results call it. The values of a sweep share a label.
    pub label: String,
    /// The technology, with its settings.
    pub target: Target,
    /// The keys whose figures are [assumed](Target::assumed_keys).
    pub assumed: Vec<String>,
}

impl Contender {
    /// `target` under its own name. `file` is the text that it was read from, or empty.
    pub fn new(target: Target, file: &str) -> Self {
        Self { label: target.name.clone(), target, assumed: Target::assumed_keys(file) }
    }

    /// A built-in target.
    pub fn built_in(name: &str) -> Option<Self> {
        Some(Self::new(Target::built_in(name)?, Target::built_in_file(name)?))
    }

    /// The overridden keys, each with its value.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.target.settings.iter().filter_map(|setting| setting.split_once('='))
    }

    fn with_setting(&self, key: &str, value: &str) -> Result<Self, Error> {
        let target = self.target.with_setting(key, value).map_err(|error| {
            Error::Usage(format!("{key}={value} on target `{}`: {}", self.label, error.cause))
        })?;
        let mut changed = Self { label: self.label.clone(), target, assumed: Vec::new() };
        // Two spellings of one key would label a row with a value that it does not have.
        if changed.target.settings.len() == self.target.settings.len() {
            return Err(Error::Usage(format!("{key} is given twice")));
        }
        let is_given = |key: &&String| changed.settings().any(|(given, _)| given == *key);
        changed.assumed = self.assumed.iter().filter(|key| !is_given(key)).cloned().collect();
        Ok(changed)
    }
}

/// Each contender that has `key`, once for each of `values`; the others stay as they are.
///
/// `values` is a list with commas, which do not count inside quotes or brackets. It is an error if
/// no contender has the key, or if one that has it refuses a value.
pub fn sweep(contenders: &[Contender], key: &str, values: &str) -> Result<Vec<Contender>, Error> {
    if !contenders.iter().any(|contender| contender.target.has_key(key)) {
        let nearest = Target::nearest_key(contenders.iter().map(|one| &one.target), key);
        let hint = nearest.map(|key| format!("; did you mean `{key}`?")).unwrap_or_default();
        return Err(Error::Usage(format!("{key}: none of the targets has this key{hint}")));
    }
    let (values, mut swept) = (split(values), Vec::new());
    for contender in contenders {
        if !contender.target.has_key(key) {
            swept.push(contender.clone());
            continue;
        }
        for value in &values {
            swept.push(contender.with_setting(key, value)?);
            if swept.len() > MOST_CONTENDERS {
                let cause = format!("{key}: the sweep has more than {MOST_CONTENDERS} rows");
                return Err(Error::Usage(cause));
            }
        }
    }
    Ok(swept)
}

fn split(values: &str) -> Vec<&str> {
    let (mut depth, mut quote) = (0_usize, None);
    let is_separator = |character| {
        match (character, quote) {
            (_, Some(open)) => quote = quote.filter(|_| character != open),
            ('"' | '\'', _) => quote = Some(character),
            ('[' | '{' | '(', _) => depth += 1,
            (']' | '}' | ')', _) => depth = depth.saturating_sub(1),
            _ => return character == ',' && depth == 0,
        }
        false
    };
    values.split(is_separator).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn commas_inside_a_value_do_not_split_it() {
        assert_eq!(super::split(r#"1,"a,b",["c","]"],x"#), ["1", r#""a,b""#, r#"["c","]"]"#, "x"]);
    }
}
