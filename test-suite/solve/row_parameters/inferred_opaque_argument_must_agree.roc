#: error type-mismatch Render
# The rest brings a `Render Str` to a union whose `Render` has no payload.
Widget r := [Click]r -> [Render]r

button : Widget _
button =
    @Widget(|event|
        when event is
            Click -> Render
            rest -> rest)

send = |@Widget(handle), event| handle(event)

main = send(button, Render("twice"))
