//! Reads a dump archive: files in a row, with names and dates, in blocks that have checksums.

use doc_model::archive::Timestamp;
use doc_model::{Context, Diagnostic, MemoryFiles};

use crate::bytes::Cursor;
use crate::names::Names;
use crate::{date, line_ends};

const NAME: u8 = 0xff;
const DATA: u8 = 0xfe;
const END: u8 = 0xfc;
const DATE: u8 = 0xfb;
/// With a host and folders before it, a name is longer than the Alto's own.
const MAX_NAME: usize = 255;

struct Member<'a> {
    name: &'a [u8],
    created: Option<Timestamp>,
    content: Vec<u8>,
    bad_blocks: usize,
}

/// One way to read an archive.
struct Reading<'a> {
    members: Vec<Member<'a>>,
    good_blocks: usize,
    /// The offset of the block at which it cannot go on.
    broken_at: Option<usize>,
}

impl Reading<'_> {
    fn is_sound(&self) -> bool {
        self.broken_at.is_none() && self.members.iter().all(|member| member.bad_blocks == 0)
    }
}

/// Whether `head` starts with a name block and the mark of another.
pub fn is_dump(head: &[u8]) -> bool {
    let mut cursor = Cursor::new(head, 0);
    cursor.take(3) == Some(&[NAME, 0, 0])
        && name(&mut cursor).is_some_and(|name| name.iter().all(|byte| matches!(byte, b' '..=b'~')))
        && matches!(cursor.u8(), Some(NAME | DATA | END | DATE))
}

pub fn read(bytes: &[u8], cx: &mut Context) -> MemoryFiles {
    let exchanged;
    let mut reading = parse(bytes);
    if !reading.is_sound() {
        exchanged = line_ends::exchange(bytes);
        let other = parse(&exchanged);
        if other.good_blocks > reading.good_blocks {
            cx.report(line_ends::repaired());
            reading = other;
        }
    }
    let mut files = MemoryFiles::default();
    let mut names = Names::default();
    let count = reading.members.len();
    for (index, member) in reading.members.into_iter().enumerate() {
        let name = names.claim(member.name);
        if member.bad_blocks > 0 {
            let message = format!("a checksum of {name} is wrong, so some of its bytes are too");
            cx.report(Diagnostic::warning("alto.bad-checksum", message).with_hint("copy it again"));
        }
        if let Some(offset) = reading.broken_at.filter(|_| index + 1 == count) {
            let kept = member.content.len();
            let message = format!(
                "the archive breaks off at byte {offset}, so {name} has only its first {kept} \
                bytes, and any later member is missing"
            );
            cx.report(Diagnostic::warning("alto.broken-dump", message).with_hint("copy it again"));
        }
        files.add(name, member.content, member.created);
    }
    files
}

fn parse(bytes: &[u8]) -> Reading<'_> {
    let mut reading = Reading { members: Vec::new(), good_blocks: 0, broken_at: None };
    let mut cursor = Cursor::new(bytes, 0);
    while cursor.rest().first() != Some(&END) {
        let start = cursor.offset();
        if add_block(&mut cursor, &mut reading).is_none() {
            reading.broken_at = Some(start);
            break;
        }
    }
    reading
}

fn add_block<'a>(cursor: &mut Cursor<'a>, reading: &mut Reading<'a>) -> Option<()> {
    match cursor.u8()? {
        NAME => {
            cursor.u16()?;
            let name = name(cursor)?;
            reading.members.push(Member {
                name,
                created: None,
                content: Vec::new(),
                bad_blocks: 0,
            });
        }
        DATE => {
            reading.members.last_mut()?.created = date::plausible(cursor.u32()?);
            cursor.u16()?;
        }
        DATA => {
            let count = cursor.u16()?;
            let stated = cursor.u16()?;
            let data = cursor.take(count.into())?;
            // A last odd byte is left out of the sum.
            let words = data.as_chunks::<2>().0.iter().map(|&word| u16::from_be_bytes(word));
            let member = reading.members.last_mut()?;
            member.content.extend_from_slice(data);
            if words.fold(count, u16::wrapping_add) == stated {
                reading.good_blocks += 1;
            } else {
                member.bad_blocks += 1;
            }
        }
        _ => return None,
    }
    Some(())
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let length = cursor.rest().iter().take(MAX_NAME + 1).position(|&byte| byte == 0)?;
    cursor.take(length + 1).map(|name| &name[..length]).filter(|name| !name.is_empty())
}
