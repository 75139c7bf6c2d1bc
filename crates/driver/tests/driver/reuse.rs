//! A compilation that is made from an earlier one.

use std::sync::Arc;

use whittle_driver::{Compilation, CompiledModule, Memory, Options, Setup};

use crate::{messages, output, sources};

fn again(files: &Memory, earlier: Option<Compilation>) -> Compilation {
    Setup::new(files, Options::default()).reusing(earlier).compile(&["main.roc"]).unwrap()
}

#[test]
fn only_the_users_of_a_changed_type_are_solved_again() {
    let mut files = sources(&[
        ("main.roc", "import A\nimport B\nmain = (A.a, B.b)"),
        ("A.roc", "import C\na = [C.c]"),
        ("B.roc", "import C\nb = List.len([C.c])"),
        ("C.roc", "c = 1u8"),
    ]);
    let mut last = again(&files, None);
    for (text, solved, printed) in [
        ("c = 1u8", &[][..], "([1], 1)\n"),
        ("c = 2u8 # The same type.", &["C"], "([2], 1)\n"),
        ("c = \"c\"", &["main", "A", "B", "C"], "([\"c\"], 1)\n"),
        ("other = 3\nc = \"d\"", &["A", "B", "C"], "([\"d\"], 1)\n"),
    ] {
        let types = |module: &CompiledModule| Arc::clone(&module.solved().unwrap().types);
        let before: Vec<_> = last.modules().iter().map(types).collect();
        files.insert("C.roc", text);
        last = again(&files, Some(last));
        let anew =
            last.modules().iter().zip(&before).filter(|(it, old)| !Arc::ptr_eq(&types(it), old));
        assert_eq!(anew.map(|(module, _)| module.name()).collect::<Vec<_>>(), solved, "{text}");
        assert_eq!(output(&last), printed);
    }
}

#[test]
fn the_result_is_that_of_a_fresh_compilation_after_any_edits() {
    let desk = "platform \"desk\" requires {} { main : Str } exposes [] packages {} imports [] provides []";
    let versions: [(&str, &[&str]); 7] = [
        (
            "main.roc",
            &[
                "import A\nimport B\nmain = (A.a, B.b)",
                "import B\nimport A\nmain = A.a + B.b",
                "app [main] { pf: platform \"desk.roc\" }\nimport A\nmain = A.a",
                "app [main] { pf: platform \"cli\" }\nimport A\nmain = A.a",
            ],
        ),
        (
            "A.roc",
            &[
                "import B\na = B.b",
                "import B\na = B.b == B.b",
                "import B\na : [Near]\na = B.b",
                "import Hash\na = Hash.hash",
                "import pf.Stdout\na = Stdout.line!",
                "import \"data\" as a : Str",
                "import B\nf : [P, Q] -> U8\nf = |x| if x == P then 0 else g(x)\ng : [Q] -> U8\ng = |_| B.b\na = f(P)",
            ],
        ),
        (
            "B.roc",
            &[
                "b = 1",
                "module [b]\r\nb = \"b\"\r\nc = d",
                "import A\nb = A.a",
                "b = (",
                "b = Far",
                "# Moved.\nb = Far",
                "module [b]\nT := U8 implements [Eq]\nb = @T(1)",
                "module [b]\nT := U8\nb = @T(1)",
                "module { n } -> [b]\nb = n",
                "",
            ],
        ),
        ("Hash.roc", &["hash = 1", ""]),
        ("Stdout.roc", &["line! = 1", ""]),
        ("desk.roc", &[desk, ""]),
        ("data", &["text", ""]),
    ];
    let mut files = sources(&versions.map(|(path, texts)| (path, texts[0])));
    let (mut random, mut last) = (fastrand::Rng::with_seed(1), None);
    for _ in 0..600 {
        let (path, texts) = versions[random.usize(..versions.len())];
        match texts[random.usize(..texts.len())] {
            "" => files.remove(path),
            text => files.insert(path, text),
        }
        let (fresh, reused) = (again(&files, None), again(&files, last));
        assert_eq!(
            (messages(&reused), reused.types()),
            (messages(&fresh), fresh.types()),
            "{files:?}"
        );
        last = Some(reused);
    }
}
