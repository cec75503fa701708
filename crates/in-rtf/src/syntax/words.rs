//! The control words that the reader knows, and a hash table of them that is built at compile time.
//!
//! Any other word is ignored, as the specification asks.

use doc_model::{Align, Family, Leader, LineStyle, Numbering, Script, TabAlign, VerticalAlign};

use super::destination::{Destination, HeaderPages, Info};
use crate::definitions::colors::ColorWord;
use crate::definitions::fonts::FontWord;
use crate::definitions::lists::ListWord;
use crate::definitions::setup::SetupWord;
use crate::formatting::borders::{BorderTarget, BorderWord, Side};
use crate::formatting::character::{self, CharWord};
use crate::formatting::paragraph::{self, ParagraphWord};
use crate::formatting::rows::{Merge, RowWord};
use crate::objects::picture::{Axis, Encoding, PictureWord};
use crate::story::FlowWord;

/// What a control word does, by the part of the reader that handles it.
#[derive(Clone, Copy)]
pub enum Word {
    Unknown,
    Binary,
    Unicode,
    /// An element or a property of an equation.
    Math,
    Symbol(u16),
    Char(CharWord),
    Paragraph(ParagraphWord),
    Border(BorderWord),
    Row(RowWord),
    Flow(FlowWord),
    Font(FontWord),
    Color(ColorWord),
    List(ListWord),
    Picture(PictureWord),
    Setup(SetupWord),
    Destination(Destination),
}

/// Each meaning, with the words that have it.
#[rustfmt::skip]
const WORDS: &[(&str, Word)] = {
    use BorderWord as B; use CharWord as C; use FlowWord as W; use FontWord as F; use Destination as D;
    use ListWord as L; use ParagraphWord as P; use PictureWord as I; use RowWord as R;
    use SetupWord as S; use BorderTarget as T; use Word::Destination as Dest;
    use Word::{Border, Char, Flow, Font, List, Paragraph, Picture, Row, Setup, Symbol};
    &[
        ("bin", Word::Binary), ("u", Word::Unicode),
        ("emdash", Symbol(0x2014)), ("endash", Symbol(0x2013)), ("bullet", Symbol(0x2022)),
        ("lquote", Symbol(0x2018)), ("rquote", Symbol(0x2019)),
        ("ldblquote", Symbol(0x201c)), ("rdblquote", Symbol(0x201d)),
        ("emspace", Symbol(0x2003)), ("enspace", Symbol(0x2002)), ("qmspace", Symbol(0x2005)),
        ("zwj", Symbol(0x200d)), ("zwnj", Symbol(0x200c)),
        ("zwbo", Symbol(0x200b)), ("zwnbo", Symbol(0x2060)),
        ("ltrmark", Symbol(0x200e)), ("rtlmark", Symbol(0x200f)),

        ("plain", Char(C::Plain)), ("f", Char(C::Font)), ("fs", Char(C::Size)),
        ("b", Char(C::Switch(character::BOLD))), ("i", Char(C::Switch(character::ITALIC))),
        ("strike striked", Char(C::Switch(character::STRIKE))),
        ("v", Char(C::Switch(character::HIDDEN))),
        ("caps", Char(C::Switch(character::CAPS))),
        ("scaps", Char(C::Switch(character::SMALL_CAPS))),
        ("deleted", Char(C::Switch(character::DELETED))),
        ("revised", Char(C::Switch(character::INSERTED))),
        ("ul ulw ulth", Char(C::Underline(LineStyle::Solid))),
        ("ulnone", Char(C::Underline(LineStyle::None))),
        ("uldb", Char(C::Underline(LineStyle::Double))),
        ("uld ulthd", Char(C::Underline(LineStyle::Dotted))),
        ("uldash uldashd uldashdd ulldash ulthdash ulthdashd ulthdashdd ulthldash",
            Char(C::Underline(LineStyle::Dashed))),
        ("ulwave ulhwave ululdbwave", Char(C::Underline(LineStyle::Wavy))),
        ("super", Char(C::Script(Script::Super))), ("sub", Char(C::Script(Script::Sub))),
        ("nosupersub", Char(C::Script(Script::Normal))), ("up", Char(C::Up)), ("dn", Char(C::Down)),
        ("cf", Char(C::Color)), ("highlight", Char(C::Highlight)), ("chcbpat cb", Char(C::Background)),
        ("lang", Char(C::Language)), ("cs", Char(C::Style)), ("uc", Char(C::FallbackLength)),
        ("ltrch loch hich", Char(C::LeftToRight)), ("dbch", Char(C::DoubleByte)),
        ("rtlch", Char(C::RightToLeft)), ("af", Char(C::AssociatedFont)),
        ("afs", Char(C::AssociatedSize)),
        ("ab", Char(C::AssociatedSwitch(character::BOLD))),
        ("ai", Char(C::AssociatedSwitch(character::ITALIC))),

        ("pard", Paragraph(P::Reset)), ("s", Paragraph(P::Style)),
        ("sbasedon", Paragraph(P::ParentStyle)),
        ("ql", Paragraph(P::Align(Align::Left))), ("qc", Paragraph(P::Align(Align::Center))),
        ("qr", Paragraph(P::Align(Align::Right))), ("qj qd", Paragraph(P::Align(Align::Justify))),
        ("li", Paragraph(P::Left)), ("ri", Paragraph(P::Right)), ("fi", Paragraph(P::FirstLine)),
        ("lin", Paragraph(P::Start)), ("rin", Paragraph(P::End)),
        ("sb", Paragraph(P::Before)), ("sa", Paragraph(P::After)),
        ("sl", Paragraph(P::Spacing)),
        ("slmult", Paragraph(P::Switch(paragraph::SPACING_MULTIPLIES))),
        ("keep", Paragraph(P::Switch(paragraph::KEEP))),
        ("keepn", Paragraph(P::Switch(paragraph::KEEP_NEXT))),
        ("pagebb", Paragraph(P::Switch(paragraph::PAGE_BREAK))),
        ("intbl", Paragraph(P::Switch(paragraph::IN_TABLE))), ("itap", Paragraph(P::Depth)),
        ("rtlpar", Paragraph(P::Switch(paragraph::RIGHT_TO_LEFT))),
        ("ltrpar", Paragraph(P::Clear(paragraph::RIGHT_TO_LEFT))),
        ("contextualspace", Paragraph(P::Switch(paragraph::CONTEXTUAL_SPACE))),
        ("outlinelevel", Paragraph(P::Outline)), ("ls", Paragraph(P::List)),
        ("ilvl", Paragraph(P::Level)), ("cbpat", Paragraph(P::Fill)),
        ("cfpat", Paragraph(P::Pattern)), ("shading", Paragraph(P::Shading)),
        ("tx", Paragraph(P::Tab)), ("tqr", Paragraph(P::TabAlign(TabAlign::Right))),
        ("tqc", Paragraph(P::TabAlign(TabAlign::Center))),
        ("tqdec", Paragraph(P::TabAlign(TabAlign::Decimal))),
        ("tldot tlmdot", Paragraph(P::Leader(Leader::Dots))),
        ("tlhyph", Paragraph(P::Leader(Leader::Dashes))),
        ("tlul tlth tleq", Paragraph(P::Leader(Leader::Line))),

        ("brdrt", Border(B::Of(T::Paragraph(Side::Top)))),
        ("brdrr", Border(B::Of(T::Paragraph(Side::Right)))),
        ("brdrb", Border(B::Of(T::Paragraph(Side::Bottom)))),
        ("brdrl", Border(B::Of(T::Paragraph(Side::Left)))),
        ("box", Border(B::Of(T::Paragraph(Side::All)))),
        ("clbrdrt", Border(B::Of(T::Cell(Side::Top)))),
        ("clbrdrr", Border(B::Of(T::Cell(Side::Right)))),
        ("clbrdrb", Border(B::Of(T::Cell(Side::Bottom)))),
        ("clbrdrl", Border(B::Of(T::Cell(Side::Left)))),
        ("trbrdrt trbrdrr trbrdrb trbrdrl trbrdrh trbrdrv chbrdr brdrbtw brdrbar cldglu cldgll \
          pgbrdrt pgbrdrr pgbrdrb pgbrdrl", Border(B::Of(T::Other))),
        ("brdrs brdrth brdrhair brdrinset brdroutset brdremboss brdrengrave brdrframe",
            Border(B::Style(LineStyle::Solid))),
        ("brdrdb brdrtriple brdrtnthsg brdrthtnsg brdrtnthtnsg brdrtnthmg brdrthtnmg brdrtnthtnmg \
          brdrtnthlg brdrthtnlg brdrtnthtnlg", Border(B::Style(LineStyle::Double))),
        ("brdrdot", Border(B::Style(LineStyle::Dotted))),
        ("brdrdash brdrdashsm brdrdashd brdrdashdd brdrdashdotstr",
            Border(B::Style(LineStyle::Dashed))),
        ("brdrwavy brdrwavydb", Border(B::Style(LineStyle::Wavy))),
        ("brdrnone brdrnil brdrtbl", Border(B::Style(LineStyle::None))),
        ("brdrw", Border(B::Width)), ("brdrcf", Border(B::Color)), ("brsp", Border(B::Space)),

        ("trowd", Row(R::Reset)), ("trleft", Row(R::Left)), ("trgaph", Row(R::Gap)),
        ("trhdr", Row(R::Header)), ("trrh", Row(R::Height)), ("cellx", Row(R::Edge)),
        ("trqc", Row(R::Align(Align::Center))), ("trqr", Row(R::Align(Align::Right))),
        ("rtlrow taprtl", Row(R::RightToLeft(true))), ("ltrrow", Row(R::RightToLeft(false))),
        ("clmgf", Row(R::Across(Merge::First))), ("clmrg", Row(R::Across(Merge::Joined))),
        ("clvmgf", Row(R::Down(Merge::First))), ("clvmrg", Row(R::Down(Merge::Joined))),
        ("clcbpat clcbpatraw", Row(R::Fill)), ("clcfpat clcfpatraw", Row(R::Pattern)),
        ("clshdng clshdngraw", Row(R::Shading)),
        ("clvertalc", Row(R::Vertical(VerticalAlign::Middle))),
        ("clvertalb", Row(R::Vertical(VerticalAlign::Bottom))),
        // Word takes these two the wrong way round, and so everything else does.
        ("clpadl", Row(R::Padding(Side::Top))), ("clpadt", Row(R::Padding(Side::Left))),
        ("clpadr", Row(R::Padding(Side::Right))), ("clpadb", Row(R::Padding(Side::Bottom))),
        ("trpaddt", Row(R::RowPadding(Side::Top))), ("trpaddl", Row(R::RowPadding(Side::Left))),
        ("trpaddr", Row(R::RowPadding(Side::Right))), ("trpaddb", Row(R::RowPadding(Side::Bottom))),

        ("par", Flow(W::Paragraph)), ("line column", Flow(W::Line)), ("page", Flow(W::Page)),
        ("tab pmartabql pmartabqc pmartabqr pindtabql pindtabqc pindtabqr", Flow(W::Tab)),
        ("sect", Flow(W::Section)), ("cell", Flow(W::Cell)), ("nestcell", Flow(W::NestedCell)),
        ("row", Flow(W::Row)), ("nestrow", Flow(W::NestedRow)), ("chpgn", Flow(W::PageNumber)),
        ("chftn", Flow(W::NoteMark)),

        ("fcharset", Font(F::Charset)), ("cpg", Font(F::CodePage)),
        ("froman", Font(F::Family(Family::Serif))), ("fswiss", Font(F::Family(Family::Sans))),
        ("fmodern", Font(F::Family(Family::Mono))), ("fprq", Font(F::Pitch)),
        ("red", Word::Color(ColorWord::Red)), ("green", Word::Color(ColorWord::Green)),
        ("blue", Word::Color(ColorWord::Blue)),

        ("listid", List(L::Id)), ("levelnfc levelnfcn", List(L::Numbering)),
        ("levelstartat", List(L::Start)), ("levelfollow", List(L::Follow)),
        ("levellegal", List(L::Legal)), ("levelnorestart", List(L::NoRestart)),
        ("pnlvlblt", List(L::OldBullet)), ("pnlvlbody", List(L::OldBody)),
        ("pnlvlcont", List(L::OldContinuation)), ("pnlvl", List(L::OldLevel)),
        ("pnstart", List(L::OldStart)), ("pnf", List(L::OldFont)),
        ("pndec pncard pnord pnordt", List(L::OldNumbering(Numbering::Decimal))),
        ("pnlcltr", List(L::OldNumbering(Numbering::LowerAlpha))),
        ("pnucltr", List(L::OldNumbering(Numbering::UpperAlpha))),
        ("pnlcrm", List(L::OldNumbering(Numbering::LowerRoman))),
        ("pnucrm", List(L::OldNumbering(Numbering::UpperRoman))),

        ("pngblip jpegblip", Picture(I::Type(Encoding::File))),
        ("emfblip wmetafile", Picture(I::Type(Encoding::Metafile))),
        ("dibitmap", Picture(I::Type(Encoding::Bitmap))),
        ("macpict pmmetafile wbitmap", Picture(I::Type(Encoding::Other))),
        ("picw", Picture(I::Size(Axis::X))), ("pich", Picture(I::Size(Axis::Y))),
        ("picwgoal width", Picture(I::Goal(Axis::X))),
        ("pichgoal height", Picture(I::Goal(Axis::Y))),
        ("picscalex", Picture(I::Scale(Axis::X))), ("picscaley", Picture(I::Scale(Axis::Y))),

        ("ansicpg", Setup(S::CodePage)), ("mac", Setup(S::Platform(10000))),
        ("pc", Setup(S::Platform(437))), ("pca", Setup(S::Platform(850))),
        ("urtf", Setup(S::Platform(65001))),
        ("deff", Setup(S::Font)), ("deflang", Setup(S::Language)), ("deftab", Setup(S::Tab)),
        ("paperw pgwsxn", Setup(S::Width)), ("paperh pghsxn", Setup(S::Height)),
        ("margt margtsxn", Setup(S::Margin(Side::Top))),
        ("margr margrsxn", Setup(S::Margin(Side::Right))),
        ("margb margbsxn", Setup(S::Margin(Side::Bottom))),
        ("margl marglsxn", Setup(S::Margin(Side::Left))),
        ("cols", Setup(S::Columns)), ("colsx", Setup(S::ColumnGap)),
        ("pgnstart pgnstarts", Setup(S::FirstPage)),
        ("pgnlcrm", Setup(S::PageNumbering(Numbering::LowerRoman))),
        ("pgnucrm", Setup(S::PageNumbering(Numbering::UpperRoman))),
        ("facingp", Setup(S::FacingPages)), ("titlepg", Setup(S::TitlePage)),
        ("sectd", Setup(S::ResetSection)), ("sbknone sbkcol", Setup(S::SamePage)),

        ("nonshppict nonesttables shprslt txe rxe tc tcn ftnsep ftnsepc ftncn aftnsep aftnsepc \
          aftncn levelnumbers listname pnseclvl revtbl filetbl objdata objclass objname \
          fname falt panose", Dest(D::Skipped)),
        ("ud shppict listtable listoverridetable formfield", Dest(D::Transparent)),
        ("upr", Dest(D::Alternatives)), ("fonttbl", Dest(D::Fonts)),
        ("colortbl", Dest(D::Colors)), ("stylesheet", Dest(D::Styles)),
        ("info picprop sp userprops", Dest(D::Silent)),
        ("propname", Dest(D::PropertyName)), ("staticval", Dest(D::UserValue)),
        ("title", Dest(D::Info(Info::Title))), ("author", Dest(D::Info(Info::Author))),
        ("subject", Dest(D::Info(Info::Subject))), ("keywords", Dest(D::Info(Info::Keywords))),
        ("list", Dest(D::List)), ("listlevel", Dest(D::ListLevel)),
        ("leveltext", Dest(D::LevelText)), ("listoverride", Dest(D::ListOverride)),
        ("lfolevel", Dest(D::OverrideLevel)), ("pn", Dest(D::OldList)),
        ("pntxtb", Dest(D::OldTextBefore)),
        ("pntxta", Dest(D::OldTextAfter)),
        ("listtext pntext", Dest(D::DrawnMarker)),
        ("field", Dest(D::Field)), ("fldinst", Dest(D::Instruction)),
        ("fldrslt", Dest(D::FieldResult)), ("ffres", Dest(D::FormValue)),
        ("ffdefres", Dest(D::FormDefault)), ("ffl", Dest(D::FormChoice)),
        ("bkmkstart", Dest(D::Bookmark)), ("xe", Dest(D::IndexEntry)),
        ("footnote", Dest(D::Note)), ("annotation", Dest(D::Comment)),
        ("atnauthor", Dest(D::CommentAuthor)),
        ("header", Dest(D::Header(HeaderPages::All))),
        ("footer", Dest(D::Footer(HeaderPages::All))),
        ("headerl", Dest(D::Header(HeaderPages::Left))),
        ("footerl", Dest(D::Footer(HeaderPages::Left))),
        ("headerr", Dest(D::Header(HeaderPages::Right))),
        ("footerr", Dest(D::Footer(HeaderPages::Right))),
        ("headerf", Dest(D::Header(HeaderPages::First))),
        ("footerf", Dest(D::Footer(HeaderPages::First))),
        ("pict", Dest(D::Picture)), ("NeXTGraphic", Dest(D::Attachment)),
        ("shp shpgrp do object", Dest(D::Drawing)), ("shpinst", Dest(D::Silent)),
        ("sn", Dest(D::PropertyName)), ("sv", Dest(D::PropertyValue)),
        ("shptxt dptxbxtext", Dest(D::TextBox)), ("result", Dest(D::ObjectResult)),
        ("nesttableprops", Dest(D::NestedRow)),

        ("mmath", Dest(D::Equation)), ("mmathPict", Dest(D::EquationPicture)),
        ("mctrlPr margPr moMathParaPr mmathPr", Dest(D::Skipped)),
        ("mrPr", Dest(D::Transparent)),
        ("moMath moMathPara mr mscr msty mnor mlit me macc maccPr mchr mbar mbarPr mpos mbox mboxPr \
          mborderBox mborderBoxPr mstrikeBLTR mstrikeTLBR md mdPr mbegChr msepChr mendChr meqArr \
          meqArrPr mf mfPr mtype mnum mden mfunc mfuncPr mfName mgroupChr mgroupChrPr mlimLow \
          mlimLowPr mlimUpp mlimUppPr mlim mm mmPr mmcs mmc mmcPr mcount mmcJc mmr mnary mnaryPr \
          mlimLoc msubHide msupHide msub msup mphant mphantPr mshow mrad mradPr mdegHide mdeg msPre \
          msPrePr msSub msSubPr msSup msSupPr msSubSup msSubSupPr", Word::Math),
    ]
};

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;

#[derive(Clone, Copy)]
struct Slot {
    /// 0 if the slot is free.
    hash: u64,
    word: Word,
}

/// Open addressing with linear probing. Only hashes are compared: words of up to nine letters have
/// one of their own, and longer ones collide once in 2^64.
static TABLE: [Slot; SLOTS] = {
    let mut table = [Slot { hash: 0, word: Word::Unknown }; SLOTS];
    // A constant can use neither `for` nor `split`.
    let mut entry = 0;
    while entry < WORDS.len() {
        let (names, word) = WORDS[entry];
        let names = names.as_bytes();
        let mut at = 0;
        let mut hash = 0;
        while at <= names.len() {
            if at < names.len() && names[at] != b' ' {
                hash = hash_step(hash, names[at]);
            } else {
                let mut slot = first_slot(hash);
                while table[slot].hash != 0 {
                    assert!(table[slot].hash != hash, "a word is listed twice");
                    slot = (slot + 1) % SLOTS;
                }
                table[slot] = Slot { hash, word };
                hash = 0;
            }
            at += 1;
        }
        entry += 1;
    }
    table
};

/// Reads a word as a number in base 131, which is above every letter.
#[inline(always)]
pub const fn hash_step(hash: u64, letter: u8) -> u64 {
    hash.wrapping_mul(131).wrapping_add(letter as u64)
}

/// Fibonacci hashing: the top bits of the product with 2^64 divided by the golden ratio.
#[inline(always)]
const fn first_slot(hash: u64) -> usize {
    (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize
}

/// The meaning of the word whose letters have this hash.
#[inline(always)]
pub fn look_up(hash: u64) -> Word {
    let mut slot = first_slot(hash);
    while TABLE[slot].hash != hash && TABLE[slot].hash != 0 {
        slot = (slot + 1) % SLOTS;
    }
    TABLE[slot].word
}
