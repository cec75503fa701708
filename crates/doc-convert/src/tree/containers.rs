//! Tells containers, and opens one together with all that nest in it.

use doc_model::tree::Site;
use doc_model::{Context, Diagnostic, Limits, MemoryFiles, Registry, Result, Settings, Severity};

use crate::detect::format_by_extension;

/// How much of a file tells whether it is a container.
pub const HEAD_BYTES: usize = 16 * 1024;
/// A packed container can hold itself.
const MAX_DEPTH: usize = 8;

#[derive(Clone, Copy)]
pub struct Container {
    pub site: &'static dyn Site,
    /// What a catalogue calls it.
    pub kind: &'static str,
}

impl Container {
    /// The container that a file of `size` bytes is, by how it starts or else by its name.
    pub fn of(registry: &Registry, path: &str, head: &[u8], size: u64) -> Option<Self> {
        let head = &head[..head.len().min(HEAD_BYTES)];
        let sites = || registry.readers().filter_map(|format| format.site);
        // The formats of an archive share their containers, so one of them is asked.
        let by_content = sites().find_map(|site| Some((site, site.archive()?)));
        let by_content = by_content.and_then(|(site, archive)| {
            Some(Self { site, kind: archive.container_kind(head, size)? })
        });
        by_content.or_else(|| {
            let site = sites().find(|site| site.is_container(path))?;
            Some(Self { site, kind: "disk image" })
        })
    }

    /// Whether the start of a file is worth reading. Most files of most trees are named for a format
    /// that has nothing to do with archives, and are spared that.
    pub fn may_be(registry: &Registry, path: &str) -> bool {
        let sites = || registry.readers().filter_map(|format| format.site);
        let is_other_document = format_by_extension(registry.readers(), path)
            .is_some_and(|format| format.site.and_then(Site::archive).is_none());
        sites()
            .any(|site| site.is_container(path) || site.archive().is_some() && !is_other_document)
    }
}

/// A container with those in it, each of which is both a file and a folder.
#[derive(Default)]
pub struct Unpacked {
    pub files: MemoryFiles,
    /// What is wrong with the container itself.
    pub damage: Vec<Diagnostic>,
    /// The containers in it.
    pub nested: Vec<Nested>,
    /// The size of all its files.
    bytes: usize,
}

/// A container inside another.
pub struct Nested {
    /// Its path within the outermost.
    pub path: String,
    pub examined: Examined,
}

/// What was found when a container was opened, or could not be.
#[derive(Clone)]
pub struct Examined {
    pub kind: &'static str,
    pub damage: Vec<Diagnostic>,
}

impl Unpacked {
    pub fn of(registry: &Registry, site: &dyn Site, bytes: &[u8], limits: Limits) -> Result<Self> {
        let mut all = Self::default();
        all.damage = all.add(registry, site, "", bytes, limits)?;
        Ok(all)
    }

    /// Adds the files of one container under `folder`, and gives its damage.
    fn add(
        &mut self,
        registry: &Registry,
        site: &dyn Site,
        folder: &str,
        bytes: &[u8],
        limits: Limits,
    ) -> Result<Vec<Diagnostic>> {
        let mut depth = limits;
        depth.depth = MAX_DEPTH;
        depth.check_depth(folder.matches('/').count())?;
        limits.check_unpacked(self.bytes)?;
        let mut settings = Settings::default();
        settings.limits = limits;
        let mut cx = Context::new(settings);
        // One that fails is charged in full, so that many of them cannot each unpack up to the limit.
        let members = site.unpack(bytes, &mut cx).inspect_err(|error| {
            if error.diagnostic().code.starts_with("limit.") {
                self.bytes = usize::MAX / 2;
            }
        })?;
        self.bytes +=
            members.paths().filter_map(|name| members.get(name)).map(<[u8]>::len).sum::<usize>();
        limits.check_unpacked(self.bytes)?;
        let dates: Vec<_> = members.paths().map(|name| members.created(name)).collect();
        for ((name, bytes), created) in members.into_files().zip(dates) {
            let path = [folder, &name].concat();
            if let Some(Container { site, kind }) =
                Container::of(registry, &path, &bytes, bytes.len() as u64)
            {
                let added = self.add(registry, site, &format!("{path}/"), &bytes, limits);
                let damage = added.unwrap_or_else(|error| vec![as_warning(error.into())]);
                self.nested
                    .push(Nested { path: path.clone(), examined: Examined { kind, damage } });
            }
            self.files.add(path, bytes, created);
        }
        let report = cx.finish();
        let omitted = report.omitted.into_iter().map(|omitted| {
            let mut first = omitted.first;
            first.message =
                format!("{} ({} more like it)", first.message, omitted.count - 1).into();
            first
        });
        Ok(report.diagnostics.into_iter().chain(omitted).collect())
    }
}

/// A container that cannot be opened does not fail the tree around it.
pub fn as_warning(mut problem: Diagnostic) -> Diagnostic {
    problem.severity = Severity::Warning;
    problem
}
