//! Tells an SVG picture that is safe to put in a web page as markup, where its text can be searched.

mod emf;
mod to_emf;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

pub use self::to_emf::to_emf;

/// The format of a foreign node whose data is such a picture, and which holds it as an image too.
pub const PLAIN_DRAWING: &str = "plain-drawing";

const ELEMENTS: [&str; 6] = ["svg", "rect", "path", "image", "text", "tspan"];
const ATTRIBUTES: [&str; 17] = [
    "x",
    "y",
    "width",
    "height",
    "fill",
    "d",
    "fill-rule",
    "font-family",
    "font-size",
    "font-weight",
    "font-style",
    "letter-spacing",
    "transform",
    "preserveAspectRatio",
    "viewBox",
    "class",
    "xmlns",
];

/// `data` as text, if it is one `svg` element of shapes, text and PNG pictures. Such markup runs
/// nothing and loads nothing. The document may come from anyone, so nothing is taken on trust.
pub fn plain_drawing(data: &[u8]) -> Option<&str> {
    let text = str::from_utf8(data).ok()?.trim_end();
    let mut reader = Reader::from_str(text.starts_with("<svg ").then_some(text)?);
    let mut depth = 0_usize;
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) if is_plain(&element) => depth += 1,
            Event::Empty(element) if is_plain(&element) && depth > 0 => {}
            Event::End(_) if depth == 1 => {
                return (reader.buffer_position() == text.len() as u64).then_some(text);
            }
            Event::End(_) => depth = depth.checked_sub(1)?,
            Event::Text(_) => {}
            Event::GeneralRef(name) if ["amp", "lt", "gt"].contains(&&*name) => {}
            _ => return None,
        }
    }
}

fn is_plain(element: &BytesStart<'_>) -> bool {
    let is_plain_value = |value: &str| {
        value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" #+,-./:;=()".contains(&byte))
    };
    ELEMENTS.contains(&element.name().as_ref())
        && element.attributes().with_checks(false).all(|attribute| {
            attribute.is_ok_and(|attribute| {
                let value = &*attribute.value;
                is_plain_value(value)
                    && match attribute.key.as_ref() {
                        "href" => value.starts_with("data:image/png;base64,"),
                        // A colour could be a `url(…)`.
                        "fill" => !value.contains('('),
                        name => ATTRIBUTES.contains(&name),
                    }
            })
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_shapes_text_and_embedded_pictures_pass() {
        let passes = |inner: &str| {
            plain_drawing(format!("<svg x=\"0\">{inner}</svg>\n").as_bytes()).is_some()
        };
        assert!(passes(r##"<rect fill="#fff"/><text><tspan x="1">a &lt; b</tspan></text>"##));
        assert!(passes(r#"<image href="data:image/png;base64,AA=="/>"#));
        for inner in [
            "<script>a</script>",
            r#"<rect onclick="a"/>"#,
            r#"<rect fill="url(a.svg)"/>"#,
            r#"<image href="a.png"/>"#,
            "<text><![CDATA[<b>]]></text>",
            "<!-- a -->",
            "</svg><b>",
            "<text>",
        ] {
            assert!(!passes(inner), "{inner}");
        }
    }
}
