//! Tells what a file of an archive is, where no format has a signature for it.

/// A file's name in small letters, without its folder and the `!3` or `;3` of a file server.
pub fn plain_name(path: &str) -> String {
    let folder_end = path.bytes().rposition(|byte| matches!(byte, b'/' | b'\\'));
    without_version(&path[folder_end.map_or(0, |slash| slash + 1)..]).to_ascii_lowercase()
}

/// The version that a file server has added to `name`.
pub fn version(name: &str) -> Option<u32> {
    name.rsplit_once(['!', ';'])?.1.parse().ok()
}

fn without_version(name: &str) -> &str {
    if !name.ends_with(|c: char| c.is_ascii_digit()) {
        return name;
    }
    let versioned = name.rsplit_once(['!', ';']).filter(|_| version(name).is_some());
    versioned.map_or(name, |(name, _)| name)
}

/// Whether a [`plain_name`] is that of a file in which a program keeps its work. Such a file holds
/// scraps of whatever was last edited, and often looks like text.
pub fn is_scratch(name: &str) -> bool {
    let name = name.trim_end_matches('$');
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    extension.starts_with("scratch") || ["swat", "swatee", "bravo.ts", "garbage."].contains(&name)
}

/// Whether `head` is text, though it may have a few NULs, high bits or control codes, and any line
/// ends. NULs at the end are padding.
pub fn is_text(head: &[u8]) -> bool {
    let end = head.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let text = &head[..end];
    let count = |is_counted: fn(u8) -> bool| text.iter().filter(|&&byte| is_counted(byte)).count();
    let nuls = count(|byte| byte == 0);
    let high = count(|byte| byte > 0x7f);
    // Tab to carriage return, and the control-Z of a Bravo trailer, are at home in text.
    let controls = count(|byte| matches!(byte & 0x7f, 1..=8 | 0x0e..=0x19 | 0x1b..=0x1f));
    // Text that came over a line with parity has the high bit in half its bytes.
    let has_parity = || text.iter().all(|byte| byte.count_ones() % 2 == text[0].count_ones() % 2);
    end > 0
        && end * 8 >= head.len().min(512)
        && nuls <= end / 50 + usize::from(end >= 16)
        && controls <= end / 12
        && (high <= end / 8 + usize::from(end >= 4) || end >= 32 && has_parity())
}

/// What a catalogue calls a file that starts with `head`, and is neither a container nor a document.
pub fn describe(path: &str, head: &[u8]) -> &'static str {
    let name = plain_name(path);
    let extension = name.trim_end_matches('$').rsplit_once('.').map_or("", |(_, last)| last);
    match extension {
        _ if head.is_empty() => "empty",
        _ if is_scratch(&name) => "scratch file",
        _ if name == "user.cm" => "settings",
        _ if ["sysdir", "diskdescriptor"].contains(&&*name) => "file system",
        _ if is_text(head) => "text",
        "run" | "boot" | "image" | "sysout" => "program",
        "br" | "bcd" | "mb" | "dcom" | "lcom" | "dfasl" | "syms" | "symbols" => "compiled code",
        "al" | "strike" | "ks" | "ep" | "ac" | "widths" | "displayfont" => "font",
        "draw" | "sil" => "drawing",
        "ais" | "png" | "gif" | "jpg" | "jpeg" => "picture",
        "pdf" => "PDF",
        _ => "binary",
    }
}
