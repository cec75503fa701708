//! Says how to run `typst`, and what its warnings mean.

use std::collections::BTreeSet;

use doc_model::{Context, Document, Grade, LossKind, OptionSpec, Place, Typesetter};

use crate::FONT;

pub const STANDARD: OptionSpec = OptionSpec::choice(
    "standard",
    &["1.7", "a-2b", "a-3b", "a-2u"],
    "The PDF standard; those that start with `a` are PDF/A, for archives",
);

/// What Typst says of each font that it does not have, before the name in small letters.
const UNKNOWN_FONT: &str = "unknown font family: ";

pub struct Typst;

impl Typesetter for Typst {
    fn program(&self) -> &'static str {
        "typst"
    }

    fn how_to_install(&self) -> &'static str {
        "install Typst 0.14 or later, from https://github.com/typst/typst/releases or with `cargo install --locked typst-cli`, or name it with --pdf-engine"
    }

    fn arguments(&self, source: &str, output: &str, cx: &Context) -> Vec<String> {
        // The clock must not show in the output, but a build may state its own time.
        let time =
            std::env::var("SOURCE_DATE_EPOCH").ok().filter(|time| time.parse::<u32>().is_ok());
        let standard = cx.options().get(STANDARD.key).unwrap_or(STANDARD.choices[0]);
        let arguments = [
            "compile",
            "--root=.",
            "--format=pdf",
            "--diagnostic-format=short",
            &format!("--creation-timestamp={}", time.as_deref().unwrap_or("0")),
            &format!("--pdf-standard={standard}"),
            source,
            output,
        ];
        arguments.map(str::to_owned).into()
    }

    fn report(&self, messages: &str, document: &Document, cx: &mut Context) {
        let unknown: BTreeSet<&str> = messages
            .lines()
            .filter_map(|line| Some(line.split_once(UNKNOWN_FONT)?.1.trim()))
            .collect();
        // The substitutes that the source lists after each font are no loss if they are absent.
        let looks = document.look_ids().map(|id| document.styled_look(id));
        let wanted = looks
            .filter_map(|look| Some(document.name(look.text.font?.name)))
            .chain(cx.options().get(FONT.key));
        let absent: BTreeSet<&str> =
            wanted.filter(|name| unknown.contains(&*name.to_lowercase())).collect();
        if !absent.is_empty() {
            let count = absent.len();
            let names = absent.into_iter().collect::<Vec<&str>>().join(", ");
            let message = format!("fonts that are not installed were replaced: {names}");
            // A font that the user asked for is more than a look of the source.
            let is_asked = cx
                .options()
                .get(FONT.key)
                .is_some_and(|name| unknown.contains(&*name.to_lowercase()));
            let grade = if is_asked { Grade::Structure } else { Grade::Look };
            cx.lose_many(
                &LossKind::owned("pdf.font".to_owned(), grade, message),
                Place::NONE,
                count,
            );
        }
    }
}
