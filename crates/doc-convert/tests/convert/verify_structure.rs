//! Verifying catches a writer that drops or changes a picture or a kind of structure.

use doc_convert::Conversion;
use doc_model::{Aspect, Context, Document, Format, Grade, Holds, LossKind, Place, Result, Writer};

const SOURCE: &str = "\
Serve ![](pot.png) hot[^1] ![](cup.png) today.

3. Pour
4. Wait
    - gently
    - quietly

After the list.

| Tea | Time |
| --- | ---- |
|     | Two  |
| Red | Four |

```
if hot:
  pour()
```

> Boil it.
>
> > Twice.

Infusion
:   One steeping.

[^1]: Never cold.
";

/// A real writer, with pieces of its output replaced.
struct Faulty {
    format: &'static Format,
    edits: Vec<(&'static str, &'static str)>,
    loss: Option<LossKind>,
}

impl Writer for Faulty {
    fn holds(&self, cx: &Context) -> Holds {
        self.format.writer.unwrap().holds(cx)
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut text = String::from_utf8(self.format.write(document, cx)?).unwrap();
        for (old, new) in &self.edits {
            assert!(text.contains(old), "no {old:?} in:\n{text}");
            text = text.replace(old, new);
        }
        if let Some(loss) = &self.loss {
            cx.lose(loss, Place::NONE);
        }
        Ok(text.into_bytes())
    }
}

impl Faulty {
    fn markdown(edits: &[(&'static str, &'static str)]) -> Self {
        Self { format: &fmt_markdown::FORMAT, edits: edits.to_vec(), loss: None }
    }

    fn qtf(edits: &[(&'static str, &'static str)]) -> Self {
        Self { format: &fmt_qtf::FORMAT, ..Self::markdown(edits) }
    }

    fn losing(self, loss: LossKind) -> Self {
        Self { loss: Some(loss), ..self }
    }

    fn verdict(self, source: &str) -> Option<String> {
        let reader = self.format;
        let format = Format::new("faulty", "").with_writer(Box::leak(Box::new(self)));
        let mut conversion = Conversion::new(&fmt_markdown::FORMAT, Box::leak(Box::new(format)));
        conversion.verify_with = Some(reader);
        conversion.convert(source).output.err().map(|error| error.to_string())
    }

    #[track_caller]
    fn check_caught(self, what: &str, detail: &str) {
        let message = self.verdict(SOURCE).expect("the fault is caught");
        assert!(message.contains(&format!("differs in {what},")), "{message}");
        assert!(message.contains(detail), "{message}");
    }
}

#[test]
fn sound_writers_pass() {
    assert_eq!(Faulty::markdown(&[]).verdict(SOURCE), None);
    assert_eq!(Faulty::qtf(&[]).verdict(SOURCE), None);
}

#[test]
fn a_dropped_changed_or_moved_picture_check_caught() {
    Faulty::markdown(&[("![](cup.png)", "")]).check_caught("a picture", "no further picture");
    Faulty::markdown(&[("pot.png", "lid.png")])
        .check_caught("a picture", "next picture is lid.png");
    let swap = [("pot.png", "x"), ("cup.png", "pot.png"), ("(x)", "(cup.png)")];
    Faulty::markdown(&swap).check_caught("a picture", "cup.png");
}

#[test]
fn changed_data_of_an_embedded_picture_check_caught() {
    let source = "[* Tea]@@PNG:10*10(iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptV)";
    let verdict = |edits: &[(&'static str, &'static str)]| {
        let format = Format::new("faulty", "").with_writer(Box::leak(Box::new(Faulty::qtf(edits))));
        let mut conversion = Conversion::new(&fmt_qtf::FORMAT, Box::leak(Box::new(format)));
        conversion.verify_with = Some(&fmt_qtf::FORMAT);
        conversion.convert(source).output.err().map(|error| error.to_string())
    };
    assert_eq!(verdict(&[]), None);
    assert!(verdict(&[("6fptV", "6fptW")]).unwrap().contains("differs in a picture"));
}

#[test]
fn a_dropped_or_changed_list_check_caught() {
    let flat = [("3. ", ""), ("4. ", "\n"), ("    - ", "\n")];
    Faulty::markdown(&flat).check_caught("a list", "output: in no list: Pour");
    Faulty::markdown(&[("3. ", "1. ")]).check_caught("a list", "output: in item 1: Pour");
    Faulty::markdown(&[("3. ", "- "), ("4. ", "- ")]).check_caught("a list", "in a bulleted item");
    Faulty::markdown(&[("    - ", "- ")])
        .check_caught("a list", "source: in a bulleted item, 2 deep");
    Faulty::markdown(&[("\n    - quietly", " quietly")]).check_caught("a list", "joined");
    Faulty::markdown(&[("After", "    After")]).check_caught("a list", "source: in no list: After");
    let swap = [("Pour", "x"), ("Wait", "Pour"), ("3. x", "3. Wait")];
    Faulty::markdown(&swap).check_caught("the words", "Pour Wait");
}

#[test]
fn a_dropped_table_or_a_moved_cell_check_caught() {
    let flat = [("| --- | ---- |", ""), ("|", ""), ("      Two", "Two")];
    Faulty::markdown(&flat).check_caught("a table", "output: in no table: Tea");
    Faulty::markdown(&[("|     | Two  |", "| Two | |")]).check_caught("a table", "row 2, column 1");
    Faulty::markdown(&[("| Red | Four |", "| Red | |\n| | Four |")])
        .check_caught("a table", "row 4");
}

#[test]
fn a_dropped_or_refilled_code_block_check_caught() {
    Faulty::markdown(&[("```\n", "")]).check_caught("a code block", "output: in no code block");
    Faulty::markdown(&[("  pour", "pour")]).check_caught("a code block", "spacing");
    Faulty::markdown(&[("hot:\n", "hot:")]).check_caught("a code block", "line breaks");
}

#[test]
fn a_dropped_or_flattened_quotation_check_caught() {
    Faulty::markdown(&[("> Boil", "Boil")]).check_caught("a quotation", "output: in no quotation");
    Faulty::markdown(&[("> > ", "> ")]).check_caught("a quotation", "2 deep");
}

#[test]
fn a_dropped_or_changed_definition_check_caught() {
    Faulty::markdown(&[(":   ", "")]).check_caught("a definition list", "in no definition list");
    let moved = [("Infusion\n:   One ", "Infusion One\n:   ")];
    Faulty::markdown(&moved).check_caught("a definition list", "source: in a definition: One");
}

#[test]
fn a_dropped_or_moved_note_check_caught() {
    Faulty::markdown(&[("[^1]: ", ""), ("[^1]", "")]).check_caught("a note", "output: in no note");
    Faulty::markdown(&[("hot[^1]", "hot"), ("Serve", "Serve[^1]")])
        .check_caught("a note", "follows");
}

#[test]
fn a_target_made_of_looks_is_compared_after_recovery() {
    Faulty::qtf(&[("Source Code", "Other")]).check_caught("a code block", "if hot");
    Faulty::qtf(&[("Block Text", "Other")]).check_caught("a quotation", "Boil it");
    Faulty::qtf(&[("n4.;", "n7.;")]).check_caught("a list", "output: in item 7");
    Faulty::qtf(&[("O1;", "")]).check_caught("a list", "gently");
}

#[test]
fn a_loss_excuses_only_its_aspect_and_as_many_pictures_as_it_counts() {
    let loss = |aspect: Aspect| LossKind::new("admitted", Grade::Content, "").affecting(aspect);
    let one = || Faulty::markdown(&[("![](cup.png)", "")]);
    assert_eq!(one().losing(loss(Aspect::Pictures)).verdict(SOURCE), None);
    one().losing(loss(Aspect::Lists)).check_caught("a picture", "");
    one().losing(loss(Aspect::Links)).check_caught("a picture", "");
    let both = Faulty::markdown(&[("![](cup.png)", ""), ("![](pot.png)", "")]);
    both.losing(loss(Aspect::Pictures)).check_caught("a picture", "");

    let renumbered = || Faulty::markdown(&[("3. ", "1. ")]);
    assert_eq!(renumbered().losing(loss(Aspect::Lists)).verdict(SOURCE), None);
    renumbered().losing(loss(Aspect::Tables)).check_caught("a list", "");
    let respelt = Faulty::markdown(&[("3. Pour", "1. P?ur")]);
    respelt.losing(loss(Aspect::Words).affecting_nothing_else()).check_caught("a list", "");
}

/// Release 0.1.0 had no aspect for a picture or a list, so its writers name none.
#[test]
fn a_loss_that_names_no_aspect_excuses_one_difference_of_its_grade() {
    let loss = |grade: Grade| LossKind::new("admitted", grade, "");
    let no_picture = || Faulty::markdown(&[("![](cup.png)", "")]);
    assert_eq!(no_picture().losing(loss(Grade::Content)).verdict(SOURCE), None);
    no_picture().losing(loss(Grade::Structure)).check_caught("a picture", "");

    let renumbered = || Faulty::markdown(&[("3. ", "1. ")]);
    assert_eq!(renumbered().losing(loss(Grade::Structure)).verdict(SOURCE), None);
    renumbered().losing(loss(Grade::Look)).check_caught("a list", "");
    renumbered().losing(loss(Grade::Structure).affecting_nothing_else()).check_caught("a list", "");
    let two = Faulty::markdown(&[("3. ", "1. "), ("> > ", "> ")]);
    two.losing(loss(Grade::Structure)).check_caught("a quotation", "");
}
