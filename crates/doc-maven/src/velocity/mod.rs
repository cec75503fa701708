//! Velocity, which Maven runs on a `.vm` file before it parses the result.
//!
//! Such a file is not APT or XML until its references and directives are set aside. A reader does
//! that with [`Masked`], and a writer uses the same type to put them back and shield the rest.
//!
//! ```
//! use doc_maven::velocity::{Role, pieces};
//!
//! let text = "#if( $beta )Version ${project.version}#end costs $5.";
//! let roles: Vec<Role> = pieces(text).map(|piece| piece.role).collect();
//! assert_eq!(roles, [Role::Open, Role::Reference, Role::Close]);
//! ```

mod expression;
mod fill;
mod fragments;
mod mask;
mod outline;
mod scan;
mod value;

use doc_model::{Context, Document};

pub use fragments::{fragments, with_moved_fragments};
pub use mask::{MARK, Masked, Part, Template};
pub use scan::{Piece, Pieces, Role, call_of, pieces};

/// The name of the template language in a document.
pub const LANGUAGE: &str = "velocity";

/// Whether a file of this name is a template.
pub fn is_template_name(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("vm"))
}

/// Whether the output is a template. Its name decides, and without a name the document does.
pub fn writes_template(document: &Document, cx: &Context) -> bool {
    match output_name(cx) {
        Some(name) => is_template_name(name),
        None => document.template_language() == Some(LANGUAGE),
    }
}

/// Whether the output's name allows it to be a template.
pub fn may_write_template(cx: &Context) -> bool {
    output_name(cx).is_none_or(is_template_name)
}

fn output_name(cx: &Context) -> Option<&str> {
    cx.settings().output_name.as_deref().filter(|&name| name != "-")
}
