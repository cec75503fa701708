//! Names the language of a code block where its text leaves no doubt. No name is better than a
//! wrong one, so each rule asks that the whole block fits.

/// Programs whose name at the start of a line makes it a command.
const COMMANDS: [&str; 30] = [
    "./configure",
    "./gradlew",
    "./mvnw",
    "ant",
    "apt-get",
    "cd",
    "chmod",
    "cp",
    "curl",
    "docker",
    "export",
    "git",
    "gpg",
    "gradle",
    "hg",
    "java",
    "javac",
    "keytool",
    "ln",
    "mkdir",
    "mv",
    "mvn",
    "mvnDebug",
    "npm",
    "rm",
    "sudo",
    "svn",
    "tar",
    "unzip",
    "wget",
];

/// Elements that make markup a web page's and not XML.
const HTML_STARTS: [&str; 3] = ["<!doctype html", "<html>", "<html "];

/// Lines that only stand for more lines.
const OMISSIONS: [&str; 4] = ["...", "[...]", "(...)", "…"];

/// The language's name as fences and highlighters know it.
pub fn guess(text: &str) -> Option<&'static str> {
    let lines =
        || text.lines().map(str::trim).filter(|line| !line.is_empty() && !OMISSIONS.contains(line));
    let first = lines().next()?;
    if first.starts_with('<') {
        return markup(first, lines().next_back()?, text);
    }
    if first.starts_with("#!") {
        return ["/sh", "/bash", " bash"]
            .iter()
            .any(|shell| first.ends_with(shell))
            .then_some("sh");
    }
    if first
        .strip_prefix("$ ")
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '.'))
    {
        return Some("console");
    }
    if is_all(lines(), is_command) {
        return Some("sh");
    }
    if is_all(lines(), is_property) && lines().any(has_dotted_key) {
        return Some("properties");
    }
    (lines().any(is_java_declaration)
        && lines().any(|line| line.ends_with(';'))
        && !lines().any(is_other_than_java))
    .then_some("java")
}

fn markup(first: &str, last: &str, text: &str) -> Option<&'static str> {
    let start = first[..first.floor_char_boundary(20)].to_ascii_lowercase();
    if HTML_STARTS.iter().any(|html| start.starts_with(html)) {
        return Some("html");
    }
    let starts_tag = first[1..].starts_with(|c: char| c.is_ascii_alphabetic() || c == '!');
    let is_closed = last.ends_with('>') && (text.contains("</") || text.contains("/>"));
    let is_mixed = text.contains("<%") || text.contains("<?php");
    (first.starts_with("<?xml") || starts_tag && is_closed && !is_mixed).then_some("xml")
}

/// Whether each line fits, is a `#` comment, or continues the line before it. One must fit.
fn is_all<'t>(lines: impl Iterator<Item = &'t str>, fits: fn(&str) -> bool) -> bool {
    let mut is_continued = false;
    let mut has_one = false;
    for line in lines {
        if !is_continued && !line.starts_with('#') {
            if !fits(line) {
                return false;
            }
            has_one = true;
        }
        is_continued = line.ends_with('\\');
    }
    has_one
}

fn is_command(line: &str) -> bool {
    let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
    // `java version "17"` is what the program printed.
    COMMANDS.contains(&program)
        && !arguments.starts_with("version \"")
        && !arguments.starts_with('=')
        && !line.ends_with(['{', ':'])
}

fn is_property(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, value)| {
        let key = key.trim_end();
        key.starts_with(|c: char| c.is_ascii_alphabetic())
            && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
            && !value.ends_with([';', '{', '(', ')'])
            && !value.trim_start().starts_with(['"', '\'', '='])
    })
}

fn has_dotted_key(line: &str) -> bool {
    is_property(line) && line.split_once('=').is_some_and(|(key, _)| key.contains('.'))
}

fn is_java_declaration(line: &str) -> bool {
    let names_package = ["import ", "package "].iter().any(|word| {
        line.strip_prefix(word).and_then(|rest| rest.strip_suffix(';')).is_some_and(|name| {
            let name = name.strip_prefix("static ").unwrap_or(name);
            name.contains('.')
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._*".contains(&byte))
        })
    });
    let modifiers = ["public ", "private ", "protected "];
    let is_member = modifiers.iter().any(|word| line.starts_with(word));
    names_package || is_member || is_java_variable(line)
}

/// `Pot pot = new Pot(`, or the same with a call of a method whose name starts small.
fn is_java_variable(line: &str) -> bool {
    let Some((left, right)) = line.strip_prefix("final ").unwrap_or(line).split_once(" = ") else {
        return false;
    };
    let Some((class, name)) = left.rsplit_once(' ') else { return false };
    let called = right.split('(').next().and_then(|callee| callee.rsplit('.').next()).unwrap_or("");
    class.starts_with(|c: char| c.is_ascii_uppercase())
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && right.contains('(')
        && (right.starts_with("new ")
            || right.contains('.') && called.starts_with(|c: char| c.is_ascii_lowercase()))
}

/// Marks of C++, C#, Groovy, PHP and JavaScript, which share Java's look.
fn is_other_than_java(line: &str) -> bool {
    let starts = [
        "#include",
        "using ",
        "namespace ",
        "def ",
        "$",
        "function ",
        "const ",
        "let ",
        "public function",
        "private $",
        "protected $",
        "public :",
        "private :",
        "protected :",
    ];
    starts.iter().any(|start| line.starts_with(start))
        || ["std::", "$this", "{ get;", " string "].iter().any(|mark| line.contains(mark))
}

#[cfg(test)]
mod tests {
    use super::guess;

    #[test]
    fn clear_texts_are_named() {
        for (text, language) in [
            ("...\n<plugin>\n  <id>a</id>\n</plugin>\n[...]", "xml"),
            ("<!DOCTYPE html>\n<p>a", "html"),
            ("# build it\nmvn install \\\n  -DskipTests\ncd target", "sh"),
            ("$ mvn -v\nApache Maven 3", "console"),
            ("# the pot\npot.size = 3\nlid=on", "properties"),
            ("import a.b.C;\n\nclass D {}", "java"),
            ("Pot pot = new Pot();\npot.fill();", "java"),
        ] {
            assert_eq!(guess(text), Some(language), "{text}");
        }
    }

    #[test]
    fn doubtful_texts_are_not() {
        for text in [
            "",
            "<groupId>:<artifactId>",
            "mvn install\n[INFO] done",
            "java version \"17\"",
            "a = 1\nb = 2",
            "pot.size = 3;",
            "# only a comment",
            "public function a() {\n  return $b;\n}",
            "String s = Format(\"%d\", 1);",
        ] {
            assert_eq!(guess(text), None, "{text}");
        }
    }
}
