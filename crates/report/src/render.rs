//! Prints diagnostics, for people as text and for programs as JSON.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor};
use serde::Serialize;
use whittle_base::Span;
use whittle_solve::ModuleId;

use crate::excerpt::{Excerpt, Excerpts, escaped};
use crate::{Diagnostic, Severity, SourceFile};

/// The most labels that are drawn. Each one that overlaps another takes a line of its own.
const MOST_LABELS: usize = 32;

/// Whether text is printed with colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Characters only.
    Plain,
    /// With ANSI colour codes.
    Coloured,
}

/// Prints the diagnostics of one compilation.
#[derive(Debug)]
pub struct Renderer<'files, File> {
    files: &'files [File],
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    labels: Vec<JsonLabel<'a>>,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<JsonFix<'a>>,
}

#[derive(Serialize)]
struct JsonLabel<'a> {
    #[serde(flatten)]
    place: JsonPlace<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct JsonFix<'a> {
    title: &'a str,
    edits: Vec<JsonEdit<'a>>,
}

#[derive(Serialize)]
struct JsonEdit<'a> {
    #[serde(flatten)]
    place: JsonPlace<'a>,
    text: &'a str,
}

#[derive(Serialize)]
struct JsonPlace<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl<'files, File: AsRef<SourceFile>> Renderer<'files, File> {
    /// A renderer for diagnostics whose modules are numbered as `files` are. It panics if it is
    /// given a label in any other module.
    pub fn new(files: &'files [File]) -> Self {
        Self { files }
    }

    /// A diagnostic with its source lines, ending in an empty line.
    pub fn text(&self, diagnostic: &Diagnostic, style: Style) -> String {
        let (excerpts, labels) = self.excerpts(diagnostic);
        let severity = match diagnostic.severity() {
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        };
        let drawn = codespan::Diagnostic::new(severity)
            .with_code(diagnostic.code)
            .with_message(escaped(&diagnostic.message))
            .with_labels(labels)
            .with_notes(diagnostic.notes.iter().map(|note| escaped(note).into()).collect());
        let config = term::Config { start_context_lines: 2, ..term::Config::default() };
        let mut buffer = match style {
            Style::Plain => termcolor::Buffer::no_color(),
            Style::Coloured => termcolor::Buffer::ansi(),
        };
        term::emit_to_write_style(&mut buffer, &config, &excerpts, &drawn)
            .expect("an excerpt holds the lines of its labels");
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }

    /// A diagnostic as one line of JSON, without a newline.
    ///
    /// Lines and columns count from 1, columns in characters. A label or an edit ends before
    /// `end_column`.
    pub fn json(&self, diagnostic: &Diagnostic) -> String {
        let labels = diagnostic.labels().map(|(module, label)| JsonLabel {
            place: self.place(module, label.span),
            message: &label.message,
        });
        let fixes = diagnostic.fixes.iter().map(|fix| {
            let edits = fix.edits.iter().map(|edit| JsonEdit {
                place: self.place(diagnostic.module, edit.span),
                text: &edit.text,
            });
            JsonFix { title: &fix.title, edits: edits.collect() }
        });
        let json = JsonDiagnostic {
            severity: diagnostic.severity().word(),
            code: diagnostic.code.word(),
            message: &diagnostic.message,
            labels: labels.collect(),
            notes: &diagnostic.notes,
            fixes: fixes.collect(),
        };
        serde_json::to_string(&json).expect("strings and numbers are valid JSON")
    }

    fn place(&self, module: ModuleId, span: Span) -> JsonPlace<'files> {
        let file = self.file(module);
        let (start, end) = (file.position(span.start), file.position(span.end));
        JsonPlace {
            file: file.name(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }

    fn file(&self, module: ModuleId) -> &'files SourceFile {
        self.files[module.0 as usize].as_ref()
    }

    /// An excerpt of each file that `diagnostic` points into, and its labels in those.
    fn excerpts(&self, diagnostic: &Diagnostic) -> (Excerpts<'files>, Vec<codespan::Label<usize>>) {
        let mut excerpts = Vec::new();
        let mut drawn = Vec::new();
        let mut rest: Vec<_> = diagnostic.labels().take(MOST_LABELS).collect();
        while let Some(&(module, _)) = rest.first() {
            let file = self.file(module);
            let labels: Vec<_> = rest
                .extract_if(.., |&mut (other, _)| other == module)
                .map(|(_, label)| (visible(file, label.span), &label.message))
                .collect();
            let anchors = labels.iter().flat_map(|(range, _)| [range.start, range.end]);
            let excerpt = Excerpt::new(file, anchors.collect());
            for (range, message) in labels {
                let style = match drawn.is_empty() {
                    true => codespan::LabelStyle::Primary,
                    false => codespan::LabelStyle::Secondary,
                };
                let label = codespan::Label::new(style, excerpts.len(), excerpt.range(range));
                drawn.push(label.with_message(escaped(message)));
            }
            excerpts.push(excerpt);
        }
        (Excerpts(excerpts), drawn)
    }
}

/// The bytes of `span` that are in the file, less any newline at the end, which would draw a
/// label into the next line.
fn visible(file: &SourceFile, span: Span) -> Range<usize> {
    let start = file.clamp(span.start);
    let end = file.clamp(span.end).max(start);
    start..start + file.text()[start..end].trim_end_matches('\n').len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Code;

    fn about(text: &str, piece: &str) -> ([SourceFile; 1], Diagnostic) {
        let start = text.rfind(piece).unwrap() as u32;
        let span = Span::new(start, start + piece.len() as u32);
        let diagnostic = Diagnostic::new(Code::Syntax, span, "wrong").with_label("here");
        ([SourceFile::new("a.roc", text)], diagnostic)
    }

    fn drawn(text: &str, piece: &str) -> String {
        let (files, diagnostic) = about(text, piece);
        Renderer::new(&files).text(&diagnostic, Style::Plain)
    }

    #[test]
    fn carets_allow_for_wide_and_escaped_characters() {
        let expected = "\
error[syntax]: wrong
  ┌─ a.roc:1:7
  │
1 │ \"漢字\\u{1b}\" oops
  │              ^^^^ here

";
        assert_eq!(drawn("\"漢字\x1b\" oops\n", "oops"), expected);
    }

    #[test]
    fn a_long_line_is_cut_around_the_label() {
        let text = drawn(&format!("{0}oops{0}", "é, ".repeat(100_000)), "oops");
        assert!(text.contains("a.roc:1:300001"), "{text}");
        assert!(text.contains("1 │ …é, ") && text.contains("é, oopsé, ") && text.len() < 300);
    }

    #[test]
    fn a_label_of_many_lines_shows_its_ends() {
        let text: String = (1..=1000).map(|line| format!("line{line}\n")).collect();
        let shown = drawn(&text, &text[6..]);
        let lines: Vec<_> =
            shown.split_whitespace().filter(|word| word.starts_with("line")).collect();
        assert_eq!(lines, ["line2", "line3", "line4", "line999", "line1000"]);
    }

    #[test]
    fn any_span_can_be_drawn() {
        let long = format!("{}\n\n\r\0", "漢\t".repeat(70));
        for text in ["", "\n", "é\n\né", &long] {
            let files = [SourceFile::new("a.roc", text)];
            let offsets = || (0..text.len() as u32 + 3).filter(|n| n % 23 < 3 || *n > 275);
            for span in offsets().flat_map(|start| offsets().map(move |end| Span::new(start, end)))
            {
                let diagnostic = Diagnostic::new(Code::Syntax, span, "wrong");
                let shown = Renderer::new(&files).text(&diagnostic, Style::Plain);
                let place = format!("a.roc:{}\n", files[0].position(span.start));
                assert!(shown.contains(&place) && !shown.contains(['\r', '\0']), "{shown}");
            }
        }
    }

    #[test]
    fn json_counts_lines_and_characters_from_one() {
        let (files, diagnostic) = about("a\né oops", "oops");
        let expected = concat!(
            r#"{"severity":"error","code":"syntax","message":"wrong","labels":[{"file":"a.roc","#,
            r#""line":2,"column":3,"end_line":2,"end_column":7,"message":"here"}],"notes":["n"]}"#,
        );
        assert_eq!(Renderer::new(&files).json(&diagnostic.with_note("n")), expected);
    }
}
