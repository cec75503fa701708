//! The traits that a format implements, and the constant that describes it.

use std::fmt;

use crate::tree::Site;
use crate::{Builder, Context, Diagnostic, Document, Holds, OptionSpec, Result, Source};

/// Turns bytes into a document. [`Format`] has an example.
#[doc(alias = "parser")]
pub trait Reader: Sync {
    /// Adds the document in `input` to `out`.
    ///
    /// A fault that can be worked around is reported to `cx`, and reading goes on.
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()>;

    /// Reads several files as one document. By default each is read by itself, in order.
    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        for input in inputs {
            out.at(cx.open_source(input));
            self.read(input.bytes(), out, cx)?;
            out.close_all();
        }
        Ok(())
    }
}

/// Turns a document into bytes.
///
/// ```
/// use doc_model::{Builder, Context, Document, Format, Holds, Kind, Result, Writer};
///
/// struct Lines;
///
/// impl Writer for Lines {
///     fn holds(&self, _: &Context) -> Holds {
///         Holds::new(&[])
///     }
///
///     fn write(&self, document: &Document, _: &mut Context) -> Result<Vec<u8>> {
///         let lines = document.blocks().map(|block| block.plain_text() + "\n");
///         Ok(lines.collect::<String>().into_bytes())
///     }
/// }
///
/// static FORMAT: Format = Format::new("lines", "One paragraph a line").with_writer(&Lines);
///
/// let mut out = Builder::default();
/// out.wrap(Kind::Paragraph, "Tea");
/// assert_eq!(FORMAT.write(&out.finish()?, &mut Context::default())?, b"Tea\n");
/// # Ok::<(), doc_model::Error>(())
/// ```
#[doc(alias("renderer", "serializer"))]
pub trait Writer: Sync {
    /// What the format can hold under the options in `cx`.
    fn holds(&self, cx: &Context) -> Holds;

    /// Writes a document that uses nothing but what [`Writer::holds`] declares.
    ///
    /// A loss that only the writer can know of, such as a character that the format lacks, is
    /// reported to `cx`. Text has line feeds for line ends.
    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>>;

    /// How to have templates filled in, if the format can do that and `options` leave it open.
    #[doc(hidden)]
    fn template_hint(&self, _options: &crate::Options) -> Option<&'static str> {
        None
    }
}

/// A program that makes a format's bytes of what its [`Writer`] gives. Formats do no I/O, so this only
/// describes the program, and the `doc-convert` crate runs it.
#[doc(hidden)]
pub trait Typesetter: Sync {
    /// Its name on `PATH`.
    fn program(&self) -> &'static str;

    /// A hint for a user who lacks it.
    fn how_to_install(&self) -> &'static str;

    /// The arguments with which it makes the file `output` of the file `source`. It runs in a folder
    /// that holds only that and the files that the writer saved.
    fn arguments(&self, source: &str, output: &str, cx: &Context) -> Vec<String>;

    /// Reports the losses that its standard error tells of, after it has succeeded.
    fn report(&self, messages: &str, document: &Document, cx: &mut Context);
}

/// How much some bytes look like a format.
#[doc(alias("confidence", "detect"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Likeness {
    /// They are something else.
    Unlike,
    /// Nothing speaks against it. This wins only if no other format has a claim.
    Possible,
    /// They have some of its marks.
    Probable,
    /// They have marks that other formats rarely have.
    Strong,
    /// They have its signature.
    Certain,
}

impl Likeness {
    /// The first bytes of a file, which are all that a sniffer gets.
    #[doc(hidden)]
    pub fn head(file: &[u8]) -> &[u8] {
        &file[..file.len().min(Self::HEAD_BYTES)]
    }

    /// How many those are at most.
    #[doc(hidden)]
    pub const HEAD_BYTES: usize = 64 * 1024;
}

/// Describes a format. It is built by methods so that it can gain fields without breaking anyone.
///
/// ```
/// use doc_model::{Builder, Context, Format, Kind, Reader, Result};
///
/// struct Lines;
///
/// impl Reader for Lines {
///     fn read(&self, input: &[u8], out: &mut Builder, _: &mut Context) -> Result<()> {
///         for line in String::from_utf8_lossy(input).lines() {
///             out.wrap(Kind::Paragraph, line);
///         }
///         Ok(())
///     }
/// }
///
/// pub static FORMAT: Format =
///     Format::new("lines", "One paragraph a line").with_extensions(&["lines"]).with_reader(&Lines);
/// doc_model::register!(FORMAT);
///
/// let document = FORMAT.read("one\ntwo", &mut Context::default())?;
/// assert_eq!(document.blocks().count(), 2);
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Format {
    /// What `--from` and `--to` call it.
    pub name: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
    /// Other names for it.
    pub aliases: &'static [&'static str],
    /// How its files' names end, without the first dot. The first is used for output.
    pub extensions: &'static [&'static str],
    /// The options of its reader.
    pub read_options: &'static [OptionSpec],
    /// The options of its writer.
    pub write_options: &'static [OptionSpec],
    /// Its output is not text: it is kept from terminals and its line ends are left alone.
    pub is_binary: bool,
    /// Control codes are characters in its text, so an escape in its output is left alone.
    pub has_control_codes: bool,
    /// Its writer places [`Settings::before_body`](crate::Settings::before_body) and `after_body`
    /// itself. Other writers get them as raw blocks, if they hold any.
    pub places_body_includes: bool,
    /// Its files are usually finished pages. A tree copies them, unless the user names the format
    /// or the tree's layout says that they are sources.
    pub is_copied_in_trees: bool,
    /// Paths that mark the root of a project, within which a document may read other files. The
    /// nearest folder above the document that holds the first wins, else the second, and so on.
    pub project_markers: &'static [&'static str],
    /// Tells the format by the first 64 KiB of a file.
    pub sniffer: Option<fn(&[u8]) -> Likeness>,
    /// Whether a file has the format's signature at its end, by its last 512 bytes and its size.
    /// That outweighs its extension and how it starts.
    #[doc(hidden)]
    pub end_signature: Option<fn(&[u8], u64) -> bool>,
    /// What it knows about trees of documents.
    pub site: Option<&'static dyn Site>,
    /// Its reader.
    pub reader: Option<&'static dyn Reader>,
    /// Its writer.
    pub writer: Option<&'static dyn Writer>,
    /// The program that finishes what its writer gives.
    #[doc(hidden)]
    pub typesetter: Option<&'static dyn Typesetter>,
    /// The folder that is one of its documents, if it has such a form.
    #[doc(hidden)]
    pub bundle: Option<Bundle>,
}

/// A folder that is one document, with its pictures beside its text.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Bundle {
    /// How the folder's name ends, with the dot.
    pub suffix: &'static str,
    /// The file in it that has the text.
    pub main_file: &'static str,
}

impl Bundle {
    /// The bundle that directly holds the file at `path`, if one does, without its suffix.
    pub fn around<'p>(&self, path: &'p str) -> Option<&'p str> {
        let (folder, _) = path.rsplit_once(['/', std::path::MAIN_SEPARATOR])?;
        let (stem, suffix) =
            folder.split_at_checked(folder.len().checked_sub(self.suffix.len())?)?;
        suffix.eq_ignore_ascii_case(self.suffix).then_some(stem)
    }

    /// The same, if `path` is that of the bundle's text.
    pub fn of_main_file<'p>(&self, path: &'p str) -> Option<&'p str> {
        self.around(path)
            .filter(|stem| path[stem.len() + self.suffix.len() + 1..] == *self.main_file)
    }
}

impl Format {
    /// A format that can do nothing yet.
    pub const fn new(name: &'static str, description: &'static str) -> Self {
        Self {
            name,
            description,
            aliases: &[],
            extensions: &[],
            read_options: &[],
            write_options: &[],
            is_binary: false,
            has_control_codes: false,
            places_body_includes: false,
            is_copied_in_trees: false,
            project_markers: &[],
            sniffer: None,
            end_signature: None,
            site: None,
            reader: None,
            writer: None,
            typesetter: None,
            bundle: None,
        }
    }

    /// Sets [`Format::bundle`].
    #[doc(hidden)]
    #[must_use]
    pub const fn with_bundle(mut self, bundle: Bundle) -> Self {
        self.bundle = Some(bundle);
        self
    }

    /// Sets [`Format::aliases`].
    #[must_use]
    pub const fn with_aliases(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }

    /// Sets [`Format::extensions`].
    #[must_use]
    pub const fn with_extensions(mut self, extensions: &'static [&'static str]) -> Self {
        self.extensions = extensions;
        self
    }

    /// Sets [`Format::read_options`].
    #[must_use]
    pub const fn with_read_options(mut self, read_options: &'static [OptionSpec]) -> Self {
        self.read_options = read_options;
        self
    }

    /// Sets [`Format::write_options`].
    #[must_use]
    pub const fn with_write_options(mut self, write_options: &'static [OptionSpec]) -> Self {
        self.write_options = write_options;
        self
    }

    /// Sets [`Format::project_markers`].
    #[must_use]
    pub const fn with_project_markers(mut self, project_markers: &'static [&'static str]) -> Self {
        self.project_markers = project_markers;
        self
    }

    /// Sets [`Format::sniffer`].
    #[must_use]
    pub const fn with_sniffer(mut self, sniffer: fn(&[u8]) -> Likeness) -> Self {
        self.sniffer = Some(sniffer);
        self
    }

    /// Sets [`Format::end_signature`].
    #[must_use]
    #[doc(hidden)]
    pub const fn with_end_signature(mut self, test: fn(&[u8], u64) -> bool) -> Self {
        self.end_signature = Some(test);
        self
    }

    /// Sets [`Format::site`].
    #[must_use]
    pub const fn with_site(mut self, site: &'static dyn Site) -> Self {
        self.site = Some(site);
        self
    }

    /// Sets [`Format::reader`].
    #[must_use]
    pub const fn with_reader(mut self, reader: &'static dyn Reader) -> Self {
        self.reader = Some(reader);
        self
    }

    /// Sets [`Format::writer`].
    #[must_use]
    pub const fn with_writer(mut self, writer: &'static dyn Writer) -> Self {
        self.writer = Some(writer);
        self
    }

    /// Sets [`Format::typesetter`].
    #[must_use]
    #[doc(hidden)]
    pub const fn with_typesetter(mut self, typesetter: &'static dyn Typesetter) -> Self {
        self.typesetter = Some(typesetter);
        self
    }

    /// Sets [`Format::has_control_codes`].
    #[must_use]
    pub const fn with_control_codes(mut self) -> Self {
        self.has_control_codes = true;
        self
    }

    /// Sets [`Format::is_copied_in_trees`].
    #[must_use]
    pub const fn with_files_copied_in_trees(mut self) -> Self {
        self.is_copied_in_trees = true;
        self
    }

    /// Sets [`Format::places_body_includes`].
    #[must_use]
    pub const fn with_body_includes(mut self) -> Self {
        self.places_body_includes = true;
        self
    }

    /// Sets [`Format::is_binary`].
    #[must_use]
    pub const fn with_binary_output(mut self) -> Self {
        self.is_binary = true;
        self
    }

    /// Whether `name` is its name or one of its aliases, in any case.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
            || self.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(name))
    }

    /// The longest of its extensions that `file_name` ends with, in any case.
    pub fn extension_of(&self, file_name: &str) -> Option<&'static str> {
        let matches = |extension: &&str| {
            let dot = file_name.len().checked_sub(extension.len() + 1);
            let ending = dot.and_then(|dot| file_name.get(dot..)?.strip_prefix('.'));
            ending.is_some_and(|ending| ending.eq_ignore_ascii_case(extension))
        };
        self.extensions.iter().copied().filter(matches).max_by_key(|extension| extension.len())
    }

    /// Reads one input that has no name.
    pub fn read(&self, input: impl Into<Vec<u8>>, cx: &mut Context) -> Result<Document> {
        self.read_all(&[Source::new("input", input)], cx)
    }

    /// Reads several inputs as one document.
    pub fn read_all(&self, inputs: &[Source], cx: &mut Context) -> Result<Document> {
        let reader = self.reader.ok_or_else(|| self.cannot("read"))?;
        let mut size = 0;
        for input in inputs {
            size += input.bytes().len();
            cx.limits()
                .check_input(size)
                .map_err(|error| Diagnostic::from(error).in_file(input.name()))?;
        }
        let mut out = Builder::new(cx.limits());
        out.reserve(size);
        let document = reader.read_all(inputs, &mut out, cx).and_then(|()| out.finish());
        cx.end_reading();
        document.map_err(|error| cx.locate_error(error))
    }

    /// Writes a document as it is. What the format does not hold is reduced to its text without a
    /// report; the `doc-convert` crate fits a document to the format first.
    pub fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let writer = self.writer.ok_or_else(|| self.cannot("written"))?;
        let output = writer.write(document, cx);
        cx.end_writing().and(output).map_err(|error| cx.locate_error(error))
    }

    fn cannot(&self, verb: &str) -> Diagnostic {
        Diagnostic::error("format.direction", format!("{} cannot be {verb}", self.name))
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Format").field("name", &self.name).finish_non_exhaustive()
    }
}
