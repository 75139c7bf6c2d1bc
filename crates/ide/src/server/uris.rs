//! URIs as editors spell them, and the files that they name.
//!
//! Helix sends `file:///a[1].roc`, which the standard would have as `file:///a%5B1%5D.roc`. The
//! server works with the second, and gives the editor back the first.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

/// The bytes of a path that a URI escapes.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The file that a URI names. A document that is no file gets a path that is its alone.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    if uri.scheme().is_some_and(|scheme| scheme.as_str().eq_ignore_ascii_case("file")) {
        percent_decode_str(uri.path().as_str()).decode_utf8_lossy().into_owned().into()
    } else {
        uri.as_str().into()
    }
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED)).parse().ok()
}

/// A URI with an escape for each character that the standard does not allow in it.
pub(super) fn standard(uri: &str) -> String {
    let (scheme, rest) = uri.split_once(':').unwrap_or(("", uri));
    let bytes: Vec<u8> = percent_decode_str(rest).collect();
    format!("{scheme}:{}", percent_encode(&bytes, ESCAPED))
}

/// What the editor wrote for each URI that was not standard.
#[derive(Default)]
pub(super) struct Spellings(BTreeMap<String, String>);

impl Spellings {
    /// Makes the URIs in the parameters of a message standard.
    pub(super) fn normalise(&mut self, parameters: &mut Value) {
        each_uri(parameters, &mut |uri| {
            if uri.parse::<Uri>().is_err() {
                let mended = standard(uri);
                let written = std::mem::replace(uri, mended);
                self.0.insert(uri.clone(), written);
            }
        });
    }

    /// Spells the URIs in a message as the editor has.
    pub(super) fn restore(&self, message: &mut Value) {
        if !self.0.is_empty() {
            each_uri(message, &mut |uri| {
                self.0.get(uri).into_iter().for_each(|it| uri.clone_from(it))
            });
        }
    }
}

/// Visits each field `uri`, and each key of an edit's `changes`.
fn each_uri(value: &mut Value, visit: &mut dyn FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_uri(item, visit)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri", Value::String(uri)) => visit(uri),
                    ("changes", Value::Object(edits)) => {
                        for (mut uri, edit) in std::mem::take(edits) {
                            visit(&mut uri);
                            edits.insert(uri, edit);
                        }
                    }
                    (_, field) => each_uri(field, visit),
                }
            }
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_with_spaces_and_other_scripts_survive_a_round_trip() {
        let path = Path::new("/my files/日本/a#b.roc");
        let uri = uri_of(path).unwrap();
        assert_eq!(uri.as_str(), "file:///my%20files/%E6%97%A5%E6%9C%AC/a%23b.roc");
        assert_eq!(path_of(&uri), path);
        assert_eq!(standard("file:///my%20files/日本/a%23b.roc"), uri.as_str());
    }
}
