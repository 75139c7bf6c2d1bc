//! Following a fix removes its error and brings no other.
//!
//! Fixes are read from the JSON diagnostics and applied by line and column, as a tool would.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::Value;
use walkdir::WalkDir;
use whittle_driver::{CapturedHost, Compilation, Engine, Memory, Options};

/// A program: a root, and the files in its folder, which it may import.
#[derive(Clone)]
struct Program {
    path: PathBuf,
    text: String,
    neighbours: Memory,
    options: Options,
}

impl Program {
    fn compile(&self) -> Compilation {
        let sources = self.neighbours.clone().with(&self.path, self.text.as_str());
        Compilation::new(&sources, &[&self.path], self.options).unwrap()
    }

    fn errors(&self) -> Vec<Value> {
        let compilation = self.compile();
        let errors = compilation.diagnostics().iter().filter(|one| one.is_error());
        errors.map(|one| serde_json::from_str(&compilation.renderer().json(one)).unwrap()).collect()
    }

    fn with_text(&self, text: String) -> Self {
        Self { text, ..self.clone() }
    }

    /// The program as it is, and with other line ends and wide characters in front of its edits.
    fn spellings(&self) -> [Self; 2] {
        let wide = self.text.replace("retry", "rétry漢").replace("large", "lärge𝔤");
        [self.clone(), self.with_text(format!("# 🐌\n{wide}").replace('\n', "\r\n"))]
    }

    fn fixed(&self, fix: &Value) -> Self {
        let offset = |line: &Value, column: &Value| {
            let [line, column] = [line, column].map(|number| number.as_u64().unwrap() as usize - 1);
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            start + self.text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
        };
        let mut text = self.text.clone();
        for edit in fix["edits"].as_array().unwrap().iter().rev() {
            assert_eq!(edit["file"], *self.path.to_string_lossy());
            let start = offset(&edit["line"], &edit["column"]);
            let end = offset(&edit["end_line"], &edit["end_column"]);
            text.replace_range(start..end, edit["text"].as_str().unwrap());
        }
        self.with_text(text)
    }

    /// The program once all its errors are fixed. Each must have a fix.
    fn mended(mut self) -> Self {
        while let errors @ [_, ..] = &self.errors()[..] {
            // Going backwards, a fix still fits if it ends above the lines that have changed.
            let mut changed = u64::MAX;
            for error in errors.iter().rev() {
                let [fix] = fixes(error) else { panic!("no fix for {error} in\n{}", self.text) };
                let edits = fix["edits"].as_array().unwrap();
                if edits.last().unwrap()["end_line"].as_u64().unwrap() < changed {
                    changed = edits[0]["line"].as_u64().unwrap();
                    self = self.fixed(fix);
                }
            }
        }
        self
    }
}

fn fixes(error: &Value) -> &[Value] {
    error["fixes"].as_array().map_or(&[], Vec::as_slice)
}

/// The files under a folder of the suite that state an error.
fn error_cases(folder: &str) -> Vec<Program> {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-suite").canonicalize().unwrap();
    let mut folders = BTreeMap::<PathBuf, Vec<(PathBuf, String)>>::new();
    for entry in WalkDir::new(suite.join(folder)).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|end| end == "roc" || end == "let")
            && let Ok(text) = std::fs::read_to_string(&path)
        {
            folders.entry(path.parent().unwrap().into()).or_default().push((path, text));
        }
    }
    let mut cases = Vec::new();
    for files in folders.into_values() {
        let is_module = |path: &Path| {
            path.file_name().unwrap().to_string_lossy().starts_with(char::is_uppercase)
        };
        let modules = files.iter().filter(|(path, _)| is_module(path));
        let neighbours =
            modules.fold(Memory::default(), |all, (path, text)| all.with(path, text.as_str()));
        let files = files.into_iter().filter(|(_, text)| text.contains("#: error "));
        cases.extend(files.map(|(path, text)| Program {
            path,
            text,
            neighbours: neighbours.clone(),
            options: Options::default(),
        }));
    }
    cases
}

fn alone(text: &str) -> Program {
    Program {
        path: "main.roc".into(),
        text: text.into(),
        neighbours: Memory::default(),
        options: Options::default(),
    }
}

#[test]
fn each_fix_in_the_suite_removes_its_error_and_brings_no_other() {
    let check = |program: Program| {
        let errors = program.errors();
        let words = |error: &Value| (error["code"].clone(), error["labels"][0]["message"].clone());
        let mut applied = 0;
        for (position, error) in errors.iter().enumerate() {
            for fix in fixes(error)
                .iter()
                .filter(|fix| fix["edits"][0]["file"] == *program.path.to_string_lossy())
            {
                let mut others: Vec<_> = errors.iter().map(words).collect();
                others.remove(position);
                let mut fixed = program.fixed(fix);
                fixed.options.fixes = false;
                for left in fixed.errors() {
                    let known = others.iter().position(|other| *other == words(&left));
                    others.remove(known.unwrap_or_else(|| panic!("{left} in\n{}", fixed.text)));
                }
                applied += 1;
            }
        }
        applied
    };
    let programs: Vec<_> = error_cases("").iter().flat_map(Program::spellings).collect();
    let applied: usize = programs.into_par_iter().map(check).sum();
    assert!(applied >= 80, "only {applied} fixes were applied");
}

#[test]
fn fixed_programs_pass_their_expects_and_keep_their_comments() {
    let programs: Vec<_> = error_cases("fixes").iter().flat_map(Program::spellings).collect();
    assert!(!programs.is_empty());
    programs.into_par_iter().for_each(|program| {
        let comments = program.text.matches('#').count();
        let mended = program.mended();
        let compilation = mended.compile();
        assert_eq!(compilation.diagnostics(), [], "{}", mended.text);
        assert_eq!(mended.text.matches('#').count(), comments, "{}", mended.text);
        let report = compilation.tests().unwrap().run(Engine::Eval, &mut CapturedHost::default());
        assert_eq!(report.unwrap().failures, [], "{}", mended.text);
    });
}

const RETRY: &str = "retry : [Late] -> U8\nretry = |_| 1\n";

#[test]
fn a_fix_that_would_break_an_importer_is_not_given() {
    // While `state` is in error, nothing says that it cannot be `Lost`.
    let module =
        format!("{RETRY}run = |state| when state is\n    Done -> 0\n    _ -> retry(state)\n");
    let fix_count = |argument: &str| {
        let mut program = alone(&format!("import Job\nmain = Job.run({argument})\n"));
        program.neighbours.insert("Job.roc", module.as_str());
        let [error] = &program.errors()[..] else { panic!("there is one mistake") };
        fixes(error).len()
    };
    assert_eq!([fix_count("Late"), fix_count("Lost")], [1, 0]);
}

#[test]
fn of_very_many_errors_only_the_first_get_fixes() {
    let function =
        |n| format!("f{n} : [Done, Late] -> U8\nf{n} = |s| if s == Done then 0 else retry(s)\n");
    let errors = alone(&(RETRY.to_owned() + &(0..1000).map(function).collect::<String>())).errors();
    let fixed = errors.iter().take_while(|error| !fixes(error).is_empty()).count();
    assert!(errors.len() == 1000 && (10..200).contains(&fixed), "{fixed} of {}", errors.len());
    assert!(errors[fixed..].iter().all(|error| fixes(error).is_empty()));
}
