//! A tree as an HTML site. The cases named `site-*` have the rest.

use std::fs;
use std::process::Command;

use crate::{repository, run_in};

#[test]
#[ignore = "needs Chromium, and python3 with Playwright"]
fn search_and_the_drawer_work_in_chromium() {
    let folder = tempfile::tempdir().unwrap();
    let kitchen = repository().join("testdata/kitchen");
    assert_eq!(run_in(folder.path(), &[kitchen.to_str().unwrap(), "-o", "site"], "").status, 0);
    let script = repository().join("crates/doc-hub/tests/browser/use_site.py");
    let output =
        Command::new("python3").arg(script).arg(folder.path().join("site")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_page_is_no_larger_in_a_large_site_and_the_navigation_has_every_page() {
    let size_among = |count: usize| {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("docs")).unwrap();
        for number in 1000..1000 + count {
            fs::write(folder.path().join(format!("docs/{number}.md")), format!("# Part {number}"))
                .unwrap();
        }
        assert_eq!(run_in(folder.path(), &["docs", "-o", "site"], "").status, 0);
        let read = |name: &str| fs::read_to_string(folder.path().join("site").join(name)).unwrap();
        assert_eq!(read("site-assets/navigation.js").matches("\"Part ").count(), count);
        read("1001.html").len()
    };
    assert_eq!(size_among(5), size_among(500));
}
