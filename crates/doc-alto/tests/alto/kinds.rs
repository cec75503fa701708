//! Telling text from other files.

use doc_alto::kinds::{describe, is_text};

#[test]
fn text_may_have_a_few_odd_bytes() {
    let line = "Start the pump, and wait.";
    assert!(is_text(format!("{line}\r\n{line}\r\0{line}\n\0\0\0").as_bytes()));
    assert!(is_text(&[line.as_bytes(), b"\xa0\x8d", line.as_bytes()].concat()));
    let with_parity = |byte: u8| byte | (byte.count_ones() as u8 & 1) << 7;
    assert!(is_text(&line.repeat(2).bytes().map(with_parity).collect::<Vec<u8>>()));
    assert!(!is_text(&(0..=255).collect::<Vec<u8>>()));
    assert!(!is_text(&[0; 600]) && !is_text(b""));
}

#[test]
fn names_tell_what_content_cannot() {
    assert_eq!(describe("disk/Bravo.ScratchBravo!2", b"scraps of text"), "scratch file");
    assert_eq!(describe("USER.CM;3", b"[BRAVO]"), "settings");
    assert_eq!(describe("Gacha10.al", b"\0\x0c\0\x01"), "font");
    assert_eq!(describe("Notes.al", b"Only text."), "text");
}
