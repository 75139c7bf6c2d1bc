#: prints [Render, Key("q")]
Widget r := { handle : [Click]r -> [Render]r, spare : List r }

button : {} -> Widget r
button = |{}|
    handle = |event|
        when event is
            Click -> Render
            rest -> rest
    @Widget({ handle, spare: [] })

send : Widget r, [Click]r -> [Render]r
send = |@Widget(widget), event| (widget.handle)(event)

main = [send(button({}), Click), send(button({}), Key("q"))]
