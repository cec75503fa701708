//! The bounds on what a document may cost.

use crate::{Diagnostic, Result};

const MIB: usize = 1 << 20;

/// The bounds on what a document may cost. Passing one is an error whose code starts with `limit.`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of the input, and of any file that it refers to.
    pub input_bytes: usize,
    /// The size of anything once unpacked: a compressed topic, a picture, all of a document's text.
    pub unpacked_bytes: usize,
    /// The size of the output. A writer can repeat a picture or pad a table far beyond the input.
    pub output_bytes: usize,
    /// How deeply nodes nest.
    pub depth: usize,
    /// The number of nodes.
    pub nodes: usize,
    /// The number of distinct looks, and of styles.
    pub looks: usize,
    /// The rows times the columns of one table.
    pub table_cells: usize,
    /// How many rows or columns one cell spans.
    pub span: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_bytes: 128 * MIB,
            unpacked_bytes: 256 * MIB,
            output_bytes: 512 * MIB,
            depth: 200,
            nodes: 16_000_000,
            looks: 100_000,
            table_cells: 4_000_000,
            span: 1000,
        }
    }
}

impl Limits {
    /// For copying documents that were read within limits of their own, which may have been raised.
    pub(crate) fn widest() -> Self {
        let most = usize::MAX;
        Self {
            unpacked_bytes: most,
            depth: most,
            nodes: most,
            looks: most,
            span: u32::MAX,
            ..Self::default()
        }
    }

    /// Fails if an input of `bytes` is too large.
    pub fn check_input(&self, bytes: usize) -> Result<()> {
        if bytes <= self.input_bytes {
            return Ok(());
        }
        let message =
            format!("the input is larger than {}, which is the limit", size(self.input_bytes));
        Err(Diagnostic::error("limit.input-size", message).into())
    }

    /// Fails if something that unpacks to `bytes` is too large.
    pub fn check_unpacked(&self, bytes: usize) -> Result<()> {
        if bytes <= self.unpacked_bytes { Ok(()) } else { Err(self.too_much_text().into()) }
    }

    /// Fails if an output of `bytes` is too large.
    pub fn check_output(&self, bytes: usize) -> Result<()> {
        if bytes <= self.output_bytes { Ok(()) } else { Err(self.too_much_output().into()) }
    }

    /// Fails if a reader's own nesting, such as brackets, is `depth` deep.
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth <= self.depth { Ok(()) } else { Err(self.too_deep().into()) }
    }

    /// Fails if a reader is holding `count` things that will each become a node or more.
    #[inline]
    pub fn check_nodes(&self, count: usize) -> Result<()> {
        if count <= self.nodes { Ok(()) } else { Err(self.too_many_nodes().into()) }
    }

    /// Fails if `text` has so many line ends and markers that a reader which lists them before it
    /// builds any node would run out of memory. Most make a node and split a text, so the bound is
    /// three quarters of that on nodes. A text too short to pass it is not looked at.
    #[doc(hidden)]
    pub fn check_marks(&self, text: &[u8], is_mark: impl Fn(u8) -> bool) -> Result<()> {
        let weigh = |count: usize| count + count / 3;
        if weigh(text.len()) <= self.nodes {
            return Ok(());
        }
        self.check_nodes(weigh(text.iter().filter(|&&byte| is_mark(byte)).count()))
    }

    /// Fails if a table of this size is too large.
    pub fn check_table(&self, rows: usize, columns: usize) -> Result<()> {
        if rows.saturating_mul(columns) <= self.table_cells {
            return Ok(());
        }
        let message =
            format!("a table has more than {} cells, which is the limit", self.table_cells);
        Err(Diagnostic::error("limit.table-cells", message).into())
    }

    pub(crate) fn too_much_text(&self) -> Diagnostic {
        let most = size(self.unpacked_bytes);
        Diagnostic::error(
            "limit.unpacked-size",
            format!("this unpacks to more than {most}, which is the limit"),
        )
    }

    pub(crate) fn too_much_output(&self) -> Diagnostic {
        let most = size(self.output_bytes);
        let message = format!("the output would be more than {most}, which is the limit");
        Diagnostic::error("limit.unpacked-size", message)
    }

    pub(crate) fn too_deep(&self) -> Diagnostic {
        Diagnostic::error(
            "limit.depth",
            format!("this nests more than {} deep, which is the limit", self.depth),
        )
    }

    pub(crate) fn too_many_nodes(&self) -> Diagnostic {
        let message =
            format!("the document has more than {} elements, which is the limit", self.nodes);
        Diagnostic::error("limit.nodes", message)
    }

    pub(crate) fn too_wide_a_span(&self) -> Diagnostic {
        let message =
            format!("a cell spans more than {} rows or columns, which is the limit", self.span);
        Diagnostic::error("limit.span", message)
    }
}

fn size(bytes: usize) -> String {
    if bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else {
        format!("{bytes} bytes")
    }
}
