#: error unsupported Sqlite
app [main!] { pf: platform "cli" }

import pf.Sqlite exposing [Stmt]
import pf.Stdout

names! : Stmt => Result (List Str) [SqliteErr Sqlite.ErrCode Str]_
names! = |stmt| Sqlite.query_many_prepared!({ stmt, bindings: [], rows: Sqlite.str("name") })

main! = |_|
    stmt = Sqlite.prepare!({ path: "a.db", query: "SELECT name FROM people" })?
    when names!(stmt) is
        Ok(names) -> List.for_each_try!(names, Stdout.line!)
        Err(SqliteErr(code, _)) -> Stdout.line!(Sqlite.errcode_to_str(code))
        Err(other) -> Err(other)
