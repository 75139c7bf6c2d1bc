//! Generates large programs for the compiler to work on.
//!
//! The ordinary workload is many groups of six small functions, of which three are annotated. The
//! groups form a binary tree of calls, so `main` reaches them all. Lines are counted without the
//! blank ones.

/// The lines in one group.
const GROUP_LINES: usize = 25;

/// The ordinary workload as one Roc file.
pub(super) fn roc(lines: usize) -> String {
    groups(lines, roc_group) + "main = total_0([1, 2, 3, 4, 5])\n"
}

/// The twin of [`roc`].
pub(super) fn ocaml(lines: usize) -> String {
    let account = "type account = { name : string; balance : int; visits : int }\n\n";
    let main = "let () = Printf.printf \"%d\\n\" (total_0 [1; 2; 3; 4; 5])\n";
    [account, &groups(lines, ocaml_group), main].concat()
}

/// The ordinary workload as `modules.roc` and the modules that it imports: names and texts.
pub(super) fn modules(lines: usize, count: usize) -> Vec<(String, String)> {
    let text = format!("module [total_0]\n\n{}", groups(lines / count, roc_group));
    let imports = repeat(count, |n| format!("import Part{n}\n"));
    let calls = repeat(count, |n| format!("    Part{n}.total_0([1, 2, 3, 4, 5]),\n"));
    let root = ("modules.roc".into(), format!("{imports}\nmain = List.sum([\n{calls}])\n"));
    (0..count).map(|n| (format!("Part{n}.roc"), text.clone())).chain([root]).collect()
}

/// One union of so many tags, and a match on half of them that ends in a refined name.
pub(super) fn tags(count: usize) -> String {
    let all = repeat(count, |n| format!("    Tag{n} I64,\n"));
    let half = |parity| repeat(count / 2, |n| format!("        Tag{}(n) -> n\n", 2 * n + parity));
    format!(
        "Wide : [\n{all}]\n\n\
         odd = |value|\n    when value is\n{}\n\
         any : Wide -> I64\nany = |value|\n    when value is\n{}        other -> odd(other)\n",
        half(1),
        half(0)
    )
}

/// So many handlers over an open union, with no annotations, each of which calls the one before.
pub(super) fn chain(depth: usize) -> String {
    let handler = |n: usize| {
        format!(
            "step_{} = |input|\n    when step_{n}(input) is\n        \
             Retry(count) if count > {n} -> Failed\n        other -> other\n\n",
            n + 1
        )
    };
    "step_0 = |input| input\n\n".to_owned() + &repeat(depth, handler)
}

fn repeat(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

/// The groups, each after those that it calls. `group` is given its number and its calls of them.
fn groups(lines: usize, group: fn(usize, &str) -> String) -> String {
    let count = lines / GROUP_LINES;
    let with_calls = |n: usize| {
        let callees = (2 * n + 1..count).take(2);
        group(n, &callees.map(|callee| format!(" + total_{callee}(numbers)")).collect::<String>())
    };
    (0..count).rev().map(with_calls).collect()
}

fn roc_group(n: usize, calls: &str) -> String {
    let kind = n % 50;
    format!(
        r#"area_{n} : [Circle{kind} I64, Rect I64 I64, Empty] -> I64
area_{n} = |shape|
    when shape is
        Circle{kind}(radius) -> radius * radius * 3
        Rect(width, height) -> width * height + {n}
        Empty -> 0

classify_{n} = |size|
    if size % 3 == 0 then Circle{kind}(size)
    else if size % 3 == 1 then Rect(size, 2)
    else Empty

credit_{n} : {{ name : Str, balance : I64, visits : I64 }}, I64 -> {{ name : Str, balance : I64, visits : I64 }}
credit_{n} = |account, amount|
    {{ account & balance: account.balance + amount, visits: account.visits + 1 }}

check_{n} = |amount|
    if amount < 100 then Err(Low(amount)) else if amount > 1000 then Err(High) else Ok(amount)

settle_{n} : I64 -> I64
settle_{n} = |amount|
    when check_{n}(amount) is
        Ok(value) -> value
        Err(High) -> 1000
        Err(Low(value)) -> 100 - value

total_{n} = |numbers|
    opened = {{ name: "account {n}", balance: 0, visits: 0 }}
    account = List.walk(List.map(numbers, classify_{n}), opened, |sum, shape| credit_{n}(sum, area_{n}(shape)))
    settle_{n}(account.balance % 2000) + account.visits{calls}

"#
    )
}

fn ocaml_group(n: usize, calls: &str) -> String {
    let kind = n % 50;
    format!(
        r#"let area_{n} : [ `Circle{kind} of int | `Rect of int * int | `Empty ] -> int =
  fun shape ->
    match shape with
    | `Circle{kind} radius -> radius * radius * 3
    | `Rect (width, height) -> width * height + {n}
    | `Empty -> 0

let classify_{n} size =
  if size mod 3 = 0 then `Circle{kind} size
  else if size mod 3 = 1 then `Rect (size, 2)
  else `Empty

let credit_{n} : account -> int -> account =
  fun account amount ->
    {{ account with balance = account.balance + amount; visits = account.visits + 1 }}

let check_{n} amount =
  if amount < 100 then Error (`Low amount) else if amount > 1000 then Error `High else Ok amount

let settle_{n} : int -> int =
  fun amount ->
    match check_{n} amount with
    | Ok value -> value
    | Error `High -> 1000
    | Error (`Low value) -> 100 - value

let total_{n} numbers =
  let opened = {{ name = "account {n}"; balance = 0; visits = 0 }} in
  let account = List.fold_left (fun sum shape -> credit_{n} sum (area_{n} shape)) opened (List.map classify_{n} numbers) in
  settle_{n} (account.balance mod 2000) + account.visits{calls}

"#
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_has_as_many_lines_as_it_is_counted_for() {
        for group in [roc_group, ocaml_group] {
            assert_eq!(group(0, "").lines().filter(|line| !line.is_empty()).count(), GROUP_LINES);
        }
    }
}
