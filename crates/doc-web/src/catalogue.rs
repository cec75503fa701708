//! Lists the formats and their options, from which the page makes its form.

use doc_model::{Format, Limits, OptionSpec, Registry};
use serde_json::{Value, json};

pub fn of(registry: &Registry) -> Value {
    let readers = registry.readers().map(|format| describe(format, format.read_options));
    // A browser cannot run another program, such as the one that makes PDF.
    let writers = registry.writers().filter(|format| format.typesetter.is_none());
    let writers = writers.map(|format| describe(format, format.write_options));
    json!({
        "readers": readers.collect::<Value>(),
        "writers": writers.collect::<Value>(),
        "largestFile": Limits::default().input_bytes,
    })
}

fn describe(format: &Format, options: &[OptionSpec]) -> Value {
    let option = |spec: &OptionSpec| json!({ "key": spec.key, "help": spec.help, "choices": spec.choices, "isFile": spec.is_file });
    json!({
        "name": format.name,
        "description": format.description,
        "options": options.iter().map(option).collect::<Value>(),
    })
}
