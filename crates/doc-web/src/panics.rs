//! Keeps the message of a panic. To JavaScript a panic is only the word "unreachable".

use std::sync::OnceLock;

use wasm_bindgen::prelude::wasm_bindgen;

/// The page starts a new module after a panic, so there is never a second.
static MESSAGE: OnceLock<String> = OnceLock::new();

#[wasm_bindgen(start)]
fn keep_messages() {
    std::panic::set_hook(Box::new(|panic| _ = MESSAGE.set(panic.to_string())));
}

/// The message of the panic that ended the last call, if one did.
#[wasm_bindgen]
pub fn panic_message() -> Option<String> {
    MESSAGE.get().cloned()
}
