//! What the formats of a Maven site share: Velocity templates, Doxia's macros, its links, and the
//! layout of `src/site`.
//!
//! ```
//! use doc_maven::velocity::{Role, pieces};
//!
//! let text = "#if( $beta )Version ${project.version}#end costs $5.";
//! let roles: Vec<Role> = pieces(text).map(|piece| piece.role).collect();
//! assert_eq!(roles, [Role::Open, Role::Reference, Role::Close]);
//! ```

pub mod links;
pub mod macros;
mod project;
pub mod site;
mod snippet;
pub mod velocity;

/// Among a document's extras, the key that says that its outermost definition lists are questions
/// and their answers.
pub const FAQ: &str = "doxia.faq";
