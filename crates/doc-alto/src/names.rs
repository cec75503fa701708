//! Makes the names in a container safe as parts of a path, and distinct in more than case.

use rustc_hash::FxHashMap;

/// The longest name that the Alto allows, with its final dot.
pub const MAX_NAME: usize = 39;

/// How often each name, in capitals, has been given.
#[derive(Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    /// A repeat gets `~2`, `~3` and so on, which no safe name has.
    pub fn claim(&mut self, raw: &[u8]) -> String {
        let name = safe(raw);
        let count = self.0.entry(name.to_ascii_uppercase()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}~{count}") }
    }
}

/// The name without the directory's final dot, and with `_` for what some system does not allow.
fn safe(raw: &[u8]) -> String {
    // Most systems allow 255 bytes, and an output adds an extension.
    const MAX_BYTES: usize = 200;
    let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.!$".contains(&byte);
    let shown = |&byte: &u8| if is_safe(byte) { char::from(byte) } else { '_' };
    let name: String = raw.iter().take(MAX_BYTES).map(shown).collect();
    let name = name.trim_end_matches('.');
    let needs_prefix = name.is_empty() || name.starts_with(['.', '-']) || is_device(name);
    [if needs_prefix { "_" } else { "" }, name].concat()
}

/// Whether Windows would take the name for a device.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().to_ascii_uppercase();
    matches!(
        stem.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'1'..=b'9']
            | [b'L', b'P', b'T', b'1'..=b'9']
    )
}
