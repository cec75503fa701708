//! The control words that the reader knows, and a hash table of them that is built at compile time.
//!
//! Any other word is ignored, as the specification asks.

use doc_model::{Align, Family, Leader, LineStyle, Numbering, Script, TabAlign, VerticalAlign};

use crate::borders::{BorderWord, Side};
use crate::flow::FlowWord;
use crate::fonts::FontWord;
use crate::formats::{self as flag, CharWord, ParagraphWord};
use crate::groups::Group;
use crate::lists::ListWord;
use crate::picture::{Encoding, PictureWord};
use crate::rows::{Merge, RowWord};
use crate::setup::SetupWord;

/// What a control word does, by the part of the reader that follows it.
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
    List(ListWord),
    Picture(PictureWord),
    Setup(SetupWord),
    Group(Group),
}

/// Each meaning, with the words that have it.
#[rustfmt::skip]
const WORDS: &[(&str, Word)] = {
    use BorderWord as B; use CharWord as C; use FlowWord as W; use FontWord as F; use Group as G;
    use ListWord as L; use ParagraphWord as P; use PictureWord as I; use RowWord as R;
    use SetupWord as S;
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
        ("b", Char(C::Switch(flag::BOLD))), ("i", Char(C::Switch(flag::ITALIC))),
        ("strike striked", Char(C::Switch(flag::STRIKE))), ("v", Char(C::Switch(flag::HIDDEN))),
        ("caps", Char(C::Switch(flag::CAPS))), ("scaps", Char(C::Switch(flag::SMALL_CAPS))),
        ("deleted", Char(C::Switch(flag::DELETED))), ("revised", Char(C::Switch(flag::INSERTED))),
        ("ul ulw ulth", Char(C::Underline(LineStyle::Solid))),
        ("ulnone", Char(C::Underline(LineStyle::None))),
        ("uldb", Char(C::Underline(LineStyle::Double))),
        ("uld ulthd", Char(C::Underline(LineStyle::Dotted))),
        ("uldash uldashd uldashdd ulldash ulthdash ulthdashd ulthdashdd ulthldash",
            Char(C::Underline(LineStyle::Dashed))),
        ("ulwave ulhwave ululdbwave", Char(C::Underline(LineStyle::Wavy))),
        ("super", Char(C::Script(Script::Super))), ("sub", Char(C::Script(Script::Sub))),
        ("nosupersub", Char(C::Script(Script::Normal))), ("up", Char(C::Up)), ("dn", Char(C::Down)),
        ("cf", Char(C::Ink)), ("highlight", Char(C::Highlight)), ("chcbpat cb", Char(C::Paper)),
        ("lang", Char(C::Language)), ("cs", Char(C::Style)), ("uc", Char(C::FallbackLength)),
        ("ltrch loch hich", Char(C::OtherScript(false))), ("dbch", Char(C::DoubleByte)),
        ("rtlch", Char(C::OtherScript(true))), ("af", Char(C::OtherFont)),
        ("afs", Char(C::OtherSize)),
        ("ab", Char(C::OtherSwitch(flag::BOLD))), ("ai", Char(C::OtherSwitch(flag::ITALIC))),

        ("pard", Paragraph(P::Reset)), ("s", Paragraph(P::Style)),
        ("sbasedon", Paragraph(P::ParentStyle)),
        ("ql", Paragraph(P::Align(Align::Left))), ("qc", Paragraph(P::Align(Align::Center))),
        ("qr", Paragraph(P::Align(Align::Right))), ("qj qd", Paragraph(P::Align(Align::Justify))),
        ("li", Paragraph(P::Left)), ("ri", Paragraph(P::Right)), ("fi", Paragraph(P::FirstLine)),
        ("lin", Paragraph(P::Start)), ("rin", Paragraph(P::End)),
        ("sb", Paragraph(P::Before)), ("sa", Paragraph(P::After)),
        ("sl", Paragraph(P::Spacing)), ("slmult", Paragraph(P::Switch(flag::SPACING_MULTIPLIES))),
        ("keep", Paragraph(P::Switch(flag::KEEP))), ("keepn", Paragraph(P::Switch(flag::KEEP_NEXT))),
        ("pagebb", Paragraph(P::Switch(flag::PAGE_BREAK))),
        ("intbl", Paragraph(P::Switch(flag::IN_TABLE))), ("itap", Paragraph(P::Depth)),
        ("rtlpar", Paragraph(P::Switch(flag::RIGHT_TO_LEFT))),
        ("ltrpar", Paragraph(P::Clear(flag::RIGHT_TO_LEFT))),
        ("contextualspace", Paragraph(P::Switch(flag::CONTEXTUAL_SPACE))),
        ("outlinelevel", Paragraph(P::Outline)), ("ls", Paragraph(P::List)),
        ("ilvl", Paragraph(P::Level)), ("cbpat", Paragraph(P::Fill)),
        ("cfpat", Paragraph(P::Pattern)), ("shading", Paragraph(P::Shading)),
        ("tx", Paragraph(P::Tab)), ("tqr", Paragraph(P::TabAlign(TabAlign::Right))),
        ("tqc", Paragraph(P::TabAlign(TabAlign::Center))),
        ("tqdec", Paragraph(P::TabAlign(TabAlign::Decimal))),
        ("tldot tlmdot", Paragraph(P::Leader(Leader::Dots))),
        ("tlhyph", Paragraph(P::Leader(Leader::Dashes))),
        ("tlul tlth tleq", Paragraph(P::Leader(Leader::Line))),

        ("brdrt", Border(B::OfParagraph(Side::Top))), ("brdrr", Border(B::OfParagraph(Side::Right))),
        ("brdrb", Border(B::OfParagraph(Side::Bottom))),
        ("brdrl", Border(B::OfParagraph(Side::Left))), ("box", Border(B::OfParagraph(Side::All))),
        ("clbrdrt", Border(B::OfCell(Side::Top))), ("clbrdrr", Border(B::OfCell(Side::Right))),
        ("clbrdrb", Border(B::OfCell(Side::Bottom))), ("clbrdrl", Border(B::OfCell(Side::Left))),
        ("trbrdrt trbrdrr trbrdrb trbrdrl trbrdrh trbrdrv chbrdr brdrbtw brdrbar cldglu cldgll \
          pgbrdrt pgbrdrr pgbrdrb pgbrdrl", Border(B::OfOther)),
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
        ("red", Font(F::Component(0))), ("green", Font(F::Component(1))),
        ("blue", Font(F::Component(2))),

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
        ("picw", Picture(I::Size(0))), ("pich", Picture(I::Size(1))),
        ("picwgoal width", Picture(I::Goal(0))), ("pichgoal height", Picture(I::Goal(1))),
        ("picscalex", Picture(I::Scale(0))), ("picscaley", Picture(I::Scale(1))),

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
          fname falt panose", Word::Group(G::Skipped)),
        ("ud shppict listtable listoverridetable formfield", Word::Group(G::Transparent)),
        ("upr", Word::Group(G::Alternatives)), ("fonttbl", Word::Group(G::Fonts)),
        ("colortbl", Word::Group(G::Colors)), ("stylesheet", Word::Group(G::Styles)),
        ("info picprop sp userprops", Word::Group(G::Silent)),
        ("propname", Word::Group(G::PropertyName)), ("staticval", Word::Group(G::UserValue)),
        ("title", Word::Group(G::Info(0))), ("author", Word::Group(G::Info(1))),
        ("subject", Word::Group(G::Info(2))), ("keywords", Word::Group(G::Info(3))),
        ("list", Word::Group(G::List)), ("listlevel", Word::Group(G::ListLevel)),
        ("leveltext", Word::Group(G::LevelText)), ("listoverride", Word::Group(G::ListOverride)),
        ("lfolevel", Word::Group(G::OverrideLevel)), ("pn", Word::Group(G::OldList)),
        ("pntxtb", Word::Group(G::OldListText(false))),
        ("pntxta", Word::Group(G::OldListText(true))),
        ("listtext pntext", Word::Group(G::DrawnMarker)),
        ("field", Word::Group(G::Field)), ("fldinst", Word::Group(G::Instruction)),
        ("fldrslt", Word::Group(G::FieldResult)), ("ffres", Word::Group(G::FormValue(true))),
        ("ffdefres", Word::Group(G::FormValue(false))), ("ffl", Word::Group(G::FormChoice)),
        ("bkmkstart", Word::Group(G::Bookmark)), ("xe", Word::Group(G::IndexEntry)),
        ("footnote", Word::Group(G::Note)), ("annotation", Word::Group(G::Comment)),
        ("atnauthor", Word::Group(G::CommentAuthor)),
        ("header", Word::Group(G::Header(b' '))), ("footer", Word::Group(G::Footer(b' '))),
        ("headerl", Word::Group(G::Header(b'l'))), ("footerl", Word::Group(G::Footer(b'l'))),
        ("headerr", Word::Group(G::Header(b'r'))), ("footerr", Word::Group(G::Footer(b'r'))),
        ("headerf", Word::Group(G::Header(b'f'))), ("footerf", Word::Group(G::Footer(b'f'))),
        ("pict", Word::Group(G::Picture)), ("NeXTGraphic", Word::Group(G::Attachment)),
        ("shp shpgrp do object", Word::Group(G::Drawing)), ("shpinst", Word::Group(G::Silent)),
        ("sn", Word::Group(G::PropertyName)), ("sv", Word::Group(G::PropertyValue)),
        ("shptxt dptxbxtext", Word::Group(G::TextBox)), ("result", Word::Group(G::ObjectResult)),
        ("nesttableprops", Word::Group(G::NestedRow)),

        ("mmath", Word::Group(G::Equation)), ("mmathPict", Word::Group(G::EquationPicture)),
        ("mctrlPr margPr moMathParaPr mmathPr", Word::Group(G::Skipped)),
        ("mrPr", Word::Group(G::Transparent)),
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

/// Open addressing; a hash of 0 is a free slot. Words of up to nine letters have a hash of their
/// own, and longer ones collide once in 2^64.
static TABLE: [(u64, Word); SLOTS] = {
    let mut table = [(0, Word::Unknown); SLOTS];
    let mut entry = 0;
    while entry < WORDS.len() {
        let (names, mut at, mut hash) = (WORDS[entry].0.as_bytes(), 0, 0);
        while at <= names.len() {
            if at < names.len() && names[at] != b' ' {
                hash = hash_step(hash, names[at]);
            } else {
                let mut slot = first_slot(hash);
                while table[slot].0 != 0 {
                    assert!(table[slot].0 != hash, "a word is listed twice");
                    slot = (slot + 1) % SLOTS;
                }
                (table[slot], hash) = ((hash, WORDS[entry].1), 0);
            }
            at += 1;
        }
        entry += 1;
    }
    table
};

#[inline(always)]
pub const fn hash_step(hash: u64, letter: u8) -> u64 {
    hash.wrapping_mul(131).wrapping_add(letter as u64)
}

#[inline(always)]
const fn first_slot(hash: u64) -> usize {
    (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize
}

/// The meaning of the word whose letters have this hash.
#[inline(always)]
pub fn look_up(hash: u64) -> Word {
    let mut slot = first_slot(hash);
    while TABLE[slot].0 != hash && TABLE[slot].0 != 0 {
        slot = (slot + 1) % SLOTS;
    }
    TABLE[slot].1
}
