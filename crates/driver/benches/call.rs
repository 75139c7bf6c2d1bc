//! Times a call from Rust with two integers, beside a call through a Rust function pointer, for the
//! row `call` of `cargo xtask bench`. It prints the seconds that one of each takes.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use whittle_driver::calls::Hosted;
use whittle_driver::{CapturedHost, Compilation, Engine, Options};

const CALLS: u64 = 5_000_000;
const ROUNDS: usize = 9;

fn add(left: u64, right: u64) -> u64 {
    left.checked_add(right).expect("the sum fits")
}

/// The seconds for each call of `add`, in a chain of calls.
fn time(mut add: impl FnMut(u64, u64) -> u64) -> f64 {
    let start = Instant::now();
    assert_eq!((0..CALLS).fold(0, &mut add), CALLS * (CALLS - 1) / 2);
    start.elapsed().as_secs_f64() / CALLS as f64
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = "add : U64, U64 -> U64\nadd = |left, right| left + right";
    let compilation = Compilation::from_text("add.roc", text, Options::default());
    let exports = compilation.exports(&["add"])?;
    let function = exports.function::<(u64, u64), u64>("add")?;
    let mut instance = exports.load(Engine::Native, Hosted::default())?;
    let (host, pointer) = (&mut CapturedHost::default(), black_box(add as fn(u64, u64) -> u64));

    let (mut compiled, mut rust) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let call =
            |left, right| instance.call(function, (left, right), host).expect("the sum fits");
        compiled = compiled.min(time(call));
        rust = rust.min(time(pointer));
    }
    println!("{compiled} {rust}");
    Ok(())
}
