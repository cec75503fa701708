//! Reads the values of a project's `pom.xml`, with those that it inherits from parents that lie
//! among the files that may be read.

use std::cell::RefCell;

use doc_model::{Context, Metadata, join_path};
use rustc_hash::FxHashMap;

use crate::site::project_folder;
use crate::xml::{self, Token};

/// No value that a page refers to lies deeper in a POM.
const MAX_DEPTH: usize = 4;
const MAX_PARENTS: usize = 16;
/// How many references one value may lead to, which ends cycles and doubling.
const MAX_REFERENCES: usize = 200;
/// How long a value with references may be.
const MAX_BYTES: usize = 16 << 10;

const PROPERTIES: &str = "project.properties.";

/// What a module does not take from its parent.
const NOT_INHERITED: [&str; 6] =
    ["artifactId", "name", "packaging", "parent", "modules", "profiles"];

/// The addresses to which a module that inherits them adds its name.
const EXTENDED: [&str; 5] = [
    "project.url",
    "project.scm.url",
    "project.scm.connection",
    "project.scm.developerConnection",
    "project.distributionManagement.site.url",
];

/// The project's folder is relative, so that no page shows the folders of the machine.
const DEFAULTS: [(&str, &str); 2] = [("project.basedir", "."), ("project.packaging", "jar")];

/// Values by paths such as `project.scm.url` and `project.properties.lid.size`, as they are written.
type Values = FxHashMap<String, String>;

pub struct Pom {
    values: Values,
    /// What the user has set, which overrides the POM as Maven's `-D` does.
    given: Metadata,
    /// The values that have been asked for, since a template may ask very often.
    known: RefCell<FxHashMap<String, Option<String>>>,
}

impl Pom {
    /// The POM of the project that the document in `cx` belongs to. It is empty if there is none.
    pub fn of(cx: &Context) -> Self {
        let path = format!("{}/pom.xml", project_folder(cx));
        let mut values = Values::default();
        if let Some(own) = read(cx, &path) {
            values = with_inherited(cx, &path, own, MAX_PARENTS);
            let name = values.get("project.artifactId").cloned();
            let defaults = DEFAULTS.map(|(key, value)| (key, value.to_owned()));
            for (key, value) in defaults.into_iter().chain(name.map(|name| ("project.name", name)))
            {
                values.entry(key.to_owned()).or_insert(value);
            }
        }
        Self { values, given: cx.settings().metadata.clone(), known: RefCell::default() }
    }

    /// A value of the model, such as `project.scm.url`.
    pub fn value(&self, path: &str) -> Option<String> {
        let written = self.given.get(path).or(self.values.get(path).map(String::as_str))?;
        self.known
            .borrow_mut()
            .entry(path.to_owned())
            .or_insert_with(|| self.expanded(written))
            .clone()
    }

    /// The value of a property, whose name may have dots.
    pub fn property(&self, name: &str) -> Option<String> {
        self.given
            .get(name)
            .map(str::to_owned)
            .or_else(|| self.value(&format!("{PROPERTIES}{name}")))
    }

    /// `text` with each `${name}` replaced as Maven does, if all of them have values.
    pub fn expanded(&self, text: &str) -> Option<String> {
        let mut text = text.to_owned();
        let mut done = 0;
        for _ in 0..MAX_REFERENCES {
            let Some(start) = text[done..].find("${").map(|at| done + at) else {
                return Some(text);
            };
            let Some(end) = text[start..].find('}').map(|at| start + at) else { return Some(text) };
            let value = self
                .written(&text[start + 2..end])
                .filter(|value| text.len() + value.len() <= MAX_BYTES)?;
            text.replace_range(start..=end, value);
            done = start;
        }
        None
    }

    fn written(&self, name: &str) -> Option<&str> {
        let short =
            ["project.", "pom.", "this."].iter().find_map(|prefix| name.strip_prefix(prefix));
        let in_model = |short: &str| self.values.get(&format!("project.{short}"));
        let own = short
            .and_then(in_model)
            .or_else(|| self.values.get(&format!("{PROPERTIES}{name}")))
            .or_else(|| in_model(name));
        self.given.get(name).or(own.map(String::as_str))
    }
}

fn read(cx: &Context, name: &str) -> Option<Values> {
    let mut values = Values::default();
    let mut path: Vec<String> = Vec::new();
    // The text of the open element, until an element starts in it.
    let mut text: Option<String> = None;
    let exists = xml::read(cx, name, |token| match token {
        Token::Start(element) => {
            path.push(element.name);
            text = (path.len() <= MAX_DEPTH).then(String::new);
        }
        Token::Text(part) => {
            if let Some(text) = &mut text {
                text.push_str(&part);
            }
        }
        Token::End => {
            if let Some(text) = text.take() {
                values.entry(path.join(".")).or_insert_with(|| xml::collapsed(&text));
            }
            path.pop();
        }
    });
    exists.then_some(values)
}

fn with_inherited(cx: &Context, path: &str, mut values: Values, parents_left: usize) -> Values {
    if parents_left > 0
        && let Some((parent_path, parent)) = parent_of(cx, path, &values)
    {
        let module = values.get("project.artifactId").cloned().unwrap_or_default();
        for (key, mut value) in with_inherited(cx, &parent_path, parent, parents_left - 1) {
            if EXTENDED.contains(&key.as_str()) {
                value = format!("{}/{module}", value.trim_end_matches('/'));
            }
            if key.split('.').nth(1).is_some_and(|element| !NOT_INHERITED.contains(&element)) {
                values.entry(key).or_insert(value);
            }
        }
    }
    // These two are known even if the parent is only in a repository.
    for inherited in ["version", "groupId"] {
        if let Some(value) = values.get(&format!("project.parent.{inherited}")).cloned() {
            values.entry(format!("project.{inherited}")).or_insert(value);
        }
    }
    values
}

/// The path and the values of the parent, if the file that `relativePath` names is that parent.
fn parent_of(cx: &Context, path: &str, values: &Values) -> Option<(String, Values)> {
    let wanted = values.get("project.parent.artifactId")?;
    let relative = values.get("project.parent.relativePath").map_or("../pom.xml", String::as_str);
    if relative.is_empty() {
        return None;
    }
    let named = join_path(path.rsplit_once('/')?.0, relative)?;
    let path =
        if named.ends_with(".xml") { format!("/{named}") } else { format!("/{named}/pom.xml") };
    let parent = read(cx, &path)?;
    (parent.get("project.artifactId") == Some(wanted)).then_some((path, parent))
}
