//! Random programs with every construct in every place. They have no meaning, and most parse.

use fastrand::Rng;

/// A form is text in which `<x>` stands for a form of sort `x`. In a form, `⏎` starts a line level
/// with the one that the form starts on, and `↳` starts a deeper one. The first `leaves` forms of a
/// sort are those that nest no further.
struct Sort {
    name: char,
    leaves: usize,
    forms: &'static [&'static str],
}

#[rustfmt::skip]
const SORTS: &[Sort] = &[
    Sort { name: 'h', leaves: 2, forms: &[
        "", "module [a,B]⏎", "module {a,b??<a>,} -> [c]⏎", "app [main!] {pf:platform \"p\",q:\"r\"}⏎",
        "package [A,B.C,] {}⏎", "hosted [a!]⏎", "#!whittle run⏎",
        "platform \"p\"↳requires {M}{a:<t>,b:<t>}↳exposes [A] packages {} imports []↳provides [a]⏎",
    ] },
    // A statement of the top level.
    Sort { name: 'd', leaves: 0, forms: &[
        "<s>", "<s>", "<s>", "<s>", "x=<b>", "x=<b>", "A a:<t>", "A:=<t>", "x:<t> where a implements E&F,b implements G",
        "A:=<t> implements [E,H{h:i,j}]", "A implements m:<t>", "A implements↳m:<t>↳n:<t> where a implements A",
    ] },
    // A statement of a block.
    Sort { name: 's', leaves: 1, forms: &[
        "x=<a>", "x=<b>", "x=<b>", "(<p>)=<b>", "{a,b}=<b>", "x:<t>⏎x=<b>", "{a}:<t>⏎{a}=<b>", "I n:<t>⏎I n=<b>",
        "expect <b>", "import p.A as B exposing [c,D]", "import A {x:<e>,y} exposing [z]", "import \"f\" as x:<t>",
    ] },
    // A body.
    Sort { name: 'b', leaves: 1, forms: &[
        " <e>", " <e>", " <e>", "↳<e>", "↳<s>↳<e>", "↳<e>↳<s>↳<e>", "↳dbg <e>↳dbg(<e>)↳<e>", "↳return <b>", "↳<s>↳expect <e>",
    ] },
    // An expression.
    Sort { name: 'e', leaves: 1, forms: &[
        "<a>", "<a>", "<a>", "<a>", "<a>", "<a>", "f <a>", "<a> <a> <a>", "f <a> |<p>|<b>", "<a> <o> <e>", "<a> <o> <e>", "<a>⏎<o> <e>",
        "f <a> <o> <a> <o> <e>", "|<p>|<b>", "\\<p>,<p> -><b>", "if <e> then <e> else <e>", "if <e> then<b>⏎else<b>",
        "if <e> then<b>⏎else if <e> then<b>⏎else<b>", "when <e> is↳<r>", "when <e> is↳<r>↳<r>", "- <a>", "! <a>", "crash <a>", "try <a>",
    ] },
    Sort { name: 'r', leaves: 1, forms: &["<p> -><b>", "<p> | <p> -><b>", "<p>⏎| <p> -><b>", "<p> if <e> -><b>"] },
    Sort { name: 'o', leaves: 10, forms: &["+", "-", "*", "^", "|>", "|>", "&&", "or", "?", "??"] },
    // An expression that can be an argument.
    Sort { name: 'a', leaves: 16, forms: &[
        "x", "y!", "M.f", "T", "@O", "1", "-2.5", "'\\u(41)'", "\"s # t\"", ".f", "&f", "[]", "{}", "-x", "\"\"\"one\"\"\"", "\"$(x)\"",
        "(<e>)", "(<e>)", "((<e>,))", "(<b>⏎)", "[<e>]", "[<e>,<e>,]", "[↳<e>,↳<e>⏎]", "(<e>,<e>)", "{a:<e>,b}", "{↳a:<e>,⏎}",
        "{r&a:<e>}", "{M.f<-a:<e>,_:<e>}", "f(<e>)", "<a>(<e>,<e>)", "f()", "(<e>).f", "f(<e>)?.0", "!<a>", "-(<e>)", "\"a${ f(x,(y)) }b\"",
        "(↳\"\"\"↳a ${x}⏎↳  \"b\" ↳\"\"\"⏎)", "\"\"\"a\"b\"\"\"",
    ] },
    Sort { name: 'p', leaves: 1, forms: &["<q>", "<q>", "<q>", "T <q>", "T <q> <q>", "@O <q>", "<q> as n"] },
    // A pattern that can be a payload.
    Sort { name: 'q', leaves: 7, forms: &[
        "x", "_", "T", "-1", "\"s\"", "[]", "{}", "(<p>)", "(<p> | <p>)", "(<p>,<p>)", "T(<p>)", "T(<p>,<p>,)", "@O(<p>)",
        "[<p>,.. as r]", "[..,<p>]", "{a,b:<p>}", "{a??<e>,}",
    ] },
    Sort { name: 't', leaves: 1, forms: &["<u>", "<u>", "<u>", "<u> -> <u>", "<u>,<u> => <u>"] },
    // A type that can be a parameter.
    Sort { name: 'u', leaves: 1, forms: &["<v>", "<v>", "<v>", "L <v>", "M.R <v> <v>", "<v> as N a"] },
    // A type that can be an argument.
    Sort { name: 'v', leaves: 6, forms: &[
        "a", "S", "*", "_", "{}", "[]", "(<t>)", "(<t>)", "(<t>,<u>)", "(<u>,<u>)r", "{a:<t>,b?<t>}", "{a:<t>,}r", "[A,B <v> <v>]*",
        "[A(<u>,<u>),](<u>)", "{↳a:<t>,⏎}", "[↳A <v>,⏎]",
    ] },
];

fn expand(form: &str, depth: u32, random: &mut Rng, text: &mut String) {
    let line = text.rsplit('\n').next().unwrap();
    let level = " ".repeat(line.len() - line.trim_start().len());
    let deeper = " ".repeat(random.usize(1..6));
    let mut rest = form;
    while let Some(next) = rest.chars().next() {
        let sort = SORTS.iter().find(|sort| rest.starts_with(&format!("<{}>", sort.name)));
        rest = &rest[if sort.is_some() { "<x>".len() } else { next.len_utf8() }..];
        match (sort, next) {
            (Some(sort), _) => {
                let count = if depth == 0 { sort.leaves } else { sort.forms.len() };
                expand(sort.forms[random.usize(..count)], depth.saturating_sub(1), random, text);
            }
            (None, '⏎') => *text += &format!("\n{level}"),
            (None, '↳') => *text += &format!("\n{level}{deeper}"),
            (None, _) => text.push(next),
        }
    }
}

pub(crate) fn program(random: &mut Rng) -> String {
    let mut text = String::new();
    for form in ["<h>", "<d>\n", "<d>\n"].into_iter().take(random.usize(2..4)) {
        expand(form, random.u32(2..9), random, &mut text);
    }
    text
}
