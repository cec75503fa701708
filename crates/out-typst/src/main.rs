//! The plugin for an installed doc-hub.

doc_plugin::main!(out_typst::FORMAT);
