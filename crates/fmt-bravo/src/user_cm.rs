//! Reads User.Cm, the file of settings that gives a document its fonts and default margins.
//!
//! Other programs keep `FONT:` lines in the same file, so only the `[BRAVO]` section counts.

use doc_alto::kinds::{plain_name, version};
use doc_model::{Context, Diagnostic};

use crate::fonts::Fonts;
use crate::par_looks::{Defaults, PAPER_WIDTH};
use crate::trailer::{Ending, paragraphs};

/// The key of the option that names the file.
pub const OPTION: &str = "profile";

/// What a User.Cm says to Bravo.
#[derive(Clone, Debug)]
pub struct UserCm {
    pub fonts: Fonts,
    pub defaults: Defaults,
    /// The lines that had an effect, as a section that reads back to the same settings.
    pub section: String,
}

impl Default for UserCm {
    fn default() -> Self {
        Self { fonts: Fonts::default(), defaults: Defaults::STANDARD, section: String::new() }
    }
}

impl UserCm {
    /// The file that the option names, else the one beside the document, else a standard disk's.
    pub fn find(cx: &mut Context) -> Self {
        if let Some(file) = cx.options().file(OPTION).cloned() {
            let settings = Self::parse(file.bytes());
            if settings.section.is_empty() {
                let message = "this has no settings for Bravo, so the standard ones are used";
                cx.report(
                    Diagnostic::warning("bravo.empty-user-cm", message)
                        .in_file(file.name())
                        .with_hint("fonts, tabs and margins belong under a line `[BRAVO]`"),
                );
            }
            return settings;
        }
        let beside =
            newest_beside(cx).and_then(|name| cx.read_file(&name).ok().map(|bytes| (name, bytes)));
        let Some((name, bytes)) = beside else { return Self::default() };
        let settings = Self::parse(&bytes);
        if !settings.section.is_empty() {
            let message = format!("fonts and defaults come from the {name} beside this document");
            cx.report(
                Diagnostic::note("bravo.user-cm", message)
                    .with_hint("choose another with `-O profile=FILE`"),
            );
        }
        settings
    }

    pub fn parse(bytes: &[u8]) -> Self {
        let mut settings = Self::default();
        let mut is_ours = false;
        let mut in_macro = false;
        for line in plain_capitals(bytes).split(['\r', '\n']).map(str::trim) {
            let (key, value) = line.split_once(':').unwrap_or_default();
            let has_open_quote = line.matches('"').count() % 2 == 1;
            if in_macro {
                in_macro = !has_open_quote;
            } else if line.starts_with('[') {
                is_ours = line.starts_with("[BRAVO]");
            } else if is_ours && (key.ends_with(".INIT") || key.ends_with(".QUIT")) {
                in_macro = has_open_quote;
            } else if is_ours && settings.apply(key.trim_end(), value).is_some() {
                if settings.section.is_empty() {
                    settings.section.push_str("[BRAVO]\r");
                }
                settings.section.extend([line, "\r"]);
            }
        }
        if settings.defaults.left >= settings.defaults.right {
            let tab_interval = settings.defaults.tab_interval;
            settings.defaults = Defaults { tab_interval, ..Defaults::STANDARD };
        }
        settings
    }

    /// `LEAD:` is not among the keys: it gives the steps of editing commands, not defaults.
    fn apply(&mut self, key: &str, value: &str) -> Option<()> {
        match key {
            "FONT" => {
                let mut words = value.split_whitespace();
                let number = words.next()?.parse().ok()?;
                let family = words.next()?;
                let points = words.next()?.parse().ok().filter(|&points| points > 0)?;
                self.fonts.define(number, family, points);
            }
            "TABS" => self.defaults.tab_interval = distance(value, "WIDTH").filter(|&n| n > 0)?,
            "MARGINS" => {
                let defaults = &mut self.defaults;
                defaults.left = distance(value, "LEFT").unwrap_or(defaults.left);
                defaults.first_line = distance(value, "PARAGRAPH").unwrap_or(defaults.left);
                defaults.right = distance(value, "RIGHT").unwrap_or(defaults.right);
            }
            _ => return None,
        }
        Some(())
    }
}

/// The Alto ignores case in names, and a file server adds a version to each.
fn newest_beside(cx: &Context) -> Option<String> {
    // Files that a program supplies may be unable to list themselves.
    const SPELLINGS: [&str; 5] = ["User.Cm", "User.cm", "user.cm", "USER.CM", "user.Cm"];
    let spelt = SPELLINGS.into_iter().find(|name| cx.find_file(name).is_some());
    spelt.map(str::to_owned).or_else(|| {
        let names = cx.names_beside("user.cm").into_iter();
        let versions = names.filter(|name| plain_name(name) == "user.cm");
        versions.max_by_key(|name| version(name).unwrap_or(u32::MAX))
    })
}

/// The micas in the one of `name = number, name = number` whose name has `word`.
fn distance(settings: &str, word: &str) -> Option<u16> {
    let mut pairs = settings.split(',').filter_map(|setting| setting.split_once('='));
    let (_, value) = pairs.find(|(name, _)| name.contains(word))?;
    value.split_whitespace().next()?.parse().ok().filter(|&micas| micas <= PAPER_WIDTH)
}

/// The file's text without trailers, in capitals.
fn plain_capitals(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let bytes: Vec<u8> = bytes.iter().map(|byte| byte & 0x7f).collect();
    let mut text = String::with_capacity(bytes.len());
    for paragraph in paragraphs(&bytes) {
        let codes = bytes[paragraph.text].iter().filter(|&&code| code != 0);
        text.extend(codes.map(|code| char::from(code.to_ascii_uppercase())));
        if paragraph.ending == Ending::Trailer {
            text.push('\r');
        }
    }
    text
}
