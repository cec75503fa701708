//! What every registered format must pass. A new format gets these tests by being linked.

#[expect(dead_code, reason = "only its `use` lines matter here")]
#[path = "../../src/formats.rs"]
mod formats;

use doc_convert::{Conversion, format_by_extension};
use doc_model::Registry;

use crate::{files_under, repository};

#[test]
fn generated_documents_survive_every_writer_that_has_a_reader() {
    let registry = Registry::linked().unwrap();
    let pairs: Vec<_> = registry
        .writers()
        .filter_map(|writer| Some((writer, registry.reader(writer.name)?)))
        .collect();
    assert!(!pairs.is_empty());
    pairs.into_iter().for_each(|(writer, reader)| doc_testkit::check_round_trip(writer, reader));
}

#[test]
fn every_sample_goes_to_every_target_the_same_way_twice() {
    let registry = Registry::linked().unwrap();
    for sample in files_under(&repository().join("testdata")) {
        let Some(from) = format_by_extension(registry.readers(), sample.to_str().unwrap()) else {
            continue;
        };
        for to in registry.writers().filter(|to| to.typesetter.is_none()) {
            let mut conversion = Conversion::new(from, to);
            conversion.verify_with = registry.reader(to.name);
            let convert = || {
                conversion
                    .convert_file(&sample)
                    .output
                    .unwrap_or_else(|error| panic!("to {}: {error}", to.name))
            };
            assert!(convert() == convert(), "{} to {}", sample.display(), to.name);
        }
    }
}
