//! A Rust program that keeps its business rules in a Roc file.
//!
//! Rust calls `shipping` and `decide!` in `rules/Rules.roc`, and those call back through the
//! hosted module `rules/Stock.roc`.

use std::collections::HashMap;
use std::error::Error;
use std::fmt::Write;

use whittle_driver::calls::{Hosted, Value};
use whittle_driver::{CapturedHost, Compilation, Engine, Memory, Options};

fn order(customer: Value, items: &[(&str, u64)]) -> Value {
    let item = |&(name, count): &(&str, u64)| Value::Tuple(vec![name.into(), count.into()]);
    Value::record([
        ("customer", customer),
        ("items", Value::List(items.iter().map(item).collect())),
    ])
}

fn report(engine: Engine) -> Result<String, Box<dyn Error>> {
    let sources = Memory::default()
        .with("Rules.roc", include_str!("rules/Rules.roc"))
        .with("Stock.roc", include_str!("rules/Stock.roc"));
    let compilation = Compilation::new(&sources, &["Rules.roc"], Options::default())?;
    let exports = compilation.exports(&["shipping", "decide!"])?;
    let shipping = exports.function::<(u64, u64), u64>("shipping")?;
    let decide = exports.function::<(Value,), Value>("decide!")?;

    let prices = HashMap::from([("kettle", 2_400_u64), ("mug", 600)]);
    let mut log = Vec::new();
    let hosted = Hosted::default()
        .with("Stock.price!", |item: String| {
            prices.get(item.as_str()).copied().ok_or_else(|| Value::tag("Unknown", [item.into()]))
        })
        .with("Stock.note!", |line: String| log.push(line));
    let mut rules = exports.load(engine, hosted)?;

    let (host, mut out) = (&mut CapturedHost::default(), String::new());
    writeln!(out, "shipping: {}", rules.call(shipping, (1_500, 80), host)?)?;
    if let Err(error) = rules.call(shipping, (u64::MAX, 80), host) {
        writeln!(out, "shipping: {error}")?;
    }
    for order in [
        order(Value::tag("Member", [5.into()]), &[("kettle", 1), ("mug", 4)]),
        order(Value::tag("Guest", []), &[("teapot", 1)]),
    ] {
        writeln!(out, "{:?}", rules.call(decide, (order,), host)?)?;
    }
    rules.finish()?;
    writeln!(out, "log: {log:?}")?;
    Ok(out)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report(Engine::default())?);
    Ok(())
}

#[test]
fn both_engines_apply_the_rules() {
    let expected = r#"shipping: 420
shipping: crash: integer overflow
Tag("Accept", [Record({"total": Integer(4560)})])
Tag("Refuse", [Str("we have no teapot")])
log: ["someone asked for teapot"]
"#;
    for engine in [Engine::default(), Engine::Eval] {
        assert_eq!(report(engine).unwrap(), expected);
    }
}
