//! Problems as data, so that a terminal, a JSON report and a test can each show them their way.

use std::borrow::Cow;
use std::fmt;

use crate::{Location, Place};

/// The result of reading or writing.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Probably what the author meant. Shown only to someone who asks for a check.
    Advice,
    /// A decision that the user may want to know of, such as a guessed encoding.
    Note,
    /// The source is faulty, and the result may not be what its author meant.
    Warning,
    /// There is no usable result.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Advice => "advice",
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// Says what is wrong, what was done about it, and what the user can do.
///
/// ```
/// # let mut cx = doc_model::Context::default();
/// use doc_model::Diagnostic;
/// cx.report(
///     Diagnostic::warning("gem.unclosed-fence", "this fence never ends, so the rest is shown as code")
///         .at(cx.place(120))
///         .with_hint("end it with a line of three backticks"),
/// );
/// assert_eq!(cx.finish().diagnostics[0].code, "gem.unclosed-fence");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// A stable name, `FORMAT.what-is-wrong`, for scripts and tests.
    pub code: Cow<'static, str>,
    /// What is wrong and what was done about it.
    pub message: Cow<'static, str>,
    /// What the user can do.
    pub hint: Option<Cow<'static, str>>,
    /// Where it is.
    pub place: Place,
    /// The place as people name it, which the context fills in.
    pub location: Option<Location>,
}

impl Diagnostic {
    /// A diagnostic without a place or a hint.
    pub fn new(
        severity: Severity,
        code: impl Into<Cow<'static, str>>,
        message: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self {
            severity,
            code: code.into(),
            message: message.into(),
            hint: None,
            place: Place::NONE,
            location: None,
        }
    }

    /// See [`Severity::Advice`].
    pub fn advice(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Advice, code, message)
    }

    /// See [`Severity::Note`].
    pub fn note(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Note, code, message)
    }

    /// See [`Severity::Warning`].
    pub fn warning(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    /// See [`Severity::Error`]. Return it with `.into()` to stop the conversion.
    pub fn error(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    /// The same diagnostic at a place.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.place = place;
        self
    }

    /// The same diagnostic about a whole file.
    #[must_use]
    pub fn in_file(mut self, name: impl Into<String>) -> Self {
        self.location = Some(Location::file(name));
        self
    }

    /// The same diagnostic with a hint.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}

/// Shows `file:line:column: severity: message`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(f, "{}: {}", self.severity, self.message)
    }
}

/// A [`Diagnostic`] that stopped the work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(crate) Box<Diagnostic>);

impl Error {
    /// What went wrong.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0
    }

    /// The same error at a place, unless it has one.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        if self.0.place == Place::NONE {
            self.0.place = place;
        }
        self
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(diagnostic))
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        *error.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
