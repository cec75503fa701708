//! Links the format crates in. The linker drops a crate that nothing names, so each is named here.

/// A format that this build may lack.
pub struct Optional {
    /// Its name, which is also its Cargo feature.
    pub feature: &'static str,
    pub crates: &'static [&'static str],
    /// Its other names and its extensions.
    pub words: &'static [&'static str],
    pub is_linked: bool,
}

impl Optional {
    pub fn is_called(&self, word: &str) -> bool {
        self.words.iter().chain([&self.feature]).any(|own| own.eq_ignore_ascii_case(word))
    }

    /// Whether a tree converts its files. The name of a crate that only writes starts with `out`.
    pub fn is_read(&self) -> bool {
        let is_copied = self.is_called("json") || self.is_called("html");
        self.crates.iter().any(|name| !name.starts_with("out_")) && !is_copied
    }
}

/// The names for `--from` that also set an option of their format: the name, the key and the value.
pub const DIALECTS: [[&str; 3]; 1] = [["commonmark", "markdown.flavor", "commonmark"]];

macro_rules! formats {
    ($($feature:literal: $($package:ident)+ [$($word:literal)*];)*) => {
        $($(#[cfg(feature = $feature)] use $package as _;)+)*

        pub const OPTIONAL: &[Optional] = &[$(Optional {
            feature: $feature,
            crates: &[$(stringify!($package)),+],
            words: &[$($word),*],
            is_linked: cfg!(feature = $feature),
        }),*];
    };
}

formats! {
    "apt": fmt_apt [];
    "bravo": fmt_bravo [];
    "doc-json": fmt_json [];
    "docx": out_docx [];
    "html": in_html out_html ["html5" "htm" "xhtml"];
    "latex": out_latex ["tex"];
    "laurel": in_laurel ["lafite"];
    "man": out_man [];
    "markdown": fmt_markdown ["gfm" "commonmark" "md"];
    "pandoc-json": fmt_pandoc ["json"];
    "plain": out_plain [];
    "press": in_press [];
    "ptf": fmt_ptf [];
    "qtf": fmt_qtf ["tpp"];
    "rtf": in_rtf out_rtf [];
    "tedit": in_tedit [];
    "textframe": fmt_textframe ["frame" "txf"];
    "typst": out_typst ["typ" "pdf"];
    "xdoc": in_xdoc ["fml"];
}
