//! What the reader says about faulty input, and about what it leaves out.

use doc_model::{Diagnostic, Grade, LossKind};

pub const DRAWING: LossKind = LossKind::new(
    "rtf.drawing",
    Grade::Content,
    "drawn shapes and embedded objects without a picture or text were left out",
);

pub const TEXT_BOX: LossKind = LossKind::new(
    "rtf.text-box",
    Grade::Look,
    "text boxes were put after the paragraphs that they are anchored to",
);

pub fn not_rtf(input: &[u8]) -> Diagnostic {
    let error =
        Diagnostic::error("rtf.not-rtf", "this is not RTF: it does not start with `{\\rtf`");
    match input {
        [0xd0, 0xcf, 0x11, 0xe0, ..] | [b'P', b'K', 3, 4, ..] => {
            error.with_hint("it looks like a Word file under another name: save it as RTF first")
        }
        _ => error.with_hint("name its format with --from"),
    }
}

pub fn empty() -> Diagnostic {
    Diagnostic::error("rtf.not-rtf", "this is not RTF: the file is empty")
        .with_hint("even a blank RTF document has a header, so saving it probably failed")
}

pub fn cut_short() -> Diagnostic {
    Diagnostic::warning(
        "rtf.unclosed-group",
        "the file ends inside a group, so text may be missing",
    )
    .with_hint("check whether the file was cut short")
}

pub fn after_the_end() -> Diagnostic {
    let message = "this brace closes the document, so what follows it is left out";
    Diagnostic::warning("rtf.text-after-end", message)
        .with_hint("if the text belongs to the document, remove a `}` before it")
}

pub fn bad_escape() -> Diagnostic {
    Diagnostic::warning(
        "rtf.bad-escape",
        "`\\'` is not followed by hexadecimal digits, so it is ignored",
    )
}

pub fn unknown_code_page(number: u32) -> Diagnostic {
    let message = format!("code page {number} is not known, so Windows-1252 is used");
    Diagnostic::warning("rtf.unknown-code-page", message)
        .with_hint("name a like encoding with --encoding")
}

pub fn bad_bytes() -> Diagnostic {
    let message = "some bytes are not in the code page of their font, and are shown as �";
    Diagnostic::warning("rtf.bad-bytes", message)
}

pub fn raw_utf8() -> Diagnostic {
    Diagnostic::note("rtf.raw-utf8", "this text is UTF-8 without escapes, and is read as that")
        .with_hint("if that is wrong, name the encoding with --encoding")
}

pub fn bad_picture() -> Diagnostic {
    Diagnostic::warning("rtf.bad-picture", "this picture's data is damaged, so it is left out")
}

pub fn revisions(are_accepted: bool) -> Diagnostic {
    let outcome = if are_accepted { "accepted" } else { "rejected" };
    Diagnostic::note(
        "rtf.revisions",
        format!("the document has tracked changes, which are {outcome}"),
    )
    .with_hint("keep both versions with -O revisions=show")
}

pub fn help_footnote() -> Diagnostic {
    let message = "browse sequences, macros, build tags and window names of WinHelp are left out";
    Diagnostic::note("rtf.help-footnote", message)
}

pub fn too_many(code: &'static str, max: usize, what: &str) -> Diagnostic {
    Diagnostic::error(code, format!("the document has more than {max} {what}, which is the limit"))
}

pub static EQUATION_FIELD: LossKind = LossKind::new(
    "rtf.equation-field",
    Grade::Structure,
    "EQ fields that TeX cannot say are shown as their instructions",
);

pub static ATTACHMENT: LossKind = LossKind::new(
    "rtf.attachment",
    Grade::Content,
    "files of the bundle that are missing, or are no pictures of a known type, are only linked",
)
.affecting_nothing_else();
