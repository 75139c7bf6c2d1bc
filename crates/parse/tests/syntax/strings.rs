//! The text that string literals stand for.

use whittle_parse::Syntax;

use crate::{assert_expressions, outline};

#[test]
fn escapes_and_interpolations_are_resolved() {
    assert_expressions(&[
        (r#""\u(e9)\t\$\"""#, r#""é\t$\"""#),
        (r#""$5 $${a}$(f(b))""#, r#"(interpolate "$5 $" a (call f b))"#),
        (r#""${{ t: "}" }.t}""#, r#"(interpolate (access .t (record (field t "}"))))"#),
    ]);
}

#[test]
fn a_block_string_loses_its_margin() {
    assert_expressions(&[
        ("\"\"\"\na\n  b\n\n\"\"\"", r#""a\n  b\n""#),
        ("\"\"\"a\nb\"\"\"", r#""a\nb""#),
        ("\"\"\"\n\"\"\"", r#""""#),
        ("f(\"\"\"\n  a\n   b\n  \"\"\")", r#"(call f "a\n b")"#),
    ]);
    let tabbed = "it =\n\t\"\"\"\n\ta\n\t  b\n\t\"\"\"";
    assert_eq!(outline(tabbed, Syntax::Roc), r#"(define it "a\n  b")"#);
}

#[test]
fn blanks_that_end_a_line_are_content_unless_the_opening_line_has_some_too() {
    assert_expressions(&[
        ("\"\"\"\n _ \n   \n\"\"\"", r#"" _ \n   ""#),
        ("\"\"\"  \n _  \n  \n|\\u(20)  \n\"\"\"  ", r#"" _\n\n| ""#),
    ]);
}
