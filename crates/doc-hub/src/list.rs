//! The table of formats: what each reads, writes, holds and takes as options.

use std::fmt::Write;

use doc_model::{Context, Feature, Format, Holds, OptionSpec, Registry};
use doc_plugin::Plugin;

/// The width that the terminal's table is wrapped at.
const COLUMNS: usize = 100;

/// One name, whose reader and writer may come from two crates.
struct Row {
    name: &'static str,
    description: &'static str,
    aliases: Vec<&'static str>,
    extensions: Vec<String>,
    reads: bool,
    holds: Option<Holds>,
    /// Each with the direction that takes it.
    options: Vec<(&'static str, &'static OptionSpec)>,
}

fn rows(registry: &Registry) -> Vec<Row> {
    let formats: Vec<&'static Format> = registry.iter().collect();
    let row = |parts: &[&'static Format]| {
        let distinct = |words: fn(&Format) -> &'static [&'static str]| {
            let mut distinct: Vec<&str> = Vec::new();
            for word in parts.iter().flat_map(|format| words(format)) {
                distinct.extend((!distinct.contains(word)).then_some(word));
            }
            distinct
        };
        let reader = parts.iter().find(|format| format.reader.is_some());
        let writer = parts.iter().find(|format| format.writer.is_some());
        let read =
            reader.into_iter().flat_map(|format| format.read_options).map(|spec| ("reading", spec));
        let write = writer
            .into_iter()
            .flat_map(|format| format.write_options)
            .map(|spec| ("writing", spec));
        Row {
            name: parts[0].name,
            description: parts[0].description,
            aliases: distinct(|format| format.aliases),
            extensions: distinct(|format| format.extensions)
                .iter()
                .map(|end| format!(".{end}"))
                .collect(),
            reads: reader.is_some(),
            holds: writer.and_then(|format| Some(format.writer?.holds(&Context::default()))),
            options: read.chain(write).collect(),
        }
    };
    formats.chunk_by(|left, right| left.name == right.name).map(row).collect()
}

/// What a writer holds, or if that is shorter, what it does not.
fn held(holds: Holds) -> String {
    let (held, lacked): (Vec<_>, Vec<_>) = Feature::all().partition(|&feature| holds.has(feature));
    let names =
        |features: &[Feature]| features.iter().map(|f| f.name()).collect::<Vec<_>>().join(", ");
    match (held.len(), lacked.len()) {
        (0, _) => "only paragraphs".to_owned(),
        (_, 0) => "everything".to_owned(),
        (count, other) if other * 2 < count => format!("everything but {}", names(&lacked)),
        _ => names(&held),
    }
}

fn usage(spec: &OptionSpec) -> String {
    match spec.choices {
        [] => format!("{}={}", spec.key, if spec.is_file { "FILE" } else { "TEXT" }),
        choices => format!("{}={}", spec.key, choices.join("|")),
    }
}

/// What `--list-formats` prints.
pub fn table(registry: &Registry, plugins: &[&Plugin]) -> String {
    let rows = rows(registry);
    let width = rows.iter().map(|row| row.name.len()).fold("FORMAT".len(), usize::max);
    let mut out = format!("{:width$}  READ  WRITE  DESCRIPTION\n", "FORMAT");
    let indent = out.len() - "DESCRIPTION\n".len();
    for row in rows {
        let able = |is_able: bool| if is_able { "yes" } else { "-" };
        let reads = able(row.reads);
        let writes = able(row.holds.is_some());
        _ = writeln!(out, "{:width$}  {reads:4}  {writes:5}  {}", row.name, row.description);
        let mut detail = |label: &str, text: &str| push_wrapped(&mut out, indent, label, text);
        detail("files:", &row.extensions.join(" "));
        detail("aliases:", &row.aliases.join(", "));
        detail("holds:", &row.holds.map(held).unwrap_or_default());
        for (direction, spec) in row.options {
            detail("option:", &format!("-O {} ({direction}) {}", usage(spec), spec.help));
        }
        for plugin in plugins.iter().filter(|plugin| plugin.format().name == row.name) {
            detail("plugin:", &plugin.path().to_string_lossy());
        }
    }
    out
}

fn push_wrapped(out: &mut String, indent: usize, label: &str, text: &str) {
    const LABEL_WIDTH: usize = "aliases:".len();
    let mut line = format!("{:indent$}{label:LABEL_WIDTH$}", "");
    let start = line.len();
    for word in text.split_whitespace() {
        if line.len() > start && line.len() + word.len() >= COLUMNS {
            _ = writeln!(out, "{line}");
            line = " ".repeat(start);
        }
        line.extend([" ", word]);
    }
    if line.len() > start {
        _ = writeln!(out, "{line}");
    }
}

/// The same as Markdown, for the docs. Each name links to the page `NAME.md`.
pub fn markdown(registry: &Registry) -> String {
    let rows = rows(registry);
    let code = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let mut out = "| Format | What it is | Reads | Writes | Extensions | Aliases |\n".to_owned();
    out += "| --- | --- | --- | --- | --- | --- |\n";
    for Row { name, description, aliases, extensions, reads, holds, .. } in &rows {
        let [reads, writes] =
            [*reads, holds.is_some()].map(|is_able| if is_able { "yes" } else { "" });
        let extensions = extensions.iter().map(|end| code(end)).collect::<Vec<_>>().join(" ");
        let aliases = aliases.iter().map(|alias| code(alias)).collect::<Vec<_>>().join(" ");
        _ = writeln!(
            out,
            "| [{name}]({name}.md) | {description} | {reads} | {writes} | {extensions} | {aliases} |"
        );
    }
    out += "\n## Options\n\nSet one with `-O KEY=VALUE`. Of several values, the first is the default.\n\n";
    out += "| Format | When | Option | What it does |\n| --- | --- | --- | --- |\n";
    for row in &rows {
        for (direction, spec) in &row.options {
            let help = spec.help.replace('|', "\\|");
            _ = writeln!(out, "| {} | {direction} | {} | {help} |", row.name, code(&usage(spec)));
        }
    }
    out += "\n## What each writer holds\n\nAnything else is rewritten into the nearest thing that the format has, and the loss is\n\
            reported. A format that holds `looks` draws lists, code and emphasis with them.\n\n";
    out += "| Format | Holds |\n| --- | --- |\n";
    for (name, holds) in rows.iter().filter_map(|row| Some((row.name, row.holds?))) {
        _ = writeln!(out, "| {name} | {} |", held(holds));
    }
    out
}
