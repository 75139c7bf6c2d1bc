//! The long description of each code.

use crate::Code;

/// A section for each code, under the heading `# CODE`.
const EXPLANATIONS: &str = include_str!("explanations.md");

/// What a code means and what to do about it, in Markdown.
///
/// The first block of Roc in the text has the problem, and the last is a program without it.
pub fn explain(code: Code) -> String {
    let heading = format!("# {code}\n");
    let lines = EXPLANATIONS.split_inclusive('\n').skip_while(|&line| line != heading).skip(1);
    let section: String = lines.take_while(|line| !line.starts_with("# ")).collect();
    format!("{}[{code}]: {}\n{}\n", code.severity().word(), code.summary(), section.trim_end())
}
