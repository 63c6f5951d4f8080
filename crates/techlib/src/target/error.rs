//! What is wrong with a target file, and where.

use std::fmt;
use std::ops::Range;

use toml::de::{DeTable, DeValue};

/// Why a target file or a setting is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct TargetError {
    /// The dotted key at fault; empty if the fault lies with no one key.
    pub key: String,
    /// What is wrong.
    pub cause: String,
    /// The line, from 1, if the fault is in a file.
    pub line: Option<usize>,
    /// The byte offsets of the offending text, if the fault is in a file.
    pub span: Option<Range<usize>>,
}

impl fmt::Display for TargetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.key.as_str() {
            "" => write!(f, "{}", self.cause),
            key => write!(f, "`{key}`: {}", self.cause),
        }
    }
}

impl TargetError {
    pub(crate) fn at(key: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { key: key.into(), cause: cause.into(), line: None, span: None }
    }

    pub(super) fn syntax(error: &toml::de::Error, text: &str) -> Self {
        Self::at("", error.message()).spanning(error.span().unwrap_or_default(), text)
    }

    /// Points the error at its key in `text`, or at the nearest table that is written there.
    pub(super) fn located_in(self, text: &str) -> Self {
        let Ok(root) = DeTable::parse(text) else { return self };
        let root = DeValue::Table(root.into_inner());
        let (mut value, mut span) = (&root, 0..0);
        for step in self.key.split(['.', '[', ']']).filter(|step| !step.is_empty()) {
            let inner = match value {
                DeValue::Table(table) => table.get_key_value(step).map(|(key, v)| (key.span(), v)),
                DeValue::Array(items) => {
                    step.parse().ok().and_then(|k: usize| items.get(k)).map(|v| (v.span(), v))
                }
                _ => None,
            };
            let Some((inner_span, inner)) = inner else { break };
            (value, span) = (inner.get_ref(), inner_span);
        }
        self.spanning(span, text)
    }

    fn spanning(self, span: Range<usize>, text: &str) -> Self {
        let breaks = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        Self { line: Some(breaks + 1), span: Some(span), ..self }
    }
}
