//! A front end for another language, which has no source text at all.
//!
//! The language is a table of transitions for each of some events. Each table becomes a function
//! that passes every other state through, Whittle infers which states are left after each event,
//! and the whole runs as machine code.

use std::error::Error;

use whittle_canonicalize::{BinderId, Builder, Module};
use whittle_driver::{CapturedHost, Compilation, Engine, Options};

/// An event, and the states that it changes.
struct Event {
    name: &'static str,
    transitions: &'static [(&'static str, &'static str)],
}

const EVENTS: [Event; 2] = [
    Event { name: "unlock", transitions: &[("Locked", "Shut")] },
    Event { name: "push", transitions: &[("Shut", "Open"), ("Ajar", "Open")] },
];

/// Defines what Roc would write as `name = |state| when state is From -> To; other -> other`.
fn define_event(builder: &mut Builder, event: &Event) -> BinderId {
    let [function, state, other] = [event.name, "state", "other"].map(|name| builder.binder(name));
    let mut branches = Vec::new();
    for &(from, to) in event.transitions {
        branches.push((builder.tag_pattern(from, &[]), builder.tag(to, &[])));
    }
    branches.push((builder.bind(other), builder.variable(other)));

    let condition = builder.variable(state);
    let body = builder.when(condition, &branches);
    let lambda = builder.lambda(&[state], body);
    builder.define(function, None, lambda);
    function
}

/// A module whose `main` is the state after all the events, from the state `start`.
fn translate(events: &[Event], start: &str) -> Module {
    let mut builder = Builder::default();
    let mut state = builder.tag(start, &[]);
    for event in events {
        let function = define_event(&mut builder, event);
        let callee = builder.variable(function);
        state = builder.call(callee, &[state]);
    }
    let main = builder.binder("main");
    builder.define(main, None, state);
    builder.finish()
}

fn report() -> Result<String, Box<dyn Error>> {
    let compilation = Compilation::from_module(translate(&EVENTS, "Locked"), Options::default());
    let root = compilation.root();
    let (module, solved) = root.canonical().zip(root.solved()).ok_or("not solved")?;
    let mut report = String::new();
    for &binder in &module.exposed_values {
        let name = module.binder_name(binder);
        report += &format!("{name} : {}\n", solved.show_binder(binder));
    }

    let mut host = CapturedHost::default();
    compilation.program()?.run(Engine::Native, &mut host)?;
    Ok(report + str::from_utf8(&host.output)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn the_door_ends_up_open() {
    let expected = "\
unlock : [Locked]a -> [Shut]a
push : [Ajar, Shut]a -> [Open]a
main : [Open]
Open
";
    assert_eq!(report().unwrap(), expected);
}
