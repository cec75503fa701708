//! Turns bytes into text, whatever the encoding and line ends that they were saved with.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use doc_model::{Context, Diagnostic, Place, Result, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decoded input, with line feeds for line ends. Its offsets are those that
/// [`Context::place`] takes.
#[derive(Clone, Debug)]
pub struct Text<'a>(Holder<'a>);

#[derive(Clone, Debug)]
enum Holder<'a> {
    Input(&'a str),
    Decoded(Arc<String>),
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match &self.0 {
            Holder::Input(text) => text,
            Holder::Decoded(text) => text,
        }
    }
}

/// Decodes the source that `cx` has open. UTF-8 with line feeds is not copied.
///
/// A byte order mark decides first, then the encoding in the settings. Otherwise the text is UTF-8
/// if it can be, UTF-16 if its zero bytes say so, and else Windows-1252, with a note.
pub fn decode<'a>(input: &'a [u8], cx: &mut Context) -> Result<Text<'a>> {
    decode_declared(input, None, cx)
}

/// Like [`decode`], for a source that may name its own encoding. The name is believed only if the
/// bytes are not UTF-8, since editors change the bytes and leave the name.
pub fn decode_declared<'a>(
    input: &'a [u8],
    label: Option<&str>,
    cx: &mut Context,
) -> Result<Text<'a>> {
    let declared = || {
        let encoding = encoding_for(label?).ok().filter(|encoding| encoding.is_ascii_compatible());
        encoding.filter(|_| !is_utf8(input))
    };
    let told = cx.settings().encoding.as_deref().map(encoding_for).transpose()?.or_else(declared);
    let (text, remark) = to_unicode(input, told);
    if !matches!(text, Cow::Borrowed(_)) && is_binary(&text) {
        return Err(Diagnostic::error("text.binary", "this is a binary file, not text").into());
    }
    if let Some((diagnostic, offset)) = remark {
        let line_ends_dropped = text[..offset].matches("\r\n").count();
        cx.report(diagnostic.at(cx.place(offset - line_ends_dropped)));
    }
    Ok(Text(match with_line_feeds(text) {
        Cow::Borrowed(text) if text.len() == input.len() => Holder::Input(text),
        text => Holder::Decoded(cx.replace_source(text.into_owned())),
    }))
}

/// Decodes several sources as one text, in which each starts on a new line.
pub fn decode_all<'a>(inputs: &'a [Source], cx: &mut Context) -> Result<Text<'a>> {
    if let [input] = inputs {
        cx.open_source(input);
        return decode(input.bytes(), cx);
    }
    let mut joined =
        String::with_capacity(inputs.iter().map(|input| input.bytes().len() + 1).sum());
    let mut origin: Option<Place> = None;
    for input in inputs {
        origin.get_or_insert(cx.open_source(input));
        let text = decode(input.bytes(), cx)?;
        // The final line feed becomes the byte that lies between two sources.
        let lines = text.strip_suffix('\n').unwrap_or(&text);
        if let Holder::Input(_) = text.0 {
            cx.replace_source(Start { source: input.clone(), length: lines.len() });
        } else {
            cx.replace_source(lines.to_owned());
        }
        joined.extend([lines, "\n"]);
    }
    cx.count_from(origin.unwrap_or_default());
    Ok(Text(Holder::Decoded(Arc::new(joined))))
}

/// The first bytes of a source, without a copy of them.
struct Start {
    source: Source,
    length: usize,
}

impl AsRef<[u8]> for Start {
    fn as_ref(&self) -> &[u8] {
        &self.source.bytes()[..self.length]
    }
}

/// Decodes as [`decode`] does but reports nothing, for sniffing and for files beside the input.
pub fn decode_quietly(input: &[u8]) -> Cow<'_, str> {
    decode_as(input, None)
}

/// Like [`decode_quietly`], in the encoding that something else has named.
pub fn decode_as<'a>(input: &'a [u8], encoding: Option<&'static Encoding>) -> Cow<'a, str> {
    with_line_feeds(to_unicode(input, encoding).0)
}

/// The encoding that a user calls `label`.
pub fn encoding_for(label: &str) -> Result<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    let known =
        spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known.ok_or_else(|| {
        Diagnostic::error("text.unknown-encoding", format!("there is no encoding called `{label}`"))
            .with_hint(
                "use a name such as utf-8, windows-1250, iso-8859-2, koi8-r, shift_jis or gbk",
            )
            .into()
    })
}

/// Whether `input` is UTF-8, whatever encoding it names. No code page looks like UTF-8 by chance.
pub fn is_utf8(input: &[u8]) -> bool {
    simdutf8::basic::from_utf8(input).is_ok()
}

/// Text that should be UTF-8, with each byte that is not read as Windows-1252. It is borrowed
/// exactly if there is no such byte.
pub fn mend_utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text.into()
}

/// The form of UTF-16 that `input` is in, by its byte order mark or by its zero bytes.
pub fn wide_encoding(input: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(input) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let head = &input[..input.len().min(4096) & !1];
    memchr::memchr(0, head)?;
    let zeros =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // Spaces and line ends alone put a zero into one unit in twenty.
    let is_high_half = |high: usize, low: usize| high * 40 >= head.len() && high > low * 4;
    let even = zeros(0);
    let odd = zeros(1);
    let encoding = [(UTF_16LE, odd, even), (UTF_16BE, even, odd)]
        .into_iter()
        .find_map(|(encoding, high, low)| is_high_half(high, low).then_some(encoding))?;
    // A stray NUL in 8-bit text must not turn it into Chinese: ASCII has to be among the units.
    (even.max(odd) >= 2 || head.len() == 2)
        .then_some(encoding)
        .filter(|_| input.len().is_multiple_of(2))
}

/// The text, and what to tell the user with the offset in that text that it is about.
fn to_unicode<'a>(
    input: &'a [u8],
    told: Option<&'static Encoding>,
) -> (Cow<'a, str>, Option<(Diagnostic, usize)>) {
    let (marked, bytes) = match Encoding::for_bom(input) {
        Some((encoding, length)) => (Some(encoding), &input[length..]),
        None => (None, input),
    };
    let known = marked.or(told).or_else(|| wide_encoding(bytes));
    if let Some(encoding) = known.filter(|&encoding| encoding != UTF_8) {
        let (text, damaged) = encoding.decode_without_bom_handling(bytes);
        let remark = text.find(char::REPLACEMENT_CHARACTER).filter(|_| damaged).map(|offset| {
            let message = format!("some bytes are not {}, and are shown as �", encoding.name());
            (Diagnostic::warning("text.bad-bytes", message), offset)
        });
        return (text, remark);
    }
    match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => (text.into(), None),
        Err(error) => {
            let (text, diagnostic) = mend(bytes, known.is_some());
            let diagnostic =
                diagnostic.with_hint("if that is wrong, name the encoding with --encoding");
            let first =
                text.char_indices().find(|&(at, c)| at >= error.valid_up_to() && !c.is_ascii());
            let offset = first.map_or(0, |(at, _)| at);
            (text.into(), Some((diagnostic, offset)))
        }
    }
}

/// Decodes what is not valid UTF-8.
fn mend(bytes: &[u8], is_meant_as_utf8: bool) -> (String, Diagnostic) {
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    if good < bad && !is_meant_as_utf8 {
        let message = "this is not UTF-8, so it is read as Windows-1252";
        let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
        return (text.into_owned(), Diagnostic::note("text.not-utf8", message));
    }
    let message = "some bytes are not UTF-8 like the rest, so they are read as Windows-1252";
    (mend_utf8(bytes).into_owned(), Diagnostic::warning("text.bad-bytes", message))
}

fn is_binary(text: &str) -> bool {
    let head = &text.as_bytes()[..text.len().min(4096)];
    let controls = head.iter().filter(|&&byte| byte < 9 || (14..26).contains(&byte)).count();
    controls >= 8 && controls * 50 > head.len()
}

fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    if memchr::memchr(b'\r', bytes).is_none() {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    let mut start = 0;
    for at in memchr::memchr_iter(b'\r', bytes) {
        out.push_str(&text[start..at]);
        if bytes.get(at + 1) != Some(&b'\n') {
            out.push('\n');
        }
        start = at + 1;
    }
    out.push_str(&text[start..]);
    out.into()
}

#[cfg(test)]
mod tests {
    use doc_model::Settings;

    use super::*;

    fn check(input: &[u8], encoding: Option<&str>, text: &str, codes: &[&str]) {
        let mut settings = Settings::default();
        settings.encoding = encoding.map(str::to_owned);
        let mut cx = Context::new(settings);
        cx.open_source(&Source::new("a", input));
        assert_eq!(&*decode(input, &mut cx).unwrap(), text);
        let report = cx.finish();
        assert_eq!(report.diagnostics.iter().map(|d| &*d.code).collect::<Vec<_>>(), codes);
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "tea é\nmilk\n";
        let units = || clean.encode_utf16();
        check(clean.as_bytes(), None, clean, &[]);
        check("\u{feff}tea é\r\nmilk\r".as_bytes(), None, clean, &[]);
        check(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), None, clean, &[]);
        check(
            &[0xfeff].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
            None,
            clean,
            &[],
        );
        check(b"tea \xe9\r\nmilk\r\n", None, clean, &["text.not-utf8"]);
        check(b"", None, "", &[]);
    }

    #[test]
    fn a_named_encoding_is_used() {
        check(b"\xde\xc1\xca", Some("KOI8-R"), "чай", &[]);
        assert!(encoding_for("latin-1").is_ok() && encoding_for("klingon").is_err());
    }

    #[test]
    fn one_bad_byte_does_not_spoil_utf8() {
        check(b"\xc3\xa9t\xc3\xa9 \xa9", None, "été ©", &["text.bad-bytes"]);
    }

    #[test]
    fn one_nul_does_not_make_utf16() {
        check(b"tea\0milk", None, "tea\0milk", &[]);
    }

    #[test]
    fn joined_sources_keep_their_places() {
        let inputs = [Source::new("a", "one\r\ntwo\r\n"), Source::new("b", "three\nfour")];
        let mut cx = Context::default();
        let text = decode_all(&inputs, &mut cx).unwrap();
        assert_eq!(&*text, "one\ntwo\nthree\nfour\n");
        let place = cx.place(text.find("our").unwrap());
        assert_eq!(cx.locate(place).unwrap().to_string(), "b:2:2");
    }
}
