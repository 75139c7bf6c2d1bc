import Handlers

expect Handlers.forgive(Late("x")) == Late("x")
expect List.map([Absent, Late(1)], Handlers.composed) == [Fine, Late(1)]
expect List.append(Handlers.nothing, "x") == ["x"]
expect Handlers.untag(Handlers.tagged(3)) == 3
