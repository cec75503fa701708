//! Links and their typed targets.

use std::borrow::Cow;

/// A link around some text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link<'a> {
    /// Where it leads.
    pub target: Target<'a>,
    /// A tooltip, or nothing.
    pub title: &'a str,
    /// The target holds template text, which must be written as it is.
    pub templated: bool,
}

impl<'a> Link<'a> {
    /// A link without a title.
    pub const fn new(target: Target<'a>) -> Self {
        Self { target, title: "", templated: false }
    }

    /// The same link with a title.
    #[must_use]
    pub const fn with_title(mut self, title: &'a str) -> Self {
        self.title = title;
        self
    }
}

/// Where a link leads. It is typed so that converting a tree can rewrite it.
///
/// ```
/// use doc_model::Target;
/// assert_eq!(Target::parse("#care"), Target::Anchor("care"));
/// assert_eq!(Target::parse("tea.html#green"), Target::document("tea.html", "green"));
/// assert_eq!(Target::parse("mailto:a@example.org").href(), "mailto:a@example.org");
/// ```
#[doc(alias("href", "destination"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target<'a> {
    /// An address with a scheme, as written.
    #[doc(alias("url", "uri"))]
    Address(&'a str),
    /// The name of an anchor, or the id of a heading, in this document.
    Anchor(&'a str),
    /// Another file. [`Target::document`] makes one.
    #[non_exhaustive]
    Document {
        /// Its relative address, as written.
        path: &'a str,
        /// A place in it, or nothing.
        anchor: &'a str,
    },
    /// A name that some document of the tree may define, such as a C++ class.
    Symbol(&'a str),
}

impl<'a> Target<'a> {
    /// The place `anchor`, which may be empty, in the file at `path`.
    pub const fn document(path: &'a str, anchor: &'a str) -> Self {
        Self::Document { path, anchor }
    }

    /// Classifies a URI reference.
    pub fn parse(href: &'a str) -> Self {
        if let Some(anchor) = href.strip_prefix('#') {
            return Self::Anchor(anchor);
        }
        if Self::scheme(href).is_some() || href.starts_with("//") {
            return Self::Address(href);
        }
        match href.split_once('#') {
            Some((path, anchor)) if !anchor.is_empty() => Self::Document { path, anchor },
            _ => Self::Document { path: href, anchor: "" },
        }
    }

    /// The target as a URI reference, with nothing escaped.
    pub fn href(&self) -> Cow<'a, str> {
        match *self {
            Self::Address(path) | Self::Document { path, anchor: "" } => path.into(),
            Self::Anchor(name) | Self::Symbol(name) => format!("#{name}").into(),
            Self::Document { path, anchor } => format!("{path}#{anchor}").into(),
        }
    }

    /// Whether following it would run a script, as `javascript:` does however it is spelled.
    pub fn runs_code(&self) -> bool {
        let (Self::Address(href) | Self::Document { path: href, .. }) = *self else { return false };
        if href.starts_with("http") {
            return false;
        }
        // Browsers ignore blanks and control characters in a scheme.
        let letters =
            href.bytes().filter(|&byte| byte > b' ').map(|byte| byte.to_ascii_lowercase());
        ["javascript:", "vbscript:", "livescript:", "data:"]
            .iter()
            .any(|scheme| letters.clone().take(scheme.len()).eq(scheme.bytes()))
    }

    /// The scheme that `href` starts with, without its colon.
    pub fn scheme(href: &str) -> Option<&str> {
        let bytes = href.as_bytes();
        let end = bytes.iter().position(|b| !(b.is_ascii_alphanumeric() || b"+-.".contains(b)))?;
        (bytes[end] == b':' && bytes[0].is_ascii_alphabetic()).then(|| &href[..end])
    }
}
