//! The lines of JSON that the hub and a plugin exchange.
//!
//! Each side sends one line and then a payload as it is. Every member may be left out, and one that
//! is not known is ignored.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use doc_model::{
    Aspect, Context, Diagnostic, Feature, Format, Grade, Holds, Location, LossKind, OptionSpec,
    Options, Place, Report, Settings, Severity, Source, Wrap,
};
use serde::{Deserialize, Serialize};

use crate::json::{Named, VERSION};

/// Declares a message. It is written in full, so that a plugin need not know the defaults.
macro_rules! message {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, Deserialize, Serialize)]
        #[serde(default, rename_all = "kebab-case")]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }
    )*};
}

message! {
    /// What the hub sends first, whatever the command.
    Request {
        doc_json: Option<serde_json::Value>,
        /// The parts of the payload.
        inputs: Vec<Input>,
        options: BTreeMap<String, String>,
        /// The content of the files that options name, as base64.
        option_files: BTreeMap<String, String>,
        path: String,
        encoding: Option<String>,
        metadata: Vec<(String, String)>,
        fills_templates: bool,
        fragment: bool,
        wrap: Option<String>,
        columns: Option<usize>,
        style_sheets: Vec<(String, String)>,
        header_includes: Vec<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        before_body: Vec<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        after_body: Vec<String>,
        embed_resources: bool,
        output_name: Option<String>,
    }
    Input {
        name: String,
        size: usize,
    }
    /// The answer to `describe`.
    Description {
        doc_json: Option<serde_json::Value>,
        name: String,
        description: String,
        aliases: Vec<String>,
        extensions: Vec<String>,
        project_markers: Vec<String>,
        reads: bool,
        writes: bool,
        sniffs: bool,
        binary: bool,
        control_codes: bool,
        /// It places `before-body` and `after-body` itself.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        body_includes: bool,
        /// Linked in, its format would have rules of its own for trees.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        site: bool,
        /// Its standard input stays open after the payload, for the answers.
        asks_for_files: bool,
        read_options: Vec<OptionEntry>,
        write_options: Vec<OptionEntry>,
        holds: Vec<String>,
        heading_levels: Option<u8>,
        raw: Vec<String>,
        foreign: Vec<String>,
    }
    OptionEntry {
        key: String,
        help: String,
        choices: Vec<String>,
        file: bool,
    }
    /// The answer to any other command, or before it a question about a file.
    Reply {
        #[serde(skip_serializing_if = "Option::is_none")]
        ask: Option<Question>,
        diagnostics: Vec<Problem>,
        losses: Vec<LossEntry>,
        /// Paths with their content as base64.
        side_files: Vec<(String, String)>,
        likeness: Option<String>,
    }
    Question {
        path: String,
        /// Without it, the question is only whether the file is there.
        content: bool,
    }
    Answer {
        data: String,
        error: Option<String>,
    }
    Problem {
        severity: String,
        code: String,
        message: String,
        hint: Option<String>,
        at: Option<usize>,
        location: Option<Spot>,
        /// How many more of its code there were.
        more: usize,
    }
    Spot {
        file: String,
        line: usize,
        column: usize,
        excerpt: String,
        excerpt_offset: usize,
    }
    LossEntry {
        code: String,
        grade: String,
        message: String,
        affects: Vec<String>,
        count: Option<usize>,
        at: Option<usize>,
    }
}

/// A message as one line.
pub fn line(message: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(message).unwrap_or_default();
    line.push(b'\n');
    line
}

pub fn encode(bytes: &[u8]) -> String {
    BASE64_STANDARD.encode(bytes)
}

pub fn decode(text: &str) -> Vec<u8> {
    BASE64_STANDARD.decode(text).unwrap_or_default()
}

/// What another program wrote must not send escape sequences to a terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

impl Request {
    pub fn new(cx: &Context, inputs: Vec<Input>) -> Self {
        let settings = cx.settings();
        let options = || cx.options().iter();
        let files = options().filter_map(|(key, _)| Some((key, cx.options().file(key)?)));
        let files = files.filter(|(_, file)| !file.bytes().is_empty());
        let sheets = settings.style_sheets.iter();
        Self {
            doc_json: Some(VERSION.into()),
            inputs,
            options: options().map(|(key, value)| (key.into(), value.into())).collect(),
            option_files: files.map(|(key, file)| (key.into(), encode(file.bytes()))).collect(),
            path: cx.path().to_owned(),
            encoding: settings.encoding.clone(),
            metadata: settings
                .metadata
                .iter()
                .map(|(key, value)| (key.into(), value.into()))
                .collect(),
            fills_templates: cx.fills_templates(),
            fragment: settings.fragment,
            wrap: settings.wrap.map(|wrap| wrap.name().to_owned()),
            columns: settings.columns,
            style_sheets: sheets
                .map(|sheet| (sheet.name().into(), encode(sheet.bytes())))
                .collect(),
            header_includes: settings.header_includes.clone(),
            before_body: settings.before_body.clone(),
            after_body: settings.after_body.clone(),
            embed_resources: settings.embed_resources,
            output_name: settings.output_name.clone(),
        }
    }

    /// The context that the hub had, without its files.
    pub fn context(&self) -> Context {
        let mut settings = Settings::default();
        settings.encoding.clone_from(&self.encoding);
        for (key, value) in self.metadata.iter() {
            settings.metadata.add(key, value);
        }
        settings.fragment = self.fragment;
        settings.wrap = self.wrap.as_deref().and_then(Wrap::named);
        settings.columns = self.columns;
        let sheets = self.style_sheets.iter().map(|(name, data)| Source::new(name, decode(data)));
        settings.style_sheets = sheets.collect();
        settings.header_includes.clone_from(&self.header_includes);
        settings.before_body.clone_from(&self.before_body);
        settings.after_body.clone_from(&self.after_body);
        settings.embed_resources = self.embed_resources;
        settings.output_name.clone_from(&self.output_name);
        let mut cx = Context::new(settings);
        let mut options = Options::default();
        for (key, value) in &self.options {
            let data = self.option_files.get(key).map(|data| decode(data));
            options.set_file(key, Source::new(value, data.unwrap_or_default()));
        }
        cx.set_options(options);
        cx.set_fills_templates(self.fills_templates);
        cx
    }
}

impl Description {
    pub fn new(format: &Format, cx: &Context) -> Self {
        let owned = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
        let entry = |spec: &OptionSpec| OptionEntry {
            key: spec.key.to_owned(),
            help: spec.help.to_owned(),
            choices: owned(spec.choices),
            file: spec.is_file,
        };
        let holds = format.writer.map_or(Holds::new(&[]), |writer| writer.holds(cx));
        let features = Feature::all().filter(|&feature| holds.has(feature));
        Self {
            doc_json: Some(VERSION.into()),
            name: format.name.to_owned(),
            description: format.description.to_owned(),
            aliases: owned(format.aliases),
            extensions: owned(format.extensions),
            project_markers: owned(format.project_markers),
            reads: format.reader.is_some(),
            writes: format.writer.is_some(),
            sniffs: format.sniffer.is_some(),
            binary: format.is_binary,
            control_codes: format.has_control_codes,
            body_includes: format.places_body_includes,
            site: format.site.is_some(),
            asks_for_files: true,
            read_options: format.read_options.iter().map(entry).collect(),
            write_options: format.write_options.iter().map(entry).collect(),
            holds: features.map(|feature| feature.name().to_owned()).collect(),
            heading_levels: Some(holds.heading_levels()),
            raw: owned(holds.raw()),
            foreign: owned(holds.foreign()),
        }
    }
}

impl Reply {
    /// What a plugin has to report. Its places count from `origin`, if they mean anything to the hub.
    pub fn new(report: &Report, origin: Option<Place>) -> Self {
        let at = |place: Place| place.offset_from(origin?);
        let problem = |diagnostic: &Diagnostic, more| Problem {
            severity: diagnostic.severity.name().to_owned(),
            code: diagnostic.code.to_string(),
            message: diagnostic.message.to_string(),
            hint: diagnostic.hint.as_deref().map(str::to_owned),
            at: at(diagnostic.place),
            location: diagnostic.location.clone().map(|location| {
                let Location { file, line, column, excerpt, excerpt_offset, .. } = location;
                Spot { file, line, column, excerpt, excerpt_offset }
            }),
            more,
        };
        let listed = report.diagnostics.iter().map(|diagnostic| problem(diagnostic, 0));
        let omitted =
            report.omitted.iter().map(|omitted| problem(&omitted.first, omitted.count - 1));
        let losses = report.losses.iter().map(|loss| {
            let aspects = Aspect::NAMES.iter().filter(|aspect| loss.kind.affects(aspect.0));
            LossEntry {
                code: loss.kind.code().to_owned(),
                grade: loss.kind.grade().name().to_owned(),
                message: loss.kind.message().to_owned(),
                affects: aspects.map(|aspect| aspect.1.to_owned()).collect(),
                count: Some(loss.count),
                at: at(loss.place),
            }
        });
        let files = report.side_files.iter().map(|file| (file.path.clone(), encode(&file.bytes)));
        Self {
            diagnostics: listed.chain(omitted).collect(),
            losses: losses.collect(),
            side_files: files.collect(),
            ..Self::default()
        }
    }
}

impl Problem {
    pub fn diagnostic(&self, origin: Place) -> Diagnostic {
        let severity = Severity::named(&self.severity).unwrap_or(Severity::Warning);
        let code =
            if self.code.is_empty() { "plugin.report".to_owned() } else { printable(&self.code) };
        let mut diagnostic = Diagnostic::new(severity, code, printable(&self.message));
        diagnostic.hint = self.hint.as_deref().map(|hint| printable(hint).into());
        diagnostic.place = self.at.map_or(Place::NONE, |offset| origin.after(offset));
        diagnostic.location = self.location.as_ref().map(|spot| {
            let mut location = Location::file(printable(&spot.file));
            location.line = spot.line;
            location.column = spot.column;
            location.excerpt = spot.excerpt.replace(char::is_control, " ");
            location.excerpt_offset = location.excerpt.floor_char_boundary(spot.excerpt_offset);
            location
        });
        diagnostic
    }
}

impl LossEntry {
    pub fn kind(&self) -> LossKind {
        let grade = Grade::named(&self.grade).unwrap_or(Grade::Content);
        let kind = LossKind::owned(printable(&self.code), grade, printable(&self.message));
        self.affects.iter().filter_map(|name| Aspect::named(name)).fold(kind, LossKind::affecting)
    }
}
