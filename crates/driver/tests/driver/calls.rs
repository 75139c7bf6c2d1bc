//! Calls from Rust into a program and back, on each engine.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use whittle_driver::calls::{Barrier, CallError, DEEPEST_VALUE, Dec, Hosted, Marshal, Value};
use whittle_driver::{CapturedHost, Compilation, Engine, Error, Limits, Memory, Options, Resource};

fn engines() -> [Engine; 2] {
    [Engine::default(), Engine::Eval]
}

fn compile(text: &str) -> Compilation {
    let hosted = "hosted [find!, twice, keep!]
find! : Str, U8 => Result (List U16) [Missing Str]
twice : I8 -> I8
keep! : a => {}";
    let sources = Memory::default().with("main.roc", text).with("Out.roc", hosted);
    let compilation = Compilation::new(&sources, &["main.roc"], Options::default()).unwrap();
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics());
    compilation
}

/// Checks what a program sees of a value, and that it comes back as it went.
#[track_caller]
fn crosses<T: Marshal + Clone + PartialEq + Debug>(ty: &str, value: T, inspected: &str) {
    let compilation =
        compile(&format!("T : {ty}\necho : T -> (T, Str)\necho = |x| (x, Inspect.to_str(x))"));
    let exports = compilation.exports(&["echo"]).unwrap();
    let echo = exports.function::<(T,), (T, String)>("echo").unwrap();
    for engine in engines() {
        let mut instance = exports.load(engine, Hosted::default()).unwrap();
        for _ in 0..2 {
            let result = instance.call(echo, (value.clone(),), &mut CapturedHost::default());
            assert_eq!(result.unwrap(), (value.clone(), inspected.to_owned()));
        }
        instance.finish().unwrap();
    }
}

#[test]
fn numbers_keep_their_bits() {
    let unsigned = (u8::MAX, u16::MAX, u32::MAX, u64::MAX, u128::MAX);
    crosses("(U8, U16, U32, U64, U128)", unsigned, &format!("{unsigned:?}"));
    let signed = (i8::MIN, -1_i16, i32::MIN, i64::MIN, i128::MIN);
    crosses("(I8, I16, I32, I64, I128)", signed, &format!("{signed:?}"));
    crosses(
        "(F32, F64, Dec)",
        (0.5_f32, -2.25, Dec(-1_500_000_000_000_000_000)),
        "(0.5, -2.25, -1.5)",
    );
}

#[test]
fn strings_lists_and_results_cross() {
    crosses("(Bool, Str, {})", (true, "é".to_owned(), ()), "(Bool.true, \"é\", {})");
    crosses("List (List U8)", vec![vec![1_u8, 2], vec![]], "[[1, 2], []]");
    crosses("List (Result Str I8)", vec![Ok("a".to_owned()), Err(-1_i8)], "[(Ok \"a\"), (Err -1)]");
    crosses("Result (Box U8) []", Ok::<u8, ()>(7), "(Ok <opaque>)");
}

#[test]
fn a_dynamic_value_stands_for_records_and_tags() {
    let leaf = |number: i8| Value::tag("Leaf", [number.into()]);
    let tree = Value::tag("Fork", [leaf(-3), Value::tag("Fork", [leaf(1), leaf(2)])]);
    crosses("[Fork T T, Leaf I8]", tree, "(Fork (Leaf -3) (Fork (Leaf 1) (Leaf 2)))");
    let record = Value::record([
        ("bytes", Value::List(vec![255.into()])),
        ("pair", Value::Tuple(vec![Value::Unsigned(u128::MAX), 0.5.into()])),
        ("state", Value::tag("On", [])),
    ]);
    let text = format!("{{bytes: [255], pair: ({}, 0.5), state: On}}", u128::MAX);
    crosses("{ state : [Off, On], bytes : List U8, pair : (U128, F32) }", record, &text);
}

#[test]
fn types_are_checked_when_a_function_is_looked_up() {
    let compilation = compile(
        "module [add, any, apply, table, limit]
add : U8, U8 -> U8
add = |a, b| a + b
any = |x| x
apply : (U8 -> U8) -> U8
apply = |f| f(hidden)
table : Dict U8 U8
table = Dict.empty({})
limit = 3u8
hidden = 1",
    );
    let barrier = |name| match compilation.exports(&[name]) {
        Err(CallError::CannotCross { barrier, .. }) => barrier,
        other => panic!("{other:?}"),
    };
    let barriers = [Barrier::NotConcrete, Barrier::Function, Barrier::Opaque];
    assert_eq!(["any", "apply", "table"].map(barrier), barriers);
    assert!(matches!(compilation.exports(&["hidden"]), Err(CallError::NotExposed(_))));

    let exports = compilation.exports(&["limit", "add", "add"]).unwrap();
    assert_eq!(
        exports.function::<(u8, i8), u8>("add").unwrap_err().to_string(),
        "`add` has the type `U8, U8 -> U8`, which does not suit `(u8, i8) -> u8`"
    );
    assert!(matches!(exports.function::<(u8,), u8>("add"), Err(CallError::Type { .. })));
    assert!(matches!(exports.function::<(u8, u8), bool>("add"), Err(CallError::Type { .. })));
    assert!(matches!(exports.function::<(), u8>("any"), Err(CallError::NotExported(_))));
    let limit = exports.function::<(), u8>("limit").unwrap();
    let mut instance = exports.load(Engine::default(), Hosted::default()).unwrap();
    assert_eq!(instance.call(limit, (), &mut CapturedHost::default()).unwrap(), 3);
}

#[test]
fn a_dynamic_value_that_does_not_suit_is_refused() {
    let compilation = compile(
        "Chain : [End, Link Chain]
take : { n : U8, chain : Chain } -> U8
take = |{ n }| n
make : U64 -> Chain
make = |n| if n == 0 then End else Link(make(n - 1))",
    );
    let exports = compilation.exports(&["take", "make"]).unwrap();
    let take = exports.function::<Vec<Value>, u8>("take").unwrap();
    let mut instance = exports.load(Engine::default(), Hosted::default()).unwrap();
    let host = &mut CapturedHost::default();
    let record = |n: Value, chain| Value::record([("n", n), ("chain", chain)]);
    let end = || Value::tag("End", []);
    for (arguments, reason) in [
        (vec![], "0 values stand where 1 are needed"),
        (vec![true.into()], "a `Bool` stands where something else is needed"),
        (vec![record(256.into(), end())], "Integer(256) does not fit `U8`"),
        (vec![record((-1).into(), end())], "Integer(-1) does not fit `U8`"),
        (vec![record("1".into(), end())], "a `Str` stands where `U8` is needed"),
        (vec![record(1.into(), Value::tag("Other", []))], "there is no place for the tag `Other`"),
        (vec![record(1.into(), Value::tag("Link", []))], "0 values stand where 1 are needed"),
        (vec![Value::record([("n", 1.into())])], "a record lacks the field `chain`"),
        (vec![Value::record([("m", 1.into())])], "there is no place for the field `m`"),
    ] {
        let error = instance.call(take, arguments, host).unwrap_err();
        assert_eq!(error.to_string(), format!("in a call of `take`, {reason}"));
    }
    assert_eq!(instance.call(take, vec![record(9.into(), end())], host).unwrap(), 9);

    let make = exports.function::<(u64,), Value>("make").unwrap();
    assert!(instance.call(make, (DEEPEST_VALUE as u64 - 1,), host).is_ok());
    assert!(matches!(instance.call(make, (1_000_000,), host), Err(CallError::Value { .. })));
}

#[test]
fn a_crash_is_an_error_that_leaves_nothing_behind() {
    let compilation = compile(
        "table = dbg(List.repeat(1u8, 1000))
risky : U64 -> U64
risky = |n|
    held = List.concat(table, List.repeat(2, 100_000))
    if n == 0 then crash \"none of ${Num.to_str(List.len(held))}\" else List.len(held) // n",
    );
    let exports = compilation.exports(&["risky"]).unwrap();
    let risky = exports.function::<(u64,), u64>("risky").unwrap();
    let mut limits = Limits::default();
    (limits.memory, limits.steps) = (Some(1 << 20), Some(5_000_000));
    for engine in [Engine::default(), Engine::Bounded(limits)] {
        let mut instance = exports.load(engine, Hosted::default()).unwrap();
        let host = &mut CapturedHost::default();
        for _ in 0..20 {
            assert_eq!(
                instance.call(risky, (0,), host).unwrap_err().to_string(),
                "crash: none of 101000"
            );
        }
        host.errors.clear();
        for _ in 0..20 {
            assert_eq!(instance.call(risky, (1000,), host).unwrap(), 101);
        }
        // The table went with the last crash, and has been computed once since.
        assert_eq!(host.errors.iter().filter(|&&byte| byte == b'\n').count(), 1);
        instance.finish().unwrap();
    }
}

#[test]
fn a_limit_stops_one_call() {
    let compilation = compile("spin : U64 -> U64\nspin = |n| if n == 0 then 0 else spin(n)");
    let exports = compilation.exports(&["spin"]).unwrap();
    let spin = exports.function::<(u64,), u64>("spin").unwrap();
    let mut limits = Limits::default();
    limits.steps = Some(10_000);
    let mut instance = exports.load(Engine::Bounded(limits), Hosted::default()).unwrap();
    let host = &mut CapturedHost::default();
    let stopped = instance.call(spin, (1,), host);
    assert!(matches!(stopped, Err(CallError::Driver(Error::Exhausted(Resource::Steps)))));
    assert_eq!(instance.call(spin, (0,), host).unwrap(), 0);
}

const CALLS_OUT: &str = "import Out
sum! : Str => Result U16 [Missing Str, Blank]
sum! = |key| (if key == \"\" then Err(Blank) else Out.find!(key, 2)) |> Result.map_ok(List.sum)
both : List I8 -> List I8
both = |all| List.map(all, Out.twice)";

fn find(key: String, count: u8) -> Result<Vec<u16>, Value> {
    match key.as_str() {
        "here" => Ok(vec![300; count.into()]),
        "wrong" => Err(Value::tag("Blank", [])),
        "panic" => panic!("the closure gives up"),
        _ => Err(Value::tag("Missing", [key.into()])),
    }
}

#[test]
fn closures_answer_for_hosted_functions() {
    let compilation = compile(CALLS_OUT);
    let exports = compilation.exports(&["sum!", "both"]).unwrap();
    let sum = exports.function::<(String,), Result<u16, Value>>("sum!").unwrap();
    let both = exports.function::<(Vec<i8>,), Vec<i8>>("both").unwrap();
    for engine in engines() {
        let hosted = Hosted::default().with("Out.find!", find).with("Out.twice", |n: i8| 2 * n);
        let mut instance = exports.load(engine, hosted).unwrap();
        let host = &mut CapturedHost::default();
        let mut call = |key: &str| instance.call(sum, (key.to_owned(),), host);
        assert_eq!(call("gone").unwrap(), Err(Value::tag("Missing", ["gone".into()])));
        assert_eq!(
            call("wrong").unwrap_err().to_string(),
            "in a call of `Out.find!`, there is no place for the tag `Blank`"
        );
        let payload = catch_unwind(AssertUnwindSafe(|| call("panic"))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"the closure gives up"));
        assert_eq!(call("here").unwrap(), Ok(600));
        assert_eq!(instance.call(both, (vec![-3, 4],), host).unwrap(), [-6, 8]);
        instance.finish().unwrap();
    }
}

#[test]
fn closures_are_checked_against_their_annotations() {
    let compilation = compile(CALLS_OUT);
    let exports = compilation.exports(&["both"]).unwrap();
    let error = |hosted| exports.load(Engine::Eval, hosted).unwrap_err().to_string();
    assert_eq!(error(Hosted::default()), "no closure is given for `Out.twice`");
    assert_eq!(
        error(Hosted::default().with("Out.twice", |n: u8| n)),
        "`twice` has the type `I8 -> I8`, which does not suit `(u8,) -> u8`"
    );
    assert_eq!(error(Hosted::default().with("twice", |n: i8| n)), "no hosted module has `twice`");
    assert_eq!(
        error(Hosted::default().with("Out.keep!", |_: Value| ())),
        "`keep!` has the type `* => {}`, which is not concrete"
    );
}
