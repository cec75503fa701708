//! Shows diagnostics and losses on standard error.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use doc_model::{Diagnostic, Grade, Location, Loss, Omitted, Report, Severity};

pub fn show_report(report: &Report) {
    for diagnostic in &report.diagnostics {
        show_diagnostic(diagnostic);
    }
    for Omitted { first, count, .. } in &report.omitted {
        show_line(&format!("{}[{}]: and {count} more like it", first.severity, first.code));
    }
    show_losses(&report.losses);
}

/// A line for each loss of content or structure, and one for all looks together: nobody who asks
/// for plain markup is surprised that the fonts went.
pub fn show_losses(losses: &[Loss]) {
    let (looks, others): (Vec<&Loss>, Vec<&Loss>) =
        losses.iter().partition(|loss| loss.kind.grade() == Grade::Look);
    for loss in others {
        let times =
            if loss.count == 1 { "once".to_owned() } else { format!("{} times", loss.count) };
        let first = if loss.count == 1 { "" } else { "first " };
        let place = loss
            .location
            .as_ref()
            .map(|location| format!(", {first}at {location}"))
            .unwrap_or_default();
        show_line(&format!(
            "lost {}[{}]: {} ({times}{place})",
            loss.kind.grade(),
            loss.kind.code(),
            loss.kind.message()
        ));
    }
    if !looks.is_empty() {
        let names: Vec<&str> =
            looks.iter().filter_map(|loss| loss.kind.code().rsplit('.').next()).collect();
        show_line(&format!("lost look: these are not kept: {}", names.join(", ")));
    }
}

pub fn show_diagnostic(diagnostic: &Diagnostic) {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Advice => Level::INFO.with_name("advice"),
        _ => Level::NOTE,
    };
    let mut lines = diagnostic.message.lines();
    let title = printable(lines.next().unwrap_or(""));
    let mut group = Group::with_title(level.primary_title(title).id(&*diagnostic.code));
    match &diagnostic.location {
        Some(location) if location.line > 0 => {
            let start = location.excerpt_offset;
            let length = location.excerpt[start..].chars().next().map_or(0, char::len_utf8);
            let snippet = Snippet::source(&location.excerpt)
                .line_start(location.line)
                .path(printable(&location.file));
            group = group
                .element(snippet.annotation(AnnotationKind::Primary.span(start..start + length)));
        }
        Some(location) => group = group.element(Origin::path(printable(&location.file))),
        None => {}
    }
    for detail in lines {
        group = group.element(Level::NOTE.no_name().message(printable(detail)));
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.with_name("hint").message(printable(hint)));
    }
    let mut text = Renderer::styled().render(&[group]);
    // The renderer counts the column in the excerpt, which may be cut from a long line.
    if let Some(Location { file, line, column, excerpt, excerpt_offset, .. }) = &diagnostic.location
    {
        let counted = 1 + excerpt[..*excerpt_offset].chars().count();
        text = text.replacen(
            &format!("{file}:{line}:{counted}\n"),
            &format!("{file}:{line}:{column}\n"),
            1,
        );
    }
    // A message that cannot be shown must not stop the conversion.
    _ = writeln!(anstream::stderr(), "{text}");
}

pub fn show_line(line: &str) {
    _ = writeln!(anstream::stderr(), "{}", printable(line));
}

/// Messages quote documents, which must not be able to send escape sequences to a terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect()
}
