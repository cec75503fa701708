//! Takes a house style from a Word file: its styles, page set-up, headers and footers.
//!
//! Its parts are copied as they are into a folder of their own, so that the paths between them
//! still hold and none meets one of ours.

mod archive;

use doc_model::{Length, Limits, PageSetup, Result, Source};
use doc_office::Sheet;
use rustc_hash::FxHashSet;

use self::archive::{Archive, Element, Parsed, Relationship, relationships_path};
use crate::package::{Package, Part};
use crate::xml::Xml;

/// Where its parts go, under `word/`.
const FOLDER: &str = "house/";
/// The settings of a section that are taken, apart from its headers and footers.
const PAGE_SETTINGS: [&str; 9] = [
    "w:pgSz",
    "w:pgMar",
    "w:pgBorders",
    "w:lnNumType",
    "w:pgNumType",
    "w:cols",
    "w:vAlign",
    "w:titlePg",
    "w:docGrid",
];

/// A part to copy.
struct Copy {
    /// Its name under `word/`.
    name: String,
    media_type: String,
    bytes: Vec<u8>,
}

/// A part that our own definitions are added to.
struct Extended {
    name: String,
    parsed: Parsed,
}

/// A header or footer.
pub struct Running {
    pub is_footer: bool,
    /// `default`, `first` or `even`.
    pub pages: String,
    /// The name of its part under `word/`.
    pub name: String,
}

pub struct Reference {
    styles: Extended,
    numbering: Option<Extended>,
    /// The name of the part that defines its theme's fonts and colours.
    theme: Option<String>,
    copies: Vec<Copy>,
    pub runnings: Vec<Running>,
    /// The elements of [`PAGE_SETTINGS`] that it has, by name and as XML.
    pub page_settings: Vec<(String, String)>,
    pub page: Option<PageSetup>,
    pub has_facing_pages: bool,
}

/// A part's name under `word/` in our package.
fn name_of(path: &str) -> String {
    format!("{FOLDER}{}", path.strip_prefix("word/").unwrap_or(path))
}

impl Reference {
    pub fn read(file: &Source, limits: Limits) -> Result<Self> {
        let mut archive = Archive::open(file, limits)?;
        let main =
            archive.relationships("")?.into_iter().find(|part| part.kind == "officeDocument");
        let main = main.ok_or_else(|| archive.refuse("it holds no document"))?.path;
        let parts = archive.relationships(&main)?;
        let path_of =
            |kind: &str| parts.iter().find(|part| part.kind == kind).map(|part| &*part.path);
        let mut extended =
            |path: &str| Ok(Extended { name: name_of(path), parsed: archive.parsed(path)? });
        let styles: Option<Result<Extended>> = path_of("styles").map(&mut extended);
        let numbering = path_of("numbering").map(&mut extended).transpose()?;
        let styles =
            styles.transpose()?.filter(|styles| styles.parsed.named("w:style").next().is_some());
        let styles = styles.ok_or_else(|| archive.refuse("it has no styles of a Word document"))?;
        let settings = path_of("settings").map(|path| archive.parsed(path)).transpose()?;
        let is_on =
            |element: &Element| !matches!(element.get("w:val"), Some("0" | "false" | "off"));
        let mut reference = Self {
            styles,
            numbering: numbering
                .filter(|numbering| numbering.parsed.named("w:num").next().is_some()),
            theme: path_of("theme").map(name_of),
            copies: Vec::new(),
            runnings: Vec::new(),
            page_settings: Vec::new(),
            page: None,
            has_facing_pages: settings
                .is_some_and(|settings| settings.named("w:evenAndOddHeaders").any(is_on)),
        };
        let mut wanted = reference.read_section(&archive.parsed(&main)?, &parts);
        wanted.extend(path_of("theme").map(str::to_owned));
        wanted.extend(
            path_of("numbering").filter(|_| reference.numbering.is_some()).map(str::to_owned),
        );
        reference.copy_parts(&mut archive, wanted)?;
        Ok(reference)
    }

    /// Takes the last section's page, and gives the paths of the headers and footers in force there.
    fn read_section(&mut self, document: &Parsed, parts: &[Relationship]) -> Vec<String> {
        let mut paths = Vec::new();
        // A section has the headers of the one before unless it names its own.
        for element in document.elements.iter().rev() {
            let is_footer = element.name == "w:footerReference";
            if !is_footer && element.name != "w:headerReference" {
                continue;
            }
            let pages = element.get("w:type").unwrap_or("default");
            let is_known = self
                .runnings
                .iter()
                .any(|known| known.is_footer == is_footer && known.pages == pages);
            let part = parts.iter().find(|part| Some(&*part.id) == element.get("r:id"));
            if let Some(part) = part.filter(|_| !is_known) {
                self.runnings.push(Running {
                    is_footer,
                    pages: pages.to_owned(),
                    name: name_of(&part.path),
                });
                paths.push(part.path.clone());
            }
        }
        // The last child of the body, and not an earlier state of it that a revision keeps.
        let Some(section) = document.named("w:sectPr").rfind(|section| section.depth == 2) else {
            return paths;
        };
        for setting in
            document.children(section).filter(|child| PAGE_SETTINGS.contains(&&*child.name))
        {
            self.page_settings
                .push((setting.name.clone(), document.text[setting.span.clone()].to_owned()));
        }
        self.page = page_of(document, section);
        paths
    }

    /// Copies these parts, and all that they refer to.
    fn copy_parts(&mut self, archive: &mut Archive<'_>, mut wanted: Vec<String>) -> Result<()> {
        let types = archive.parsed("[Content_Types].xml")?;
        let mut seen = FxHashSet::default();
        while let Some(path) = wanted.pop() {
            if !seen.insert(path.clone()) {
                continue;
            }
            let is_named =
                |element: &&Element| element.get("PartName") == Some(&format!("/{path}"));
            let has_extension = |element: &&Element| {
                element
                    .get("Extension")
                    .zip(path.rsplit('.').next())
                    .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
            };
            let entry = types
                .named("Override")
                .find(is_named)
                .or_else(|| types.named("Default").find(has_extension));
            let media_type = entry
                .and_then(|entry| entry.get("ContentType"))
                .unwrap_or("application/octet-stream");
            let mut bytes = archive.bytes(&path)?;
            if media_type.ends_with("relationships+xml") {
                // A path from the top of the archive must follow its part into the folder.
                let list = String::from_utf8_lossy(&bytes);
                bytes = list
                    .replace("Target=\"/word/", &format!("Target=\"/word/{FOLDER}"))
                    .into_bytes();
            } else if media_type.ends_with("+xml") && !media_type.starts_with("image/") {
                // A damaged part would make the whole output one that Word refuses.
                archive.parsed(&path)?;
            }
            self.copies.push(Copy {
                name: name_of(&path),
                media_type: media_type.to_owned(),
                bytes,
            });
            if archive.has(&relationships_path(&path)) {
                wanted.extend(archive.relationships(&path)?.into_iter().map(|part| part.path));
                wanted.push(relationships_path(&path));
            }
        }
        Ok(())
    }

    /// Gives each of our styles the id of its namesake here, or else one that is free. Says for each
    /// whether it has a namesake.
    pub fn match_styles(&self, sheet: &Sheet, ids: &mut [String]) -> Vec<bool> {
        let parsed = &self.styles.parsed;
        let taken: FxHashSet<&str> =
            parsed.named("w:style").filter_map(|style| style.get("w:styleId")).collect();
        let by_name: rustc_hash::FxHashMap<(String, bool), &str> = parsed
            .named("w:style")
            .filter_map(|style| {
                let name =
                    parsed.children(style).find(|child| child.name == "w:name")?.get("w:val")?;
                let for_runs = style.get("w:type") == Some("character");
                Some(((name.to_lowercase(), for_runs), style.get("w:styleId")?))
            })
            .collect();
        let mut has_namesake = Vec::new();
        for (style, id) in sheet.styles().iter().zip(ids) {
            let namesake = by_name.get(&(style.name.to_lowercase(), style.for_runs));
            match namesake {
                Some(theirs) => (*theirs).clone_into(id),
                None => {
                    while taken.contains(&**id) {
                        id.push('_');
                    }
                }
            }
            has_namesake.push(namesake.is_some());
        }
        has_namesake
    }

    /// The number from which the ids of our lists are free.
    pub fn first_list_id(&self) -> usize {
        /// Word's ids are signed 32-bit numbers, and ours must fit after theirs.
        const GREATEST: usize = 1 << 30;
        let elements = self.numbering.iter().flat_map(|numbering| &numbering.parsed.elements);
        let ids = elements.filter_map(|element| {
            element.get("w:abstractNumId").or(element.get("w:numId"))?.parse().ok()
        });
        ids.filter(|&id: &usize| id < GREATEST).max().map_or(0, |greatest| greatest + 1)
    }

    pub fn has_numbering(&self) -> bool {
        self.numbering.is_some()
    }

    /// Adds its parts to the package, with our further `styles`, `abstract_lists` and `lists`.
    pub fn add_to(
        self,
        package: &mut Package,
        document: &mut Part,
        styles: Xml,
        abstract_lists: Xml,
        lists: Xml,
    ) {
        let Extended { name, parsed } = self.styles;
        let (before, after) = parsed.text.as_bytes().split_at(parsed.end_of_children());
        document.refer("styles", &name);
        package.add_word_file(&name, "styles", [before, &styles.into_bytes(), after].concat());
        let mut copies = self.copies;
        if let Some(Extended { name, parsed }) = self.numbering {
            // The schema wants all abstract lists before the first list.
            let first = parsed.named("w:num").next().map_or(0, |list| list.span.start);
            let (before, after) = parsed.text.as_bytes().split_at(first);
            let bytes = [before, &abstract_lists.into_bytes(), &lists.into_bytes(), after].concat();
            copies.retain(|copy| copy.name != name);
            document.refer("numbering", &name);
            package.add_word_file(&name, "numbering", bytes);
        }
        if let Some(theme) = &self.theme {
            document.refer("theme", theme);
        }
        for Copy { name, media_type, bytes } in copies {
            package.add_file(format!("word/{name}"), &media_type, bytes);
        }
    }
}

fn page_of(document: &Parsed, section: &Element) -> Option<PageSetup> {
    let setting = |name: &str, attribute: &str| -> Option<i32> {
        document.children(section).find(|child| child.name == name)?.get(attribute)?.parse().ok()
    };
    let length =
        |name: &str, attribute: &str| Some(Length::new(setting(name, attribute)?, Length::TWIP));
    let mut page = PageSetup::default();
    page.width = length("w:pgSz", "w:w")?;
    page.height = length("w:pgSz", "w:h")?;
    page.margins.left = length("w:pgMar", "w:left").unwrap_or(page.margins.left);
    page.margins.right = length("w:pgMar", "w:right").unwrap_or(page.margins.right);
    page.columns = setting("w:cols", "w:num").map_or(1, |count| count.clamp(1, 45) as u8);
    page.column_gap = length("w:cols", "w:space").unwrap_or(page.column_gap);
    Some(page).filter(|page| page.text_width() > Length::INCH)
}
