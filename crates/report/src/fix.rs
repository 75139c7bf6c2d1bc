//! Changes to source text that mend a problem.

use whittle_base::Span;

/// The most lines that the preview of a fix shows.
const PREVIEWED_LINES: usize = 12;

/// The most bytes that it shows of one line.
const LONGEST_LINE: usize = 160;

/// A change to the module of a [`Diagnostic`](crate::Diagnostic) that removes its error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as an editor's menu shows it.
    pub title: String,
    /// The edits, in the order of the text. No two overlap.
    pub edits: Vec<Edit>,
}

/// New text for a part of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What it replaces, which may be nothing.
    pub span: Span,
    /// The new text, whose lines end in `\n`.
    pub text: String,
}

impl Fix {
    /// What the text of the module becomes.
    ///
    /// # Panics
    ///
    /// If `text` is another, and lacks the place of some edit.
    pub fn apply(&self, text: &str) -> String {
        edited(text, Span::new(0, text.len() as u32), &self.edits)
    }

    /// Where each edit's text stands once the fix is applied.
    pub fn new_spans(&self) -> impl Iterator<Item = Span> {
        self.edits.iter().scan((0, 0), |(old_end, new_end), edit| {
            let start = *new_end + (edit.span.start - *old_end);
            (*old_end, *new_end) = (edit.span.end, start + edit.text.len() as u32);
            Some(Span::new(start, *new_end))
        })
    }

    /// The lines of `text` that change, as they will be. Each starts with a newline.
    pub(crate) fn preview(&self, text: &str) -> String {
        let text = self.apply(text);
        let mut pieces: Vec<Span> = Vec::new();
        for span in self.new_spans().take(PREVIEWED_LINES + 1) {
            let lines = whole_lines(&text, span);
            match pieces.last_mut() {
                Some(last) if lines.start <= last.end + 1 => *last = last.to(lines),
                _ => pieces.push(lines),
            }
        }
        let lines = || pieces.iter().flat_map(|piece| text[piece.range()].lines());
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let filled = lines().filter(|line| !line.trim().is_empty());
        let margin = filled.map(indentation).min().unwrap_or(0);
        let mut shown = Vec::new();
        for piece in &pieces {
            shown.extend((!shown.is_empty()).then_some("..."));
            let lines = text[piece.range()].lines();
            shown.extend(lines.map(|line| &line[margin.min(indentation(line))..]));
        }
        if shown.len() > PREVIEWED_LINES || self.edits.len() > PREVIEWED_LINES + 1 {
            shown.truncate(PREVIEWED_LINES - 1);
            shown.push("...");
        }
        let clipped = |line: &str| match line.split_at(line.floor_char_boundary(LONGEST_LINE)) {
            (line, "") => format!("\n    {line}").trim_end_matches(' ').to_owned(),
            (start, _) => format!("\n    {start}…"),
        };
        shown.into_iter().map(clipped).collect()
    }
}

/// The part of `text` at `span`, with `edits`, which lie inside it.
pub(crate) fn edited(text: &str, span: Span, edits: &[Edit]) -> String {
    let (mut result, mut position) = (String::new(), span.start);
    for edit in edits {
        result += &text[Span::new(position, edit.span.start).range()];
        result += &edit.text;
        position = edit.span.end;
    }
    result + &text[Span::new(position, span.end).range()]
}

/// `span` with the rest of its first and last lines, less the start of a very long one.
fn whole_lines(text: &str, span: Span) -> Span {
    let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
    let start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let start = if before.len() - start < LONGEST_LINE { start } else { before.len() };
    Span::new(start as u32, span.end + after.find('\n').unwrap_or(after.len()) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn renaming(text: &str, old: &str, new: &str) -> Fix {
        let edit = |(start, _)| Edit {
            span: Span::new(start as u32, (start + old.len()) as u32),
            text: new.to_owned(),
        };
        Fix { title: String::new(), edits: text.match_indices(old).map(edit).collect() }
    }

    #[test]
    fn a_preview_has_the_changed_lines_without_their_margin() {
        let text = "f =\n  é x\n    x\n  g\n  x + x\n";
        let fix = renaming(text, "x", "why");
        assert_eq!(fix.apply(text), "f =\n  é why\n    why\n  g\n  why + why\n");
        assert_eq!(fix.preview(text), "\n    é why\n      why\n    ...\n    why + why");
    }

    #[test]
    fn a_preview_is_short() {
        for text in ["x\n".repeat(1000), format!("{0}x{0}", "é".repeat(1000))] {
            let preview = renaming(&text, "x", "why").preview(&text);
            assert!(preview.contains("why") && preview.len() < 200, "{preview}");
        }
    }
}
