#: prints [Render, Render, Key(1)]
Handler r : [Click]r -> [Render]r

handle : Handler _
handle = |event|
    when event is
        Click -> Render
        rest -> rest

main = [handle(Render), handle(Click), handle(Key(1))]
