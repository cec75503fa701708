//! The plugin for an installed doc-hub.

doc_plugin::main!(fmt_textframe::FORMAT);
