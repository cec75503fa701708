//! The hub's side: a plugin as a [`Format`] like any other.
//!
//! A format is made of `'static` parts, so what a plugin says of itself is kept for good.

use std::path::{Path, PathBuf};
use std::time::Duration;

use doc_model::{
    Builder, Context, Diagnostic, Document, Error, Feature, Format, Holds, Likeness, OptionSpec,
    Place, Reader, Result, Severity, Source, Writer, join_path,
};
use serde::de::DeserializeOwned;

use crate::json::{self, Named, Places};
use crate::messages::{
    self, Answer, Description, Input, OptionEntry, Question, Reply, Request, printable,
};
use crate::process::{self, Call};

const DESCRIBE_TIME: Duration = Duration::from_secs(5);
/// A conversion gets this, and a second for every [`BYTES_A_SECOND`] that it is sent.
const CONVERT_TIME: Duration = Duration::from_secs(15);
const BYTES_A_SECOND: usize = 100_000;
const MAX_DESCRIPTION_BYTES: usize = 1 << 20;

/// A program that reads or writes a format.
#[derive(Debug)]
pub struct Plugin {
    format: Format,
    program: &'static Program,
}

#[derive(Debug)]
struct Program {
    path: PathBuf,
    description: Description,
    holds: Holds,
}

impl Plugin {
    /// Asks the program at `path` what it is. Each call keeps a little memory for good.
    pub fn load(path: impl AsRef<Path>) -> Result<&'static Self> {
        let path = path.as_ref();
        let description = describe(path, &Context::default())?;
        let holds = holds_of(&description);
        let program: &Program =
            Box::leak(Box::new(Program { path: path.into(), description, holds }));
        let about = &program.description;
        let mut format = Format::new(leak(&about.name), leak(&about.description))
            .with_aliases(leak_all(&about.aliases))
            .with_extensions(leak_all(&about.extensions))
            .with_project_markers(leak_all(&about.project_markers))
            .with_read_options(leak_options(&about.read_options))
            .with_write_options(leak_options(&about.write_options));
        format.is_binary = about.binary;
        format.has_control_codes = about.control_codes;
        format.places_body_includes = about.body_includes;
        format.reader = about.reads.then_some(program);
        format.writer = about.writes.then_some(program);
        Ok(Box::leak(Box::new(Self { format, program })))
    }

    /// Its format, to add to a [`Registry`](doc_model::Registry) or to convert with.
    pub fn format(&self) -> &Format {
        &self.format
    }

    /// Where its program is.
    pub fn path(&self) -> &Path {
        &self.program.path
    }

    /// Whether its format has a [`Site`](doc_model::tree::Site), which works only when linked in.
    pub fn lacks_site(&self) -> bool {
        self.program.description.site
    }

    /// How much `source` looks like its format. A plugin that fails to say has no claim.
    pub fn sniff(&self, source: &Source) -> Likeness {
        let head = Source::new(source.name(), Likeness::head(source.bytes()));
        let ask = || self.program.call("sniff", &[head], &Context::default()).ok();
        let reply = self.program.description.sniffs.then(ask).flatten();
        reply.and_then(|(reply, _)| Likeness::named(&reply.likeness?)).unwrap_or(Likeness::Unlike)
    }
}

impl Reader for Program {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        self.read_from(cx.place(0), &[Source::new(cx.source_name(), input)], out, cx)
    }

    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let origins: Vec<Place> = inputs.iter().map(|input| cx.open_source(input)).collect();
        self.read_from(origins.first().copied().unwrap_or_default(), inputs, out, cx)
    }
}

impl Writer for Program {
    fn holds(&self, cx: &Context) -> Holds {
        if cx.options().iter().next().is_none() && !cx.settings().fragment {
            return self.holds;
        }
        // A plugin that fails now will fail to write too, and that is reported.
        describe(&self.path, cx).map_or(self.holds, |description| holds_of(&description))
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let input = Source::new("", json::write_with(document, Some(Place::NONE)));
        let (reply, output) = self.call("write", &[input], cx)?;
        self.pass_on(&reply, Place::NONE, cx)?;
        Ok(output)
    }
}

impl Program {
    fn read_from(
        &self,
        origin: Place,
        inputs: &[Source],
        out: &mut Builder,
        cx: &mut Context,
    ) -> Result<()> {
        let (reply, document) = self.call("read", inputs, cx)?;
        self.pass_on(&reply, origin, cx)?;
        json::read_with(&document, Places::From(origin), out, cx).map_err(|error| {
            let mut problem = Diagnostic::from(error);
            let path = self.path.display();
            problem.message = format!(
                "the plugin {path} gave a document that cannot be used: {}",
                problem.message
            )
            .into();
            problem.into()
        })
    }

    /// Gives the line that the plugin answers with, and what follows it.
    fn call(
        &self,
        command: &'static str,
        inputs: &[Source],
        cx: &Context,
    ) -> Result<(Reply, Vec<u8>)> {
        let parts = inputs
            .iter()
            .map(|input| Input { name: input.name().into(), size: input.bytes().len() });
        let mut input = messages::line(&Request::new(cx, parts.collect()));
        for source in inputs.iter() {
            input.extend_from_slice(source.bytes());
        }
        let files = |question: &Question| answer(question, cx);
        let mut output = Call {
            program: &self.path,
            command,
            time: CONVERT_TIME + Duration::from_secs((input.len() / BYTES_A_SECOND) as u64),
            input,
            max_bytes: cx.limits().unpacked_bytes.saturating_mul(2),
            files: self.description.asks_for_files.then_some(&files),
        }
        .run()?;
        let line_end =
            output.iter().position(|&byte| byte == b'\n').map_or(output.len(), |end| end + 1);
        let reply = parse(&self.path, command, &output[..line_end])?;
        output.drain(..line_end);
        Ok((reply, output))
    }

    /// Gives the context what the plugin reported. Its first error is the result.
    fn pass_on(&self, reply: &Reply, origin: Place, cx: &mut Context) -> Result<()> {
        /// Enough to say that there was a flood.
        const MAX_REPEATS: usize = 1_000_000;
        for problem in &reply.diagnostics {
            let diagnostic = problem.diagnostic(origin);
            if diagnostic.severity == Severity::Error {
                return Err(diagnostic.into());
            }
            for _ in 0..=problem.more.min(MAX_REPEATS) {
                cx.report(diagnostic.clone());
            }
        }
        for loss in &reply.losses {
            let place = loss.at.map_or(Place::NONE, |offset| origin.after(offset));
            cx.lose_many(&loss.kind(), place, loss.count.unwrap_or(1).min(u32::MAX as usize));
        }
        for (path, data) in &reply.side_files {
            let Some(inside) = join_path("", path).filter(|inside| !inside.is_empty()) else {
                let cause =
                    format!("wants to save `{}`, which is not beside the output", printable(path));
                return Err(process::error(&self.path, "plugin.protocol", &cause).into());
            };
            cx.save_file(inside, messages::decode(data));
        }
        Ok(())
    }
}

fn answer(question: &Question, cx: &Context) -> Answer {
    let from_root = format!("/{}", question.path);
    let data = match question.content {
        true => cx.read_file(&from_root).map_err(|error| error.to_string()),
        false => {
            cx.find_file(&from_root).map(|_| Vec::new()).ok_or("there is no such file".to_owned())
        }
    };
    Answer { data: messages::encode(data.as_deref().unwrap_or_default()), error: data.err() }
}

fn describe(program: &Path, cx: &Context) -> Result<Description> {
    let command = "describe";
    let input = messages::line(&Request::new(cx, Vec::new()));
    let time = DESCRIBE_TIME;
    let max_bytes = MAX_DESCRIPTION_BYTES;
    let output = Call { program, command, input, time, max_bytes, files: None }.run()?;
    // Another version may differ in anything else, so this comes first.
    let members: serde_json::Value = parse(program, command, &output)?;
    json::check_version(members.get("doc-json"), &format!("the plugin {}", program.display()))?;
    let description: Description = parse(program, command, &output)?;
    if description.name.is_empty() || !description.reads && !description.writes {
        let cause = "must give its `name`, and say that it `reads` or `writes`";
        return Err(process::error(program, "plugin.protocol", cause).into());
    }
    Ok(description)
}

fn parse<T: DeserializeOwned>(program: &Path, command: &str, json: &[u8]) -> Result<T> {
    serde_json::from_slice(json).map_err(|error| -> Error {
        let error: String = printable(&error.to_string()).chars().take(200).collect();
        let cause = format!("did not answer `{command}` with the JSON that is due: {error}");
        process::error(program, "plugin.protocol", &cause).into()
    })
}

fn holds_of(description: &Description) -> Holds {
    let is_listed = |feature: &Feature| description.holds.iter().any(|name| name == feature.name());
    Holds::new(&Feature::all().filter(is_listed).collect::<Vec<_>>())
        .with_heading_levels(description.heading_levels.unwrap_or(6).clamp(1, 9))
        .with_raw(leak_all(&description.raw))
        .with_foreign(leak_all(&description.foreign))
}

fn leak(text: &str) -> &'static str {
    text.replace(char::is_control, " ").leak()
}

fn leak_all(texts: &[String]) -> &'static [&'static str] {
    texts.iter().map(|text| leak(text)).collect::<Vec<_>>().leak()
}

fn leak_options(entries: &[OptionEntry]) -> &'static [OptionSpec] {
    let spec = |entry: &OptionEntry| match entry.file {
        true => OptionSpec::file(leak(&entry.key), leak(&entry.help)),
        false => OptionSpec::choice(leak(&entry.key), leak_all(&entry.choices), leak(&entry.help)),
    };
    entries.iter().map(spec).collect::<Vec<_>>().leak()
}
