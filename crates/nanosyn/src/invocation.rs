//! The command line, as a report quotes it.

/// The options that change no result, and whether each takes a value.
const INCIDENTAL: [(&str, bool); 6] = [
    ("--threads", true),
    ("--output", true),
    ("-o", true),
    ("--json", false),
    ("--bare", false),
    ("--verbose", false),
];

/// This process's command for a POSIX shell, without the options that change no result. So the same
/// comparison gives the same bytes on any number of threads, and under any file name.
pub(crate) fn repeatable() -> String {
    let arguments = std::env::args_os().skip(1);
    of(arguments.map(|argument| argument.to_string_lossy().into_owned()))
}

fn of(mut arguments: impl Iterator<Item = String>) -> String {
    let mut words = vec!["nanosyn".to_owned()];
    while let Some(mut argument) = arguments.next() {
        if argument == "--" {
            words.extend([argument].into_iter().chain(arguments.by_ref()));
            break;
        }
        // `-v` is the one short option without a value, so it alone can lead a cluster.
        if let Some(rest) = argument.strip_prefix("-v") {
            match rest.trim_start_matches('v') {
                "" => continue,
                rest => argument = format!("-{rest}"),
            }
        }
        match INCIDENTAL.iter().find(|(option, _)| argument.starts_with(option)) {
            Some(&(option, true)) if argument == option => drop(arguments.next()),
            Some(_) => {}
            None => words.push(argument),
        }
    }
    Vec::from_iter(words.iter().map(|word| quoted(word))).join(" ")
}

fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "%+,-./:=@_".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_changes_the_results_is_kept() {
        let line =
            "--threads=2 compare expr:a&b' -vv -o r.md -or.csv -vt cmos --json --threads 1 -- -o";
        let kept = super::of(line.split(' ').map(String::from));
        assert_eq!(kept, r"nanosyn compare 'expr:a&b'\''' -t cmos -- -o");
    }
}
