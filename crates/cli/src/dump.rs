//! The flags of `whittle dump`. The doc comments are the text of `--help`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use whittle_driver::{After, Dump, DumpOptions, Functions};

#[derive(Clone, Debug, Args)]
pub(crate) struct DumpFlags {
    /// The stage
    #[arg(long, value_parser = stage_parser())]
    pub(crate) stage: Dump,
    /// Print the IR after this pass: `lower` is before any, and `all` is each in turn
    #[arg(long, value_name = "PASS")]
    after: Option<String>,
    /// Print only the copies of this function, which may be the library's
    #[arg(long, value_name = "NAME", conflicts_with = "whole")]
    function: Option<String>,
    /// Print the library's functions too, and all that `whittle ir` needs to read the IR back
    #[arg(long)]
    whole: bool,
    /// How to print it
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people to read
    Text,
    /// One JSON document, for the stages from `solve` to `conversions`
    Json,
}

impl DumpFlags {
    pub(crate) fn options(&self) -> DumpOptions {
        let mut options = DumpOptions::default();
        options.after = match self.after.as_deref() {
            None => After::Stage,
            Some("all") => After::Each,
            Some(pass) => After::Pass(pass.to_owned()),
        };
        options.functions = match &self.function {
            Some(name) => Functions::Named(name.clone()),
            None if self.whole => Functions::Whole,
            None => Functions::Own,
        };
        options.json = self.format == Format::Json;
        options
    }
}

fn stage_parser() -> impl TypedValueParser<Value = Dump> {
    PossibleValuesParser::new(Dump::ALL.iter().map(|dump| dump.word()))
        .try_map(|word| Dump::from_word(&word).ok_or("no such stage"))
}
