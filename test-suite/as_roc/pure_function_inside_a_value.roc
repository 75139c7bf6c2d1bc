# A pure function serves for an effectful one at any depth of a value that is already built.
#: warning effect-in-expect
module []

Desk : { stamp! : Str => Str, extras : List (Str => Str) }

process! : Desk, Str => Str
process! = |desk, paper| List.walk!(desk.extras, desk.stamp!(paper), |sheet, extra!| extra!(sheet))

approve : Str -> Str
approve = |paper| "${paper} ok "

tidy : {} -> List (Str -> Str)
tidy = |{}| [Str.trim]

quiet_desk = { stamp!: approve, extras: tidy({}) }

as_effectful : List (Str -> Str) -> List (Str => Str)
as_effectful = |steps| steps

expect process!(quiet_desk, "form") == "form ok"
expect List.len(as_effectful(tidy({}))) == 1
expect List.map(tidy({}), |step| step(" a ")) == ["a"]
