//! The plugin for an installed doc-hub.

doc_plugin::main!(in_press::FORMAT);
