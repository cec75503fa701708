//! Reads a Bravo file: first the document profile, then the paragraphs of the body.
//!
//! Run lengths count bytes of the file, so runs are cut before the text is decoded.

mod paragraph;
mod profile;
mod settings;

use std::borrow::Cow;

use doc_model::{Builder, Context, Diagnostic, LookId, Reader, Result, Source};
use rustc_hash::FxHashMap;

use self::paragraph::{ParagraphReader, Shape};
use crate::par_looks::{Area, Tabs};
use crate::trailer::{Ending, Paragraph, paragraphs};
use crate::user_cm::UserCm;
use crate::{NAME, kept};

pub struct BravoReader;

impl Reader for BravoReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_file(input, &mut Folder::find(cx), out, cx)
    }

    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let mut folders: FxHashMap<String, Folder> = FxHashMap::default();
        for input in inputs {
            out.at(cx.open_source(input));
            let name = cx.path().rsplit_once('/').map_or("", |(folder, _)| folder).to_owned();
            let folder = folders.entry(name).or_insert_with(|| Folder::find(cx));
            read_file(input.bytes(), folder, out, cx)?;
            out.close_all();
        }
        Ok(())
    }
}

/// What the files of one folder share: their User.Cm, and so the looks that their codes stand for.
struct Folder {
    user: UserCm,
    char_ids: FxHashMap<u32, LookId>,
    par_ids: FxHashMap<Shape, LookId>,
}

impl Folder {
    fn find(cx: &mut Context) -> Self {
        Self {
            user: UserCm::find(cx),
            char_ids: FxHashMap::default(),
            par_ids: FxHashMap::default(),
        }
    }
}

fn read_file(input: &[u8], folder: &mut Folder, out: &mut Builder, cx: &mut Context) -> Result<()> {
    if doc_alto::is_whole_image(input) {
        let problem = Diagnostic::error("bravo.disk-image", "this is a disk image, not a document");
        return Err(problem
            .with_hint(
                "name its file as the input, with the extension `.dsk`, and it is read as a folder",
            )
            .into());
    }
    let Folder { user, char_ids, par_ids } = folder;
    let file = seven_bit(input, cx);
    if let Cow::Owned(changed) = &file {
        cx.replace_source(changed.clone());
    }
    let base = user.fonts.look(0, out);
    out.set_base_look(Some(&base.into()));
    let is_first_file = out.extras_mut().get(NAME).is_none();
    if is_first_file {
        out.extras_mut().add(NAME, [kept::USER_CM, &user.section].concat());
    }
    let mut reader = ParagraphReader {
        file: &file,
        out,
        cx,
        user,
        area: Area::between(&user.defaults),
        tabs: Tabs::every(user.defaults.tab_interval),
        par_ids,
        char_ids,
        is_in_profile: true,
        is_damaged: false,
    };
    let mut paragraphs = paragraphs(file.as_bytes());
    profile::read(&mut reader, &mut paragraphs, is_first_file)?;
    for paragraph in paragraphs {
        if paragraph.ending == Ending::Trailer {
            reader.read(&paragraph);
        } else {
            read_last_text(&mut reader, paragraph);
        }
        reader.out.check()?;
    }
    Ok(())
}

/// Reads text that no trailer ends: all of a vanilla file, or the damaged end of another.
fn read_last_text(reader: &mut ParagraphReader<'_>, mut paragraph: Paragraph) {
    let start = paragraph.text.start;
    let end = paragraph.text.end;
    let text = &reader.file[start..end];
    let is_blank = text.trim_matches(['\r', '\n', ' ', '\t', '\0']).is_empty();
    if paragraph.ending == Ending::CutTrailer {
        let message = "the file ends inside this trailer, so its paragraph has default looks";
        let hint = "the file may have been cut short; a trailer ends in a carriage return";
        reader.warn(end, "bravo.cut-trailer", message, hint);
    } else if start > 0 && !is_blank {
        let message = "this text follows the last trailer, so it has default looks";
        let hint = "Bravo refuses such a file; converting it to bravo gives the text a trailer";
        reader.warn(start, "bravo.text-after-last-trailer", message, hint);
    }
    if start == 0 {
        reader.out.extras_mut().add(NAME, kept::VANILLA);
    } else if is_blank {
        return;
    }
    // The last line's end starts no further line.
    let lines = text.strip_suffix('\n').unwrap_or(text);
    paragraph.text.end = start + lines.strip_suffix('\r').unwrap_or(lines).len();
    reader.read(&paragraph);
}

/// The file as Bravo sees it: without high bits, and without what a later system added.
fn seven_bit<'a>(input: &'a [u8], cx: &mut Context) -> Cow<'a, str> {
    let input = input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input);
    let mut file: Cow<'_, str> = match str::from_utf8(input) {
        Ok(text) if text.is_ascii() => text.into(),
        decoded => {
            let first = input.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
            let message = "this byte and others like it are read without their high bit";
            let diagnostic = match decoded {
                Ok(_) => Diagnostic::warning("bravo.high-bit", message)
                    .with_hint("this looks like UTF-8, but Bravo has only seven-bit characters"),
                Err(_) => Diagnostic::note("bravo.high-bit", message),
            };
            cx.report(diagnostic.at(cx.place(first)));
            input.iter().map(|byte| char::from(byte & 0x7f)).collect()
        }
    };
    let bytes = file.as_bytes();
    let mut returns = memchr::memchr_iter(b'\r', bytes).peekable();
    if returns.peek().is_some() && returns.all(|at| bytes.get(at + 1) == Some(&b'\n')) {
        file = file.replace("\r\n", "\r").into();
    }
    file
}
