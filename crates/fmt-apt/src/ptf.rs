//! What the `fmt-ptf` crate needs: the same parser and writer, set to the rules of APT's ancestor.

use doc_maven::velocity::Masked;
use doc_model::{Builder, Context, Result, Writer};
use doc_text::Mapping;

use crate::read::Parser;
use crate::syntax::Dialect;
use crate::write::AptWriter;

/// Writes PTF.
pub const WRITER: &dyn Writer = &AptWriter(Dialect::Ptf);

/// Reads decoded PTF. If `text` was cut out of the source, `origins` says where each piece came
/// from, in order.
pub fn read(text: &str, origins: &[Mapping], out: &mut Builder, cx: &mut Context) -> Result<()> {
    Parser::new(Dialect::Ptf, &Masked::default(), origins, out, cx).read(text)
}
