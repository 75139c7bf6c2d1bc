module []

import Json
import Option exposing [Option, some, none]

write = |value| Json.encode(value, Json.compact)
read = |text| Json.decode(Str.to_utf8(text), Json.compact)

# Writing

expect write({ b: [1, 2], a: ("x", Bool.true), c: {} }) == "{\"a\":[\"x\",true],\"b\":[1,2],\"c\":{}}"
expect write([Dot, Line(1.5, -2)]) == "[\"Dot\",{\"Line\":[1.5,-2]}]"
expect write("a\"\\\n\u(1)é") == "\"a\\\"\\\\\\n\\u0001é\""
expect write([1f64 / 0, 0.25]) == "[null,0.25]"
expect write({ a: none({}), b: some(1), c: none({}), d: [none({}), some(2)] }) == "{\"b\":1,\"d\":[null,2]}"

expect
    Json.encode({ empty: [], pair: (1, { x: 2 }) }, Json.indented(Json.compact, 2))
    ==
    """
    {
      "empty": [],
      "pair": [
        1,
        {
          "x": 2
        }
      ]
    }
    """

# Numbers

expect read(" [0, -7, 1e2, 1200E-2] ") == Ok([0, -7, 100, 12i8])
expect read("[1.25, -5e-3, 1.5e+1]") == Ok([1.25dec, -0.005, 15])
expect read("340282366920938463463374607431768211455") == Ok(Num.max_u128)
expect read("2.5e300") |> Result.map_ok(|float| float > 2e300f64) == Ok(Bool.true)

byte : Str -> Result U8 _
byte = |text| read(text)

expect List.all(["256", "-1", "1.5", "1e999", "\"1\"", "null"], |text| byte(text) == Err(Unexpected({ line: 1, column: 1 })))
expect List.all(["01", "1.", "1e", "1 1"], |text| byte(text) |> Result.is_err)
expect List.all(["", "+1", ".5", "nul"], |text| byte(text) == Err(Malformed({ line: 1, column: 1 })))

# Strings

string : Str -> Result Str _
string = |text| read(text)

expect string("\"\\u00e9\\ud83d\\ude00\\/\\t\"") == Ok("é😀/\t")
expect List.all(["\"\\ud83d\"", "\"\\ude00\"", "\"\\x\"", "\"\\u12\"", "\"a\nb\"", "\"open"], |text| Result.is_err(string(text)))

# Records and tuples

Pet : { name : Str, age : Option U8, home : (I16, I16) }

pet : Str -> Result Pet _
pet = |text| read(text)

expect pet("{\"home\": [1, -1], \"toys\": [{\"a\": null}], \"name\": \"Bo\"}") == Ok({ name: "Bo", age: none({}), home: (1, -1) })
expect pet("{\"name\":\"Bo\",\"age\":null,\"home\":[0,0],\"age\":3}") == Ok({ name: "Bo", age: some(3), home: (0, 0) })
expect pet("{\"name\":\"Bo\",\n \"home\":[0,0,0]}") == Err(Unexpected({ line: 2, column: 14 }))
expect pet("{\"name\":\"Bo\"}") == Err(Unexpected({ line: 1, column: 1 }))
expect pet("{\"name\":\"Bo\",}") == Err(Malformed({ line: 1, column: 14 }))
expect pet(Str.repeat("[", 1000)) == Err(Malformed({ line: 1, column: 502 }))

expect
    got : Result { a : U8 } _
    got = Json.decode(Str.to_utf8("{\"a\":1,\"b\":2}"), Json.strict(Json.compact))
    got == Err(Unexpected({ line: 1, column: 8 }))

expect
    pets = [{ name: "\u(7f)\r", age: some(9), home: (-300, 2) }, { name: "", age: none({}), home: (0, 0) }]
    List.map(pets, |one| pet(write(one))) == List.map(pets, Ok)
