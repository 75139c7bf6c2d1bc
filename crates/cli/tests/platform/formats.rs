//! The functions that encode or decode a value.

use std::fs;

use crate::{App, Script, ending, http};

const NUMBERS: &str = "u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 dec";

/// Two formats in which a string is its bytes after a mark, and nothing else can be used.
fn formats() -> String {
    let members = |own: &str, others: &str| -> String {
        let names = NUMBERS.split(' ').chain(others.split(' '));
        names.map(|name| format!(", {name}: {own}_{name}")).collect()
    };
    let mut text = format!(
        r#"
Writer := U8 implements [EncoderFormatting {{ string: write_string{} }}]
Reader := U8 implements [DecoderFormatting {{ string: read_string{} }}]
write_string = |text| Encode.custom(|bytes, @Writer(mark)| List.concat_utf8(List.append(bytes, mark), text))
read_string = Decode.custom(|bytes, @Reader(mark)|
    when bytes is
        [first, .. as rest] if first == mark -> {{ result: Ok(Str.from_utf8_lossy(rest)), rest: [] }}
        _ -> {{ result: Err(TooShort), rest: bytes }})
write_list = |_, _| crash "a list"
write_tag = |_, _| crash "a tag"
write_record = |_| crash "a record"
write_tuple = |_| crash "a tuple"
read_list = |_| crash "a list"
read_record = |_, _, _| crash "a record"
read_tuple = |_, _, _| crash "a tuple"
"#,
        members("write", "bool list record tuple tag"),
        members("read", "bool list record tuple"),
    );
    for name in NUMBERS.split(' ').chain(["bool"]) {
        text += &format!("write_{name} = |_| crash \"{name}\"\n");
        text += &format!("read_{name} = Decode.custom(|_, _| crash \"{name}\")\n");
    }
    text
}

#[test]
fn a_value_is_written_and_fetched_in_the_programs_own_format() {
    let url = format!("http://localhost:{}/unsized", http::serve(http::answer));
    let app = App::new(&format!(
        r#"{}
main! = |_|
    File.write!("one", "a.txt", @Writer('<'))?
    Path.write!("two", Path.from_str("b.txt"), @Writer('>'))?
    get! : U8 => Result Str _
    get! = |mark| Http.get!("{url}", @Reader(mark))
    Stdout.write!(Inspect.to_str((get!('t'), get!('x'))))
"#,
        formats()
    ));
    for mut run in app.runs() {
        assert_eq!(
            ending(&run.finish()),
            (0, r#"((Ok "o the end"), (Err HttpDecodingFailed))"#, "")
        );
        let written = ["a.txt", "b.txt"].map(|name| fs::read_to_string(run.path(name)).unwrap());
        assert_eq!(written, ["<one", ">two"]);
    }
}

#[test]
fn a_variable_is_decoded_by_its_type() {
    let mut script = String::new();
    let mut add = |name: &str, variable: &str, of_type: &str, expected: &str| {
        script += &format!("{name} : Result ({of_type}) _\n{name} = Env.decode!(\"{variable}\")\n");
        script += &format!("{name} ==> {expected}\n");
    };
    for name in NUMBERS.split(' ') {
        let expected = if name == "dec" { "(Ok 7.0)" } else { "(Ok 7)" };
        add(&format!("as_{name}"), "SEVEN", &(name[..1].to_uppercase() + &name[1..]), expected);
    }
    let failure = "(Err (DecodeErr TooShort))";
    add("numbers", "LIST", "List I16", "(Ok [1, -300])");
    add("text", "LIST", "Str", r#"(Ok "1,-300")"#);
    add("flags", "FLAGS", "List Bool", "(Ok [Bool.true, Bool.false])");
    add("words", "SPACED", "List Str", r#"(Ok ["1", " 2", ""])"#);
    add("empty", "EMPTY", "List Str", r#"(Ok [""])"#);
    add("too_large", "LIST", "List I8", failure);
    add("spaced", "SPACED", "List U8", failure);
    add("flag", "SEVEN", "Bool", failure);
    add("nothing", "EMPTY", "U8", failure);
    add("record", "SEVEN", "{ a : U8 }", failure);
    add("pair", "LIST", "(I16, I16)", failure);
    add("absent", "ABSENT", "U8", r#"(Err (VarNotFound "ABSENT"))"#);
    let variables = [
        ("SEVEN", "7"),
        ("LIST", "1,-300"),
        ("FLAGS", "true,false"),
        ("SPACED", "1, 2,"),
        ("EMPTY", ""),
    ];
    let older = script.replace(r#"(VarNotFound "ABSENT")"#, "VarNotFound");
    for script in [Script::new(&script), Script::older(&older)] {
        script.holds(|run| {
            run.command.env_clear().envs(variables);
        });
    }
}
