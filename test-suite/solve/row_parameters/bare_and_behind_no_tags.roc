# The parameter stands both alone and behind no tags, which are two spellings of one row.
Widget r := r -> []r

keep = |event|
    when event is
        Click | Drag -> event
        rest -> rest

widget = |{}| @Widget(keep)

send = |@Widget(handle), event| handle(event)

expect send(widget({}), Drag) == Drag
expect send(widget({}), Key("q")) == Key("q")
